"""A report's first page, on which a director can act, and the overview that follows its actions."""

from collections.abc import Iterator
from typing import Any

from assessment.actions.advice import Action
from assessment.actions.urgency import Urgency
from assessment.member.results import CHECKS
from assessment.messages import Term, joined, message, phrase, whole
from assessment.report import cells, wording
from assessment.report import document as d
from assessment.report.findings import Findings, Task, Workload
from assessment.report.occasion import Occasion

_FIRST, _NEEDIEST = 3, 4
WHEN_AND_WHERE, COST = phrase("How soon, and where"), phrase("Cost")


def _load_row(urgency: Urgency, load: Workload) -> tuple[Any, ...]:
    lacking = message("report.unestimated", "{count} not yet estimated", count=whole(load.unestimated))
    cost = d.lines(load.estimated and whole(load.cost), load.unestimated and d.styled("soft", lacking))
    return cells.urgency(urgency), Term(urgency.meaning), whole(load.members), cost if cost["parts"] else "–"


def _in_brief(action: Action) -> Term:
    return Term(CHECKS[action.kind]) if action.kind in CHECKS else action.what


def _first_row(task: Task) -> tuple[Any, ...]:
    """Gives the gravest finding in full, and names the others that cannot wait."""
    names = {name: cells.cut(task.result[name], 22) for name in ("structure", "member")}
    gravest, *others = task.due
    also = message("report.also", "Also: {findings}.", findings=joined(map(_in_brief, others), "; "))
    wrong = d.lines(gravest.what, others and d.styled("soft", also))
    return d.lines(cells.urgency(task.urgency), cells.name(names)), wrong, gravest.remedy


def _what_to_do(findings: Findings) -> Iterator[d.Block]:
    yield d.heading(phrase("What to do"), 2)
    loads = [(urgency, load) for urgency, load in sorted(findings.workload.items()) if load.members]
    if not loads:
        yield d.line(
            Term(phrase("Nothing was found that calls for action. Keep to the routine inspections."))
        )
        return
    columns = {phrase("How soon"): 3.3, phrase("Why"): 9, cells.MEMBERS: 1.5, COST: 3.2}
    yield d.table(columns, (_load_row(*each) for each in loads), [cells.MEMBERS, COST])
    if costs := wording.cost_summary(findings):
        yield d.line(costs)
    if first := list(findings.tasks.values())[:_FIRST]:
        yield d.heading(phrase("Start with these"), 2)
        columns = {WHEN_AND_WHERE: 3.3, phrase("What is wrong"): 7, phrase("What to do"): 6.7}
        yield d.table(columns, map(_first_row, first))


def _neediest(findings: Findings, occasion: Occasion) -> Iterator[d.Block]:
    structures = findings.structures
    some = message(
        "report.neediest",
        "Structures in order of need: the first {listed} of {count}",
        listed=whole(_NEEDIEST),
        count=whole(len(structures)),
    )
    yield d.heading(some if len(structures) > _NEEDIEST else phrase("Structures in order of need"), 2)
    counts = {words.capitalize(): name for name, (words, _) in wording.VERDICTS.items()}
    rows = (
        (
            # It keeps to one line, so that the summary keeps to its page.
            cells.cut(f"{key}  {occasion.names.get(key, '')}".strip(), 44),
            *(whole(findings.by_structure[key, name]) for name in counts.values()),
        )
        for key in structures[:_NEEDIEST]
    )
    yield d.table({phrase("Structure"): 9} | dict.fromkeys(counts, 2), rows, counts)


def first_page(findings: Findings, occasion: Occasion) -> Iterator[d.Block]:
    yield d.styled("lead", wording.headline(findings), " ", d.styled("strong", wording.call_to_act(findings)))
    yield d.tiles(
        *(
            (whole(findings.verdicts[name]), cells.verdict(name), Term(meaning))
            for name, (_, meaning) in wording.VERDICTS.items()
        )
    )
    if findings.verdicts.total():
        yield from _what_to_do(findings)
        yield from _neediest(findings, occasion)
    if occasion.since:
        since = message("report.since", "Since the report of {date}:", date=str(occasion.since))
        yield d.line(d.styled("strong", since), " ", wording.change_summary(findings))
    if remarks := joined([wording.coverage(findings), wording.defect_summary(findings)]):
        yield d.line(remarks)
    caution = Term(phrase("Below code means short of a design rule, not about to collapse."))
    yield d.line(d.styled("soft", joined([caution, occasion.source])))


def overview(findings: Findings, occasion: Occasion) -> Iterator[d.Block]:
    """Shows which checks fail, and the trend and outlook."""
    if findings.verdicts["fail"]:
        failed = (+findings.failed_checks).most_common()
        rows = [(Term(CHECKS[check]), Term(wording.FAILURES[check]), whole(count)) for check, count in failed]
        columns = {phrase("Check"): 3, phrase("What failing it means"): 10, cells.MEMBERS: 2}
        table, causes = d.table(columns, rows, [cells.MEMBERS]), d.line(wording.cause_summary(findings))
        yield d.together(d.heading(phrase("What is wrong")), table, causes)
    if occasion.plots:
        yield d.together(d.heading(phrase("Trend and outlook")), d.charts(occasion.plots, 2))
