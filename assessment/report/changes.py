"""Which verdicts changed between two assessments, and why."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from assessment.formatting import figure
from assessment.inputs.members import MEMBERS
from assessment.member.records import OWNER, Records
from assessment.member.results import CHECKS
from assessment.member.status import STATUSES

KINDS = (
    NEWLY_FAILING := "newly below code",
    UNPROVEN := "was below code, now incomplete",
    UNCHECKED := "was below code, and that check no longer applies",
    FURTHER := "further below code",
    RETIRED_FAILING := "retired while below code",
    WORSE := "worse",
    ADDED_INCOMPLETE := "added, and incomplete",
    OTHER := "a check changed",
    CLEARED := "no longer below code",
    BETTER := "better",
    ADDED := "added",
    RETIRED := "retired",
)
"""The most pressing first."""
COLUMNS = [
    "structure",
    "member",
    "change",
    "was",
    "now",
    "utilisation_was",
    "utilisation",
    "why",
    "unchecked",
]

_CHECKS = [f"{check}_status" for check in CHECKS]
_MUCH_WORSE = 1.1
_ABSENT = {"status": "", "utilisation": np.nan, "unchecked": ""}


def _lapsed(before: dict[str, Any], after: dict[str, Any]) -> bool:
    """Whether a check that failed is no longer made.

    One that was unchecked already failed on lost strength alone, and is `n/a` once that is restored.
    """
    made = (f"{check}_status" for check in CHECKS if check not in before["unchecked"])
    return any((before[name], after[name]) == ("fail", "n/a") for name in made)


def _kind(before: dict[str, Any], after: dict[str, Any]) -> str:
    was, now = before["status"], after["status"]
    if was != "fail" and now == "fail":
        return NEWLY_FAILING
    if not now:
        return RETIRED_FAILING if was == "fail" else RETIRED
    if not was:
        return ADDED_INCOMPLETE if now == "incomplete" else ADDED
    moves = {(before[check], after[check]) for check in _CHECKS if before[check] != after[check]}
    if was == now == "fail":
        worse = after["utilisation"] > _MUCH_WORSE * before["utilisation"]
        return FURTHER if worse or any(new == "fail" for _, new in moves) else OTHER
    if was == "fail":
        return UNPROVEN if now == "incomplete" else UNCHECKED if _lapsed(before, after) else CLEARED
    if was == now or now == "n/a" or (was, now) == ("n/a", "pass"):
        return OTHER
    return WORSE if STATUSES.index(now) > STATUSES.index(was) else BETTER


def _utilisation(result: dict[str, Any]) -> float:
    """An incomplete member's leaves out the checks that could not be made."""
    return float(np.nan if result["status"] == "incomplete" else result["utilisation"])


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
        yield label, f"Details changed: {', '.join(said)}."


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
        carried = was["corrosion_date"] == (date := now["corrosion_date"])
        how = f", carried forward from {date:%Y-%m-%d}" if carried else ""
        yield f"Mass loss went from {figure(old)} to {figure(new)} %{how}."
    for check, label in CHECKS.items():
        if (before := was[f"{check}_status"]) != (after := now[f"{check}_status"]):
            yield f"{label}: {before} → {after}."


def changes_between(
    before: pd.DataFrame,
    after: pd.DataFrame,
    records_of: Callable[[list[Any]], tuple[Records, Records]],
    revised_method: bool = False,
) -> pd.DataFrame:
    """A row of COLUMNS for each member whose verdict on any check differs, or that fails by a tenth more.

    Both frames are results, indexed by lasting ids. `records_of` gives the inputs of each, for some members.
    """
    # An earlier release left blank the checks that it did not have.
    before = before.assign(**{name: before[name].replace("", "n/a") for name in _CHECKS})
    common = after.index.intersection(before.index)
    old, new = before.loc[common], after.loc[common]
    further = (new["status"] == "fail") & (new["utilisation"] > _MUCH_WORSE * old["utilisation"])
    changed = common[((old[_CHECKS] != new[_CHECKS]).any(axis=1) | further).to_numpy()]
    events = _events(*records_of(changed.tolist())) if len(changed) else {}
    olds = before.loc[changed.union(before.index.difference(common))].to_dict("index")
    news = after.loc[changed.union(after.index.difference(common))].to_dict("index")

    def why(label: Any) -> str:
        if label not in olds or label not in news:
            return "Added to the inventory." if label in news else "Retired from the inventory."
        causes = events.get(label) or ["Its records are unchanged; time has passed."]
        method = ["Holdfast was upgraded."] * revised_method
        return " ".join([*causes, *method, *_effects(olds[label], news[label])])

    rows = {}
    for label, named in (olds | news).items():
        was, now = olds.get(label, _ABSENT), news.get(label, _ABSENT)
        verdicts, figures = (was["status"], now["status"]), (_utilisation(was), _utilisation(now))
        names = named["structure"], named["member"]
        rows[label] = (*names, _kind(was, now), *verdicts, *figures, why(label), now["unchecked"])
    frame = pd.DataFrame(list(rows.values()), list(rows), COLUMNS).sort_index()
    return frame.astype({"utilisation_was": float, "utilisation": float})
