"""What a report says, gathered from results in parts so that memory does not grow with the portfolio."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from assessment.actions.advice import Action, actions_of
from assessment.actions.costs import NO_COSTS, Costs, Estimate
from assessment.actions.urgency import Urgency
from assessment.member.coverage import count_unchecked
from assessment.member.criticality import STEP, criticality, gravest_first
from assessment.member.evidence.defects import WORST_FIRST
from assessment.member.records import OWNER
from assessment.member.remarks import first_reasons
from assessment.member.results import CHECKS, MESSAGES, RESULTS, STATUS_COLUMNS, UTILISATION_COLUMNS
from assessment.member.status import STATUSES
from assessment.report import changes
from assessment.report.ratings_part import LowestRatings
from assessment.report.screening import Screened

LISTED = 50
DAMAGED = 100
"""How many members are listed with their defects."""
_ACTED_ON = (
    "structure", "member", "status", "defects", "unchecked", "flags", "notes", MESSAGES.name,
    *(quantity.name for quantity in (*STATUS_COLUMNS, *UTILISATION_COLUMNS)),
)  # fmt: skip


def _joined(kept: pd.DataFrame, more: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([kept, more]) if len(kept) and len(more) else kept if len(kept) else more


class Task(NamedTuple):
    """A member with something to do."""

    result: dict[Any, Any]
    criticality: float
    actions: list[Action]
    estimate: Estimate

    @property
    def urgency(self) -> Urgency:
        return self.actions[0].urgency

    @property
    def due(self) -> list[Action]:
        """Lists the actions that cannot wait for the next inspection."""
        return [action for action in self.actions if action.urgency < Urgency.ROUTINE]

    @property
    def order(self) -> tuple[float, ...]:
        """Puts urgency first, then the verdict, the consequence, the worst defect and the utilisation."""
        severity, defect = STATUSES.index(self.result["status"]), self.result["defects"].partition(",")[0]
        gravest = self.criticality if self.criticality >= STEP else 0
        return self.urgency, -severity, -gravest, (*WORST_FIRST, "").index(defect), -self.criticality


@dataclass
class Workload:
    """The members whose most urgent action is due in one period."""

    members: int = 0
    cost: float = 0
    estimated: int = 0
    unestimated: int = 0
    """These two count the members that need a repair, with a cost and with none."""


def tasks_of(results: pd.DataFrame, costs: Costs = NO_COSTS) -> dict[Any, Task]:
    """Gives the members that have something to do, by their index labels, the most pressing first."""
    needy = results[~results["status"].isin(("pass", "n/a")) | (results["defects"] != "")]
    rows = needy[[name for name in _ACTED_ON if name in needy]].to_dict("records")
    tasks = {
        label: Task(row, rank, actions, costs.estimate(label, actions))
        for label, row, rank in zip(needy.index, rows, criticality(needy).tolist(), strict=True)
        if (actions := actions_of(row))
    }
    return dict(sorted(tasks.items(), key=lambda item: item[1].order))


def _most_damaged_first(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.sort_values(
        ["severity", "consequence", "rank", "defect_rows"], ascending=[False, False, True, False]
    )


@dataclass
class Findings:
    verdicts: Counter[str] = field(default_factory=Counter)
    by_structure: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By structure and verdict."""
    failed_checks: Counter[str] = field(default_factory=Counter)
    causes: Counter[str] = field(default_factory=Counter)
    gaps: Counter[str] = field(default_factory=Counter)
    """The first reason of each incomplete member."""
    change_counts: Counter[str] = field(default_factory=Counter)
    failing: pd.DataFrame = field(default_factory=RESULTS.empty)
    incomplete: pd.DataFrame = field(default_factory=RESULTS.empty)
    changed: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=changes.COLUMNS))
    """These three hold the rows that are listed by name, the most pressing first."""
    unchecked: Counter[str] = field(default_factory=Counter)
    """Members that pass or are on watch, by each check that they need and did not get."""
    defect_kinds: Counter[str] = field(default_factory=Counter)
    """Members, by each kind of defect that is open in them."""
    damaged_count: int = 0
    damaged: pd.DataFrame = field(default_factory=RESULTS.empty)
    """The results of the members that are listed with their open defects, which are in the column `found`."""
    screened: Screened = field(default_factory=Screened)
    """The structures that have no members, and are ranked by their register."""
    watched: pd.DataFrame = field(default_factory=RESULTS.empty)
    tasks: dict[Any, Task] = field(default_factory=dict)
    """The most pressing of those that cannot wait for the next inspection."""
    workload: defaultdict[Urgency, Workload] = field(default_factory=lambda: defaultdict(Workload))
    consequences: Counter[str] = field(default_factory=Counter)
    """By structure, the consequence of its gravest failure."""
    ratings: LowestRatings = field(default_factory=LowestRatings)

    def add(self, results: pd.DataFrame, costs: Costs = NO_COSTS) -> dict[Any, Task]:
        """Counts some results, and gives all of their tasks."""
        failing, incomplete = (results[results["status"] == name] for name in ("fail", "incomplete"))
        self.verdicts.update(results["status"].tolist())
        self.by_structure.update(zip(results["structure"], results["status"], strict=True))
        self.failed_checks.update({c: int((failing[f"{c}_status"] == "fail").sum()) for c in CHECKS})
        self.causes.update(failing["cause"].tolist())
        self.gaps.update(first_reasons(incomplete))
        self.unchecked.update(count_unchecked(results))
        if "rating_factor" in results:
            self.ratings.add(results)
        self.failing = gravest_first(_joined(self.failing, failing)).head(LISTED)
        self.incomplete = gravest_first(_joined(self.incomplete, incomplete)).head(LISTED)
        self.watched = gravest_first(_joined(self.watched, results[results["status"] == "watch"])).head(
            LISTED
        )
        tasks = tasks_of(results, costs)
        self._count_tasks(tasks)
        return tasks

    def _count_tasks(self, tasks: dict[Any, Task]) -> None:
        for task in tasks.values():
            load, structure = self.workload[task.urgency], task.result["structure"]
            load.members += 1
            load.cost += task.estimate.amount or 0
            load.estimated += task.estimate.amount is not None
            load.unestimated += task.estimate.lacking
            self.consequences[structure] = max(self.consequences[structure], int(task.criticality // STEP))
        due = [item for item in (self.tasks | tasks).items() if item[1].urgency < Urgency.ROUTINE]
        self.tasks = dict(sorted(due, key=lambda item: item[1].order)[:LISTED])

    def add_defects(self, results: pd.DataFrame, defects: pd.DataFrame) -> pd.DataFrame:
        """`defects` are the `open_defects` of these members. Gives the results of those that have any."""
        by_member = defects.groupby(OWNER)["rank"]
        damaged = results.join(by_member.agg(rank="min", defect_rows="size"), how="inner")
        severity, consequence = damaged["status"].map(STATUSES.index), criticality(damaged) // STEP
        damaged = _most_damaged_first(damaged.assign(severity=severity, consequence=consequence))
        self.damaged_count += len(damaged)
        self.defect_kinds.update(defects.drop_duplicates([OWNER, "defect"])["defect"].tolist())
        listed = damaged.head(DAMAGED)
        found = [defects[defects[OWNER] == label].to_dict("records") for label in listed.index]
        listed = listed.assign(found=pd.Series(found, listed.index, object))
        self.damaged = _most_damaged_first(_joined(self.damaged, listed)).head(DAMAGED)
        return damaged

    def add_changes(self, changed: pd.DataFrame) -> None:
        self.change_counts.update(changed["change"].tolist())
        rows = _joined(self.changed, changed)
        worst = "criticality" if "criticality" in rows else "utilisation"
        rows = rows.sort_values(worst, ascending=False, kind="stable")
        ranked = rows.sort_values("change", key=lambda kinds: kinds.map(changes.KINDS.index), kind="stable")
        self.changed = ranked.head(LISTED)

    @property
    def structures(self) -> list[str]:
        """In order of need: by the gravest failure, and then by the number of failures."""
        names, count = {name for name, _ in self.by_structure}, self.by_structure

        def need(name: str) -> tuple[int, int, int, str]:
            return -self.consequences[name], -count[name, "fail"], -count[name, "incomplete"], name

        return sorted(names, key=need)
