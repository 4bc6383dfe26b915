"""Deficient members that a careless reading of the inputs would pass."""

import datetime
import math

import pytest

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.member.gathering import gather
from assessment.sheet.build import calculation_sheet
from assessment.tables import check_frame
from tests.assessment.member.test_verdicts import AREA, BEAM, DAY, EARLIER, NAMES, SOUND, result

# The beam resists 0.9 × 628 kN × (600 − 30.8) = 322 kN·m, and 196 kN·m once it has lost 30 %.
LOADED = {"design_moment_knm": 300}
SLAB = {"kind": "slab", "width_mm": 1000, "height_mm": 200, "cover_mm": 30, "bar": "12", "bar_count": 8}
SLAB |= {"service_moment_knm": 10}
WASTED, UNCRACKED = EARLIER | {"mass_loss_pct": 30}, {"corrosion_crack_mm": 0}
PATCH = NAMES | {"date": "2021-01-01"}


def sheet(*readings, **changes):
    inspections = check_frame([NAMES | {"date": DAY} | reading for reading in readings], INSPECTIONS)
    records = gather(check_frame([BEAM | changes], MEMBERS), inspections)
    return calculation_sheet(records, datetime.date.fromisoformat(DAY))


@pytest.mark.parametrize(
    ("readings", "changes", "words"),
    [
        ([SOUND | {"pit_depth_mm": 15}], LOADED, "more section loss"),
        ([WASTED, SOUND], LOADED, "more section loss"),
        ([WASTED, UNCRACKED], LOADED | {"repairs": [PATCH]}, "more section loss"),
        # 4 % in a year, four years ago, against a current of zero from before it began.
        (
            [SOUND | {"date": "2019-01-01", "corrosion_current_ua_cm2": 0}, EARLIER | {"mass_loss_pct": 4}],
            LOADED,
            "faster rate",
        ),
        ([EARLIER | {"crack_width_mm": 1.5}, SOUND | {"crack_width_mm": 0.05}], {}, "wider crack"),
        # The code's 708 mm grows by √(30 / 8) with the core, and by 37.5 / 15 with the cover.
        (
            [EARLIER | {"core_strength_mpa": 8}, SOUND | {"core_strength_mpa": 31}],
            {"anchorage_mm": 1000},
            "weaker core",
        ),
        ([EARLIER | {"cover_mm": 5}, SOUND | {"cover_mm": 40}], {"anchorage_mm": 1000}, "thinner cover"),
        # As drawn the slab resists 51 kN·m.
        ([SOUND | {"cover_mm": 0}], SLAB | {"design_moment_knm": 55}, "deeper cover"),
        ([SOUND | {"date": "2013-01-01"}], {}, "ten years"),
        ([SOUND | {"corrosion_current_ua_cm2": 5}], {}, "corrosion is fast"),
    ],
)
def test_a_reading_that_does_not_count_cannot_hide_a_failure(readings, changes, words):
    found = result(*readings, **changes)
    assert (found.status, found.corrosion_status) == ("watch", "watch")
    assert words in found.notes


def test_a_harmless_or_repaired_reading_raises_nothing():
    assert result(EARLIER | {"mass_loss_pct": 1}, SOUND, **LOADED).status == "pass"
    assert result(WASTED, SOUND, repairs=[PATCH], **LOADED).status == "pass"
    assert result(WASTED, UNCRACKED, repairs=[PATCH | {"kind": "replacement"}], **LOADED).status == "pass"


def test_the_sheet_lists_the_reading_that_casts_doubt():
    listed = {i.label: (i.value, i.origin) for i in sheet(WASTED, SOUND, **LOADED).inputs}
    assert listed["Mass loss, worst on file"] == ("30 %", "Inspection of 2020-01-01")


def test_the_worse_of_a_repair_and_a_reading_on_its_day_counts():
    assert result(UNCRACKED, repairs=[NAMES | {"date": DAY, "mass_loss_pct": 30}]).mass_loss_pct == 30
    replaced = [NAMES | {"date": DAY, "kind": "replacement"}]
    assert result({"residual_diameter_mm": 19}, repairs=replaced).mass_loss_pct == pytest.approx(9.75)


def test_the_deepest_cover_sets_the_lever_arm_and_the_thinnest_the_bond():
    found = result(SOUND | {"cover_mm": 30}, {"cover_mm": 90}, **SLAB, design_moment_knm=45)
    force = 400 * 8 * 36 * math.pi
    assert found.moment_resistance_knm == pytest.approx(0.9 * force * (104 - force / (1.7 * 30_000)) / 1e6)
    assert found.bond_sound_mpa == pytest.approx(0.35 * 30 * 2.5**0.21)
    assert found.status == "fail"


def test_a_given_spacing_cannot_claim_the_side_cover_as_well():
    # Five bars at 94 mm leave the outer ones' centres 12 mm from the sides.
    found = result(SOUND, bar_spacing_mm=94)
    assert found.ld_code_mm == pytest.approx(400 * 20 / (1.1 * 30**0.5 * 12 / 20))


def test_a_flange_over_top_bars_is_in_tension():
    found = result(SOUND, top_bar="yes", flange_width_mm=2000, flange_thickness_mm=150, **LOADED)
    force = 400 * AREA
    assert found.moment_resistance_knm == pytest.approx(0.9 * force * (600 - force / (1.7 * 30 * 400)) / 1e6)


@pytest.mark.parametrize(("code", "shown"), [("aci", True), ("ec2", False), ("aashto-2024", False)])
def test_the_sheet_shows_ktr_only_where_the_code_uses_it(code, shown):
    sections = sheet(SOUND, code=code, stirrup_bar="10", stirrup_spacing_mm=200).sections
    assert ("K_tr" in {step.symbol for _, steps in sections for step in steps}) == shown
