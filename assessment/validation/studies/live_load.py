"""HL-93 moments and distribution factors against a design example of the FHWA."""

import numpy as np

from assessment.loads.catalogue import LIVE_LOADS
from assessment.loads.distribution import lrfd
from assessment.loads.distribution.deck import Deck
from assessment.loads.distribution.lever import LRFD_TRAFFIC, lever_rule
from assessment.loads.effects import traffic_envelope
from assessment.loads.influence import InfluenceLines, Stations
from assessment.loads.units import FOOT, INCH, KIP, Factor
from assessment.validation.study import Comparison, Context, Study

_SPAN, _LANES_PER_GIRDER = 110 * FOOT, 0.796
_FEET = np.array([11, 22, 33, 44, 55, 66, 77, 88, 99, 109])
_SAGGING = np.array([886, 1509, 1882, 2047, 2010, 1794, 1388, 825, 297])
_HOGGING = -np.array([116, 233, 349, 465, 581, 698, 814, 1124, 1371, 2006])
_PUBLISHED_FACTORS = {
    "interior moment, one lane": 0.542,
    "interior moment, two or more": 0.796,
    "shear skew factor": 1.047,
    "interior shear, two or more, with skew": 0.973,
    "exterior moment, lever rule": 0.806,
    "exterior moment, two or more": 0.772,
    "exterior shear, lever rule with skew": 0.845,
    "exterior shear, two or more, with skew": 0.762,
    "rigid section, one lane": 0.572,
    "rigid section, two lanes": 0.776,
    "rigid section, three lanes": 0.764,
}


def example_factors() -> dict[str, Factor]:
    """The example's girders are prestressed, so their stiffness is given and their size is not used."""
    deck = Deck(6, 116 * INCH, 8 * INCH, np.nan, np.nan, kerb_offset=22 * INCH, skew=20)
    ratio = lrfd.stiffness_ratio(2_984_704 * INCH**4, _SPAN, deck.slab_thickness)
    moment = lrfd.moment_several_lanes(deck.spacing, _SPAN, ratio)
    shear, skew = lrfd.shear_several_lanes(deck.spacing), lrfd.shear_skew(ratio, deck.skew)
    lever = lever_rule(deck, 0, LRFD_TRAFFIC, 1)
    values = (
        lrfd.moment_one_lane(deck.spacing, _SPAN, ratio),
        moment,
        skew,
        shear * skew,
        lever,
        lrfd.exterior_moment(moment, deck.kerb_offset),
        lever * skew,
        lrfd.exterior_shear(shear, deck.kerb_offset) * skew,
        *(lrfd.rigid_section(deck, lanes) for lanes in (1, 2, 3)),
    )
    return dict(zip(_PUBLISHED_FACTORS, values, strict=True))


def study(context: Context) -> Study:
    lines = InfluenceLines([_SPAN, _SPAN], Stations(np.zeros(len(_FEET), int), _FEET * FOOT))
    code, commentary = (traffic_envelope(lines, LIVE_LOADS[n]) for n in ("HL-93", "HL-93 with two tandems"))
    sagging, hogging, with_tandems = (
        extreme.total.moment * _LANES_PER_GIRDER / (KIP * FOOT)
        for extreme in (code.moment_max, code.moment_min, commentary.moment_min)
    )
    cases = commentary.moment_min.case
    rows = "\n".join(
        f"| {feet} | {_HOGGING[i]} | {hogging[i]:.0f} | {with_tandems[i]:.0f} | {cases[i]} |"
        for i, feet in enumerate(_FEET)
        if feet >= 66
    )
    text = f"""\
The FHWA's design example NHI-04-043 (Table 5.3-1 and step 5.1, as quoted in the tests of the allcon projects)
has two continuous spans of 110 ft. Its moments are for HL-93 with impact, on a girder that takes 0.796 lanes.
Its least moments, in kip·ft, are:

| From the abutment (ft) | Published | `HL-93` | `HL-93 with two tandems` | Governing case of the latter |
|---|---|---|---|---|
{rows}

At 88 and 99 ft the published moments exceed those of the specification's own cases. Both are reproduced by
two design tandems, 26 to 40 ft apart, with the whole lane load: a case that the commentary C3.6.1.3.1
suggests for hogging near piers. That the example used it is inferred from this agreement.
Holdfast's `HL-93` leaves the case out, as the specification does, and `HL-93 with two tandems` takes it in.

The test suite also compares simple spans with 28 published or peer values and 87 rows of statics, and
continuous beams with PyCBA 0.8.0. Seven more values, from one textbook, miss the governing load and are lower
than Holdfast's. `tests/reference/live-load-published.csv` gives the reason for each.
"""
    source = "An FHWA design example (not tests)"
    published, found = np.append(_SAGGING, _HOGGING), sagging[: len(_SAGGING)]
    factors = np.array(list(_PUBLISHED_FACTORS.values())), np.array(list(example_factors().values()))
    return Study(
        "Live load and its distribution",
        text,
        (
            Comparison.of("HL-93 moments", source, published, np.append(found, hogging)),
            Comparison.of(
                "HL-93 moments, with two tandems", source, published, np.append(found, with_tandems)
            ),
            Comparison.of("LRFD distribution factors", source, *factors),
        ),
        (
            "Load effects and ratings have not been compared with load tests, nor the Korean and Eurocode "
            "distribution with any published example.",
        ),
    )
