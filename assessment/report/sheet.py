"""A calculation sheet as PDF."""

from collections.abc import Iterator, Sequence

from assessment.charts.member import Chart
from assessment.formatting import defect_label, verdict_words
from assessment.inputs.labels import LABELS
from assessment.messages import Term, Voice, message, phrase, render
from assessment.report import document as d
from assessment.report.wording import terms
from assessment.sheet.build import CheckSummary, Sheet
from assessment.sheet.sections import SectionTable
from assessment.trace.steps import Step


def _outcome(check: CheckSummary) -> d.Block:
    compared = [
        [
            message(
                "sheet.compared",
                "{name}: {demand} against {capacity}",
                name=Term(c.name),
                demand=c.demand,
                capacity=c.capacity,
            ),
            d.styled("soft", " (", c.clause, ")"),
        ]
        for c in check.comparisons
    ]
    return d.lines(*compared, *check.reasons, check.margin and d.styled("soft", check.margin))


def _working(step: Step, voice: Voice) -> tuple[d.Block, d.Block]:
    unchecked = not step.clause.checked and d.styled(
        "strong", Term(phrase("Not checked against the standard"))
    )
    *first, last = map(d.notation, step.lines)
    since = step.conditions and message(
        "sheet.since", "Since {conditions}", conditions="; ".join(step.conditions)
    )
    remarks = (render(remark, voice) for remark in (step.method and Term(step.method), since) if remark)
    return (
        d.lines(Term(step.title), d.styled("soft", d.lines(Term(step.clause.source), unchecked))),
        d.lines(
            *(d.styled("soft", d.notation(remark)) for remark in remarks),
            *first,
            [*last, " = ", d.styled("strong", step.answer)],
        ),
    )


def _section(sheet: Sheet, charts: Sequence[Chart], level: int, voice: Voice) -> Iterator[d.Block]:
    yield d.table(
        {phrase("Check"): 3, phrase("Verdict"): 2.2, phrase("Demand against capacity"): 11},
        ((Term(check.label), d.status(check.status), _outcome(check)) for check in sheet.checks),
    )
    if sheet.notes:
        yield d.heading(phrase("Assumptions and range notes"), 2)
        yield from map(d.line, sheet.notes)
    if charts:
        yield d.together(d.charts(charts))
    yield d.heading(phrase("Inputs"), level)
    yield d.table(
        {phrase("Input"): 5, phrase("Symbol"): 1.5, phrase("Value"): 3, phrase("Origin"): 6.5},
        ((Term(given.label), d.notation(given.symbol), given.value, given.origin) for given in sheet.inputs),
    )
    for heading, steps in sheet.sections:
        yield d.heading(heading, level)
        columns = {phrase("Step and clause"): 4.5, phrase("Working"): 10}
        yield d.table(columns, (_working(step, voice) for step in steps))


def _summary(sheet: Sheet, table: SectionTable, charts: Sequence[Chart]) -> Iterator[d.Block]:
    """Gives the first page of a member with several sections, and then its charts."""
    yield d.charts((chart for chart in charts if chart.kind == "elevation"), 1)
    yield d.table(
        {phrase("Section"): 3, phrase("Verdict"): 2.2} | dict.fromkeys(table.checks, 2.2),
        (
            (
                d.lines(d.styled("strong", row.name), d.styled("soft", row.place)),
                d.status(row.status),
                *(d.lines(d.status(status), utilisation) for status, utilisation in row.checks),
            )
            for row in table.rows
        ),
    )
    key = message("sheet.table-key", "Each figure is demand over capacity. Each section's working follows.")
    yield d.line(d.styled("soft", key))
    yield from (d.line(flag["reason"], ".") for flag in sheet.flags)
    if others := [chart for chart in charts if chart.kind != "elevation"]:
        yield d.NEW_PAGE
        yield d.charts(others)


def _blocks(
    sheet: Sheet, source: str, notices: Sequence[str], charts: Sequence[Chart], voice: Voice
) -> Iterator[d.Block]:
    status, unchecked, defects = (sheet.result[name] for name in ("status", "unchecked", "defects"))
    code = message("sheet.code", "Design code: {code}.", code=sheet.code)
    yield d.styled("lead", Term(phrase("Verdict:")), " ", d.status(status, verdict_words(status)), ". ", code)
    if unchecked:
        yield d.line(
            d.styled("strong", message("sheet.unchecked", "Not checked: {checks}.", checks=terms(unchecked)))
        )
    if defects:
        kinds = [Term(defect_label(kind).lower()) for kind in defects.split(", ")]
        yield d.line(message("sheet.defects", "Open defects: {defects}.", defects=kinds))
    yield d.line(d.styled("soft", source))
    yield from (d.styled("notice", notice) for notice in notices)
    if sheet.table:
        yield from _summary(sheet, sheet.table, charts)
        for part in sheet.parts:
            yield d.NEW_PAGE
            yield d.heading(message("sheet.section", "Section {name}", name=part.result["governing_section"]))
            yield from _section(part, (), 2, voice)
    else:
        yield from _section(sheet, charts, 1, voice)
    yield d.SIGNATURES


def sheet_pdf(
    sheet: Sheet,
    source: str = "",
    notices: Sequence[str] = (),
    charts: Sequence[Chart] = (),
    voice: Voice = LABELS,
) -> bytes:
    """`source` is a sentence that identifies the records."""
    subject = f"{sheet.result['structure']}, {sheet.result['member']}"
    blocks = list(_blocks(sheet, source, notices, charts, voice))
    return d.render(phrase("Calculation sheet"), subject, sheet.as_of, blocks, voice)
