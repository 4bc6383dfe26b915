"""The live loads of the US, Korean and European codes, each for one lane."""

from dataclasses import replace

import numpy as np

from assessment.loads.impact import included_impact, kl510_impact, korean_impact, lfr_impact, lrfd_impact
from assessment.loads.units import FOOT, KILONEWTON, KIP, METRE, TONNE, Factor, Length
from assessment.loads.vehicle import KnifeEdge, LiveLoad, LoadCase, Stretch, Vehicle
from assessment.trace.equation import Clause

_LRFD = Clause("AASHTO LRFD 3.6.1.2 and 3.6.1.3")
_STANDARD = Clause("AASHTO Standard Specifications 3.7 and 3.11", checked=False)
_LEGAL = Clause("AASHTO MBE 6A.4.4.2.1")
_EMERGENCY = Clause("FHWA emergency vehicles of the FAST Act")
_KOREAN = Clause("Korean Highway Bridge Design Code, DB and DL loads", checked=False)
_KDS = Clause("KDS 24 12 21", checked=False)
_EUROCODE = Clause("EN 1991-2, 4.3.2")


def _us(kips: tuple[float, ...], feet: tuple[float, ...]) -> Vehicle:
    return Vehicle(tuple(KIP * axle for axle in kips), tuple(FOOT * spacing for spacing in feet))


def _metric(kilonewtons: tuple[float, ...], metres: tuple[float, ...]) -> Vehicle:
    return Vehicle(
        tuple(KILONEWTON * axle for axle in kilonewtons), tuple(METRE * spacing for spacing in metres)
    )


_US_LANE = 0.64 * KIP / FOOT
_H20 = _us((8, 32), (14,))
_HS20 = replace(_us((8, 32, 32), (14, 14)), stretch=Stretch(1, 30 * FOOT))
_LEGAL_TRUCKS = {
    "Type 3": _us((16, 17, 17), (15, 4)),
    "Type 3S2": _us((10, 15.5, 15.5, 15.5, 15.5), (11, 4, 22, 4)),
    "Type 3-3": _us((12, 12, 12, 16, 14, 14), (15, 4, 15, 16, 4)),
    "SU4": _us((12, 8, 17, 17), (10, 4, 4)),
    "SU5": _us((12, 8, 8, 17, 17), (10, 4, 4, 4)),
    "SU6": _us((11.5, 8, 8, 17, 17, 8), (10, 4, 4, 4, 4)),
    "SU7": _us((11.5, 8, 8, 17, 17, 8, 8), (10, 4, 4, 4, 4, 4)),
}
_EMERGENCY_VEHICLES = {"EV2": _us((24, 33.5), (15,)), "EV3": _us((24, 31, 31), (15, 4))}

LM1_AXLES = (300 * KILONEWTON, 200 * KILONEWTON, 100 * KILONEWTON)
"""In lanes 1, 2 and 3."""
LM1_PRESSURES = (0.009, 0.0025)
"""In MPa, in lane 1 and elsewhere."""
LM1_LANE_WIDTH = 3 * METRE


def _hl93() -> list[LiveLoad]:
    truck = replace(_HS20, drops_relieving_axles=True)
    tandem = replace(_us((25, 25), (4,)), drops_relieving_axles=True)
    two_trucks, two_tandems = truck.paired(50 * FOOT).scaled(0.9), tandem.paired(26 * FOOT, 40 * FOOT)
    cases = (
        LoadCase("truck and lane", truck, _US_LANE),
        LoadCase("tandem and lane", tandem, _US_LANE),
        LoadCase("90 % of two trucks and lane", two_trucks, 0.9 * _US_LANE, hogging_only=True),
    )
    commentary = LoadCase("two tandems and lane", two_tandems, _US_LANE, hogging_only=True)
    commentary_clause = Clause("AASHTO LRFD C3.6.1.3.1", checked=False)
    return [
        LiveLoad("HL-93", cases, lrfd_impact, truck.weight, _LRFD),
        LiveLoad(
            "HL-93 with two tandems", (*cases, commentary), lrfd_impact, truck.weight, commentary_clause
        ),
        LiveLoad.of("HL-93 truck", truck, lrfd_impact, _LRFD),
        LiveLoad.of("HL-93 tandem", tandem, lrfd_impact, _LRFD),
    ]


