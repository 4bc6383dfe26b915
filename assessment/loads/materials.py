"""Strengths to assume where the drawings give none: the least that were usual in a country at the time."""

import math
from typing import NamedTuple

from assessment.loads.units import KSI
from assessment.messages import Column, message
from assessment.trace.equation import Clause


class AssumedStrengths(NamedTuple):
    """In MPa. They are assumptions, and must be shown as such."""

    fck: float
    fy: float
    clause: Clause


class _History(NamedTuple):
    """Each strength is keyed by the first year in which it holds."""

    concrete: dict[int, float]
    steel: dict[int, float]
    source: str


_US_STEEL = {0: 33 * KSI, 1954: 40 * KSI}
_US_BUILDINGS = _History({0: 2 * KSI, 1950: 3 * KSI}, _US_STEEL, "ASCE 41; AASHTO MBE 6A.5.2")
_HISTORIES = {
    "US": _History({0: 2.5 * KSI, 1959: 3 * KSI}, _US_STEEL, "AASHTO MBE 6A.5.2"),
    "KR": _History(
        {0: 13, 1971: 15, 1988: 18, 2001: 21}, {0: 240, 2001: 300}, "Korean seismic evaluation guide"
    ),
    "GB": _History({0: 12}, {0: 230, 1961: 250}, "UK practice: 15 MPa cubes and mild steel"),
    "DE": _History({0: 8, 1972: 11.5}, {0: 220, 2002: 500}, "DIN 1045: B 160 or B 15, and BSt I or BSt 500"),
}
COUNTRIES = tuple(_HISTORIES)


def _in_year(strengths: dict[int, float], year: float) -> float:
    return strengths[max(start for start in strengths if start <= year)]


def assumed_strengths(country: str, year: float | None, building: bool = False) -> AssumedStrengths:
    """For an ISO country code and the year built. An unknown year takes the oldest, and weakest, values."""
    if country not in _HISTORIES:
        raise ValueError(
            message(
                "loads.unknown_country",
                "there are default strengths for {countries}, but not for {country}; "
                "give {concrete} and {steel}",
                concrete=Column("fck_mpa"),
                steel=Column("fy_mpa"),
                countries=list(COUNTRIES),
                country=repr(country),
            )
        )
    history = _US_BUILDINGS if building and country == "US" else _HISTORIES[country]
    built = 0 if year is None or math.isnan(year) else year
    clause = Clause(history.source, checked=False)
    return AssumedStrengths(_in_year(history.concrete, built), _in_year(history.steel, built), clause)
