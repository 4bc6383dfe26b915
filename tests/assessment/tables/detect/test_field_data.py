import pytest

GIVEN = {"structure": "Lab", "member": "{sheet}", "date": "2020-01-01"}
PROFILE = ("chloride_depth_mm", "chloride_pct_cement", "cover_mm")


def test_a_grid_demands_what_it_does_not_state(read):
    causes = " ".join(problem.cause for problem in read(",A,B\n1,-200,-300\n2,-250,-350\n").problems)
    for flag in ("--electrode", "structure=", "member=", "date=", "half_cell_mv=", "grid="):
        assert flag in causes


def test_a_grid_that_states_everything(values):
    text = "Structure:,A\nMember: S1\nDate,2020-01-01\nmV vs SCE,0 m,0.5 m\n0 m,-200,\n1 m,-250,-350\n"
    assert values(text, "member", "grid_x_mm", "grid_y_mm", "half_cell_mv", "electrode") == [
        ("S1", 0, 0, -200, "sce"), ("S1", 0, 1000, -250, "sce"), ("S1", 500, 1000, -350, "sce"),
    ]  # fmt: skip


def test_a_table_of_numbers_is_no_grid(values):
    assert values("structure,member,date\n1,2,43831\n2,3,43832\n3,4,43833\n", "member") == ["2", "3", "4"]


def test_the_fhwa_slabs(read, public_data):
    data = (public_data / "half-cell-fhwa.xls").read_bytes()
    table = read(data, electrode="cse", units={"grid": "50 mm", "half_cell_mv": "mV"}, values=GIVEN)
    assert (table.problems, len(table), table.frame.member.nunique()) == ([], 8 * 29 * 9, 8)
    assert (table.frame.grid_x_mm.max(), table.frame.grid_y_mm.max()) == (18 * 50, 58 * 50)


@pytest.mark.parametrize(
    ("header", "options"), [("Potential (V vs SCE)", {}), ("half_cell_v", {"electrode": "calomel"})]
)
def test_the_electrode_of_a_column(values, header, options):
    text = f"structure,member,date,{header}\nA,1,2020-01-01,-0.35\nA,2,2020-01-01,\n"
    assert values(text, "half_cell_mv", "electrode", **options) == [(-350, "sce"), (None, "")]


@pytest.mark.parametrize(
    "headers",
    ["Cl 0-10 mm (% cement),Cl 1-3 cm (% cement)", "chloride_pct_cement_5mm,chloride_20mm_pct_cement"],
)
def test_a_column_for_each_depth(values, headers):
    text = f"structure,member,date,cover_mm,{headers}\nA,1,2020-01-01,40,1.2,0.6\nA,1,2020-01-01,45,,0.3\n"
    assert values(text, *PROFILE) == [(5, 1.2, 40), (20, 0.6, None), (20, 0.3, 45)]
    assert values(text, "location") == ["", "", "Core 2"]


def test_a_cores_location_does_not_depend_on_other_members_rows(values):
    head = "structure,member,date,Cl 0-10 mm (% cement)\n"
    rows = "A,2,2020-01-01,1\nA,1,2020-01-01,1\nA,2,2020-01-01,2\nA,2,2020-01-01,3\n"
    assert values(head + rows, "location") == ["", "", "Core 2", "Core 3"]


def test_a_percentage_of_chloride_takes_no_other_unit(read):
    text = "structure,member,date,Cl 0-10 mm (%)\nA,1,2020-01-01,1.2\n"
    assert "chloride_pct_cement" in read(text).problems[0].cause
    assert read(text, columns={"Cl (%)": "chloride_pct_concrete"}).frame["chloride_pct_concrete"][0] == 1.2


def test_an_assumed_electrode_is_said(read):
    text = "structure,member,date,half_cell_mv,electrode\nA,1,2020-01-01,-300,sce\nA,1,2020-01-01,-300,\n"
    assert [(w.row, "copper sulphate is assumed" in w.cause) for w in read(text).warnings] == [(3, True)]
    assert read(text, electrode="cse").warnings == []


def test_a_row_for_each_depth(values):
    text = "structure,member,date,Sample depth (cm),Chloride (% by mass of binder)\nA,1,2020-01-01,2,0.6\n"
    assert values(text, *PROFILE) == [(20, 0.6, None)]


@pytest.mark.parametrize(
    ("title", "header", "options"),
    [
        ("Potentials vs SCE", "half_cell_mv", {}),
        ("Electrode: calomel", "half_cell_mv", {"electrode": "cse"}),
        ("Limit -350 mV CSE", "half_cell_mv", {"electrode": "sce"}),
        ("Limit -350 mV CSE", "E vs SCE (mV)", {"columns": {"E vs SCE (mV)": "half_cell_mv"}}),
    ],
)
def test_an_electrode_that_is_named_elsewhere(values, title, header, options):
    text = f"{title}\nstructure,member,date,{header}\nA,1,2020-01-01,-300\n"
    assert values(text, "half_cell_mv", "electrode", **options) == [(-300, "sce")]


def test_silver_chloride_needs_its_concentration(read, values):
    text = "structure,member,date,Potential (mV vs Ag/AgCl)\nA,1,2020-01-01,-300\n"
    assert "--electrode" in read(text).problems[0].cause
    assert values(text, "electrode", electrode="agcl-sat") == ["agcl-sat"]


def test_options_serve_only_where_a_grid_is_silent(values):
    options = {"electrode": "cse", "units": {"half_cell_mv": "mV"}, "values": GIVEN | {"member": "S1"}}
    text = "-mV vs SCE,0 m,1 m\n0 m,200,\n1 m,150,\n"
    assert values(text, "half_cell_mv", "electrode", **options) == [(-200, "sce"), (-150, "sce")]


@pytest.mark.parametrize(
    ("header", "cell", "name", "expected"),
    [("section", "left", "section", "left"), ("부재위치", "S2", "member", "G1 S2"),
     ("component", "railing", "component", "railing")],
)  # fmt: skip
def test_each_depth_of_a_core_keeps_its_place(values, header, cell, name, expected):
    head = f"structure,member,{header},date,Cl 0-10 mm (% cement),Cl 10-20 mm (% cement)\n"
    assert values(f"{head}A,G1,{cell},2020-01-01,1.2,0.8\n", name) == [expected] * 2


def test_a_second_cover_adds_no_crack(values):
    text = "structure,member,date,Crack width (mm),Crack type,Cover 1 (mm),Cover 2 (mm)\n"
    text += "A,1,2020-01-01,0.2,shear,30,35"
    assert values(text, "defect", "crack_width_mm", "cover_mm") == [("crack", 0.2, 30), ("", None, 35)]
