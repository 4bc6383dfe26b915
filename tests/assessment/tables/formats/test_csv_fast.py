"""The quick way through a CSV file gives what the csv module gives."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assessment.inputs.problems import InputError
from assessment.tables.formats import delimited

PIECES = [
    "a",
    "007",
    " ",
    " b",
    "NaN",
    "",
    ",",
    '"',
    "\n",
    "\r\n",
    "\r",
    "\ufeff",
    "\0",
    "균",
    "#",
    "\\",
    "\t",
]
CELLS = st.lists(st.sampled_from(PIECES), max_size=2).map("".join)
ROWS = st.lists(st.lists(CELLS, min_size=3, max_size=3), min_size=1, max_size=8)


@settings(max_examples=150)
@given(ROWS, st.sampled_from(["\n", "\r\n"]), st.sampled_from(["", *PIECES]), st.integers(0, 80))
def test_stretches_read_as_the_csv_module_reads_the_whole(rows, ending, slip, place):
    written = io.StringIO()
    csv.writer(written, lineterminator=ending).writerows(rows)
    text = written.getvalue()[:place] + slip + written.getvalue()[place:]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "_STRETCH", 30)
        patch.setattr(delimited, "_WORTH_PANDAS", 0)
        patch.setattr(delimited, "_separator", lambda sample: ",")
        lines = io.StringIO(text.replace("\r\r\n", "\n"), newline="")
        try:
            expected = list(csv.reader(lines, skipinitialspace=True, strict=True))
        except csv.Error:
            with pytest.raises(InputError, match="quot"):
                delimited.read_delimited(text)
            return
        sheet = delimited.read_delimited(text)
    width = max(map(len, expected))
    assert sheet.cells.tolist() == [row + [""] * (width - len(row)) for row in expected]
    assert [max(length, 1) for length in sheet.lengths] == [max(len(row), 1) for row in expected]


def test_a_fault_deep_in_a_large_file_names_its_row(read):
    rows = ['B,G1,2024-01-01,0.1,"a, b"'] * 60_000
    rows[50_000] = "B,G1,2024-01-01,0,1,a"
    table = read("structure,member,date,crack_width_mm,notes\n" + "\n".join(rows))
    assert [(problem.row, problem.cause[:23]) for problem in table.problems] == [
        (50_002, "6 cells under 5 headers")
    ]


def test_json_is_measured_before_it_is_parsed(read, monkeypatch):
    for module in ("limits", "formats.loading"):
        monkeypatch.setattr(f"assessment.tables.{module}.MAX_ROWS", 3)
    record = '{"structure": "{{{\\"[[[", "member": "1", "date": "2020-01-01"}'
    assert read(f"[{record}]").problems == []
    assert "limit of 3 rows" in read("[" + "{}," * 9 + " not JSON").problems[0].cause
