"""Writes a report's PDF and workbook from its run, in one pass over the results."""

import datetime
import logging
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

import pandas as pd

from assessment.charts.plot import Plot
from assessment.inputs.labels import LABELS
from assessment.member.records import Records
from assessment.member.results import MESSAGES, RESULTS
from assessment.messages import Voice, joined, message
from assessment.report import changes
from assessment.report.approval import report_pdf
from assessment.report.defects import open_defects
from assessment.report.document import Photo as Picture
from assessment.report.findings import Findings
from assessment.report.listings import PHOTOS_EACH
from assessment.report.occasion import Occasion
from assessment.report.portfolio import report_content
from assessment.report.workbook import report_workbook
from inventory.charts.forecast import below_code
from inventory.charts.portfolio import trend
from inventory.db import bulk
from inventory.forecasts.outlook import expected_below_code
from inventory.models import Inspection, Result, Run, Snapshot, State, Structure
from inventory.models.base import stored
from inventory.models.imports import Photo
from inventory.models.reports import Report
from inventory.records.defects import SEEN
from inventory.records.loading import load_records
from inventory.records.repairs import costs_of
from inventory.records.screening import screened
from inventory.system import files

log = logging.getLogger(__name__)

_PART = 10_000


@dataclass(frozen=True)
class Made:
    findings: Findings
    previous: Report | None
    pdf_sha256: str
    xlsx_sha256: str
    content_sha256: str


def earlier_reports(report: Report) -> Any:
    """Gives the finished reports of the same structure or portfolio, latest first.

    A report whose run is no longer whole is left out.
    """
    alike = Report.objects.filter(organisation=report.organisation_id, structure=report.structure_id)
    return alike.filter(state=State.DONE, run__lt=report.run_id, run__thinned_at=None).order_by("-run")


def _results(run: Run, first: int, last: int | None = None) -> pd.DataFrame:
    """Reads results, indexed by member. They are those from `first` to `last`, or else one part."""
    rows = Result.objects.filter(run=run, member__gte=first).order_by("member_id")
    rows = rows[:_PART] if last is None else rows.filter(member__lte=last)
    names = {"member_id": "member_id", "structure": "member__structure__key", "member": "member__key"}
    return bulk.read_frame(rows, [*stored(RESULTS.quantities), MESSAGES], **names).set_index("member_id")


def _records(run: Run, member_ids: list[int]) -> Records:
    return load_records(run.organisation_id, member_ids, run.revision)


def _defects(run: Run, results: pd.DataFrame) -> pd.DataFrame | None:
    """Gives these members' open defects. Only the records of members with a defect on file are read."""
    entries = Inspection.objects.filter(SEEN, bulk.among("member_id", results.index))
    ids = sorted(entries.values_list("member_id", flat=True).distinct())
    return open_defects(_records(run, ids), run.as_of) if ids else None


def _photos(member_id: int, dates: list[datetime.date]) -> Iterator[Picture]:
    photos: Any = Photo.objects.filter(member=member_id, retired_in=None)
    if dates:
        photos = sorted(photos.filter(date__in=dates), key=lambda photo: (dates.index(photo.date), photo.pk))
    else:
        photos = photos.order_by("-date", "pk")[:PHOTOS_EACH]
    for photo in photos:
        try:
            yield Picture(files.path_of(photo.thumbnail).read_bytes(), f"{photo.date} {photo.caption[:40]}")
        except OSError:
            log.exception("could not read photo %s, so the report goes without it", photo.pk)


def _parts(run: Run, earlier: Run | None) -> Iterator[tuple[pd.DataFrame, pd.DataFrame | None]]:
    """Gives the results in parts, each with its changes since the earlier run."""
    first, more = 0, True
    while more:
        results, changed = _results(run, first), None
        more = len(results) == _PART
        last = int(results.index[-1]) if more else 2**62
        if earlier:
            changed = changes.changes_between(
                _results(earlier, first, last),
                results,
                lambda ids: (_records(earlier, ids), _records(run, ids)),
                earlier.engine_version != run.engine_version,
            )
        yield results, changed
        first = last + 1


def _outlook(report: Report, voice: Voice) -> tuple[Plot | None, str]:
    """Gives the forecast's chart, or a sentence on why there is none."""
    outlook = expected_below_code(report.organisation, report.structure)
    if not (outlook.pending or outlook.stale):
        return below_code(outlook, voice), ""
    if not outlook.years:
        return None, message("report.no_forecast", "No forecast was ready when it was made.")
    behind = message("report.forecast_behind", "The forecast does not yet have the latest results.")
    return below_code(outlook, voice, behind), ""


def _occasion(report: Report, previous: Report | None, voice: Voice) -> Occasion:
    run, owned = report.run, {"organisation": report.organisation_id}
    snapshots = Snapshot.objects.filter(**owned).order_by("date")
    outlook, remark = _outlook(report, voice)
    plots = [None if report.structure_id else trend(list(snapshots), voice), outlook]
    source = message(
        "report.source",
        "Report {report}, from run {run} of the records at revision {revision}.",
        report=report.pk,
        run=run.pk,
        revision=run.revision,
    )
    return Occasion(
        report.subject,
        run.as_of,
        joined([source, remark]),
        previous.run.as_of if previous else None,
        [plot for plot in plots if plot],
        names=dict(
            Structure.objects.filter(**owned, screening=None).exclude(name="").values_list("key", "name")
        ),
        voice=voice,
    )


def _keep(file: IO[bytes]) -> str:
    file.seek(0)
    return files.keep(iter(partial(file.read, 1 << 20), b""))


def make_report(report: Report, voice: Voice = LABELS) -> Made:
    """Writes a report's files to disk, and nothing to the database."""
    # Recipients last saw their own schedule's report, whatever else was made since.
    earlier = earlier_reports(report)
    previous = (report.schedule_id and earlier.filter(schedule=report.schedule_id).first()) or earlier.first()
    findings, occasion = Findings(), _occasion(report, previous, voice)
    findings.screened = screened(report.organisation_id, report.structure_id)
    with tempfile.TemporaryFile() as file:
        with report_workbook(file, findings, occasion) as add:
            for results, changed in _parts(report.run, previous and previous.run):
                costs = costs_of(report.organisation_id, results.index.tolist(), report.run.revision)
                add(results, changed, _defects(report.run, results), costs)
        xlsx = _keep(file)
    content = report_content(findings, occasion, lambda member: _records(report.run, [member]), _photos)
    pdf = report_pdf(content, voice=voice)
    return Made(findings, previous, files.keep([pdf]), xlsx, files.keep([content]))
