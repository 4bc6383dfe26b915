"""Which verdicts changed between two assessments, and why."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.members import MEMBERS
from assessment.member.records import OWNER, Records
from assessment.member.results import CHECKS, STATUSES
from assessment.member.wording import figure

NEWLY_FAILING, UNPROVEN, WORSE, OTHER, CLEARED, BETTER, ADDED, RETIRED = KINDS = (
    "newly below code",
    "was below code, now incomplete",
    "worse",
    "a check changed",
    "no longer below code",
    "better",
    "added",
    "retired",
)
"""The most pressing first."""
COLUMNS = ["structure", "member", "change", "was", "now", "utilisation_was", "utilisation", "why"]

_VERDICTS = ["status", *(f"{check}_status" for check in CHECKS)]
_MOST_EDITS = 4


def _kind(was: str, now: str) -> str:
    if was != "fail" and now == "fail":
        return NEWLY_FAILING
    if not was or not now:
        return ADDED if now else RETIRED
    if was == now:
        return OTHER
    if was == "fail":
        return UNPROVEN if now == "incomplete" else CLEARED
    return WORSE if STATUSES.index(now) > STATUSES.index(was) else BETTER


def _shown(value: Any, unit: str) -> str:
    if pd.isna(value) or value == "":
        return "blank"
    return value if isinstance(value, str) else f"{value:g} {unit}".strip()


def _edits(before: pd.DataFrame, after: pd.DataFrame) -> Iterator[tuple[Any, str]]:
    edits = defaultdict(list)
    for q in MEMBERS.quantities:
        old, new = before.loc[after.index, q.name], after[q.name]
        differs = (old != new) & ~(old.isna() & new.isna()) & (q.name != "notes")
        for label, was, now in zip(after.index[differs], old[differs], new[differs], strict=True):
            edits[label].append(f"{q.label.lower()} from {_shown(was, q.unit)} to {_shown(now, q.unit)}")
    for label, said in edits.items():
        more = f", and {len(said) - _MOST_EDITS} more" if len(said) > _MOST_EDITS else ""
        yield label, f"Details changed: {', '.join(said[:_MOST_EDITS])}{more}."


def _only_in(entries: pd.DataFrame, others: pd.DataFrame, sentence: str) -> Iterator[tuple[Any, str]]:
    latest = entries[~entries.index.isin(others.index)].groupby(OWNER)["date"].max()
    return ((label, sentence.format(date)) for label, date in latest.items())


def _events(before: Records, after: Records) -> dict[Any, list[str]]:
    """What happened to each member's records. Their entries are indexed by lasting ids."""
    events = defaultdict(list)
    for label, sentence in (
        *_only_in(after.repairs, before.repairs, "A repair of {:%Y-%m-%d} was recorded."),
        *_only_in(before.repairs, after.repairs, "The repair of {:%Y-%m-%d} was withdrawn."),
        *_only_in(after.inspections, before.inspections, "New readings, to {:%Y-%m-%d}."),
        *_only_in(
            before.inspections, after.inspections, "Readings of {:%Y-%m-%d} were corrected or withdrawn."
        ),
        *_edits(before.members, after.members),
    ):
        events[label].append(sentence)
    return events


def _effects(was: dict[str, Any], now: dict[str, Any]) -> Iterator[str]:
    old, new = was["mass_loss_pct"], now["mass_loss_pct"]
    if "none" not in (was["corrosion_source"], now["corrosion_source"]) and abs(new - old) >= 0.005:
        yield f"Mass loss went from {figure(old)} to {figure(new)} %."
    for check, label in CHECKS.items():
        if (before := was[f"{check}_status"]) != (after := now[f"{check}_status"]):
            yield f"{label}: {before} → {after}."


def changes_between(
    before: pd.DataFrame,
    after: pd.DataFrame,
    records_of: Callable[[list[Any]], tuple[Records, Records]],
    revised_method: bool = False,
) -> pd.DataFrame:
    """A row of COLUMNS for each member whose verdict on any check differs.

    Both frames are results, indexed by lasting ids. `records_of` gives the inputs of each, for some members.
    """
    common = after.index.intersection(before.index)
    changed = common[(before.loc[common, _VERDICTS] != after.loc[common, _VERDICTS]).any(axis=1).to_numpy()]
    events = _events(*records_of(changed.tolist())) if len(changed) else {}
    olds = before.loc[changed.union(before.index.difference(common))].to_dict("index")
    news = after.loc[changed.union(after.index.difference(common))].to_dict("index")
    absent = {"status": "", "utilisation": np.nan}

    def why(label: Any) -> str:
        if label not in olds or label not in news:
            return "Added to the inventory." if label in news else "Retired from the inventory."
        causes = events.get(label) or ["Its records are unchanged; time has passed."]
        method = ["Holdfast was upgraded."] * revised_method
        return " ".join([*causes, *method, *_effects(olds[label], news[label])])

    rows = {}
    for label, named in (olds | news).items():
        was, now = olds.get(label, absent), news.get(label, absent)
        verdicts, figures = (was["status"], now["status"]), (was["utilisation"], now["utilisation"])
        rows[label] = (named["structure"], named["member"], _kind(*verdicts), *verdicts, *figures, why(label))
    frame = pd.DataFrame(list(rows.values()), list(rows), COLUMNS).sort_index()
    return frame.astype({"utilisation_was": float, "utilisation": float})
