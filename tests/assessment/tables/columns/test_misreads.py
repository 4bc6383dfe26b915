"""Columns whose loss or misreading would pass a failing member, and the advice that settles them."""

import re
import shlex

import pandas as pd
import pytest

import assessment
from assessment.commands.assess import main
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.tables import ReadOptions, check_frame
from tests.support.workbooks import Shown, as_csv, formats

IDS, HEAD, ROW = ["structure", "member"], "structure,member,date,", "A,G1,2024-03-14,"
BEAM = {
    "structure": "A", "member": "G1", "kind": "beam", "code": "ec2", "exposure": "XC3", "width_mm": 400,
    "height_mm": 600, "cover_mm": 40, "bar": "20", "bar_count": 4, "fck_mpa": 30, "fy_mpa": 500,
    "anchorage_mm": 900, "service_moment_knm": 100, "design_moment_knm": 250,
}  # fmt: skip


def schedule(header, cell):
    return as_csv([[*IDS, "design_moment_knm", header], ["A", "G1", 100, cell]])


def survey(header, cell):
    return as_csv([[*IDS, "date", "mass_loss_pct", header], ["A", "G1", "2024-03-14", 0, cell]])


def pasted(problem):
    """Each option of the advice, as a shell would pass it on."""
    options = re.findall(r'--(?:column|unit) "[^"]*"', problem.cause)
    assert not re.search(r"[\n$`\\!]", " ".join(options))
    return [tuple(shlex.split(option)[1].split("=")) for option in options]


@pytest.mark.parametrize(
    "header",
    ["Pu (kN)", "NEd (kN)", "N_Ed", "N,Ed [kN]", "Nu", "P (kN)", "P", "Axial", "축력", "축력(tonf)", "Pu (t)",
     "Normalkraft", "Pu_kips", "Max Pu",
     "Design strength Pu", "Required strength Pu (kN)", "Axial force, load case 2 (kN)", "N"],
)  # fmt: skip
def test_an_axial_force_is_refused_with_a_question_about_its_sign(read, values, header):
    [problem] = read(schedule(header, 600), MEMBERS).problems
    assert "is tension or compression positive?" in problem.cause
    assert values(schedule(header, 600), "member", layout=MEMBERS, columns={header: ""}) == ["G1"]


@pytest.mark.parametrize(
    "header",
    ["VEd", "M*", "V2", "M3", "M3 (kN-m)", "Mu- (kN·m)", "Mx (kNm/m)", "전단력", "Tu",
     "Fz", "Kraft (kN)",
     "Mass loss (%)", "Crack width (mm)"],
)  # fmt: skip
def test_other_actions_and_readings_in_a_schedule_are_refused(read, header):
    assert [problem.column for problem in read(schedule(header, 20), MEMBERS).problems] == [header]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Span (m)", 6), ("No.", 1), ("n", 4), ("Level", 2), ("φMn (kN·m)", 300),
     ("MRd (kNm)", 300), ("Pu (kN)", 0),
     ("Load case", 3), ("Shear links", "R10-200"), ("Weight (t)", 2), ("p (%)", 1.2), ("Drawing", "S-101"),
     ("Live load (kN/m)", 20), ("Volume (m3)", 2), ("Side cover (mm)", 40), ("fu (MPa)", 600), ("Grid", "1A"),
     ("Rev", 2), ("Last checked", "2024-03-14"), ("PS", "yes"), ("Fire (min)", 90),
     ("Qty", 2), ("Ix (mm4)", 9),
     ("Aggregate (mm)", 20), ("As (mm²)", 1256), ("Utilisation (%)", 80), ("WBS", 12), ("Mass", 12),
     ("Cover top (mm)", 30), ("Corrosion allowance (mm)", 1), ("N°", 120)],
)  # fmt: skip
def test_harmless_columns_of_a_schedule_only_warn(read, header, cell):
    found = read(schedule(header, cell), MEMBERS)
    assert (found.problems, [warning.column for warning in found.warnings]) == ([], [header])


@pytest.mark.parametrize(
    "header",
    ["Rissbreite (mm)", "Querschnittsverlust (%)", "Perte de section", "ひび割れ幅",
     "Width (mm)", "w [mm]", "Loss",
     "Crack width 2019 (mm)", "Cover loss (%)", "Remaining thickness (mm)", "Pit, level 2 (mm)", "Mu (kNm)"],
)  # fmt: skip
def test_what_may_be_a_reading_is_refused_with_no_guess_at_its_meaning(read, header):
    [problem] = read(survey(header, 12)).problems
    assert {meaning for _, meaning in pasted(problem)} <= {"QUANTITY", ""}


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Temperature (°C)", 12), ("RH (%)", 60), ("Photo", 12), ("Weather", "dry"), ("Chainage (m)", 120),
     ("Core diameter (mm)", 100), ("Crack type", "flexural"), ("Time", "10:30"),
     ("너비 (m)", 0.3), ("손상물량", 2),
     ("Unnamed: 16", 6.8), ("번 호", 1), ("Job", 4711), ("Ratio", 1), ("Repair cost", 100), ("bar_count", 4)],
)  # fmt: skip
def test_harmless_columns_of_inspections_are_not_refused(read, header, cell):
    assert read(survey(header, cell)).problems == []


