"""Forces as ETABS, SAP2000 and MIDAS export them."""

import io

import numpy as np
import pytest

import assessment
from assessment.commands.assess import main
from assessment.inputs.forces import FORCES
from assessment.inputs.load_cases import FORCE_COLUMNS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.inputs.sections import SECTIONS
from assessment.tables import ReadOptions, check_frame, read_table
from assessment.tables.forces.governing import outer_pairs
from assessment.tables.forces.sections import load_cases
from assessment.tables.recognition import layout_of
from tests.support.analysis import ANSWERS, BEAM, IDS, export

COLUMN = BEAM | {"kind": "column", "height_mm": 400, "compression_bar_count": 4}
LEFT = IDS | {"section": "left", "role": "support", "position_mm": 0, "bar": "3Ø25", "anchorage_mm": 1500}
LEFT |= {"stirrup_bar": "Ø10@150"}
RIGHT = LEFT | {"section": "right", "position_mm": 6000}
SOUND = [IDS | {"date": "2026-03-14", "mass_loss_pct": 0, "defect": "none"}]
FIXED = [
    (name, station, 0, shear * factor, moment * factor)
    for name, factor in (("Dead", 9), ("ULS1", 1), ("ULS2", 0.8), ("SLS", 0.5))
    for station, shear, moment in ((0, -150, -200), (3, 10, 120), (6, 170, -260))
]
"""Combination, station in m, axial force, shear and moment."""


def made(text, members, sections=(), **options):
    given = ReadOptions(**ANSWERS | options)
    table = read_table(io.BytesIO(text.encode()), FORCES, given, strict=False)
    return load_cases(
        table, check_frame(members, MEMBERS).frame, check_frame(list(sections), SECTIONS).frame, given
    )


def actions(table, names=("design_moment_knm", "design_shear_kn", "service_moment_knm")):
    assert table.problems == []
    return table.frame.set_index("section")[list(names)].fillna(-1).T.to_dict("list")


def result(rows, member, sections=None, readings=SOUND):
    names = ("combination", "station_m", "axial_kn", "shear_kn", "moment_knm")
    forces = [IDS | dict(zip(names, row, strict=True)) for row in rows]
    options = ReadOptions(**ANSWERS)
    found = assessment.assess(
        [member], readings, "2026-03-14", sections=sections, forces=forces, options=options
    )
    return found.results.iloc[0]


@pytest.mark.parametrize("program", ["etabs", "sap"])
def test_each_moment_goes_to_the_nearest_section_of_its_sense(program):
    table = made(export(FIXED, program), [BEAM | {"section_position_mm": 3000}], [LEFT, RIGHT])
    assert actions(table) == {
        "main: case 1": [120, 10, 60],
        "left: case 1": [200, 150, 100],
        "right: case 1": [260, 170, 130],
    }
    assert [warning.cause.id for warning in table.warnings] == ["forces.unused"]
    assert layout_of(io.BytesIO(export(FIXED, program).encode())) is FORCES


def test_without_stations_each_section_takes_the_greatest():
    found = actions(made(export(FIXED, "midas"), [BEAM], [LEFT]))
    assert found == {"main: case 1": [120, 170, 60], "left: case 1": [260, 170, 130]}


@pytest.mark.parametrize("name", ["L2-B1", "b1 L2", "17"])
def test_a_member_may_be_named_with_its_storey_or_its_unique_name(name):
    assert set(made(export(FIXED), [BEAM | {"member": name}]).frame.member) == {name}


def test_described_supports_pass_and_a_weak_one_fails():
    assert result(FIXED, BEAM, [LEFT, RIGHT]).status == "pass"
    found = result(FIXED, BEAM, [LEFT, RIGHT | {"bar": "2Ø20"}])
    assert (found.status, found.governing_section) == ("fail", "right: case 1")


@pytest.mark.parametrize(
    "sections", [None, [LEFT], [LEFT, RIGHT | {"bar": ""}], [LEFT, RIGHT | {"role": "lap"}]]
)
def test_a_hogging_moment_with_no_bars_for_it_cannot_pass(sections):
    assert result(FIXED, BEAM, sections).status == "incomplete"


def test_round_off_at_a_pinned_end_adds_no_section():
    rows = [(name, x, 0, 50, m) for name in ("ULS1", "SLS") for x, m in ((0, -0.02), (3, 120))]
    assert result(rows, BEAM).status == "pass"


def test_a_column_is_checked_for_each_pair_that_could_govern():
    # The pair that fails has neither the greatest moment nor the greatest compression.
    rows = [("ULS1", 0, -1500, 20, 300), ("ULS2", 0, -3000, 20, 50), ("SLS", 0, -900, 10, 20)]
    assert result(rows, COLUMN).status == "pass"
    assert result([*rows, ("ULS3", 0, 600, 20, -280)], COLUMN).status == "fail"


