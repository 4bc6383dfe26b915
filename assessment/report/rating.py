"""A structure's rating summary, as PDF."""

import datetime
from collections.abc import Iterator, Sequence

from assessment.capacity.charts import envelope_charts, time_chart
from assessment.capacity.crossing import SIGNATURE
from assessment.capacity.summary import Row, Summary
from assessment.capacity.wording import (
    factor_words,
    headline,
    korean_words,
    outlook_words,
    place_words,
    status_of,
)
from assessment.inputs.labels import LABELS
from assessment.messages import Figure, Term, Voice, message, phrase
from assessment.report import document as d

_FACTORS = (phrase("As built"), phrase("Today"))
_SPANS_ACROSS = 6


def _factor(row: Row) -> d.Block:
    return d.status(status_of(row), factor_words(row["factor"]))


def _vehicles(summary: Summary) -> d.Block:
    columns = {
        phrase("Load"): 2.6,
        phrase("Level"): 1.9,
        **dict.fromkeys(_FACTORS, 1.4),
        phrase("Set by"): 4.2,
        phrase("Meaning"): 6,
    }
    rows = (
        (
            Term(row["vehicle"]),
            Term(row["level"]),
            factor_words(row["as_built_factor"]),
            d.status(row["status"], factor_words(row["factor"])),
            place_words(row),
            row["said"],
        )
        for row in summary.vehicles
    )
    return d.table(columns, rows, _FACTORS)


def _plans(summary: Summary) -> Iterator[d.Block]:
    by_name = {row["member"]: row for row in summary.members}

    def cell(name: str) -> d.Block:
        row = by_name.pop(name, None)
        return d.lines(
            name, row and [_factor(row), " ", d.styled("soft", Term(row["check"]), " ", row["section"])]
        )

    for plan in summary.plans:
        spans = [
            message("rating.span", "Span {number}, {length}", number=number, length=Figure(length, "m"))
            for number, length in enumerate(plan["spans"], 1)
        ]
        for start in range(0, len(spans), _SPANS_ACROSS):
            shown = slice(start, start + _SPANS_ACROSS)
            yield d.table(
                dict.fromkeys(spans[shown], 1), [list(map(cell, names[shown])) for names in plan["members"]]
            )
    if by_name:
        columns = {
            phrase("Member"): 4,
            **dict.fromkeys(_FACTORS, 2),
            phrase("Check"): 2,
            phrase("Section"): 3,
        }
        rows = [
            (name, factor_words(row["as_built_factor"]), _factor(row), Term(row["check"]), row["section"])
            for name, row in by_name.items()
        ]
        yield d.table(columns, rows)


def _blocks(summary: Summary, source: str, notices: Sequence[str], voice: Voice) -> Iterator[d.Block]:
    yield d.styled("lead", headline(summary))
    yield from map(d.line, filter(None, (korean_words(summary), outlook_words(summary))))
    yield from (d.styled("notice", notice) for notice in (SIGNATURE, *notices))
    methods = message(
        "rating.methods", "Method: {methods}.", methods=[Term(name) for name in summary.methods]
    )
    yield d.line(d.styled("soft", methods, " ", source))
    yield d.heading(phrase("What it can carry"))
    yield _vehicles(summary)
    yield from map(d.line, summary.remarks)
    yield d.heading(phrase("Each member under the design load"))
    yield from _plans(summary)
    weakest = [
        row for row in summary.members if summary.governing and row["member"] == summary.governing["member"]
    ]
    charts = [
        *(chart for row in weakest for chart in envelope_charts(row, voice)),
        *filter(None, [time_chart(summary, voice=voice)]),
    ]
    yield d.together(d.charts(charts))
    if summary.settings:
        yield d.heading(phrase("Factors and strengths"))
        settings = [(label, value, Term(origin)) for label, value, origin in summary.settings]
        yield d.table({phrase("Input"): 6, phrase("Value"): 2.5, phrase("Origin"): 6}, settings)
        yield d.heading(phrase("Assumptions and limits"))
        yield from map(d.line, summary.assumptions)
    yield d.SIGNATURES


def rating_pdf(
    summaries: Sequence[Summary],
    subject: str,
    source: str = "",
    notices: Sequence[str] = (),
    voice: Voice = LABELS,
) -> bytes:
    """Each structure starts a page, and is signed by itself. `source` says what records were read."""
    blocks: list[d.Block] = []
    for summary in summaries:
        if len(summaries) > 1:
            blocks += [
                *[d.NEW_PAGE] * bool(blocks),
                d.heading(message("text", "{text}", text=summary.structure)),
            ]
        blocks += _blocks(summary, source, notices, voice)
    return d.render(
        phrase("Load rating summary"), subject, datetime.date.fromisoformat(summaries[0].as_of), blocks, voice
    )
