import datetime
import io

import numpy as np
import pandas as pd
import pytest

from assessment import InputError
from assessment.forecast.plan import allot
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.member.gathering import gather
from assessment.sheet.build import calculation_sheet
from assessment.tables import check_frame
from assessment.tables.recognition import layout_of
from tests.support.beam import BEAM, DAY, EARLIER, NAMES, SOUND, result

CORRODED, LOADED = EARLIER | {"mass_loss_pct": 30}, {"design_moment_knm": 300}


def repair(**values):
    return [NAMES | {"date": "2023-01-01"} | values]


@pytest.mark.parametrize("state", ["planned", "ordered", "in-progress"])
def test_only_a_repair_that_is_done_changes_a_result(state):
    work = {"kind": "replacement", "added_bar_count": 2}
    unrepaired = result(CORRODED, **LOADED)
    pd.testing.assert_series_equal(
        result(CORRODED, repairs=repair(state=state, **work), **LOADED), unrepaired
    )
    assert (unrepaired["status"], result(CORRODED, repairs=repair(**work), **LOADED)["flexure_status"]) == (
        "fail",
        "pass",
    )


@pytest.mark.parametrize(
    "method", ["coating", "cathodic-protection", "bonded-plate", "crack-injection", "other"]
)
def test_work_that_restores_no_section_leaves_the_loss_and_the_spall(method):
    readings = CORRODED, EARLIER | {"defect": "spall"}
    pd.testing.assert_series_equal(result(*readings, repairs=repair(method=method)), result(*readings))


def test_a_patch_restores_the_section():
    spall = EARLIER | SOUND | {"defect": "spall", "face": "compression", "defect_depth_mm": 100}
    patched = result(spall, repairs=repair(method="patch", mass_loss_pct=0), exposure="X0", **LOADED)
    as_built = result(SOUND, **LOADED)["moment_resistance_knm"]
    assert result(spall, **LOADED)["moment_resistance_knm"] < 0.9 * as_built
    assert (patched["moment_resistance_knm"], patched["defects"]) == (pytest.approx(as_built), "")


def test_injection_closes_earlier_cracks_and_no_later_one():
    crack, injected = {"defect": "crack", "crack_width_mm": 1}, repair(method="crack-injection")
    assert result(SOUND, EARLIER | crack, repairs=injected)[["crack_status", "defects"]].tolist() == [
        "pass",
        "",
    ]
    assert result(SOUND, crack, repairs=injected)["crack_status"] == "fail"


@pytest.mark.parametrize(
    ("drawn", "alike"),
    [
        ({}, {"bar_count": 7}),
        ({"bar": "3Ø20+2Ø16", "bar_count": None}, {"bar": "5Ø20+2Ø16"}),
        (
            {"kind": "slab", "width_mm": 1000, "bar_count": None, "bar_spacing_mm": 125},
            {"bar_spacing_mm": 100},
        ),
    ],
)
def test_added_bars_count_as_if_they_had_been_drawn(drawn, alike):
    strengthened = result(SOUND, repairs=repair(method="added-bars", added_bar_count=2), **drawn, **LOADED)
    names = ["moment_resistance_knm", "ld_required_mm", "crack_expected_mm"]
    assert strengthened[names].tolist() == pytest.approx(
        result(SOUND, **drawn | alike, **LOADED)[names].tolist()
    )
    assert "Bars added by repair: 2." in strengthened["notes"]


def test_added_bars_count_only_from_their_date_and_until_a_replacement():
    added, as_drawn = (
        {"method": "added-bars", "added_bar_count": 2},
        result(SOUND, **LOADED)["moment_resistance_knm"],
    )
    for repairs in (
        repair(date="2024-01-02", **added),
        repair(**added) + repair(date=DAY, kind="replacement"),
    ):
        assert result(SOUND, repairs=repairs, **LOADED)["moment_resistance_knm"] == pytest.approx(as_drawn)


def test_bars_for_which_there_is_no_room_earn_nothing():
    # Between covers there are 320 mm, which hold seven bars of 20 mm with gaps of 25 mm.
    crowded = result(SOUND, repairs=repair(method="added-bars", added_bar_count=9), **LOADED)
    assert crowded["moment_resistance_knm"] == pytest.approx(
        result(SOUND, bar_count=7, **LOADED)["moment_resistance_knm"]
    )
    assert "for want of room or of a named section: 7." in crowded["notes"]