@formats
@pytest.mark.parametrize(("layout", "unit"), [(MEMBERS, "kN"), (INSPECTIONS, "mm")])
@pytest.mark.parametrize("where", ["header", "units row", "cells", "format", "title"])
def test_a_unit_tells_wherever_it_stands(read, saved, layout, unit, where):
    head, row = [*IDS, "cover_mm"], ["A", "G1", 40]
    rows = {
        "header": [[*head, f"Wert [{unit}]"], [*row, 6]],
        "units row": [[*head, "Wert"], ["", "", "mm", unit], [*row, 6]],
        "cells": [[*head, "Wert"], [*row, f"6 {unit}"]],
        "format": [[*head, "Wert"], [*row, Shown(6, f'0" {unit}"', f"6 {unit}")]],
        "title": [[f"All values in {unit}"], [*head, "Wert"], [*row, 6]],
    }
    found = read(saved(rows[where]), layout, values={"date": "2024-03-14"})
    assert [problem.column[:4] for problem in found.problems] == ["Wert"]


@pytest.mark.parametrize(("header", "cell"), [("Spall area (m2)", 2), ("Spalling", "yes"), ("철근노출", "O")])
def test_a_column_for_one_kind_of_defect_is_not_dropped(read, header, cell):
    assert [problem.column for problem in read(survey(header, cell)).problems] == [header]
    assert read(survey(header, "no")).problems == []


def test_a_force_with_its_sense_in_the_cell(read):
    assert "axial force" in read(schedule("Pu", "600 C"), MEMBERS).problems[0].cause


def test_compression_that_is_listed_as_positive(read, values):
    text = "structure,member,Pu (kN)\nA,1,6000\nA,2,-50\nA,3,20 kN"
    column, unit, _ = pasted(read(text, MEMBERS).problems[0])
    options = {"layout": MEMBERS, "columns": dict([column])}
    assert values(text, "design_axial_kn", **options) == [6000, -50, 20]
    assert values(text, "design_axial_kn", units=dict([unit]), **options) == [-6000, 50, -20]


@pytest.mark.parametrize(("unit", "knm"), [("t.m", 9.80665), ("ton·m", 9.80665), ("kg-cm", 9.80665e-5)])
def test_a_moment_in_tonne_metres(values, unit, knm):
    found = values(f"structure,member,Mu ({unit})\nA,1,35", "design_moment_knm", layout=MEMBERS)
    assert found == pytest.approx([35 * knm])


@pytest.mark.parametrize("header", ["Mu", "Mu (t/m)"])
def test_advice_guesses_no_unit(read, header):
    text = f"structure,member,{header}\nA,1,35"
    [problem] = read(text, MEMBERS).problems
    assert read(text, MEMBERS, units=dict(pasted(problem))).problems


@pytest.mark.parametrize("header", ["Riss\n(mm)", 'Riss "w" $x `y` (mm)', "Riss (n=3)! (mm)", "-Riss\\ (mm)"])
def test_advice_pastes_as_one_line(read, values, header):
    [problem] = read(survey(header, 0.4)).problems
    [key] = {key for key, _ in pasted(problem)}
    assert "\n" not in str(problem)
    assert values(survey(header, 0.4), "crack_width_mm", columns={key: "crack_width_mm"}) == [0.4]


def test_an_option_is_for_the_header_that_it_spells(values):
    text = "structure,member,D (mm),d (mm)\nA,1,600,540"
    found = values(text, "height_mm", "effective_depth_mm", layout=MEMBERS, columns={"D (mm)": "height_mm"})
    assert found == [(600, 540)]


@pytest.mark.parametrize(
    "form",
    ["Cover {} (mm)", "cover_mm_{}", "cover_{}_mm", "Cover (mm) #{}", "피복두께{}(㎜)", "Cover ({}) [mm]"],
)
def test_repeated_readings_get_a_row_each(read, form):
    headers = ",".join(form.format(number) for number in (1, 2, 3))
    found = read(f"{HEAD}section,mass_loss_pct,{headers}\n{ROW}mid,2,41,18,39\n{ROW}end,3,,25,")
    assert (found.problems, found.rows.tolist()) == ([], [2, 2, 2, 3])
    assert found.frame[["section", "cover_mm", "mass_loss_pct"]].fillna(0).to_numpy().tolist() == [
        ["mid", 41, 2], ["mid", 18, 0], ["mid", 39, 0], ["end", 25, 3],
    ]  # fmt: skip