def _standard(name: str, truck: Vehicle) -> list[LiveLoad]:
    lane = LoadCase("lane", KnifeEdge(18 * KIP, 26 * KIP), _US_LANE, lane_takes_impact=True)
    return [
        LiveLoad(name, (LoadCase("truck", truck), lane), lfr_impact, truck.weight, _STANDARD),
        LiveLoad.of(f"{name} truck", truck, lfr_impact, _STANDARD),
    ]


def _legal_lane() -> LiveLoad:
    truck, lane = _LEGAL_TRUCKS["Type 3-3"], 0.2 * KIP / FOOT
    reduced = truck.scaled(0.75)
    cases = (
        LoadCase("75 % of a truck, and lane", reduced, lane, spans_over=200 * FOOT),
        LoadCase(
            "75 % of two trucks, and lane", reduced.paired(30 * FOOT, 30 * FOOT), lane, hogging_only=True
        ),
    )
    return LiveLoad("Legal lane", cases, lrfd_impact, truck.weight, _LEGAL)


def _korean(grade: float, lane_load: float, for_moment: float, for_shear: float) -> list[LiveLoad]:
    """The axles are 2, 8 and 8 kN for each tonne of the grade, as the code's SI edition rounds them."""
    truck = replace(_metric((2, 8, 8), (4.2, 4.2)).scaled(grade), stretch=Stretch(1, 9 * METRE))
    knife_edge = KnifeEdge(for_moment * KILONEWTON, for_shear * KILONEWTON)
    db = LoadCase(f"DB-{grade:g}", truck)
    dl = LoadCase(f"DL-{grade:g}", knife_edge, lane_load, lane_takes_impact=True)
    choices = {db.name: (db,), dl.name: (dl,), f"DB/{dl.name}": (db, dl)}
    weight = 1.8 * grade * TONNE
    return [LiveLoad(name, cases, korean_impact, weight, _KOREAN) for name, cases in choices.items()]


def _kl510_lane_share(span: Length) -> Factor:
    return np.minimum(60 * METRE / span, 1) ** 0.1


def _kl510() -> list[LiveLoad]:
    truck = replace(_metric((48, 135, 135, 192), (3.6, 1.2, 7.2)), drops_relieving_axles=True)
    with_lane = LoadCase(
        "75 % of the truck, and lane", truck.scaled(0.75), 12.7, lane_reduction=_kl510_lane_share
    )
    return [
        LiveLoad("KL-510", (LoadCase("truck", truck), with_lane), kl510_impact, truck.weight, _KDS),
        LiveLoad.of("KL-510 truck", truck, kl510_impact, _KDS),
    ]


def _lm1() -> list[LiveLoad]:
    tandem = Vehicle((LM1_AXLES[0],) * 2, (1.2 * METRE,))
    case = LoadCase("tandem and distributed load", tandem, LM1_PRESSURES[0] * LM1_LANE_WIDTH)
    return [
        LiveLoad("LM1", (case,), included_impact, tandem.weight, _EUROCODE),
        LiveLoad.of("LM1 tandem", tandem, included_impact, _EUROCODE),
    ]


LIVE_LOADS = {
    load.name: load
    for load in (
        *_hl93(),
        *_standard("HS20", _HS20),
        *_standard("H20", _H20),
        *(LiveLoad.of(name, truck, lrfd_impact, _LEGAL) for name, truck in _LEGAL_TRUCKS.items()),
        _legal_lane(),
        *(LiveLoad.of(name, truck, lrfd_impact, _EMERGENCY) for name, truck in _EMERGENCY_VEHICLES.items()),
        *_korean(24, 12.7, 108, 156),
        *_korean(18, 9.5, 81, 117),
        *_korean(13.5, 7.1, 60.8, 87.8),
        *_kl510(),
        *_lm1(),
    )
}
LEGAL_LOADS = (*_LEGAL_TRUCKS, "Legal lane")
EMERGENCY_LOADS = tuple(_EMERGENCY_VEHICLES)