def test_a_reading_of_a_section_holds_for_each_of_its_cases():
    rows = [("ULS1", 0, -1500, 20, 210), ("ULS2", 0, 0, 20, 200), ("SLS", 0, -900, 10, 20)]
    found = result(rows, COLUMN, readings=[SOUND[0] | {"section": "main", "mass_loss_pct": 22}])
    assert "At main: case 2: Design moment is 200" in found["flags"]


def test_no_pair_lies_outside_the_kept_ones():
    axial, moment = np.random.default_rng(1).uniform(0, 100, (2, 200)).round()
    kept = sorted(outer_pairs(axial, moment), key=axial.__getitem__)
    assert len(kept) < 15
    assert (moment <= np.interp(axial, axial[kept], moment[kept], -1, -1) + 1e-9).all()


def test_the_sides_of_an_envelope_are_paired_both_ways_and_the_sign_is_the_users():
    rows = [("ULS(max)", 0, 2000, 9, 150), ("ULS(min)", 0, 100, 9, 40)]
    table = made(export(rows, "midas"), [COLUMN], service="", compression="positive")
    assert sorted(actions(table, ["design_axial_kn", "design_moment_knm"]).values()) == [
        [-2000, 150],
        [-100, 150],
    ]


def test_a_reversing_or_minor_moment_needs_the_bars_of_its_face():
    text = export(FIXED).replace("0,0,0,120", "0,0,90,120")
    sections = set(made(text, [COLUMN | {"compression_bar_count": 2}]).frame.section)
    assert {"opposite face", "minor axis"} <= sections


def test_a_circle_takes_the_greatest_of_both_axes_from_an_envelope():
    text = "Frame,Load,M3 (kNm),M2 (kNm)\nB1,ULS(max),300,0\nB1,ULS(min),0,-400\n"
    circle = IDS | {"kind": "column", "diameter_mm": 600, "bar": "Ø25", "bar_count": 8}
    assert made(text, [circle], service="").frame["design_moment_knm"].max() == 500


def test_a_beam_of_unknown_strength_keeps_its_compression():
    rows = [("ULS1", 3, -4000, 9, 150), ("ULS2", 3, 0, 9, 140)]
    table = made(export(rows), [BEAM | {"fck_mpa": ""}], service="")
    assert table.frame["design_axial_kn"].min() == -4000


@pytest.mark.parametrize("header", ["N (kN)", "Fx (kN)", "Pu", "Vz (kN)", "전단력(kN)", "Mz (kNm)"])
def test_a_force_under_an_unknown_header_is_not_dropped(header):
    text = f"Frame,OutputCase,M3 (kN-m),{header}\nB1,ULS1,100,-2000\n"
    assert [problem.column for problem in made(text, [COLUMN], service="").problems] == [header]
    assert made(text, [COLUMN], service="", columns={header: ""}).problems == []


def test_earlier_cases_lose_their_forces():
    earlier = IDS | {"section": "main: case 7", "design_moment_knm": 999}
    frame = made(export(FIXED), [BEAM], [earlier]).frame.set_index("section")
    assert frame.loc["main: case 7", FORCE_COLUMNS].isna().all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"strength": ""}, "which of 'Dead', 'ULS1', 'ULS2', 'SLS'.*--strength"),
        ({"compression": ""}, "which sign.*--compression negative"),
        ({"strength": "ULS1,ULS3"}, "no combination is named 'ULS3'"),
        ({"strength": "*"}, "both strength and service"),
        ({"values": {"structure": "B"}}, "schedule lacks 1"),
    ],
)
def test_nothing_is_guessed(options, cause):
    with pytest.raises(InputError, match=cause):
        made(export([*FIXED, ("ULS1", 1, -5, 0, 0)]), [BEAM], **options).raise_problems()


def test_the_command_line(tmp_path, capsys):
    (tmp_path / "m.csv").write_text(f"{','.join(BEAM)}\n{','.join(map(str, BEAM.values()))}\n", "utf-8")
    (tmp_path / "f.csv").write_text(export([("ULS1", 3, 0, 10, 600)]))
    main([str(tmp_path / "m.csv"), "--forces", str(tmp_path / "f.csv"), "--strength", "ULS1"])
    assert "1 fail" in capsys.readouterr().out


def test_an_export_by_a_macro(public_data):
    text = (public_data / "files" / "etabs-frame-forces.csv").read_text()
    units = {"P": "kip", "V2(i)": "kip", "V3(i)": "kip", "M3": "kip·ft"}
    table = made(text, [BEAM | {"member": "2"}], strength="Dead", service="", units=units)
    assert actions(table)["hogging: case 1"][0] == pytest.approx(8.1826651 * 1.3558179)
