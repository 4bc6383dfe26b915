"""The assessment report. Its lists are capped, so its length does not grow with the portfolio."""

import datetime
import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from assessment.charts.member import Chart, charts_of
from assessment.charts.plot import Plot
from assessment.formatting import ratio, verdict_words
from assessment.member.records import Records
from assessment.member.remarks import flags_of
from assessment.member.results import CHECKS, Assessment
from assessment.report import defects, wording
from assessment.report import document as d
from assessment.report.findings import DAMAGED, LISTED, Findings
from assessment.report.screening_part import screened_listing, screened_tiles

log = logging.getLogger(__name__)

_CHARTED, _NEEDIEST, _GAPS = 12, 6, 10
_DEFECTS_EACH, _PHOTOS_EACH, _PHOTOS = 4, 3, 60

PhotosOf = Callable[[Any, list[datetime.date]], Iterable[d.Photo]]
"""Gives the photos of the member with an index label, that were taken on some dates, in their order."""


@dataclass(frozen=True)
class Occasion:
    """What a report is of, beside its findings."""

    subject: str
    as_of: datetime.date
    source: str = ""
    """A sentence that identifies the records."""
    since: datetime.date | None = None
    """The date of the report that it is compared with."""
    plots: Sequence[Plot] = ()
    """The trend and the outlook."""
    names: Mapping[str, str] = field(default_factory=dict)
    """Of structures, by their ids."""


def _verdict(name: str) -> Any:
    return d.status(name, wording.VERDICTS.get(name, (verdict_words(name),))[0]) if name else "–"


def _unchecked(row: dict[str, Any], status: str) -> d.Block | None:
    shown = row["unchecked"] and status in ("pass", "watch")
    return d.styled("soft", f"not checked: {row['unchecked']}") if shown else None


def _name(row: dict[str, Any]) -> d.Block:
    return d.lines(d.styled("strong", row["member"]), d.styled("soft", row["structure"]))


def _structure(key: str, occasion: Occasion) -> str:
    """On one line, so that the summary keeps to its page."""
    return _cut(f"{key}  {occasion.names.get(key, '')}".strip(), 48)


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def _extent(count: int, which: str, most: int = LISTED) -> d.Block:
    if count > most:
        return d.line(f"The {which} {most} of {count:,} are listed. The results give them all.")
    return d.line("All are listed." if count else "None.")


def _summary(findings: Findings, occasion: Occasion) -> Iterator[d.Block]:
    yield d.styled("lead", wording.headline(findings))
    yield d.tiles(
        *(
            (f"{findings.verdicts[name]:,}", _verdict(name), said[1])
            for name, said in wording.VERDICTS.items()
        )
    )
    if remarks := f"{wording.coverage(findings)} {wording.defect_summary(findings)}".strip():
        yield d.line(remarks)
    if occasion.since:
        yield d.heading(f"Since the report of {occasion.since}", 2)
        yield d.line(wording.change_summary(findings))
    if findings.verdicts["fail"]:
        yield d.heading("What is wrong", 2)
        failed = (+findings.failed_checks).most_common()
        rows = [(CHECKS[check], wording.FAILURES[check], f"{count:,}") for check, count in failed]
        yield d.table({"Check": 3, "What failing it means": 10, "Members": 2}, rows, ["Members"])
        causes = [
            f"{words} in {n:,}" for cause, words in wording.CAUSES.items() if (n := findings.causes[cause])
        ]
        yield d.line(f"A member can fail several checks. The main cause is {'; '.join(causes)}.")
    if structures := findings.structures:
        more = f": the first {_NEEDIEST} of {len(structures):,}" if len(structures) > _NEEDIEST else ""
        yield d.heading(f"Structures in order of need{more}", 2)
        counts = {words.capitalize(): name for name, (words, _) in wording.VERDICTS.items()}
        yield d.table(
            {"Structure": 8} | dict.fromkeys(counts, 2),
            (
                (
                    _structure(structure, occasion),
                    *(f"{findings.by_structure[structure, name]:,}" for name in counts.values()),
                )
                for structure in structures[:_NEEDIEST]
            ),
            counts,
        )
    yield d.together(d.charts(occasion.plots, 2))
    yield d.line(
        d.styled("soft", "Below code means short of a design rule, not about to collapse. ", occasion.source)
    )


def _changes(findings: Findings, occasion: Occasion) -> Iterator[d.Block]:
    if not occasion.since:
        return
    yield d.heading(f"Changes since {occasion.since}")
    yield _extent(findings.change_counts.total(), "most pressing")
    yield d.table(
        {"Member": 3, "Was": 2.2, "Now": 2.2, "Why": 8},
        (
            (
                _name(row),
                d.lines(_verdict(row["was"]), d.styled("soft", ratio(row["utilisation_was"]))),
                d.lines(
                    _verdict(row["now"]),
                    d.styled("soft", ratio(row["utilisation"])),
                    _unchecked(row, row["now"]),
                ),
                d.lines(d.styled("strong", row["change"].capitalize()), row["why"]),
            )
            for row in findings.changed.to_dict("records")
        ),
    )


