"""The members and sections that a description generates."""

import pytest

from assessment.inputs.descriptions import OCCUPANCIES
from assessment.inputs.problems import InputError
from assessment.loads import occupancies
from tests.support.drawings import BRIDGE, FLOOR, TOP_BARS, analysed

WEIGHT = 23.56 * (2 * 0.18 + 0.45 * 0.9) + 3


def sections(description, member="S1-G2"):
    found = analysed(description)[0].sections
    return found[found["member"] == member].set_index("section")


def test_members_are_named_by_span_and_from_the_left():
    members = analysed(BRIDGE | {"spans_m": "11 14", "girder_count": 4})[0].members
    assert members["member"].tolist() == [f"S{span}-G{girder}" for span in (1, 2) for girder in (1, 2, 3, 4)]
    assert members["dead_moment_knm"].tolist() == pytest.approx(
        [WEIGHT * 11**2 / 8] * 4 + [WEIGHT * 14**2 / 8] * 4, 1e-4
    )
    assert set(members["exposure"]) == {"XC4"}


def test_continuous_spans_hog_over_their_pier():
    pier = sections(BRIDGE | TOP_BARS | {"spans_m": "12 12"}).loc["1.0L"]
    assert (pier["role"], pier["bending"]) == ("support", "hogging")
    assert pier["dead_moment_knm"] == pytest.approx(WEIGHT * 12**2 / 8, 1e-4)
    assert pier["dead_shear_kn"] == pytest.approx(WEIGHT * (5 / 8 * 12 - 0.72 * 1.08), 1e-4)


def test_a_floor_is_loaded_on_alternate_spans():
    floor = FLOOR | {"spans_m": "4 4", "pier_bar": "Ø12", "pier_bar_count": 7}
    assert sections(floor, "S1-G1").loc["0.4L", "live_moment_knm"] == pytest.approx(0.095 * 3 * 4**2, 1e-3)


def test_sections_stand_wherever_bars_or_stirrups_change():
    changes = {"cutoff_bar_count": 4, "cutoff_m": 1.5, "end_zone_m": 2.5, "end_stirrup_spacing_mm": 100}
    found = sections(BRIDGE | changes)
    assert found.loc[["left cut-off", "right cut-off"], "position_mm"].tolist() == [1500, 9500]
    assert found.loc[["0.1L", "left cut-off"], "bar_count"].tolist() == [4, 4]
    assert found.loc["0.2L", "stirrup_spacing_mm"] == 100
    assert found["stirrup_spacing_mm"].isna()["left stirrup change"]
    assert 700 <= found.loc["0.2L", "anchorage_mm"] < 2200


def test_a_cut_off_on_a_tenth_point_keeps_its_name():
    found = sections(BRIDGE | {"cutoff_bar_count": 4, "cutoff_m": 2.2}).loc[["0.2L", "left cut-off"]]
    assert found["bar_count"].tolist() == [4, 4]
    assert found["dead_moment_knm"].tolist() == pytest.approx([WEIGHT * 2.2 * 8.8 / 2] * 2, 1e-4)


def test_blank_strengths_are_assumed_and_said_to_be():
    records, (described,) = analysed(BRIDGE | {"fck_mpa": "", "fy_mpa": "", "year_built": 1950})
    assert records.members.loc[0, ["fck_mpa", "fy_mpa"]].tolist() == pytest.approx(
        [2.5 * 6.895, 33 * 6.895], 0.003
    )
    assert [said.id for said in described.drawing.assumptions].count("assumed.strength") == 2


def test_every_occupancy_can_be_chosen():
    assert list(OCCUPANCIES) == list(occupancies.OCCUPANCIES)


@pytest.mark.parametrize(
    ("change", "column", "words"),
    [
        ({"spans_m": "11,5"}, "spans_m", "decimal point"),
        ({"spans_m": "2"}, "spans_m", "deep beam"),
        ({"girder_spacing_mm": 6000}, "moment_distribution", "outside the range"),
        ({"spans_m": "11 11", "continuous": "yes"}, "pier_bar", "top bars"),
        ({"spans_m": "11 11", **TOP_BARS, "pier_bar_count": 30}, "pier_bar_count", "cannot fit"),
        ({"bar_count": 30}, "bar_count", "cannot fit"),
        ({"deck": "slab", "deck_width_m": 9}, "width_mm", "each metre"),
        ({"bar_count": ""}, "bar_count", "number of bars"),
        ({"kerb_offset_mm": ""}, "kerb_offset_mm", "t-beam needs"),
        ({"cutoff_bar_count": 8, "cutoff_m": 1}, "cutoff_bar_count", "run on"),
        ({"cutoff_bar_count": 2}, "cutoff_m", "needed"),
        ({"code": "ec2", "fy_mpa": ""}, "fy_mpa", "country"),
        ({"design_vehicle": "DB-24"}, "design_vehicle", "HL-93"),
        ({"rated_by": "floor"}, "rated_by", "cannot be rated"),
        ({"axles_kn": "50 50"}, "axle_spacings_m", "one spacing fewer"),
    ],
)
def test_a_fault_names_its_column(change, column, words):
    with pytest.raises(InputError) as refusal:
        analysed(BRIDGE | change)
    (problem,) = refusal.value.problems
    assert (problem.row, problem.column) == (1, column)
    assert words in problem.cause
