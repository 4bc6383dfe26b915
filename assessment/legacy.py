"""Functions of release 0.3.0 that Holdfast itself no longer calls. The alias table serves them."""

from collections import defaultdict

import numpy as np

from assessment.formatting import digits_apart, figure
from assessment.inputs.members import MEMBERS
from assessment.member.checks.blanks import blank_notes
from assessment.member.checks.catalogue import STRUCTURAL_CHECKS
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Columns, Members
from assessment.messages import Notes
from assessment.units import Array

BLANK = " is blank."


def blank_inputs(columns: Columns, m: Members) -> dict[str, Notes]:
    return {
        check.name: blank_notes(check.needs(columns, m), m) for check in STRUCTURAL_CHECKS if check.can_fail
    }


def input_symbols(condition: Condition) -> dict[int, str]:
    return {id(condition.columns[q.name]): q.symbol for q in MEMBERS.quantities if q.symbol}


def exceeded(sentence: str, demand: Array, capacity: Array) -> Array:
    def said(demand: float, capacity: float) -> str:
        more = digits_apart(demand, capacity)
        return sentence.format(demand=figure(demand, more), capacity=figure(capacity, more))

    return np.array(
        [said(*pair) for pair in zip(demand.tolist(), capacity.tolist(), strict=True)], dtype=object
    )


class Sentences:
    """Collects sentences by member, and joins each distinct combination once."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._rows: dict[tuple[int, str], list[Array]] = defaultdict(list)

    def add(self, rank: int, sentence: str, rows: Array) -> None:
        if len(rows):
            self._rows[rank, sentence].append(rows)

    def joined(self) -> Array:
        # Sorted, so that a member's text does not depend on its batch.
        combination, texts = np.zeros(self._count, int), [""]
        for (_, sentence), parts in sorted(self._rows.items(), key=lambda item: item[0]):
            rows = np.concatenate(parts)
            before, which = np.unique(combination[rows], return_inverse=True)
            combination[rows] = len(texts) + which
            texts += [f"{texts[earlier]} {sentence}".lstrip() for earlier in before]
        return np.array(texts, dtype=object)[combination]
