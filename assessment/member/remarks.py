"""What a result says in words: its flags and notes, kept as data beside their English text."""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from assessment.messages import Message, as_message, from_data, to_data
from assessment.units import Array, Mask

KINDS = ("flag", "blank", "incomplete", "watch", "note", "assumption")
"""In the order in which they are said. A blank input is the cause of much else."""
FLAG, BLANK, INCOMPLETE, WATCH, NOTE, ASSUMPTION = KINDS


class Remark(NamedTuple):
    kind: str
    message: str
    """A Message, or plain text where an earlier release stored no data."""
    check: str = ""
    """Of a flag."""

    def json(self) -> str:
        data = [self.kind, to_data(as_message(self.message)), self.check]
        return json.dumps(data, ensure_ascii=False, separators=(",", ":"))


class Notebook:
    """Collects notes by member, and words each distinct combination of them once."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._rows: dict[Remark, list[Array]] = defaultdict(list)

    def add(self, kind: str, text: str, rows: Array, true_of: Mask) -> None:
        """`rows` are the members that the mask, and any figures in the message, are about."""
        if not true_of.any():
            return
        if (said := as_message(text)).varies:
            for position in np.flatnonzero(true_of):
                self._rows[Remark(kind, said.of(position))].append(rows[position : position + 1])
        else:
            self._rows[Remark(kind, said)].append(rows[true_of])

    def joined(self) -> tuple[Array, Array]:
        """Gives each member's notes as English text, and as the items of a JSON list."""
        combination, texts, items = np.zeros(self._count, int), [""], [""]
        # Sorted, so that a member's text does not depend on its batch.
        for remark in sorted(self._rows, key=lambda remark: (KINDS.index(remark.kind), remark.message)):
            rows, item = np.concatenate(self._rows[remark]), remark.json()
            before, which = np.unique(combination[rows], return_inverse=True)
            combination[rows] = len(texts) + which
            texts += [f"{texts[earlier]} {remark.message}".lstrip() for earlier in before]
            items += [f"{items[earlier]},{item}" if earlier else item for earlier in before]
        return np.array(texts, dtype=object)[combination], np.array(items, dtype=object)[combination]


def gist(said: str) -> Message:
    """Gives a message without the sections that it is said of."""
    whole = as_message(said)
    return as_message(whole.values["said"]) if whole.id == "at-section" else whole


def in_place_of_gist(said: str, other: Message) -> Message:
    """Says another message of the same sections."""
    whole = as_message(said)
    return (
        other if gist(whole) == whole else Message(whole.id, whole.template, {**whole.values, "said": other})
    )


def flag_sentences(flags: str) -> list[str]:
    """Splits a result's `flags` column, and drops the name of the check before each."""
    return [flag.partition(": ")[2] or flag for flag in flags.split(" | ") if flag]


def remarks_of(result: Mapping[str, Any]) -> list[Remark]:
    """Reads a result's `messages`. One from release 0.3.0 has only the text of its `flags` and `notes`."""
    if stored := result.get("messages"):
        return [Remark(kind, from_data(data), check) for kind, data, check in json.loads(f"[{stored}]")]
    text = result.get("flags", "")
    checks = [flag.partition(": ")[0] for flag in text.split(" | ") if flag]
    flags = [Remark(FLAG, said, check) for said, check in zip(flag_sentences(text), checks, strict=True)]
    return [*flags, Remark(NOTE, result["notes"])] if result.get("notes") else flags


def flags_of(result: Mapping[str, Any]) -> list[str]:
    return [remark.message for remark in remarks_of(result) if remark.kind == FLAG]


def reasons_of(result: Mapping[str, Any]) -> dict[str, str]:
    """Gives by check why it fails, without its clause and cause. A result of release 0.3.0 gives none."""
    flags = (remark for remark in remarks_of(result) if remark.kind == FLAG and remark.check)
    return {flag.check: as_message(flag.message).values.get("reason", flag.message) for flag in flags}


def clauses_of(result: Mapping[str, Any]) -> dict[str, Any]:
    """Gives by check the clause that it fails. A result of release 0.3.0 gives None for each."""
    flags = (remark for remark in remarks_of(result) if remark.kind == FLAG)
    return {flag.check: as_message(flag.message).values.get("clause") for flag in flags}


def notes_of(result: Mapping[str, Any]) -> list[str]:
    return [remark.message for remark in remarks_of(result) if remark.kind != FLAG]


def first_reasons(results: pd.DataFrame) -> Counter[str]:
    """Counts the results by their first note."""
    found: Counter[str] = Counter()
    columns = [name for name in ("messages", "notes") if name in results]
    for cells, count in results.value_counts(columns, sort=False).items():
        for first in notes_of(dict(zip(columns, cells, strict=True)))[:1]:
            found[first] += count
    return found