def _telling_charts(records: Records, as_of: datetime.date, row: dict[str, Any]) -> list[Chart]:
    """The section, its corrosion, and each check that fails."""
    try:
        drawn = charts_of(records, as_of, row)
    except Exception:
        log.exception("could not draw a member's charts, so the report goes without them")
        return []
    failed = sorted(
        (c for c in CHECKS if row[f"{c}_status"] == "fail"), key=lambda c: c != row["governing_check"]
    )
    names = [name for name in (*failed, "corrosion", "section") if name in drawn]
    return [drawn[name] for name in names[:3]]


def _failing(
    findings: Findings, occasion: Occasion, records_of: Callable[[Any], Records] | None
) -> Iterator[d.Block]:
    yield d.heading("Members below code, worst first")
    yield _extent(findings.verdicts["fail"], "worst")
    rows = list(findings.failing.to_dict("index").items())
    charted = rows[:_CHARTED] if records_of else []
    for number, (label, row) in enumerate(charted, 1):
        assert records_of
        yield d.together(
            d.heading(
                f"{number}. {row['structure']}, {row['member']}: utilisation {ratio(row['utilisation'])}", 2
            ),
            d.line(d.lines(*flags_of(row))),
            d.charts(_telling_charts(records_of(label), occasion.as_of, row)),
        )
    if charted and rows[len(charted) :]:
        yield d.heading("The next worst", 2)
    yield d.table(
        {"Member": 3, "Utilisation": 1.6, "Why it fails": 11},
        ((_name(row), ratio(row["utilisation"]), d.lines(*flags_of(row))) for _, row in rows[len(charted) :]),
        ["Utilisation"],
    )


def _defect_lines(found: list[dict[str, Any]]) -> Iterator[Any]:
    for row in found[:_DEFECTS_EACH]:
        said = ", ".join(filter(None, (f"{row['date']:%Y-%m-%d}", defects.details(row))))
        notes = d.styled("soft", _cut(row["notes"], 100))
        yield [d.styled("strong", defects.title(row)), f" {_cut(said, 160)}. ", notes]
    if rest := Counter(defects.title(row).lower() for row in found[_DEFECTS_EACH:]):
        counts = ", ".join(f"{name} × {count:,}" for name, count in rest.items())
        yield d.styled("soft", f"Also: {counts}.")


def _damaged(findings: Findings, photos_of: PhotosOf | None) -> Iterator[d.Block]:
    if not findings.damaged_count:
        return
    yield d.heading("Members with open defects, worst first")
    yield _extent(findings.damaged_count, "worst", DAMAGED)
    rows, room = [], _PHOTOS
    for label, row in findings.damaged.to_dict("index").items():
        dates = list(dict.fromkeys(found["date"].date() for found in row["found"]))
        photos = list(islice(photos_of(label, dates), min(room, _PHOTOS_EACH))) if photos_of else []
        room -= len(photos)
        verdict = d.lines(_verdict(row["status"]), _unchecked(row, row["status"]))
        rows.append((_name(row), verdict, d.lines(*_defect_lines(row["found"]), photos and d.photos(photos))))
    yield d.table({"Member": 3, "Verdict": 2.4, "Defects, with the day that each was seen": 10}, rows)


def _incomplete(findings: Findings) -> Iterator[d.Block]:
    yield d.heading("Members not fully assessed")
    gaps = [(reason, f"{count:,}") for reason, count in findings.gaps.most_common(_GAPS)]
    yield d.table({"Main reason": 13, "Members": 2}, gaps, ["Members"])
    yield _extent(findings.verdicts["incomplete"], "most highly utilised")
    yield d.table(
        {"Member": 3, "Why, and what was assumed": 12},
        ((_name(row), row["notes"]) for row in findings.incomplete.to_dict("records")),
    )


def _register_report(findings: Findings, occasion: Occasion) -> bytes:
    """With no members there are no verdicts, and a count of none below code would read as good news."""
    blocks = [
        d.styled("lead", wording.headline(findings)),
        screened_tiles(findings.screened),
        *screened_listing(findings.screened),
        d.together(d.line(d.styled("soft", occasion.source)), d.SIGNATURES),
    ]
    return d.render("Screening of structures", occasion.subject, occasion.as_of, blocks)


def write_report(
    findings: Findings,
    occasion: Occasion,
    records_of: Callable[[Any], Records] | None = None,
    photos_of: PhotosOf | None = None,
) -> bytes:
    """`records_of` gives the records of the member with an index label, for its charts."""
    if findings.screened and not findings.verdicts.total():
        return _register_report(findings, occasion)
    blocks = [
        *_summary(findings, occasion),
        d.NEW_PAGE,
        *_changes(findings, occasion),
        *_failing(findings, occasion, records_of),
        *_damaged(findings, photos_of),
        *_incomplete(findings),
        *screened_listing(findings.screened),
        d.together(d.heading("Methods and limits"), *map(d.line, wording.METHODS), d.SIGNATURES),
    ]
    return d.render("Condition assessment", occasion.subject, occasion.as_of, blocks)


def portfolio_report(
    assessment: Assessment,
    as_of: datetime.date,
    records: Records | None = None,
    subject: str = "Portfolio",
    source: str = "",
    names: Mapping[str, str] | None = None,
) -> bytes:
    """The report of one assessment, as PDF. With its `records`, it also has charts and the open defects."""
    findings = Findings()
    findings.add(assessment.explained)
    if records:
        findings.add_defects(assessment.results, defects.open_defects(records, as_of))
    records_of = (lambda label: records.only([label])) if records else None
    return write_report(findings, Occasion(subject, as_of, source, names=names or {}), records_of)
