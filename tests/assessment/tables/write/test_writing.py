import io

import openpyxl
import pandas as pd
import pytest

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.problems import InputError
from assessment.tables import check_frame, field_workbook, marked_copy, read_table, write_table
from assessment.tables.write import export

TEXTS = [
    "007",
    "-",
    "n/a",
    "=1+1",
    "'=1",
    "'a",
    "+82",
    "-5",
    "@x",
    'a,"b"\nc',
    "1e5",
    "교량",
    "<r>&</r>",
    "_x0041_",
    "Holdfast problems",
]
FRAME = check_frame(
    {"structure": TEXTS, "member": TEXTS, "date": "2020-03-04", "notes": TEXTS, "crack_width_mm": 0.1 + 0.2},
    INSPECTIONS,
).frame


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("rows", [0, len(FRAME)])
def test_an_export_reads_back_unchanged(tmp_path, monkeypatch, suffix, rows):
    monkeypatch.setattr(export, "SHEET_ROWS", 6)
    frame = FRAME[:rows]
    write_table(iter([frame[:3], frame[3:]]), path := tmp_path / f"out.{suffix}")
    pd.testing.assert_frame_equal(read_table(path, INSPECTIONS).frame, frame, check_exact=True)


def test_text_is_never_a_formula():
    write_table(FRAME, file := io.BytesIO(), "xlsx")
    assert {cell.data_type for cell in openpyxl.load_workbook(file).active["A"]} == {"s"}
    write_table(FRAME[["notes"]][3:9], file := io.BytesIO(), "csv")
    assert file.getvalue().decode().split()[1:] == ["'=1+1", "''=1", "'a", "'+82", "-5", "'@x"]


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (path := tmp_path / "out.csv").write_text("old")
    with pytest.raises(KeyError):
        write_table([FRAME, pd.DataFrame({"other": [1]})], path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
    for name in ("out.doc", "missing/out.csv"):
        with pytest.raises(InputError):
            write_table(FRAME, tmp_path / name)


def filled_in(file, **cells):
    book = openpyxl.load_workbook(file)
    for address, value in cells.items():
        book.active[address] = value
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_a_marked_copy_can_be_mended_and_sent_again(read, values):
    data = b"Survey\nstructure,member,date,cover_mm\nA,007,2020-01-01,40\n=A,2,2020-01-01,-4\n"
    marked_copy(io.BytesIO(data), read(data).problems, file := io.BytesIO(), INSPECTIONS)
    sheet = openpyxl.load_workbook(file).active
    assert (sheet["E3"].value, sheet["E4"].value[:26]) == (None, "cover_mm: -4 mm is outside")
    assert values(filled_in(file, D4=4), "structure", "member", "cover_mm") == [
        ("A", "007", 40),
        ("=A", "2", 4),
    ]


@pytest.mark.parametrize("rows", [1, 30])
@pytest.mark.parametrize("stated", [False, True])
def test_a_marked_copy_reads_as_its_original_round_after_round(read, values, rows, stated):
    top, head, row = "", "structure,member,date,mass_loss_pct\n", "A,{},2020-01-01,{}\n"
    if stated:
        top, head, row = "Structure: A\nDate: 2020-01-01\n", "member,mass_loss_pct\n", "{},{}\n"
    body = row.format("first", 300) + row.format("G", "1.125") * rows + head + row.format("last", 0)
    data = (top + head + body).encode()
    for _ in range(2):
        problems = read(data).problems
        assert [problem.column for problem in problems] == ["mass_loss_pct"]
        marked_copy(io.BytesIO(data), problems, file := io.BytesIO(), INSPECTIONS)
        data = file.getvalue()
    assert openpyxl.load_workbook(file).active.max_column == head.count(",") + 2
    mended = filled_in(file, **{"B4" if stated else "D2": 30})
    assert values(mended, "mass_loss_pct") == [30, *[1.125] * rows, 0]


def test_the_field_workbook_reads_back(read, values):
    field_workbook(pd.DataFrame({"structure": "=A", "member": ["007", "G2"]}), file := io.BytesIO())
    assert len(openpyxl.load_workbook(file).active.data_validations.dataValidation) > 15
    data = filled_in(file, C2="2020-01-01", D2=3)
    assert values(data, "structure", "member", "mass_loss_pct") == [("=A", "007", 3)]
    assert all(column.quantity for column in read(data).columns)
    assert [(p.row, p.column) for p in read(filled_in(file, D3=3)).problems] == [(3, "Date")]
