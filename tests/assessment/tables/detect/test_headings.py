"""Two rows of headers, merged in a workbook and as that saves to CSV."""

import csv
import io

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.tables.write.marked_copy import marked_copy

# In these rows "<" is merged with the cell on its left, and "^" with the one above.
IDS, ROW = "structure,member,date,", "A,G1,2024-03-14,"


def cells_of(lines):
    rows = list(csv.reader(lines))
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell not in ("<", "^"):
                below = [*("".join(other[c : c + 1]) for other in rows[r + 1 :]), ""]
                down = next(n for n, mark in enumerate(below) if mark != "^")
                yield r, c, cell, down, next(n for n, mark in enumerate([*row[c + 1 :], ""]) if mark != "<")


def as_csv(lines):
    return "\n".join(
        ",".join("" if c in ("<", "^") else c for c in line.split(",")) for line in lines
    ).encode()


def as_xlsx(lines):
    book = openpyxl.Workbook()
    for r, c, cell, down, across in cells_of(lines):
        book.active.cell(r + 1, c + 1, cell or None)
        if down or across:
            book.active.merge_cells(None, r + 1, c + 1, r + 1 + down, c + 1 + across)
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_xls(lines):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for r, c, cell, down, across in cells_of(lines):
        sheet.write_merge(r, r + down, c, c + across, cell)
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_ods(lines):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    found = {(r, c): rest for r, c, *rest in cells_of(lines)}
    for r, row in enumerate(csv.reader(lines)):
        sheet.addElement(line := table.TableRow())
        for c in range(len(row)):
            cell, down, across = found.get((r, c), ("", 0, 0))
            line.addElement(
                written := table.TableCell(numberrowsspanned=down + 1, numbercolumnsspanned=across + 1)
            )
            written.addElement(text.P(text=cell))
    book.spreadsheet.addElement(sheet)
    book.write(file := io.BytesIO())
    return file.getvalue()


formats = pytest.mark.parametrize("saved", [as_csv, as_xlsx, as_xls, as_ods])
SURVEYS = {
    "ids span both rows": [IDS + "Crack,<,Cover", "^,^,^,width (mm),length (m),cm"],
    "Korean": ["구조물,부재,점검일,균열,<,피복두께(cm)", "^,^,^,폭(mm),길이(m),^"],
    "ids in the lower row": [",,,Crack,<,", IDS + "width (mm),length (m),Cover (cm)"],
    "a band over every column": ["Place and time,<,<,Crack (mm),<,Meter", IDS + "width,length,Cover (cm)"],
    "units in a third row": [IDS + "Crack,<,Cover", "^,^,^,width,length,^", "^,^,^,mm,m,cm"],
    "under a title": ["Crack survey,<,<,<,<,<", IDS + "Crack (mm),<,Cover (cm)", "^,^,^,width,depth,^"],
    "a title is no group": ["Corrosion,,,,,", IDS + "Crack width (mm),Photo,Cover (cm)"],
    "a title is no unit": ["[2026 survey],<,<,<,<,<", IDS + "Crack width (mm),Photo,Cover", ",,,,,cm"],
    "design beside measured": [IDS + "Crack width (mm),Cover (cm),<", "^,^,^,^,design,measured"],
    "design as the group": [IDS + "Crack,Design,Measured", "^,^,^,width (mm),Cover (cm),Cover (cm)"],
    "two languages": ["구조물,부재,점검일,균열폭(mm),사진,피복", IDS + "Crack width,Photo,Cover (cm)"],
}


@formats
@pytest.mark.parametrize("form", SURVEYS)
def test_grouped_headers_on_each_page(values, saved, form):
    heading = [line for line in SURVEYS[form] if not line.startswith(("Crack survey", "Corrosion", "["))]
    content = saved([*SURVEYS[form], ROW + "0.4,2,3.5", *heading, "A,G2,2024-03-14,0.1,1,5"])
    assert values(content, "member", "crack_width_mm", "cover_mm") == [("G1", 0.4, 35), ("G2", 0.1, 50)]