def test_each_repeat_has_its_own_unit_and_its_own_problems(read):
    found = read(f"{HEAD}Cover 1 (mm),Cover 2 (cm)\n{ROW}41,1.8\n{ROW}41,x")
    assert found.frame.cover_mm.tolist()[:3] == [41, 18, 41]
    assert [(problem.row, problem.column) for problem in found.problems] == [(3, "Cover 2 (cm)")]


def test_repeats_in_a_frame_count_a_defect_once():
    row = {"structure": "A", "member": "1", "date": "2024-03-14", "defect": "spall"}
    frame = check_frame(pd.DataFrame([row | {"cover_1_mm": 41.0, "cover_2_mm": 18.0}]), INSPECTIONS).frame
    assert (frame.cover_mm.tolist(), frame.defect.tolist()) == ([41, 18], ["spall", ""])


def test_two_plain_headers_are_both_read_once_that_is_asked(read, values):
    text = f"{HEAD}Cover (mm),Cover (mm)\n{ROW}41,18"
    both, _ = pasted(read(text).problems[0])
    assert values(text, "cover_mm", columns=dict([both])) == [41, 18]


@pytest.mark.parametrize(
    ("header", "cell", "loss"), [("Diameter loss (%)", 10, 19), ("Remaining area (%)", 70, 30)]
)
def test_other_ways_to_state_a_loss(read, values, header, cell, loss):
    assert values(survey(header, cell), "mass_loss_pct") == [0, loss]
    assert values(survey(header, cell), "mass_loss_pct", columns={header: "mass_loss_pct"}) == [0, loss]
    assert read(survey(header, f"<{cell}")).problems


@formats
def test_two_readings_in_a_cell_are_no_decimal(read, saved):
    head, row = [*IDS, "date", "crack_width_mm", "cover_mm"], ["A", "G1", "2024-03-14"]
    [problem] = read(saved([head, [*row, 0.15, "42,18"]])).problems
    assert (problem.column, "two readings" in problem.cause) == ("cover_mm", True)
    assert ["may be two" in w.cause for w in read(saved([head, [*row, 1, "42,18"]])).warnings] == [True]
    found = read(saved([head, [*row, "0,15", "42,18"]]))
    assert (found.problems, found.warnings) == ([], [])


def test_a_storey_is_no_depth_of_a_section(read, values):
    text = "structure,member,kind,B (mm),D (mm),Height (m)\nA,C1,column,400,400,3.2"
    assert [problem.column for problem in read(text, MEMBERS).problems] == ["D (mm)", "Height (m)"]
    columns = {"D (mm)": "height_mm", "Height (m)": ""}
    assert values(text, "height_mm", layout=MEMBERS, columns=columns) == [400]
    columns = {"D (mm)": "effective_depth_mm", "Height (m)": "height_mm"}
    assert "far too small" in read(text, MEMBERS, columns=columns).problems[0].cause
    [warning] = read("structure,member,kind,b_mm,Height (mm)\nA,C1,column,400,3200", MEMBERS).warnings
    assert "storey" in warning.cause


def test_a_hogging_moment_is_asked_for_as_a_magnitude(read):
    assert "give its magnitude" in read("structure,member,Mu (kN-m)\nA,1,-250", MEMBERS).problems[0].cause


def test_the_library_returns_the_warnings_that_the_command_prints(tmp_path, capsys):
    members, inspections = tmp_path / "members.csv", tmp_path / "inspections.csv"
    pd.DataFrame([BEAM | {"Drawing": "S-1"}]).to_csv(members, index=False)
    inspections.write_text(f"{HEAD}Mass loss (%),Remaining area (%),Half cell (mV vs CSE)\n{ROW}0,70,410")
    found = assessment.assess(members, inspections, as_of="2024-03-14")
    main([str(members), str(inspections), "--as-of", "2024-03-14"])
    assert [f"warning: {warning}" for warning in found.warnings] == capsys.readouterr().err.splitlines()
    assert (len(found.warnings), found.results.status.tolist()) == (3, ["fail"])
    options = ReadOptions(columns={"Drawing": ""})
    assert len(assessment.assess(members, inspections, "2024-03-14", options=options).warnings) == 2


def test_dated_readings_in_a_schedule_must_be_read_as_inspections_too(tmp_path):
    both = tmp_path / "both.csv"
    pd.DataFrame([BEAM | {"date": "2024-03-14", "mass_loss_pct": 30}]).to_csv(both, index=False)
    assert assessment.assess(both, both, "2024-03-14").results.status.tolist() == ["fail"]
    sound = [{"structure": "A", "member": "G1", "date": "2024-03-14", "mass_loss_pct": 0}]
    with pytest.raises(assessment.InputError, match="may be a reading"):
        assessment.assess(both, sound, "2024-03-14")
