"""Spans and an owner's vehicle, from lists as people type them: `20 25 20`, or `4.3, 4.3-9 m`.

Each function raises ValueError with the cause, to which its caller adds the place.
"""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from assessment.loads.units import FOOT, INCH, KILONEWTON, KIP, METRE, TONNE
from assessment.loads.vehicle import Stretch, Vehicle
from assessment.messages import Figure, Term, message, phrase

_LENGTHS = {"m": METRE, "mm": 1.0, "ft": FOOT, "in": INCH}
_FORCES = {"kN": KILONEWTON, "kip": KIP, "kips": KIP, "tonne": TONNE, "tonnes": TONNE, "tf": TONNE}
_NUMBER = r"\d+(?:\.\d*)?|\.\d+"
_ENTRY = re.compile(rf"({_NUMBER})(?:-({_NUMBER}))?([a-z]*)", re.ASCII)


class _List(NamedTuple):
    noun: str
    units: Mapping[str, float]
    unit: str
    """The one that the limits are in."""
    low: float
    high: float
    most: int
    ranges: bool = False


_SPANS = _List(phrase("span"), _LENGTHS, "m", 0.5, 300, 12)
_AXLES = _List(phrase("axle load"), _FORCES, "kN", 1, 2000, 30)
_SPACINGS = _List(phrase("spacing"), _LENGTHS, "m", 0.3, 60, 29, ranges=True)


def _entries(text: str, kind: _List) -> list[re.Match[str]]:
    text = unicodedata.normalize("NFKC", text).lower()
    if comma := re.search(r"\d+,\d+", text):
        raise ValueError(
            message(
                "loads.ambiguous_comma",
                "{comma} could be one {noun} or two; use a decimal point, and spaces between values",
                comma=repr(comma[0]),
                noun=Term(kind.noun),
            )
        )
    text = re.sub(r"(?<=\d)(?:[-–~]| *(?:to|~) *)(?=\d)", "-", text)
    text = re.sub(r"(?<=\d) +(?=[a-z])", "", text)
    entries = []
    for word in re.findall(r"[^\s,;+]+", text):
        entry = _ENTRY.fullmatch(word)
        if not entry or (entry[2] and not kind.ranges):
            raise ValueError(
                message(
                    "loads.not_positive",
                    "{word} is not a positive number; list each {noun}, with spaces between",
                    word=repr(word),
                    noun=Term(kind.noun),
                )
            )
        entries.append(entry)
    if len(entries) > kind.most:
        raise ValueError(
            message(
                "loads.too_many",
                "there are {count} {noun}s, and the most is {most}",
                count=len(entries),
                noun=Term(kind.noun),
                most=kind.most,
            )
        )
    return entries


def _read(text: str, kind: _List, unit: str) -> list[tuple[float, float]]:
    """The least and the greatest value of each entry. A unit covers the bare numbers before it."""
    sizes = {name.lower(): size for name, size in kind.units.items()}
    values = []
    for entry in reversed(_entries(text, kind)):
        unit = entry[3] or unit
        if unit.lower() not in sizes:
            fault = (
                message(
                    "loads.wrong_unit",
                    "{unit} is not a unit for {noun}s",
                    unit=repr(unit),
                    noun=Term(kind.noun),
                )
                if unit
                else message("loads.no_unit", "{entry} has no unit", entry=repr(entry[0]))
            )
            raise ValueError(
                message(
                    "loads.needs_unit",
                    "{fault}; end the list with one of {units}",
                    fault=fault,
                    units=list(kind.units),
                )
            )
        least, greatest = (float(digits) * sizes[unit.lower()] for digits in (entry[1], entry[2] or entry[1]))
        if least > greatest:
            raise ValueError(
                message(
                    "loads.reversed_range",
                    "the range {entry} must start with its lesser value",
                    entry=repr(entry[0]),
                )
            )
        if least < kind.low * kind.units[kind.unit] or greatest > kind.high * kind.units[kind.unit]:
            raise ValueError(
                message(
                    "loads.out_of_range",
                    "the {noun} {given} {unit} is outside {low} to {high}",
                    noun=Term(kind.noun),
                    given=entry[0].removesuffix(entry[3]),
                    unit=unit,
                    low=Figure(kind.low, kind.unit, spec="g", unit_said=False),
                    high=Figure(kind.high, kind.unit, spec="g"),
                )
            )
        values.append((least, greatest))
    return values[::-1]


def parse_spans(text: str, unit: str = "") -> tuple[float, ...]:
    """Span lengths in mm. `unit` is that of the column, for numbers that state none."""
    spans = tuple(length for length, _ in _read(text, _SPANS, unit))
    if not spans:
        raise ValueError(message("loads.no_span", "no span is given"))
    return spans


def parse_axles(text: str, unit: str = "") -> tuple[float, ...]:
    """Axle loads in N."""
    axles = tuple(load for load, _ in _read(text, _AXLES, unit))
    if not axles:
        raise ValueError(message("loads.no_axle", "no axle load is given"))
    return axles


def parse_vehicle(axles: str, spacings: str, force_unit: str = "", length_unit: str = "") -> Vehicle:
    """A vehicle from its axle loads and spacings, front first. One spacing may be a range."""
    loads, gaps = parse_axles(axles, force_unit), _read(spacings, _SPACINGS, length_unit)
    if len(gaps) != len(loads) - 1:
        raise ValueError(
            message(
                "loads.spacing_count",
                "there must be one spacing fewer than axles, but the axles number {axles} and the "
                "spacings {spacings}",
                axles=len(loads),
                spacings=len(gaps),
            )
        )
    stretches = [Stretch(index, longest) for index, (least, longest) in enumerate(gaps) if longest > least]
    if len(stretches) > 1:
        raise ValueError(message("loads.several_ranges", "only one spacing may be a range"))
    return Vehicle(loads, tuple(least for least, _ in gaps), stretches[0] if stretches else None)