@pytest.mark.parametrize(("opposite", "counted"), [(5, 5), (6, 6), (2, 7)])
def test_bars_added_to_a_symmetric_column_do_not_count_for_both_faces(opposite, counted):
    column = LOADED | {"kind": "column", "compression_bar_count": opposite, "design_axial_kn": -300}
    found = result(SOUND, repairs=repair(method="added-bars", added_bar_count=2), **column)
    assert found["moment_resistance_knm"] == pytest.approx(
        result(SOUND, bar_count=counted, **column)["moment_resistance_knm"]
    )
    assert ("the other face in tension" in found["notes"]) == (counted < 7)


def test_added_bars_restore_the_strength_retained():
    added = repair(method="added-bars", added_bar_count=2)
    found = result({"mass_loss_pct": 25}, repairs=added, anchorage_mm=11000)
    force = 7 / 5 * 0.75 * 0.875
    assert found["capacity_retained"] == pytest.approx(force * (600 - 30.8 * force) / (600 - 30.8), rel=1e-3)


def test_the_sheet_traces_added_bars_to_their_repair():
    repairs = check_frame(repair(method="added-bars", added_bar_count=2), REPAIRS)
    sheet = calculation_sheet(gather(check_frame([BEAM], MEMBERS), None, repairs), datetime.date(2024, 1, 1))
    inputs = {given.label: (given.value, given.origin) for given in sheet.inputs}
    assert inputs["Added bars"] == ("2", "Repair of 2023-01-01")
    assert inputs["Bar count"] == ("7", "Drawing, with the bars added by repair")


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"date": "2100-01-01"}, "in the future"),
        ({"method": "coating", "mass_loss_pct": 0}, "does not restore"),
        ({"method": "added-bars"}, "number of bars"),
    ],
)
def test_an_impossible_repair_is_refused(values, cause):
    with pytest.raises(InputError, match=cause):
        check_frame(repair(**values), REPAIRS)


def test_readings_with_a_method_are_not_taken_for_repairs():
    file = io.BytesIO(b"structure,member,date,mass_loss_pct,method,status\nS,M,2020-01-01,3,weighed,done\n")
    assert layout_of(file) is INSPECTIONS


def test_a_booked_repair_keeps_its_year_and_takes_its_money_first():
    due, years = pd.Series([2026, 2026, 2026], [1, 2, 3]), np.arange(2026, 2030)
    booked = pd.DataFrame({"year": [2027, 2020], "cost": [150.0, 60.0], "mends": [True, False]}, [1, 3])
    repairs = allot(due, np.full(3, 100.0), years, 100, 0, booked)
    assert sorted(repairs[["chosen", "cost"]].itertuples(name=None)) == [
        (1, 1, 150),
        (2, 2, 100),
        (3, 0, 60),
        (3, 3, 100),
    ]


@pytest.mark.parametrize(("header", "cell"), [("Phase", "Planned"), ("상태", "계획"), ("Completed?", "no")])
def test_a_state_under_an_unknown_header_does_not_count_as_done(header, cell):
    with pytest.raises(InputError, match="may say that a repair is not done"):
        check_frame([{"structure": "A", "member": "B1", "date": "2026-01-01", header: cell}], REPAIRS)


@pytest.mark.parametrize("header", ["notes", "Contractor's word"])
@pytest.mark.parametrize(
    "words", ["Planned", "patch to be done in spring", "단면보수 예정", "2023년 보수 계획"]
)
def test_a_repair_whose_words_say_that_it_is_planned_needs_its_state(header, words):
    with pytest.raises(InputError, match="repair is not done"):
        check_frame(repair(**{header: words}), REPAIRS)
    assert len(check_frame(repair(**{header: words}, state="done"), REPAIRS)) == 1


@pytest.mark.parametrize("notes", ["patched as planned", "unplanned patch", "계획대로 보수완료", ""])
def test_other_notes_leave_a_repair_done(notes):
    assert result(CORRODED, repairs=repair(notes=notes, mass_loss_pct=0), **LOADED).flexure_status == "pass"
