"""The parts of a report that name members. Each is capped, and the workbook has the rest."""

import datetime
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from assessment.actions.advice import Action, checklist_of
from assessment.actions.checklist import item_for
from assessment.actions.urgency import Urgency
from assessment.formatting import ratio
from assessment.member.remarks import WATCH, remarks_of
from assessment.messages import Term, joined, message, phrase, whole
from assessment.report import cells, defects, wording
from assessment.report import document as d
from assessment.report.findings import DAMAGED, LISTED, Findings, Task
from assessment.report.occasion import Occasion
from assessment.report.summary import COST, WHEN_AND_WHERE

_GAPS, _DEFECTS_EACH, _PHOTOS = 10, 4, 60
PHOTOS_EACH = 3

PhotosOf = Callable[[Any, list[datetime.date]], Iterable[d.Photo]]
"""Gives the photos of the member with an index label: those of some dates in their order, or the latest."""


def _action_lines(action: Action, first: Action) -> list[Any]:
    later = [cells.urgency(action.urgency), ": "] if action.urgency != first.urgency else []
    return [
        d.styled("strong", action.what),
        action.why and d.styled("soft", joined(action.why)),
        [*later, action.remedy],
    ]


def _task_row(tasks: list[Task]) -> tuple[Any, ...]:
    task = tasks[0]
    said = (part for action in task.due for part in _action_lines(action, task.actions[0]))
    names = cells.name(*(each.result for each in tasks))
    return d.lines(cells.urgency(task.urgency), names), d.lines(*said), cells.cost(task.estimate)


def _said_of(task: Task) -> tuple[Any, ...]:
    """Members with a cost keep a row each, so that no cost reads as that of several."""
    own = task.result["member"] if task.estimate.amount is not None else ""
    return task.result["structure"], own, task.estimate, *task.due


def actions(findings: Findings) -> Iterator[d.Block]:
    yield d.heading(phrase("Actions, the most urgent first"))
    due = sum(load.members for urgency, load in findings.workload.items() if urgency < Urgency.ROUTINE)
    yield cells.extent(due, LISTED)
    columns = {WHEN_AND_WHERE: 3.5, phrase("What is wrong, why, and what to do"): 11, COST: 2.5}
    yield d.table(columns, map(_task_row, cells.alike(findings.tasks.values(), _said_of)), [COST])


def changes(findings: Findings, occasion: Occasion) -> Iterator[d.Block]:
    if not occasion.since:
        return
    yield d.heading(message("report.changes", "Changes since {date}", date=str(occasion.since)))
    yield cells.extent(findings.change_counts.total(), LISTED)
    yield d.table(
        {cells.MEMBER: 3, phrase("Was"): 2.2, phrase("Is"): 2.2, phrase("Why"): 8},
        (
            (
                cells.name(row),
                d.lines(cells.verdict(row["was"]), d.styled("soft", ratio(row["utilisation_was"]))),
                d.lines(
                    cells.verdict(row["now"]),
                    d.styled("soft", ratio(row["utilisation"])),
                    cells.unchecked(row, row["now"]),
                ),
                d.lines(d.styled("strong", Term(row["change"].capitalize())), row["why"]),
            )
            for row in findings.changed.to_dict("records")
        ),
    )


def _defect_lines(found: list[dict[str, Any]]) -> Iterator[Any]:
    for row in found[:_DEFECTS_EACH]:
        brief = row | {"location": cells.cut(row["location"], 80)}
        said = joined([f"{row['date']:%Y-%m-%d}", defects.details(brief)], ", ")
        notes = d.styled("soft", cells.cut(row["notes"], 100))
        yield [d.styled("strong", defects.title(row)), " ", said, ". ", notes]
    if rest := Counter(defects.title(row) for row in found[_DEFECTS_EACH:]):
        counts = [joined([name, whole(count)], " × ") for name, count in rest.items()]
        yield d.styled("soft", message("report.more_defects", "Also: {defects}.", defects=counts))


def damaged(findings: Findings, photos_of: PhotosOf | None) -> Iterator[d.Block]:
    if not findings.damaged_count:
        return
    yield d.heading(phrase("Members with open defects, worst first"))
    yield cells.extent(findings.damaged_count, DAMAGED)
    rows, room = [], _PHOTOS
    for label, row in findings.damaged.to_dict("index").items():
        dates = list(dict.fromkeys(found["date"].date() for found in row["found"]))
        photos = list(islice(photos_of(label, dates), min(room, PHOTOS_EACH))) if photos_of else []
        room -= len(photos)
        verdict = d.lines(cells.verdict(row["status"]), cells.unchecked(row, row["status"]))
        seen = d.lines(*_defect_lines(row["found"]), photos and d.photos(photos))
        rows.append((cells.name(row), verdict, seen))
    columns = {
        cells.MEMBER: 3,
        phrase("Verdict"): 2.4,
        phrase("Defects, with the day that each was seen"): 10,
    }
    yield d.table(columns, rows)


def _rows_saying(rows: Iterable[cells.Row], said: Callable[[cells.Row], tuple[str, ...]]) -> Iterator[Any]:
    for group in cells.alike(rows, lambda row: (row["structure"], row["unchecked"], said(row))):
        yield cells.name(*group), d.lines(*said(group[0]), cells.unchecked(group[0], group[0]["status"]))


def _reasons_to_watch(row: cells.Row) -> tuple[str, ...]:
    remarks = remarks_of(row)
    watched = [remark for remark in remarks if remark.kind == WATCH]
    return tuple(remark.message for remark in watched or remarks)


def watch_list(findings: Findings) -> Iterator[d.Block]:
    yield d.heading(phrase("Watch list"))
    if findings.verdicts["watch"]:
        yield d.line(Term(phrase("No check fails in these members. Read them again at the next inspection.")))
    yield cells.extent(findings.verdicts["watch"], LISTED)
    rows = _rows_saying(findings.watched.to_dict("records"), _reasons_to_watch)
    yield d.table({cells.MEMBER: 4, phrase("Why it is watched"): 11}, rows)


def _needs(row: cells.Row) -> tuple[str, ...]:
    return tuple(joined(["☐", item.text]) for item in checklist_of(row))


def not_checked(findings: Findings) -> Iterator[d.Block]:
    yield d.heading(phrase("What was not checked"))
    yield d.line(joined([wording.coverage(findings), Term(wording.NEVER_CHECKED)]))
    if not findings.verdicts["incomplete"]:
        return
    yield d.heading(phrase("Members not fully assessed"), 2)
    gaps = [(item_for(reason).text, whole(count)) for reason, count in findings.gaps.most_common(_GAPS)]
    yield d.table({phrase("Main reason"): 13, cells.MEMBERS: 2}, gaps, [cells.MEMBERS])
    yield cells.extent(findings.verdicts["incomplete"], LISTED)
    rows = _rows_saying(findings.incomplete.to_dict("records"), _needs)
    yield d.table({cells.MEMBER: 4, phrase("What is needed"): 11}, rows)
