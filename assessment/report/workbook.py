"""A report's workbook: everything of which the PDF lists the most pressing, for programs and for people."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np
import pandas as pd
import xlsxwriter

from assessment.actions.costs import NO_COSTS, Costs
from assessment.formatting import verdict_words
from assessment.member.checks.catalogue import FAILABLE
from assessment.member.criticality import criticality
from assessment.member.records import OWNER
from assessment.member.results import CHECKS, RESULTS
from assessment.member.status import STATUSES
from assessment.messages import Term, joined, phrase, render
from assessment.report import changes, defects, wording
from assessment.report.findings import Findings, Task
from assessment.report.labelled_sheet import Heading, LabelledSheet
from assessment.report.occasion import Occasion
from assessment.screening.ranking import PRIORITIES
from assessment.tables.write.export import SheetWriter, new_workbook
from assessment.version import VERSION

_WHO = (Heading(phrase("Structure"), 18), Heading(phrase("Member"), 16), Heading(phrase("Verdict")))
_ACTIONS = (
    *_WHO,
    Heading(phrase("How soon"), 16),
    Heading(phrase("What is wrong"), 36),
    Heading(phrase("Why"), 60),
    Heading(phrase("What to do"), 50),
    Heading(phrase("Cost for the member"), decimals=0),
    Heading(phrase("Basis of the cost"), 28),
)
_FIGURES = {"mass_loss_pct": 1, "crack_measured_mm": 2, "moment_resistance_knm": 0, "shear_resistance_kn": 0}
_MEMBERS = (
    *_WHO,
    *(Heading(CHECKS[check], 12) for check in CHECKS),
    *(Heading(RESULTS[f"{check}_utilisation"].label, 12, 2) for check in FAILABLE),
    *(Heading(RESULTS[name].label, 12, decimals, RESULTS[name].unit) for name, decimals in _FIGURES.items()),
    Heading(phrase("Not checked"), 30),
)
_DEFECTS = (
    *_WHO,
    Heading(phrase("Seen on"), 12),
    Heading(phrase("Defect"), 24),
    Heading(phrase("Size and place"), 50),
    Heading(phrase("Area"), 10, 2, "m²"),
    Heading(phrase("Crack width"), 10, 2, "mm"),
    Heading(phrase("Inspector")),
    Heading(phrase("Notes"), 50),
)
_CHANGES = (
    *_WHO,
    Heading(phrase("Verdict before")),
    Heading(phrase("Change"), 30),
    Heading(phrase("Why"), 80),
)
_SCREENING = (
    Heading(phrase("Structure"), 18),
    Heading(phrase("Name"), 36),
    Heading(phrase("Priority")),
    Heading(phrase("Material"), 20),
    Heading(phrase("Type"), 20),
    Heading(phrase("Year built")),
    Heading(phrase("Condition")),
    Heading(phrase("Why"), 80),
)


def _verdict(status: str) -> Term | None:
    return Term(wording.verdict(status)) if status else None


def _who(row: dict[Any, Any]) -> tuple[Any, ...]:
    return row["structure"], row["member"], _verdict(row["status"])


def _action_rows(task: Task) -> Iterator[tuple[Any, ...]]:
    """Gives the member's cost in its first row alone, so that the column can be summed."""
    for number, action in enumerate(task.actions):
        cost = (None, None) if number else task.estimate
        yield (
            *_who(task.result),
            Term(action.urgency.label),
            action.what,
            joined(action.why),
            action.remedy,
            *cost,
        )


def _apart_from_one(utilisation: float) -> float:
    """A narrow failure must not read as 1.00."""
    return 1.01 if 1 < utilisation < 1.01 else utilisation


