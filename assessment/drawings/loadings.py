"""The live loads that a description is rated for, each with its level and its load factor."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from assessment.drawings.drawing import DescriptionError, Drawing, placed
from assessment.inputs.load_effects import METHODS
from assessment.loads.catalogue import EMERGENCY_LOADS, LEGAL_LOADS, LIVE_LOADS
from assessment.loads.occupancies import FloorLoad, floor_load
from assessment.loads.parsing import parse_axles, parse_vehicle
from assessment.loads.units import FOOT, KILOPASCAL
from assessment.loads.vehicle import LiveLoad, Vehicle
from assessment.messages import message, phrase
from assessment.rating import lfr, lrfr
from assessment.trace.equation import Clause

INVENTORY, OPERATING, DESIGN = phrase("inventory"), phrase("operating"), phrase("design")
LEGAL, EMERGENCY, PERMIT = phrase("legal"), phrase("emergency"), phrase("permit")
LEVELS = (INVENTORY, OPERATING, DESIGN, LEGAL, EMERGENCY, PERMIT)
FLOOR_LOAD, OWN_VEHICLE = phrase("Floor load"), phrase("Own vehicle")
KOREAN_CLASSES = {"DB-24": 24.0, "DB-18": 18.0, "DB-13.5": 13.5}
_DESIGN_LOADS = {
    "lrfr": ("HL-93",),
    "lfr": ("HS20", "H20"),
    "korean": tuple(KOREAN_CLASSES),
    "kl-510": ("KL-510",),
    "eurocode-bridge": ("LM1",),
}
"""The first of each is the usual one."""
_LONG_SPAN = 200 * FOOT


class Loading(NamedTuple):
    vehicle: str
    level: str
    factor: float
    load: LiveLoad | None
    """None for a floor's load."""
    impact: float | None = None
    """None for the load's own allowance."""


def live_floor_load(drawing: Drawing) -> FloorLoad:
    """A load with no occupancy is taken to be sustained like storage."""
    usual = floor_load(drawing.family, drawing.value("occupancy", "light storage"))
    if not drawing.given("floor_load_kpa"):
        return usual
    return FloorLoad(
        drawing.row["floor_load_kpa"] * KILOPASCAL, usual.sustained_share, Clause("The description")
    )


def _catalogued(name: str) -> LiveLoad:
    return LIVE_LOADS[name.replace("DB-", "DB/DL-")]


def _impact(drawing: Drawing, column: str) -> float | None:
    return drawing.row[column] / 100 if drawing.given(column) else None


def _design_vehicle(drawing: Drawing) -> str:
    possible = _DESIGN_LOADS[drawing.method]
    if (name := drawing.value("design_vehicle", possible[0])) not in possible:
        cause = message(
            "description.wrong_vehicle",
            "a rating by {method} takes {possible}, and not {name}",
            method=drawing.method,
            possible=list(possible),
            name=name,
        )
        raise DescriptionError("design_vehicle", cause)
    return name


def _american(drawing: Drawing, design: Loading) -> Iterator[Loading]:
    assert design.load
    in_lrfr, impact = drawing.method == "lrfr", _impact(drawing, "legal_impact_pct")
    operating = drawing.value("operating_load_factor", (lrfr if in_lrfr else lfr).LIVE_FACTORS["operating"])
    yield design._replace(level=INVENTORY)
    yield design._replace(level=OPERATING, factor=operating)
    legal = float(lrfr.legal_load_factor(drawing.row["adtt"])) if in_lrfr else operating
    emergency = lrfr.LIVE_FACTORS["emergency"] if in_lrfr else operating
    with_lane = drawing.continuous or max(drawing.spans) > _LONG_SPAN
    for names, level, factor in (
        (LEGAL_LOADS if with_lane else LEGAL_LOADS[:-1], LEGAL, drawing.value("legal_load_factor", legal)),
        (EMERGENCY_LOADS, EMERGENCY, drawing.value("emergency_load_factor", emergency)),
    ):
        for name in names:
            yield Loading(name, level, factor, replace(LIVE_LOADS[name], impact=design.load.impact), impact)


def _permit_factor(drawing: Drawing, vehicle: Vehicle, design: Loading) -> float:
    if drawing.method == "lrfr":
        return float(lrfr.routine_permit_factor(drawing.row["adtt"], vehicle.weight, sum(vehicle.spacings)))
    return lfr.LIVE_FACTORS["operating"] if drawing.method == "lfr" else design.factor


def _own(drawing: Drawing, design: Loading, taken: set[str]) -> Loading:
    assert design.load
    axles, name = drawing.row["axles_kn"], drawing.value("vehicle_name", OWN_VEHICLE)
    placed("axles_kn", lambda: parse_axles(axles, "kN"))
    vehicle = placed(
        "axle_spacings_m", lambda: parse_vehicle(axles, drawing.row["axle_spacings_m"], "kN", "m")
    )
    if name in taken:
        raise DescriptionError(
            "vehicle_name", message("description.name_taken", "a standard load has this name")
        )
    # Load Model 1 has its impact in it, which a real vehicle's axle loads do not.
    impact = (LIVE_LOADS["HL-93"] if drawing.method == "eurocode-bridge" else design.load).impact
    load = LiveLoad.of(name, vehicle, impact, Clause("The owner's vehicle"))
    factor = drawing.value("vehicle_load_factor", _permit_factor(drawing, vehicle, design))
    return Loading(name, PERMIT, factor, load, _impact(drawing, "legal_impact_pct"))


def loadings_of(drawing: Drawing) -> list[Loading]:
    """The first is the design load, which gives the members their actions."""
    factor = drawing.value("live_load_factor", METHODS[drawing.method].live)
    if not drawing.is_bridge:
        return [Loading(FLOOR_LOAD, DESIGN, factor, None)]
    name = _design_vehicle(drawing)
    design = Loading(name, DESIGN, factor, _catalogued(name), _impact(drawing, "impact_pct"))
    loadings = list(_american(drawing, design)) if drawing.method in ("lrfr", "lfr") else [design]
    if drawing.method == "korean":
        others = (other for other in KOREAN_CLASSES if other != name)
        loadings += [design._replace(vehicle=other, load=_catalogued(other)) for other in others]
    if drawing.given("axles_kn") or drawing.given("axle_spacings_m"):
        loadings.append(_own(drawing, design, {each.vehicle for each in loadings}))
    return loadings
