"""The factors and the assumptions that a description's rating rests on."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from assessment.drawings.drawing import Drawing
from assessment.drawings.generation import Described
from assessment.drawings.loadings import live_floor_load
from assessment.drawings.rows import condition_factor, factors_of, system_factor
from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.load_effects import METHODS
from assessment.loads.units import KILOPASCAL
from assessment.messages import Figure, Term, message, phrase

GIVEN, OF_METHOD, DERIVED = phrase("Given"), phrase("The method's"), phrase("Derived")
RECALLED, ASSUMED = phrase("Recalled: check it against the standard"), phrase("Assumed")
_LEVEL_COLUMNS = {
    "operating": "operating_load_factor",
    "legal": "legal_load_factor",
    "emergency": "emergency_load_factor",
    "permit": "vehicle_load_factor",
}


class Setting(NamedTuple):
    label: str
    value: str
    origin: str


def _setting(drawing: Drawing, column: str, value: float, otherwise: str, label: str = "") -> Setting:
    quantity = DESCRIPTIONS[column]
    shown = message("amount", "{amount}", amount=Figure(float(value), quantity.unit))
    return Setting(label or quantity.label, shown, GIVEN if drawing.given(column) else otherwise)


def settings_of(one: Described) -> Iterator[Setting]:
    drawing, factors = one.drawing, factors_of(one.drawing)
    usual = RECALLED if METHODS[drawing.method].recalled else OF_METHOD
    yield _setting(drawing, "fck_mpa", drawing.fck, ASSUMED)
    yield _setting(drawing, "fy_mpa", drawing.fy, ASSUMED)
    for name in ("dead", "surfacing", "live"):
        yield _setting(drawing, f"{name}_load_factor", getattr(factors, name), usual)
    for level, factor in {each.level: each.factor for each in one.loadings}.items():
        if level in _LEVEL_COLUMNS:
            yield _setting(drawing, _LEVEL_COLUMNS[level], factor, usual)
    for column, value, origin in (
        ("condition_factor", condition_factor(drawing), RECALLED),
        ("system_factor", system_factor(drawing), OF_METHOD),
        *((name, drawing.row[name], GIVEN) for name in ("impact_pct", "legal_impact_pct", "response_factor")),
    ):
        if not math.isnan(value):
            yield _setting(drawing, column, value, origin)
    if not drawing.is_bridge:
        load = live_floor_load(drawing)
        yield _setting(
            drawing,
            "floor_load_kpa",
            load.pressure / KILOPASCAL,
            OF_METHOD if load.clause.checked else RECALLED,
        )
    for exterior, share in sorted(one.shares.items()):
        if exterior:
            yield from _shares(drawing, "exterior_", share)
        elif share:
            yield from _shares(drawing, "", share)
        label = phrase("Dead load on an outer girder") if exterior else phrase("Dead load on a beam or strip")
        weight = message("amount", "{amount}", amount=Figure(drawing.dead_load(exterior), "kN/m"))
        yield Setting(label, weight, DERIVED)


def _shares(drawing: Drawing, prefix: str, share: tuple | None) -> Iterator[Setting]:
    origin = (
        GIVEN if drawing.given("moment_distribution") else DERIVED if drawing.method == "lrfr" else RECALLED
    )
    if share:
        yield _setting(drawing, f"{prefix}moment_distribution", share[0], origin)
        yield _setting(drawing, f"{prefix}shear_distribution", share[2], origin)


def assumptions_of(one: Described) -> list[str]:
    drawing, lrfr = one.drawing, one.drawing.method == "lrfr"
    recalled = [each.vehicle for each in one.loadings if each.load and not each.load.clause.checked]
    notes = {
        message(
            "assumed.diaphragms",
            "The girders are taken to have diaphragms, which is worse for the outer ones.",
        ): (lrfr and drawing.has_webs and not drawing.given("diaphragms")),
        message("assumed.traffic", "The number of trucks a day is not given, and is taken as heavy."): (
            lrfr and not drawing.given("adtt")
        ),
        message("assumed.condition", "No condition is given, so the condition factor is 1."): (
            lrfr and math.isnan(condition_factor(drawing))
        ),
        message("assumed.cores", "The concrete strength is an in-situ one, adopted from cores."): (
            drawing.row["strength_from_cores"] == "yes"
        ),
        message(
            "assumed.into_pier", "The bottom bars are taken to run only the least length into each pier."
        ): (drawing.continuous),
        message("assumed.relieving", "The lesser factors on a permanent load that relieves are recalled."): (
            drawing.continuous
        ),
        message(
            "assumed.recalled_loads",
            "These loads are recalled, and should be checked against the standard: {loads}.",
            loads=[Term(name) for name in dict.fromkeys(recalled)],
        ): bool(recalled),
        message(
            "assumed.strip",
            "A slab is rated as a strip {width} wide. Its members' bars, loads and resistances are for that "
            "width.",
            width=Figure(1, "m"),
        ): not drawing.has_webs,
        message("rating.covers_girders", "The deck slab, the bearings and the substructure are not rated."): (
            drawing.row["deck"] == "t-beam"
        ),
        message("rating.covers_slab", "The edge strips, the bearings and the substructure are not rated."): (
            drawing.row["deck"] == "slab"
        ),
        message("rating.covers_floor", "Point loads, punching, deflection and the columns are not rated."): (
            not drawing.is_bridge
        ),
    }
    return [*drawing.assumptions, *(said for said, holds in notes.items() if holds)]