def _member_rows(results: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    order = results.assign(severity=results["status"].map(STATUSES.index), rank=criticality(results))
    for row in order.sort_values(["severity", "rank"], ascending=False).to_dict("records"):
        if row["corrosion_source"] == "none":
            row["mass_loss_pct"] = math.nan
        statuses = (row[f"{check}_status"] for check in CHECKS)
        yield (
            *_who(row),
            *(None if status == "n/a" else _verdict(status) for status in statuses),
            *(_apart_from_one(row[f"{check}_utilisation"]) for check in FAILABLE),
            *(row[name] for name in _FIGURES),
            wording.terms(row["unchecked"]),
        )


def _defect_row(row: dict[Any, Any]) -> tuple[Any, ...]:
    width = np.fmax(row["crack_width_mm"], row["corrosion_crack_mm"])
    seen = f"{row['date']:%Y-%m-%d}", defects.title(row), defects.details(row)
    return *_who(row), *seen, row["defect_area_m2"], width, row["inspector"], row["notes"]


def _change_row(row: dict[Any, Any]) -> tuple[Any, ...]:
    return (
        *_who(row | {"status": row["now"]}),
        _verdict(row["was"]),
        Term(row["change"].capitalize()),
        row["why"],
    )


def _structures(findings: Findings, occasion: Occasion) -> pd.DataFrame:
    verdicts = (*wording.VERDICTS, "n/a")
    rows = [
        (key, occasion.names.get(key, ""), *(findings.by_structure[key, name] for name in verdicts))
        for key in findings.structures
    ]
    return pd.DataFrame(rows, columns=["structure", "name", *map(verdict_words, verdicts)])


def _about(findings: Findings, occasion: Occasion) -> pd.DataFrame:
    review = phrase("The PDF of this report says whether an engineer has approved it.")
    sheets = phrase("Results, Changes and Structures are for programs. The other sheets are for people.")
    items = {
        phrase("Of"): occasion.subject,
        phrase("As of"): str(occasion.as_of),
        phrase("Compared with"): str(occasion.since) if occasion.since else Term(phrase("No earlier report")),
        phrase("Finding"): wording.headline(findings),
        phrase("Not checked"): wording.coverage(findings),
        phrase("Defects"): wording.defect_summary(findings),
        phrase("Source"): joined([occasion.source, f"Holdfast {VERSION}."]),
        phrase("Costs"): wording.cost_summary(findings),
        phrase("Approval"): Term(review),
        phrase("Sheets"): Term(sheets),
    }
    rows: list[tuple[Any, Any]] = [(Term(item), text) for item, text in items.items()]
    for q in RESULTS.quantities:
        label = joined([Term(q.label), q.unit and f"({q.unit})"])
        rows.append((q.name, joined([label, q.help and Term(q.help)], ". ")))
    return pd.DataFrame(
        [[render(cell, occasion.voice) for cell in row] for row in rows], columns=["item", "text"]
    )


def _add_screening(book: xlsxwriter.Workbook, findings: Findings, occasion: Occasion) -> None:
    ranked = findings.screened.first.itertuples(index=False)
    rows = ((key, name, Term(PRIORITIES[priority]), *rest) for key, name, priority, *rest in ranked)
    LabelledSheet(book, phrase("Screening"), _SCREENING, occasion.voice).add_rows(rows)


@contextmanager
def report_workbook(file: IO[bytes], findings: Findings, occasion: Occasion) -> Iterator[Callable[..., None]]:
    """Gives a function that adds results, changes and open defects to the workbook and to the findings."""
    with new_workbook(file) as book:
        raw_results, voice = SheetWriter(book, RESULTS.names, "Results"), occasion.voice
        raw_changes = SheetWriter(book, changes.COLUMNS, "Changes")
        actions = LabelledSheet(book, phrase("Actions"), _ACTIONS, voice)
        members = LabelledSheet(book, phrase("Members"), _MEMBERS, voice)
        open_defects = LabelledSheet(book, phrase("Defects"), _DEFECTS, voice)
        what_changed = LabelledSheet(book, phrase("What changed"), _CHANGES, voice)

        def add(
            results: pd.DataFrame,
            changed: pd.DataFrame | None,
            found: pd.DataFrame | None = None,
            costs: Costs = NO_COSTS,
        ) -> None:
            actions.add_rows(
                row for task in findings.add(results, costs).values() for row in _action_rows(task)
            )
            raw_results.add(results)
            members.add_rows(_member_rows(results))
            if changed is not None:
                findings.add_changes(changed)
                raw_changes.add(changed)
                what_changed.add_rows(map(_change_row, changed.to_dict("records")))
            if found is not None:
                damaged = findings.add_defects(results, found)[["structure", "member", "status"]]
                rows = damaged.join(found.set_index(OWNER)[defects.COLUMNS]).to_dict("records")
                open_defects.add_rows(map(_defect_row, rows))

        yield add
        for title, frame in (("Structures", _structures), ("About", _about)):
            rows = frame(findings, occasion)
            SheetWriter(book, list(rows), title).add(rows)
        if findings.screened:
            _add_screening(book, findings, occasion)