@formats
def test_a_schedule_with_groups(values, saved):
    lines = [
        "Structure,Member,<,Section (cm),<,Flange (m),<,Main bars,<,Stirrups,<,Moment (kN·m),<",
        "^,ID,Type,b,h,Width,Thickness,Size,Spacing (mm),Size,Spacing (mm),Service,Design",
        "A,G1,beam,40,60,1.2,0.15,D22,90,D10,200,80,120",
    ]
    expected = {
        "member": "G1", "kind": "beam", "width_mm": 400, "height_mm": 600, "flange_width_mm": 1200,
        "flange_thickness_mm": 150, "bar": "D22", "bar_spacing_mm": 90, "stirrup_bar": "D10",
        "stirrup_spacing_mm": 200, "service_moment_knm": 80, "design_moment_knm": 120,
    }  # fmt: skip
    assert values(saved(lines), *expected, layout=MEMBERS) == [tuple(expected.values())]


@formats
@pytest.mark.parametrize("ids", [(IDS, "^,^,^,"), (",,,", IDS)])
def test_depths_and_an_electrode_under_their_groups(values, saved, ids):
    lines = [
        ids[0] + "Potential,Chloride (% cement),<",
        ids[1] + "mV vs SCE,0-10 mm,10-30 mm",
        ROW + "-300,1.2,0.6",
    ]
    assert values(saved(lines), "half_cell_mv", "electrode", "chloride_depth_mm", "chloride_pct_cement") == [
        (-300, "sce", 5, 1.2), (None, "", 20, 0.6),
    ]  # fmt: skip


def test_only_a_merge_shows_how_far_a_group_runs(read, values):
    lines = [",,,Corrosion,<", IDS + "Mass loss (%),Crack width (mm)", ROW + "3,0.4"]
    assert values(as_xlsx(lines), "corrosion_crack_mm", "crack_width_mm") == [(0.4, None)]
    [problem] = read(as_csv(lines)).problems
    assert '--column "Corrosion Crack width (mm)=crack_width_mm"' in problem.cause
    columns = {"Corrosion Crack width (mm)": "crack_width_mm"}
    assert values(as_csv(lines), "corrosion_crack_mm", "crack_width_mm", columns=columns) == [(None, 0.4)]


def test_a_unit_is_not_handed_past_the_known_end_of_its_group(read):
    lines = [",,,Crack (mm),", IDS + "width,Cover", ROW + "0.4,4"]
    assert ["has no unit" in problem.cause for problem in read(as_csv(lines)).problems] == [True]


@formats
def test_unknown_groups_can_be_assigned(values, saved):
    content = saved([IDS + "Riss,<", "^,^,^,Breite (mm),Länge (m)", ROW + "0.4,2"])
    assert values(content, "crack_width_mm", columns={"Riss Breite (mm)": "crack_width_mm"}) == [0.4]


@pytest.mark.parametrize("row", ["A,N,,", "A,m,n/a,crack", "Bridge,G1,,cover"])
def test_a_first_row_of_words_is_data(values, row):
    assert values(f"structure,member,cover_mm,notes\n{row}", "member", layout=MEMBERS) == [row.split(",")[1]]


@formats
@pytest.mark.parametrize("form", SURVEYS)
def test_the_marked_copy_keeps_its_groups(read, values, saved, form):
    content = saved([*SURVEYS[form], ROW + "wide,2,3.5"])
    marked_copy(io.BytesIO(content), read(content).problems, copy := io.BytesIO(), INSPECTIONS)
    book = openpyxl.load_workbook(copy)
    cell = book.active.cell(len(SURVEYS[form]) + 1, 4)
    assert cell.fill.fgColor.rgb == "FFFFC7CE"
    cell.value = 0.4
    book.save(mended := io.BytesIO())
    assert values(mended.getvalue(), "crack_width_mm", "cover_mm") == [(0.4, 35)]
