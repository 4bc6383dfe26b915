"""Schedules and readings as drawings and site sheets write them."""

import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.tables import ReadOptions, check_frame, read_table

IDS = {"structure": "A", "member": "B1"}
VISIT = IDS | {"date": "2026-03-14"}
seeded = settings(derandomize=True, max_examples=25, deadline=None, database=None)


def member(**cells):
    row = check_frame([IDS | cells], MEMBERS).frame.iloc[0].drop(list(IDS))
    return row[row.notna() & (row != "")].to_dict()


@pytest.mark.parametrize(
    ("column", "cell", "expected"),
    [
        ("bar", "4-D22", {"bar": "D22", "bar_count": 4}),
        ("bar", "4#8", {"bar": "#8", "bar_count": 4}),
        ("bar", "3φ20 + 2φ16", {"bar": "3Ø20+2Ø16"}),
        ("bar", "4D25/2D25", {"bar": "4D25 / 2D25"}),
        ("bar", "HD13@200", {"bar": "D13", "bar_spacing_mm": 200}),
        ("bar", "T12-150 c/c", {"bar": "12", "bar_spacing_mm": 150}),
        ("bar", '#5 @ 7½" o.c.', {"bar": "#5", "bar_spacing_mm": 190.5}),
        ("bar", "4 nos 20mm", {"bar": "20", "bar_count": 4}),
        ("bar", "4HA20", {"bar": "20", "bar_count": 4}),
        ("bar", "4N20", {"bar": "20", "bar_count": 4}),
        ("bar", "#10@8", {"bar": "#10", "bar_spacing_mm": 203.2}),
        ("Stirrup", "#4 @ 1'-6\" o.c.", {"stirrup_bar": "#4", "stirrup_spacing_mm": 457.2}),
        ("fy", "Fe250", {"fy_mpa": 250, "bar_surface": "plain"}),
        ("fy", "S220", {"fy_mpa": 220, "bar_surface": "plain"}),
        ("design_axial (-kN)", "1200", {"design_axial_kn": -1200}),
        ("design_axial (−kN)", "-200", {"design_axial_kn": 200}),
        ("Stirrup", "Ø8/200", {"stirrup_bar": "8", "stirrup_spacing_mm": 200}),
        ("Stirrup", "Ø8 c/20 cm", {"stirrup_bar": "8", "stirrup_spacing_mm": 200}),
        ("Stirrup", "#4@12", {"stirrup_bar": "#4", "stirrup_spacing_mm": 304.8}),
        ("Stirrup", "3-D10@150", {"stirrup_bar": "D10", "stirrup_spacing_mm": 150, "stirrup_legs": 3}),
        ("Stirrup", "R10-200 (6 legs)", {"stirrup_bar": "10", "stirrup_spacing_mm": 200, "stirrup_legs": 6}),
        ("Section (cm)", "40 × 60", {"width_mm": 400, "height_mm": 600}),
        ("Section（mm）", "400x600", {"width_mm": 400, "height_mm": 600}),
        ("b x h", '12"x24"', {"width_mm": 304.8, "height_mm": 609.6}),
        ("width_mm", "400x600", {"width_mm": 400, "height_mm": 600}),
        ("Size (mm)", "Ø1200", {"diameter_mm": 1200}),
        ("fck", "C30/37", {"fck_mpa": 30}),
        ("Concrete", "LC25/28", {"fck_mpa": 25, "concrete": "lightweight"}),
        ("Concrete", "4,000 psi", {"fck_mpa": 27.579}),
        ("Concrete grade", "C 25/30", {"fck_mpa": 25}),
        ("fy", "SD400", {"fy_mpa": 400}),
        ("fy", "SD40", {"fy_mpa": 392.266}),
        ("fy", "SR240", {"fy_mpa": 240, "bar_surface": "plain"}),
        ("Steel", "B500B", {"fy_mpa": 500}),
        ("fy", "ASTM A615 Gr. 60", {"fy_mpa": 413.685}),
        ("fyt", "Grade 420", {"stirrup_fy_mpa": 420}),
        ("Anchorage length", "2'-6\"", {"anchorage_mm": 762}),
        ("anchorage_mm", "2′ 6 1/2″", {"anchorage_mm": 774.7}),
        ("Mu", "20 t·m", {"design_moment_knm": 196.133}),
        ("exposure", "XC4, XD3, XF4", {"exposure": "XD3"}),
        ("exposure", "XC2/XC3", {"exposure": "XC2"}),
        ("exposure", "XS1+XS2+XD3", {"exposure": "XS1"}),
    ],
)
def test_each_notation(column, cell, expected):
    found = member(**{column: cell})
    assert {name: v if isinstance(v, str) else round(v, 3) for name, v in found.items()} == expected


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"fck": "B25"}, "cube strength in some"),
        ({"Concrete": "C30"}, "cube strength in some"),
        ({"fck": "C30/73"}, "not a number"),
        ({"Stirrup": "Ø8/20"}, "write its unit"),
        ({"Stirrup": "D10@100/200"}, "two spacings"),
        ({"Stirrup": "12-R10-200"}, "legs or stirrups"),
        ({"Stirrup": "No. 10 @ 150"}, "9.5 mm or of 32 mm"),
        ({"bar": "4 8"}, "unknown bar"),
        ({"kind": "column", "bar": "8-D22"}, "all a column's faces"),
        ({"kind": "column", "bar": "4Ø25+4Ø20"}, "all a column's faces"),
        ({"Section": "40x60"}, "has no unit"),
        ({"Section (mm)": "400x6"}, "not possible"),
        ({"anchorage_mm": "2'-14\""}, "not a number"),
        ({"exposure": "XS2, XD3"}, "faster corrosion"),
        ({"bar": "4-D22", "bar_count": 5}, "but the row has 5"),
        ({"bar": "4D25 / 2D25", "bar_layers": 3}, "gives 2 for bar_layers, but the row has 3"),
        ({"bar": "4D25 / 2D25", "bar_layers": 1}, "but the row has 1"),
        ({"Stirrup": "D10@200", "stirrup_spacing_mm": 150}, "but the row has 150 mm"),
        ({"Section (mm)": "400x600", "height_mm": 500}, "but the row has 500 mm"),
        ({"Concrete": "C30/37", "fck_mpa": 37}, "but the row has 37 MPa"),
    ],
)
def test_what_is_ambiguous_or_disagrees_is_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        member(**cells)


