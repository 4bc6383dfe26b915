"""Sentences for many members at once."""

from collections import defaultdict

import numpy as np

from assessment.units import Array, Mask


def figure(value: float, more: int = 0) -> str:
    """Three significant digits or a whole number, with no exponent."""
    whole_digits = len(str(int(abs(value)))) if abs(value) >= 1 else 0
    text = f"{value:,.{max(3 - whole_digits, 0) + more}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def ratio(value: float | None) -> str:
    """A utilisation, with enough digits that a narrow failure does not read as 1.00."""
    if value is None or np.isnan(value):
        return ""
    return next((f"{value:.{n}f}" for n in range(2, 9) if value <= 1 or round(value, n) > 1), "1.00000001")


def utilisation_words(value: float | None, status: str) -> str:
    """An incomplete check is above 1 only with the worst that its unknown could be."""
    bounded = status == "incomplete" and value is not None and value > 1
    return f"at worst {ratio(value)}" if bounded else ratio(value)


def verdict_words(status: str) -> str:
    """A member to which no check applies is an ancillary one."""
    return "not structural" if status == "n/a" else status


def defect_label(kind: str) -> str:
    return "Nothing found" if kind == "none" else kind.replace("-", " ").capitalize()


def flag_sentences(flags: str) -> list[str]:
    """A result's `flags` column, without the name of the check before each."""
    return [flag.partition(": ")[2] or flag for flag in flags.split(" | ") if flag]


def _apart(demand: float, capacity: float) -> dict[str, str]:
    """Enough digits that a narrow failure does not read as a tie."""
    for more in range(6):
        shown = {"demand": figure(demand, more), "capacity": figure(capacity, more)}
        if shown["demand"] != shown["capacity"]:
            break
    return shown


def exceeded(sentence: str, demand: Array, capacity: Array) -> Array:
    pairs = zip(demand.tolist(), capacity.tolist(), strict=True)
    return np.array([sentence.format_map(_apart(*pair)) for pair in pairs], dtype=object)


class Figured(str):
    """A sentence whose `{}` takes a figure of each member's own."""

    figures: Array

    def __new__(cls, sentence: str, figures: Array) -> "Figured":
        made = super().__new__(cls, sentence)
        made.figures = figures
        return made


def sentence_of(sentence: str, position: int) -> str:
    return sentence.format(figure(sentence.figures[position])) if isinstance(sentence, Figured) else sentence


class Sentences:
    """Collects sentences by member, and joins each distinct combination once."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._rows: dict[tuple[int, str], list[Array]] = defaultdict(list)

    def add(self, rank: int, sentence: str, rows: Array) -> None:
        if len(rows):
            self._rows[rank, sentence].append(rows)

    def add_where(self, rank: int, sentence: str, rows: Array, true_of: Mask) -> None:
        """`rows` are the members that the mask and the sentence's figures are about."""
        if isinstance(sentence, Figured):
            for position in np.flatnonzero(true_of):
                self.add(rank, sentence_of(sentence, position), rows[position : position + 1])
        else:
            self.add(rank, sentence, rows[true_of])

    def joined(self) -> Array:
        # Sorted, so that a member's text does not depend on its batch.
        combination, texts = np.zeros(self._count, int), [""]
        for (_, sentence), parts in sorted(self._rows.items(), key=lambda item: item[0]):
            rows = np.concatenate(parts)
            before, which = np.unique(combination[rows], return_inverse=True)
            combination[rows] = len(texts) + which
            texts += [f"{texts[earlier]} {sentence}".lstrip() for earlier in before]
        return np.array(texts, dtype=object)[combination]
