import json

import openpyxl

from assessment.commands.calc import main

CASES = (
    "id;lot;clause;tested;bar_diameter_mm;Mass loss\n"
    "101;007;1.1;0,85;20;5,5 %\n"
    "102;12;1.10;;16,0;3 %\n"
)  # fmt: skip


def test_numbers_pass_through_as_numbers_and_ids_as_text(tmp_path):
    (cases := tmp_path / "cases.csv").write_text(CASES)
    for form in ("json", "xlsx", "csv"):
        assert main(["bar-capacity", str(cases), "--out", str(tmp_path / f"out.{form}")]) == 0
    expected = [["101", "007", "1.1", 0.85, 20, "5,5 %"], ["102", "12", "1.10", None, 16, "3 %"]]
    assert [list(row.values())[:6] for row in json.loads((tmp_path / "out.json").read_text())] == expected
    assert [list(row[:6]) for row in openpyxl.load_workbook(tmp_path / "out.xlsx").active.values][
        1:
    ] == expected
    assert '\n102,12,1.10,,"16,0",3 %,' in (tmp_path / "out.csv").read_text()
