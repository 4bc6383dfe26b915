"""Which structures to describe first, and why. A register has no sections or bars, so nothing passes here."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from assessment.inputs.register_facts import COMPONENTS, CONDITION_NAMES
from assessment.inputs.structures import STRUCTURES
from assessment.messages import Figure, Message, Term, message, phrase
from assessment.screening.condition import FALL_YEARS, POOR, condition_of, graded, lowest_component
from assessment.screening.elements import CONCRETE, elements_in

PRIORITIES = {
    "high": phrase("High priority"),
    "medium": phrase("Medium priority"),
    "low": phrase("Low priority"),
    "out-of-scope": phrase("Out of scope"),
}
OUT_OF_SCOPE = ("steel", "timber", "masonry", "other")
RANKED_BY = [
    "material", *CONDITION_NAMES, "design_load", "rating_method", "operating_factor", "posting",
    "daily_traffic", "truck_pct", "element_states", "source_register", "structure_type", "max_span_m",
]  # fmt: skip
_LIGHT_LOAD = re.compile(r"(?:H1[05]|H20|HS15|D[BL]13\.5|D[BL]18)(?:44)?")
"""Lighter than HS20 in the United States, or DB-24 in Korea."""
_POOR_SHARE_PCT, _FALL = 10, 2
_HIGH, _MEDIUM, _LOW = 2, 1, 0


class Sign(NamedTuple):
    """One thing in a register that moves a structure up the list."""

    level: int
    points: Any
    """For each structure, and 0 where the sign is absent."""
    say: Callable[[Any], Message]


def _worst_element(text: str, state: int) -> tuple[float, int]:
    shares = [(each.share_from(state), each.number) for each in elements_in(text) if each.number in CONCRETE]
    return max(shares, default=(0.0, 0))


def _condition(row: Any) -> Message:
    if row.lowest <= row.condition:
        parts = [Term(q.label) for q in COMPONENTS if getattr(row, q.name) == row.lowest]
        values = {"parts": parts, "rating": int(row.lowest)}
        if row.lowest <= POOR:
            return message("screening.poor", "{parts}: {rating} of 9, which is poor.", **values)
        return message("screening.rated", "{parts}: {rating} of 9.", **values)
    if row.grade <= row.condition:
        return message("screening.graded", "The register grades it {grade}.", grade=row.condition_grade)
    return message("screening.rated_poor", "The owner classes it as poor or deficient.")


def _no_condition(row: Any) -> Message:
    if not row.condition_grade:
        return message("screening.no_condition", "The register gives no overall condition.")
    return message(
        "screening.own_scale",
        "Its grade, {grade}, is on the owner's own scale and is not ranked.",
        grade=row.condition_grade,
    )


def _element(state: int) -> Callable[[Any], Message]:
    def say(row: Any) -> Message:
        share, number = _worst_element(row.element_states, state)
        return message(
            "screening.element",
            "{share} of element {number} is in condition state {state} or worse.",
            share=Figure(share, "%"),
            number=number,
            state=state,
        )

    return say


def _factor(row: Any) -> Message:
    factor = Figure(row.operating_factor)
    return message("screening.factor", "Its operating rating factor is {factor}, under 1.", factor=factor)


def _light(row: Any) -> Message:
    return message("screening.light", "It was designed for {load}, a light load.", load=row.design_load)


def _fall(row: Any) -> Message:
    return message(
        "screening.fall",
        "Its lowest rating fell by {points} points within {years} years.",
        points=int(row.condition_fall),
        years=FALL_YEARS,
    )


def _by_value(column: pd.Series, find: Callable[[str], float]) -> pd.Series:
    return column.map({value: float(find(value)) for value in column.unique()}).astype(float)


def _is_light(load: str) -> bool:
    return bool(_LIGHT_LOAD.fullmatch(re.sub(r"[\s-]", "", load.upper())))


def _signs(rows: pd.DataFrame) -> list[Sign]:
    """A poor condition has more points than all the other signs together, so it always comes first."""
    condition, factor, fall = rows["condition"], rows["operating_factor"], rows["condition_fall"]
    severe = _by_value(rows["element_states"], lambda text: _worst_element(text, 4)[0])
    poor = _by_value(rows["element_states"], lambda text: _worst_element(text, 3)[0])
    unrated = rows["rating_method"].isin(("no-analysis", "judgement"))
    unknown = condition.isna() & (rows["rated_poor"] == "") & (rows["element_states"] == "")
    closed = message("screening.closed", "It is closed.")
    posted = message("screening.posted", "It is posted for load, or should be.")
    no_analysis = message("screening.no_analysis", "No analysis supports its load rating.")
    return [
        Sign(_HIGH, np.where(condition <= POOR, 1000 * (POOR + 1 - condition), 0), _condition),
        Sign(_MEDIUM, 60 * (condition == POOR + 1), _condition),
        Sign(_LOW, np.where(condition > POOR + 1, 10 - condition, 0), _condition),
        Sign(_MEDIUM, 5 * unknown, _no_condition),
        Sign(_HIGH, np.where(factor < 1, 100 + 100 * (1 - factor), 0), _factor),
        Sign(_HIGH, 100 * (severe > 0), _element(4)),
        Sign(_HIGH, 100 * (rows["posting"] == "closed"), lambda row: closed),
        Sign(_MEDIUM, 50 * (rows["posting"] == "posted"), lambda row: posted),
        Sign(_MEDIUM, np.where(poor >= _POOR_SHARE_PCT, 20 + poor / 2, 0), _element(3)),
        Sign(_MEDIUM, np.where(fall >= _FALL, 10 * fall, 0), _fall),
        Sign(_MEDIUM, 20 * _by_value(rows["design_load"], _is_light), _light),
        Sign(_MEDIUM, 20 * unrated, lambda row: no_analysis),
    ]


def _prepared(structures: pd.DataFrame) -> pd.DataFrame:
    rows = STRUCTURES.completed(structures)
    return rows.assign(
        condition=condition_of(rows),
        lowest=lowest_component(rows),
        grade=graded(rows),
        condition_fall=rows["condition_fall"].astype(float) if "condition_fall" in rows else np.nan,
    )


def has_facts(structures: pd.DataFrame) -> pd.Series:
    """Marks the structures of which a register says anything that ranks them."""
    facts = STRUCTURES.completed(structures)[RANKED_BY]
    return (facts.notna() & (facts != "")).any(axis=1)


def _consequence(rows: pd.DataFrame) -> pd.Series:
    """It stays under 1000, so it only parts equals. A truck counts as ten cars."""
    traffic = rows["daily_traffic"].fillna(0) * (1 + 9 * rows["truck_pct"].fillna(0) / 100)
    span, buried = rows["max_span_m"].fillna(0), rows["structure_type"] == "culvert"
    return pd.Series(100 * np.log10(1 + traffic) + 50 * np.log10(1 + span) + 100 * ~buried)


def screen(structures: pd.DataFrame) -> pd.DataFrame:
    """Gives each row of a table of structures its `priority`, and a `score` that is higher for more need.

    A column `condition_fall`, from `condition_falls`, brings in the earlier editions.
    """
    rows = _prepared(structures)
    level, points = np.zeros(len(rows), int), np.zeros(len(rows))
    for sign in _signs(rows):
        earned = np.asarray(sign.points, float)
        level, points = np.maximum(level, sign.level * (earned > 0)), points + earned
    outside = rows["material"].isin(OUT_OF_SCOPE).to_numpy()
    score = (level - 3 * outside) * 10**7 + points.round() * 1000 + _consequence(rows).to_numpy()
    priority = np.where(outside, "out-of-scope", np.array(["low", "medium", "high"])[level])
    return pd.DataFrame({"priority": priority.astype(object), "score": score.astype(int)}, rows.index)


def _context(row: Any) -> Iterator[Message]:
    if row.daily_traffic > 0:
        count = f"{row.daily_traffic:,.0f}"
        yield message("screening.traffic", "It carries {count} vehicles a day.", count=count)
    if row.material == "prestressed":
        yield message("screening.prestressed", "Its prestressed members cannot be checked here.")
    elif not row.material:
        yield message("screening.no_material", "Its material is not known.")


def reasons(structures: pd.DataFrame) -> list[list[Message]]:
    """Says, for each row, what gave it its place."""
    rows = _prepared(structures)
    signs = [(np.asarray(sign.points, float), sign.say) for sign in _signs(rows)]
    said = []
    for position, row in enumerate(rows.itertuples()):
        found = [say(row) for points, say in signs if points[position] > 0]
        if row.rated_poor == "no" and not found:
            found.append(message("screening.not_poor", "The owner does not class it as poor."))
        if row.material in OUT_OF_SCOPE:
            outside = message(
                "screening.out_of_scope",
                "Its main material is {material}, and only concrete is assessed.",
                material=Term(str(row.material)),
            )
            found.insert(0, outside)
        said.append([*found, *_context(row)])
    return said
