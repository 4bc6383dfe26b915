"""A calculation sheet as PDF."""

from collections.abc import Iterator, Sequence

from assessment.charts.member import Chart
from assessment.formatting import verdict_words
from assessment.messages import message
from assessment.report import document as d
from assessment.sheet.build import CheckSummary, Sheet
from assessment.sheet.sections import SectionTable
from assessment.trace.steps import Step


def _outcome(check: CheckSummary) -> d.Block:
    compared = [
        [
            f"{c.name}: ",
            d.styled("strong", c.demand),
            f" against {c.capacity} ",
            d.styled("soft", f"({c.clause})"),
        ]
        for c in check.comparisons
    ]
    return d.lines(*compared, *check.reasons, check.margin and d.styled("soft", check.margin))


def _working(step: Step) -> tuple[d.Block, d.Block]:
    unchecked = not step.clause.checked and d.styled("strong", "Not checked against the standard")
    *first, last = map(d.notation, step.lines)
    remarks = (step.method, step.conditions and f"Since {'; '.join(step.conditions)}")
    return (
        d.lines(step.title, d.styled("soft", d.lines(step.clause.source, unchecked))),
        d.lines(
            *(d.styled("soft", d.notation(remark)) for remark in remarks if remark),
            *first,
            [*last, " = ", d.styled("strong", step.result)],
        ),
    )


def _section(sheet: Sheet, charts: Sequence[Chart], level: int) -> Iterator[d.Block]:
    yield d.table(
        {"Check": 3, "Verdict": 2.2, "Demand against capacity": 11},
        ((check.label, d.status(check.status), _outcome(check)) for check in sheet.checks),
    )
    if sheet.notes:
        yield d.heading("Assumptions and range notes", 2)
        yield from map(d.line, sheet.notes)
    if charts:
        yield d.together(d.charts(charts))
    yield d.heading("Inputs", level)
    yield d.table(
        {"Input": 5, "Symbol": 1.5, "Value": 3, "Origin": 6.5},
        ((given.label, d.notation(given.symbol), given.value, given.origin) for given in sheet.inputs),
    )
    for heading, steps in sheet.sections:
        yield d.heading(heading, level)
        yield d.table({"Step and clause": 4.5, "Working": 10}, map(_working, steps))


def _summary(sheet: Sheet, table: SectionTable, charts: Sequence[Chart]) -> Iterator[d.Block]:
    """Gives the first page of a member with several sections, and then its charts."""
    yield d.charts((chart for chart in charts if chart.kind == "elevation"), 1)
    yield d.table(
        {"Section": 3, "Verdict": 2.2} | dict.fromkeys(table.checks, 2.2),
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
    yield from (d.line(f"{flag['reason']}.") for flag in sheet.flags)
    if others := [chart for chart in charts if chart.kind != "elevation"]:
        yield d.NEW_PAGE
        yield d.charts(others)


def _blocks(sheet: Sheet, source: str, notices: Sequence[str], charts: Sequence[Chart]) -> Iterator[d.Block]:
    status, unchecked, defects = (sheet.result[name] for name in ("status", "unchecked", "defects"))
    yield d.styled(
        "lead", "Verdict: ", d.status(status, verdict_words(status)), f". Design code: {sheet.code}."
    )
    if unchecked:
        yield d.line(d.styled("strong", f"Not checked: {unchecked}."))
    if defects:
        yield d.line(f"Open defects: {defects}.")
    yield d.line(d.styled("soft", source))
    yield from (d.styled("notice", notice) for notice in notices)
    if sheet.table:
        yield from _summary(sheet, sheet.table, charts)
        for part in sheet.parts:
            yield d.NEW_PAGE
            yield d.heading(message("sheet.section", "Section {name}", name=part.result["governing_section"]))
            yield from _section(part, (), 2)
    else:
        yield from _section(sheet, charts, 1)
    yield d.SIGNATURES


def sheet_pdf(
    sheet: Sheet, source: str = "", notices: Sequence[str] = (), charts: Sequence[Chart] = ()
) -> bytes:
    """`source` is a sentence that identifies the records."""
    subject = f"{sheet.result['structure']}, {sheet.result['member']}"
    return d.render("Calculation sheet", subject, sheet.as_of, list(_blocks(sheet, source, notices, charts)))
