"""Which verdicts changed between two assessments, and why."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Quantity
from assessment.inputs.repair_work import is_done
from assessment.member.criticality import criticality
from assessment.member.records import OWNER, Records
from assessment.member.results import CHECKS
from assessment.member.status import STATUSES
from assessment.messages import Figure, Message, Term, joined, message, phrase

KINDS = (
    NEWLY_FAILING := phrase("newly below code"),
    UNPROVEN := phrase("was below code, now incomplete"),
    UNCHECKED := phrase("was below code, and that check no longer applies"),
    FURTHER := phrase("further below code"),
    RETIRED_FAILING := phrase("retired while below code"),
    WORSE := phrase("worse"),
    ADDED_INCOMPLETE := phrase("added, and incomplete"),
    OTHER := phrase("a check changed"),
    CLEARED := phrase("no longer below code"),
    BETTER := phrase("better"),
    ADDED := phrase("added"),
    RETIRED := phrase("retired"),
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


def _shown(value: Any, quantity: Quantity) -> Any:
    if pd.isna(value) or value == "":
        return Term(phrase("blank"))
    if quantity.numeric:
        return Figure(value, quantity.unit, spec="g")
    return Term(value) if quantity.choices else value


def _edits(before: pd.DataFrame, after: pd.DataFrame) -> Iterator[tuple[Any, Message]]:
    edits = defaultdict(list)
    for q in MEMBERS.quantities:
        old, new = before.loc[after.index, q.name], after[q.name]
        differs = (old != new) & ~(old.isna() & new.isna()) & (q.name != "notes")
        for label, was, now in zip(after.index[differs], old[differs], new[differs], strict=True):
            values = {"detail": Term(q.label), "was": _shown(was, q), "now": _shown(now, q)}
            edits[label].append(message("change.edit", "{detail} from {was} to {now}", **values))
    for label, said in edits.items():
        yield label, message("change.edits", "Details changed: {edits}.", edits=said)


def _only_in(entries: pd.DataFrame, others: pd.DataFrame, template: str) -> Iterator[tuple[Any, Message]]:
    latest = entries[~entries.index.isin(others.index)].groupby(OWNER)["date"].max()
    for label, date in latest.items():
        yield label, Message("change.entries", template, {"date": f"{date:%Y-%m-%d}"})


def _events(before: Records, after: Records) -> dict[Any, list[Message]]:
    """What happened to each member's records. Their entries are indexed by lasting ids."""
    events = defaultdict(list)
    old, new = (records.repairs[is_done(records.repairs)] for records in (before, after))
    withdrawn = phrase("Readings of {date} were corrected or withdrawn.")
    for label, sentence in (
        *_only_in(new, old, phrase("A repair of {date} was recorded.")),
        *_only_in(old, new, phrase("The repair of {date} was corrected or withdrawn.")),
        *_only_in(after.inspections, before.inspections, phrase("New readings, to {date}.")),
        *_only_in(before.inspections, after.inspections, withdrawn),
        *_edits(before.members, after.members),
    ):
        events[label].append(sentence)
    return events


def _effects(was: dict[str, Any], now: dict[str, Any]) -> Iterator[Message]:
    old, new = was["mass_loss_pct"], now["mass_loss_pct"]
    if "none" not in (was["corrosion_source"], now["corrosion_source"]) and abs(new - old) >= 0.005:
        losses = {"was": Figure(old, "%", unit_said=False), "now": Figure(new, "%")}
        if was["corrosion_date"] == (date := now["corrosion_date"]):
            yield message(
                "change.loss_carried",
                "Mass loss went from {was} to {now}, carried forward from {date}.",
                date=f"{date:%Y-%m-%d}",
                **losses,
            )
        else:
            yield message("change.loss", "Mass loss went from {was} to {now}.", **losses)
    for check, label in CHECKS.items():
        if (before := was[f"{check}_status"]) != (after := now[f"{check}_status"]):
            yield message(
                "change.check",
                "{check}: {was} → {now}.",
                check=Term(label),
                was=Term(before),
                now=Term(after),
            )


def changes_between(
    before: pd.DataFrame,
    after: pd.DataFrame,
    records_of: Callable[[list[Any]], tuple[Records, Records]],
    revised_method: bool = False,
) -> pd.DataFrame:
    """A row of COLUMNS for each member whose verdict on any check differs, or that fails by a tenth more.

    It also has each one's `criticality`. Both frames are results, indexed by lasting ids.
    `records_of` gives the inputs of each, for some members.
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

    def why(label: Any) -> Message:
        if label not in olds:
            return message("change.added", "Added to the inventory.")
        if label not in news:
            return message("change.retired", "Retired from the inventory.")
        causes = events.get(label) or [message("change.time", "Its records are unchanged; time has passed.")]
        method = revised_method and message("change.upgrade", "Holdfast was upgraded.")
        return joined([*causes, method, *_effects(olds[label], news[label])])

    rows = {}
    for label, named in (olds | news).items():
        was, now = olds.get(label, _ABSENT), news.get(label, _ABSENT)
        verdicts, figures = (was["status"], now["status"]), (_utilisation(was), _utilisation(now))
        names = named["structure"], named["member"]
        rows[label] = (*names, _kind(was, now), *verdicts, *figures, why(label), now["unchecked"])
    frame = pd.DataFrame(list(rows.values()), list(rows), COLUMNS, dtype=object).sort_index()
    frame["criticality"] = pd.Series(criticality(after), after.index).reindex(frame.index, fill_value=0)
    return frame.astype({"utilisation_was": float, "utilisation": float})
