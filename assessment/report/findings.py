"""What a report says, gathered from results in parts so that memory does not grow with the portfolio."""

from collections import Counter
from dataclasses import dataclass, field

import pandas as pd

from assessment.member.records import OWNER
from assessment.member.remarks import first_reasons
from assessment.member.results import CHECKS, RESULTS
from assessment.member.status import STATUSES
from assessment.report import changes
from assessment.report.screening import Screened

LISTED = 50
DAMAGED = 100
"""How many members are listed with their defects."""


def _joined(kept: pd.DataFrame, more: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([kept, more]) if len(kept) and len(more) else kept if len(kept) else more


def _worst_first(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.sort_values("utilisation", ascending=False, kind="stable")


def _most_damaged_first(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.sort_values(["severity", "rank", "defect_rows"], ascending=[False, True, False])


def _names(lists: pd.Series) -> list[str]:
    return [name.strip() for names in lists.tolist() for name in names.split(",") if name]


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

    def add(self, results: pd.DataFrame) -> None:
        failing, incomplete = (results[results["status"] == name] for name in ("fail", "incomplete"))
        self.verdicts.update(results["status"].tolist())
        self.by_structure.update(zip(results["structure"], results["status"], strict=True))
        self.failed_checks.update({c: int((failing[f"{c}_status"] == "fail").sum()) for c in CHECKS})
        self.causes.update(failing["cause"].tolist())
        self.gaps.update(first_reasons(incomplete))
        self.count_unchecked(results)
        self.failing = _worst_first(_joined(self.failing, failing)).head(LISTED)
        self.incomplete = _worst_first(_joined(self.incomplete, incomplete)).head(LISTED)

    def count_unchecked(self, results: pd.DataFrame) -> None:
        self.unchecked.update(_names(results.loc[results["status"].isin(("pass", "watch")), "unchecked"]))

    def add_defects(self, results: pd.DataFrame, defects: pd.DataFrame) -> pd.DataFrame:
        """`defects` are the `open_defects` of these members. Gives the results of those that have any."""
        by_member = defects.groupby(OWNER)["rank"]
        damaged = results.join(by_member.agg(rank="min", defect_rows="size"), how="inner")
        damaged = _most_damaged_first(damaged.assign(severity=damaged["status"].map(STATUSES.index)))
        self.damaged_count += len(damaged)
        self.defect_kinds.update(defects.drop_duplicates([OWNER, "defect"])["defect"].tolist())
        listed = damaged.head(DAMAGED)
        found = [defects[defects[OWNER] == label].to_dict("records") for label in listed.index]
        listed = listed.assign(found=pd.Series(found, listed.index, object))
        self.damaged = _most_damaged_first(_joined(self.damaged, listed)).head(DAMAGED)
        return damaged

    def add_changes(self, changed: pd.DataFrame) -> None:
        self.change_counts.update(changed["change"].tolist())
        rows = _worst_first(_joined(self.changed, changed))
        ranked = rows.sort_values("change", key=lambda kinds: kinds.map(changes.KINDS.index), kind="stable")
        self.changed = ranked.head(LISTED)

    @property
    def structures(self) -> list[str]:
        """In order of need."""
        names, count = {name for name, _ in self.by_structure}, self.by_structure
        return sorted(names, key=lambda name: (-count[name, "fail"], -count[name, "incomplete"], name))