@seeded
@given(
    st.integers(2, 12),
    st.sampled_from(["D13", "D22", "#5", "#8"]),
    st.sampled_from(["", "-", " - ", "x", " "]),
    st.integers(60, 450),
    st.sampled_from(["@", " @ ", "/", "-", " at "]),
    st.sampled_from(["", "mm", " mm c/c"]),
)
def test_bars_read_as_their_parts(count, size, joint, spacing, mark, ending):
    found = member(bar=f"{count}{joint}{size}", stirrup_bar=f"{size}{mark}{spacing}{ending}")
    assert found == {"bar": size, "bar_count": count, "stirrup_bar": size, "stirrup_spacing_mm": spacing}


@seeded
@given(
    st.integers(5, 60), st.integers(5, 60), st.sampled_from(["x", " X ", "×", "*"]),
    st.sampled_from([("cm", 10), ('"', 25.4)]), st.integers(0, 9), st.integers(0, 11),
)  # fmt: skip
def test_lengths_read_as_their_parts(width, height, sign, unit, feet, inches):
    found = member(Section=f"{width}{sign}{height}{unit[0]}", anchorage_mm=f"{feet}'-{inches}\"")
    lengths = width * unit[1], height * unit[1], (12 * feet + inches) * 25.4
    assert found == pytest.approx(dict(zip(("width_mm", "height_mm", "anchorage_mm"), lengths, strict=True)))


def test_the_table_says_what_each_became_and_clears_nothing(read):
    table = read("structure,member,Bar\nA,B1,4-D22\nA,B2,D25\n", MEMBERS)
    assert table.columns[-1].became == ("4-D22 → Bar D22, Bar count 4",)
    assert "bar_count" in table.present
    assert "bar_count" in table.blocks[0].unknown


@pytest.mark.parametrize(
    "cells", [{"compression_bar_count": 4}, {"bar_count": 4}, {"Section (mm)": "Ø600"}, {"kind": "beam"}]
)
def test_a_columns_count_is_read_once_its_faces_are_clear(cells):
    assert member(**{"kind": "column", "bar": "4-D22"} | cells)["bar_count"] == 4


@pytest.mark.parametrize("bar", ["4D25 / 2D25", "4D25+2D22"])
def test_layers_that_the_bars_do_not_contradict_are_kept(bar):
    assert member(bar=bar, bar_layers=2)["bar_layers"] == 2


