"""The calculation sheet of any stored result, from the records as they were then."""

import io
import math
from dataclasses import replace

from django.http import FileResponse
from django.utils.text import slugify
from django.utils.translation import gettext as _

from assessment.inputs.structures import INHERITED
from assessment.member.records import Records
from assessment.member.results import RESULTS
from assessment.messages import Term, message, phrase
from assessment.sheet.build import Sheet, calculation_sheet
from assessment.sheet.inputs import ORIGIN
from inventory.charts.member import member_charts
from inventory.languages.speaking import current_voice, say
from inventory.models import Change, Inspection, Member, Result
from inventory.ratings.origins import generated_origins
from inventory.records.loading import load_records, versions_at
from inventory.runs.staleness import stale_results


def _with_origins(records: Records, organisation_id: int) -> Records:
    entries = Inspection.objects.filter(pk__in=records.inspections.index.tolist())
    changes = Change.objects.filter(organisation=organisation_id, revision__in=entries.values("added_in"))
    source = dict(changes.values_list("revision", "description"))
    origins = {
        e.pk: source[e.added_in] + (f", {e.source_sheet} row {e.source_row}" if e.source_row else "")
        for e in entries
    }
    return replace(
        records, inspections=records.inspections.assign(**{ORIGIN: records.inspections.index.map(origins)})
    )


def differing(result: Result, sheet: Sheet) -> list[str]:
    def same(stored: float | None, now: float) -> bool:
        if stored is None:
            # An earlier release left blank the columns that it did not have.
            return math.isnan(now) or result.run.engine_version != sheet.version
        return math.isclose(stored, now, rel_tol=1e-6)

    names = [
        q.label
        for q in RESULTS.quantities
        if q.numeric and not same(getattr(result, q.name), sheet.result[q.name])
    ]
    return names + [phrase("Verdict")] * (result.status != sheet.result["status"])


def sheet_of(result: Result) -> Sheet:
    ids, revision = [result.member_id], result.run.revision
    records = _with_origins(load_records(result.organisation_id, ids, revision), result.organisation_id)
    own = versions_at(Member, ids, revision, INHERITED).iloc[0].fillna("")
    inherited = {q.name: phrase("Structure or organisation") for q in INHERITED if own[q.name] == ""}
    return calculation_sheet(
        records, result.run.as_of, inherited, current_voice(), generated_origins(result.member, revision)
    )


def sheet_source(result: Result) -> str:
    return say(
        message(
            "sheet.source",
            "Result {result}, from run {run} of the records at revision {revision}.",
            result=result.pk,
            run=result.run_id,
            revision=result.run.revision,
        )
    )


def sheet_notices(result: Result, sheet: Sheet) -> list[str]:
    """Gives what a checker must know before relying on a calculation sheet."""
    notices = []
    if stale_results(result.organisation, [result]):
        notices.append(
            _("Its records or the engine have changed since. This sheet shows the records as they were.")
        )
    if names := differing(result, sheet):
        differs = message(
            "sheet.differs",
            "The stored result ({status}, Holdfast {version}) differs from this working in: {names}.",
            status=Term(result.status),
            version=result.run.engine_version,
            names=list(map(Term, names)),
        )
        notices.append(say(differs))
    return notices


def sheet_download(result: Result) -> FileResponse:
    # Every management command loads the routes, and so this module; few need the typesetter.
    from assessment.report.sheet import sheet_pdf

    sheet, member = sheet_of(result), result.member
    pdf = sheet_pdf(
        sheet, sheet_source(result), sheet_notices(result, sheet), member_charts(result), current_voice()
    )
    name = slugify(f"{member.structure.key} {member.key}", allow_unicode=True)[:60] or "sheet"
    return FileResponse(io.BytesIO(pdf), as_attachment=True, filename=f"{name}-{sheet.as_of}.pdf")
