"""The assessment report. Its lists are capped, so its length does not grow with the portfolio."""

import datetime
import logging
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any

from assessment.actions.costs import NO_COSTS, Costs
from assessment.charts.member import Chart, charts_of
from assessment.formatting import ratio
from assessment.inputs.labels import LABELS
from assessment.member.records import Records
from assessment.member.remarks import FLAG, flags_of, remarks_of
from assessment.member.results import Assessment
from assessment.messages import Term, Voice, message, phrase
from assessment.report import cells, defects, listings, summary, wording
from assessment.report import document as d
from assessment.report.approval import REVIEW, report_pdf
from assessment.report.findings import LISTED, Findings
from assessment.report.listings import PHOTOS_EACH, PhotosOf
from assessment.report.occasion import Occasion
from assessment.report.ratings_part import ratings_listing
from assessment.report.screening_part import screened_listing, screened_tiles

log = logging.getLogger(__name__)

_CHARTED, _PART = 12, 10_000
RecordsOf = Callable[[Any], Records]
"""Gives the records of the member with an index label, for its charts."""


def _telling_charts(records: Records, occasion: Occasion, row: dict[Any, Any]) -> list[Chart]:
    """Draws each check that fails, the gravest first, then the corrosion and the section."""
    try:
        drawn = charts_of(records, occasion.as_of, row, occasion.voice)
    except Exception:
        log.exception("could not draw a member's charts, so the report goes without them")
        return []
    failed = dict.fromkeys(remark.check for remark in remarks_of(row) if remark.kind == FLAG)
    return [drawn[name] for name in (*failed, "corrosion", "section") if name in drawn][:3]


def _failing(
    findings: Findings, occasion: Occasion, records_of: RecordsOf | None, photos_of: PhotosOf | None
) -> Iterator[d.Block]:
    """Draws the gravest failures, and lists those for which the actions had no room."""
    rows = list(findings.failing.to_dict("index").items())
    charted = rows[:_CHARTED] if records_of else []
    others = [row for label, row in rows[len(charted) :] if label not in findings.tasks]
    if charted or others:
        yield d.heading(phrase("Members below code: the gravest in detail"))
    for number, (label, row) in enumerate(charted, 1):
        assert records_of
        title = message(
            "report.failing_member",
            "{number}. {structure}, {member}",
            number=number,
            structure=row["structure"],
            member=row["member"],
        )
        # The photos of a member with open defects stand beside those defects.
        unseen = photos_of(label, []) if photos_of and label not in findings.damaged.index else ()
        photos = list(islice(unseen, PHOTOS_EACH))
        yield d.together(
            d.heading(title, 2),
            d.line(d.lines(*flags_of(row))),
            d.charts(_telling_charts(records_of(label), occasion, row)),
            *[d.photos(photos)] * bool(photos),
        )
    if others:
        yield cells.extent(findings.verdicts["fail"], LISTED)
        used = phrase("Utilisation")
        listed = ((cells.name(row), ratio(row["utilisation"]), d.lines(*flags_of(row))) for row in others)
        yield d.table({cells.MEMBER: 3, used: 1.6, phrase("Why it fails"): 11}, listed, [used])


def _register_report(findings: Findings, occasion: Occasion) -> list[d.Block]:
    """With no members there are no verdicts, and a count of none below code would read as good news."""
    return [
        d.styled("lead", wording.headline(findings)),
        screened_tiles(findings.screened),
        d.line(d.styled("soft", occasion.source)),
        *screened_listing(findings.screened),
    ]


def report_content(
    findings: Findings,
    occasion: Occasion,
    records_of: RecordsOf | None = None,
    photos_of: PhotosOf | None = None,
) -> bytes:
    """Gives all that a report says, for `report_pdf` to set."""
    if findings.screened and not findings.verdicts.total():
        title, blocks = phrase("Screening of structures"), _register_report(findings, occasion)
    else:
        title = phrase("Condition assessment")
        methods = (d.line(Term(paragraph)) for paragraph in wording.METHODS)
        blocks = [
            *summary.first_page(findings, occasion),
            d.NEW_PAGE,
            *listings.actions(findings),
            *ratings_listing(findings.ratings),
            *summary.overview(findings, occasion),
            *listings.changes(findings, occasion),
            *_failing(findings, occasion, records_of, photos_of),
            *listings.damaged(findings, photos_of),
            *listings.watch_list(findings),
            *listings.not_checked(findings),
            *screened_listing(findings.screened),
            d.together(d.heading(phrase("Methods and limits")), *methods),
        ]
    return d.compose(title, occasion.subject, occasion.as_of, [*blocks, REVIEW], occasion.voice)


def write_report(
    findings: Findings,
    occasion: Occasion,
    records_of: RecordsOf | None = None,
    photos_of: PhotosOf | None = None,
) -> bytes:
    """Gives a report as a PDF that is marked as a draft."""
    return report_pdf(report_content(findings, occasion, records_of, photos_of), voice=occasion.voice)


def portfolio_report(
    assessment: Assessment,
    as_of: datetime.date,
    records: Records | None = None,
    subject: str = "Portfolio",
    source: str = "",
    names: Mapping[str, str] | None = None,
    voice: Voice = LABELS,
) -> bytes:
    """The draft report of one assessment. With its `records`, it also has charts, defects and costs."""
    findings, results = Findings(), assessment.explained
    costs = Costs.of(records.repairs) if records else NO_COSTS
    for start in range(0, len(results), _PART):
        findings.add(results.iloc[start : start + _PART], costs)
    if records:
        findings.add_defects(assessment.results, defects.open_defects(records, as_of))
    records_of = (lambda label: records.only([label])) if records else None
    return write_report(
        findings, Occasion(subject, as_of, source, names=names or {}, voice=voice), records_of
    )