def test_a_size_with_its_height_first_is_not_read_on_its_side(read):
    table = read("structure,member,Size (h x b)\nA,B1,300x600mm\n", MEMBERS, units={"Size (h x b)": "mm"})
    assert table.frame["height_mm"].isna().all()
    assert "ignored" in table.warnings[0].cause


def test_a_section_that_is_only_a_name_is_left_out():
    assert member(Section="S1", width_mm=300) == {"width_mm": 300}


@pytest.mark.parametrize(
    ("title", "cover"),
    [
        ("Cover survey (all dimensions in inches)", 38.1),
        ("(단위 : cm)", 15),
        ("Units: cm (in cm)", 15),
        ("Units: kN; in", 38.1),
    ],
)
def test_a_unit_in_the_title(values, title, cover):
    text = f'"{title}",,,,\nstructure,member,date,Cover,Crack width (mm)\nA,B1,2026-03-14,1.5,0.2\n'
    assert values(text, "cover_mm", "crack_width_mm") == [(cover, 0.2)]


@pytest.mark.parametrize(
    "title",
    [
        "Units: mm and m",
        "Survey in Unit A",
        "Cracks in mm",
        "All dimensions in mm; cover in inches",
        "Dimensions in mm except cover (in)",
        "Units: mm (cover: cm)",
    ],
)
def test_a_title_that_settles_no_unit(read, title):
    table = read(f"{title},,,\nstructure,member,date,Cover\nA,B1,2026-03-14,1.5\n")
    assert "has no unit" in table.problems[0].cause


@pytest.mark.parametrize("cell", ["35, 38, 41", "35; 38; 41", "35/38/41", "3.5, 3.8, 4.1 cm"])
def test_several_readings_in_a_cell(cell):
    frame = check_frame(
        [VISIT | {"cover_mm": cell, "defect": "spall", "mass_loss_pct": 2}], INSPECTIONS
    ).frame
    assert frame.cover_mm.tolist() == [35, 38, 41]
    assert (frame.defect.tolist(), frame.mass_loss_pct.count()) == (["spall", "", ""], 1)


def test_a_slice_is_at_its_middle_and_a_rate_is_a_current():
    cells = {"chloride_depth_mm": "10-20", "chloride_kg_m3": 1, "Corrosion rate (µm/year)": 23.2}
    row = check_frame([VISIT | cells], INSPECTIONS).frame.iloc[0]
    assert (row.chloride_depth_mm, row.corrosion_current_ua_cm2) == pytest.approx((15, 2))


def test_pairs_of_bars_are_added_only_at_one_face(values):
    text = "structure,member,n1,db1 (mm),n2,db2 (mm)\nA,B1,2,12,1,10\n"
    assert values(text, "bar", "bar_count", layout=MEMBERS) == [("12", 2)]
    both = {"db1 (mm)": "bar", "db2 (mm)": "bar"}
    assert values(text, "bar", layout=MEMBERS, columns=both) == ["2Ø12+1Ø10"]


def office_file(public_data, name, layout, **options):
    data = io.BytesIO((public_data / "files" / name).read_bytes())
    return read_table(data, layout, ReadOptions(**options)).frame.iloc[0]


def test_files_from_offices_need_only_what_they_lack(public_data):
    actions = {"Nx": "design_axial_kn", "Vz": "design_shear_kn", "My": "design_moment_knm"}
    row = office_file(
        public_data, "mento-beam-schedule.xlsx", MEMBERS, values={"structure": "A"}, columns=actions
    )
    found = row[["member", "width_mm", "bar", "stirrup_bar", "stirrup_spacing_mm"]].tolist()
    assert found == ["V101", 200, "2Ø12+1Ø10", "6", 200]
    row = office_file(
        public_data, "etabs-beam-design-data.csv", MEMBERS, values={"structure": "A"},
        columns={"Mu_min_kNm": ""}, units={"fck": "MPa", "fy": "MPa"},
    )  # fmt: skip
    assert row[["member", "design_moment_knm", "design_shear_kn"]].tolist() == ["82", 7.526, 13.088]
    row = office_file(
        public_data, "cuet-half-cell-resistivity.csv", INSPECTIONS, values=VISIT,
        units={"surface_resistivity": "kohm cm"},
    )  # fmt: skip
    assert row[["half_cell_mv", "resistivity_kohm_cm"]].tolist() == [-58, 46.3]
