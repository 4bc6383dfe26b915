"""A member from the side, with its sections, their bars and their open defects."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from assessment.charts.section import Point
from assessment.inputs.bars import as_drawn
from assessment.inputs.labels import LABELS
from assessment.inputs.members import MEMBERS
from assessment.messages import Figure, Term, Voice, joined, message, phrase, render

_LEFT, _RIGHT, _TOP, _BOTTOM = 20, 340, 34, 74
_INSET, _LINE, _LETTER = 6, 10, 4.6
_LONGEST_LABEL = 22
_UNKNOWN_REACH = 24
"""How far a bar is drawn to each side of its section, where the lengths are not known."""


@dataclass(frozen=True)
class Elevation:
    """It is laid out in a box of 360 by 120."""

    kind: ClassVar[str] = "elevation"
    title: str
    summary: str
    shapes: list[dict[str, Any]]
    """Each has a `style`, which is a class of the stylesheet, and `points`."""
    labels: list[tuple[float, float, str]]


def _shape(style: str, *points: Point) -> dict[str, Any]:
    return {"style": style, "points": [(round(float(x), 1), round(float(y), 1)) for x, y in points]}


def _shares(rows: pd.DataFrame, length: float) -> list[float]:
    """Places each section along the member. One with no position takes the first free place for its role."""
    shares = (rows["section_position_mm"] / length).tolist()
    inner = [0.5, 0.25, 0.75, *np.arange(1, 16, 2) / 16]
    for row, role in enumerate(rows["section_role"]):
        if np.isnan(shares[row]):
            free = (
                x for x in [0, 1] * (role == "support") + inner if not any(abs(x - s) < 0.05 for s in shares)
            )
            shares[row] = next(free, 0.5)
    return shares


def _marks(row: dict[str, Any], x: float, scale: float) -> Iterator[dict[str, Any]]:
    hogging, reach = (
        row["bending"] == "hogging",
        np.nan_to_num(row["anchorage_mm"] * scale, nan=_UNKNOWN_REACH),
    )
    face, inwards = (_TOP, 1) if hogging else (_BOTTOM, -1)
    y = face + inwards * _INSET

    def bar(start: float, end: float, level: float) -> dict[str, Any]:
        return _shape("steel", (max(start, _LEFT + 2), level), (min(end, _RIGHT - 2), level))

    if row["section_role"] == "lap":
        yield bar(x - reach / 2, x + reach / 2, y + inwards * 3.5)
    yield bar(x - reach, x + reach, y)
    if row["section_role"] == "support":
        yield _shape("bearing", (x, _BOTTOM), (x + 5, _BOTTOM + 8), (x - 5, _BOTTOM + 8))
    if row["defects"]:
        left, right = max(x - 9, _LEFT), min(x + 9, _RIGHT)
        yield _shape(
            "defect", (left, face), (x - 3, y + inwards * 7), (x + 3, y + inwards * 7), (right, face)
        )
    yield _shape("cut-failing" if row["status"] == "fail" else "cut", (x, _TOP - 5), (x, _BOTTOM + 3))


def _staggered(texts: list[tuple[float, str]], y: float, step: float) -> Iterator[tuple[float, float, str]]:
    """Sets each text on the first of three lines that has room, and leaves it out if none has."""
    ends = [-np.inf] * 3
    for x, whole in sorted(texts):
        text = whole if len(whole) <= _LONGEST_LABEL else whole[: _LONGEST_LABEL - 1] + "…"
        half = len(text) * _LETTER / 2
        x = float(np.clip(x, half, 360 - half))
        level = next((level for level, end in enumerate(ends) if x - half > end), None)
        if text and level is not None:
            ends[level] = x + half + 2
            yield round(x, 1), y + level * step, text


def _bars_label(row: dict[str, Any]) -> str:
    bar, count = row["bar"], row["bar_count"]
    return f"{count:g} × {as_drawn(bar)}" if bar and count > 0 else as_drawn(bar)


def _summary(rows: pd.DataFrame, length: float) -> str:
    said = [
        message("elevation.bars", "Bars are drawn for their anchorage length, and depth is not to scale.")
    ]
    if length > 0:
        said.insert(
            0, message("elevation.length", "It is {length} long.", length=Figure(length, "mm", spec=",g"))
        )
    if rows["section_position_mm"].isna().any():
        said.append(message("elevation.unplaced", "A section with no position is placed by its role."))
    for defects, names in rows[rows["defects"] != ""].groupby("defects", sort=False)["section_name"]:
        kinds = [Term(kind) for kind in str(defects).split(", ")]
        said.append(
            message("elevation.defects", "Open at {sections}: {kinds}.", sections=list(names), kinds=kinds)
        )
    return joined(said)


def elevation(sections: pd.DataFrame, results: pd.DataFrame, voice: Voice = LABELS) -> Elevation:
    """`sections` are one member's rows from `expand_sections`, and `results` has a row for each."""
    bending = MEMBERS.with_implied(sections)["bending"]
    rows = sections.assign(bending=bending, status=results["status"], defects=results["defects"])
    length = float(rows["length_mm"].iloc[0])
    drawn = np.fmax(length, rows["section_position_mm"].max()) or np.nan
    places = [_LEFT + share * (_RIGHT - _LEFT) for share in _shares(rows, drawn)]
    placed: list[tuple[float, Any]] = list(zip(places, rows.to_dict("records"), strict=True))
    marks = [mark for x, row in placed for mark in _marks(row, x, (_RIGHT - _LEFT) / drawn)]
    marks.sort(key=lambda mark: mark["style"] != "defect")
    return Elevation(
        voice.words(phrase("Elevation")),
        render(_summary(rows, length), voice),
        [_shape("concrete", (_LEFT, _TOP), (_RIGHT, _TOP), (_RIGHT, _BOTTOM), (_LEFT, _BOTTOM)), *marks],
        [
            *_staggered([(x, row["section_name"]) for x, row in placed], _TOP - 11, -_LINE),
            *_staggered([(x, _bars_label(row)) for x, row in placed], _BOTTOM + 16, _LINE),
        ],
    )
