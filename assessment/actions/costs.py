"""What a member's repair will cost. A cost is the owner's own figure, or else it is not estimated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from assessment.actions.advice import Action
from assessment.inputs.repair_work import METHODS, STATES, is_done
from assessment.member.records import OWNER
from assessment.messages import Message, Term, joined, message, phrase


class Estimate(NamedTuple):
    amount: float | None = None
    basis: Message | None = None
    """Where the amount is from, or that there is none yet. Blank for a member that needs no repair."""

    @property
    def lacking(self) -> bool:
        return self.amount is None and self.basis is not None


_UNKNOWN = message("cost.unknown", "Not yet estimated")
_BY_UNIT_COST = message("cost.unit", "From the unit cost")


def _booking(repair: Mapping[Any, Any]) -> Message:
    work = phrase("Replacement") if repair["kind"] == "replacement" else phrase("Repair")
    return message(
        "cost.booked",
        "{state}: {method}, for {date}",
        state=Term(STATES[repair["state"]]),
        method=Term(METHODS.get(repair["method"], work)),
        date=f"{repair['date']:%Y-%m-%d}",
    )


@dataclass(frozen=True)
class Costs:
    """Both are by the members' index labels."""

    booked: Mapping[Any, list[dict[Any, Any]]] = field(default_factory=dict)
    """The repairs on record that are not yet done."""
    unit_costs: Mapping[Any, float] = field(default_factory=dict)

    @classmethod
    def of(cls, repairs: pd.DataFrame, unit_costs: Mapping[Any, float] | None = None) -> "Costs":
        booked: dict[Any, list[dict[Any, Any]]] = {}
        for repair in repairs[~is_done(repairs)].sort_values("date").to_dict("records"):
            booked.setdefault(repair[OWNER], []).append(repair)
        return cls(booked, unit_costs or {})

    def estimate(self, label: Any, actions: Sequence[Action]) -> Estimate:
        """Gives one cost for the member, since one repair may answer several findings."""
        booked, unit_cost = self.booked.get(label, []), self.unit_costs.get(label)
        if not booked and not any(action.is_repair for action in actions):
            return Estimate()
        amounts, said = [repair["cost"] for repair in booked], list(map(_booking, booked))
        if not booked or pd.isna(amounts).any():
            if unit_cost is None:
                return Estimate(None, joined([_UNKNOWN, *said], ". "))
            amounts = [unit_cost if pd.isna(amount) else amount for amount in amounts or [None]]
            said.insert(0, _BY_UNIT_COST)
        return Estimate(float(sum(amounts)), joined(said, ". "))


NO_COSTS = Costs()
