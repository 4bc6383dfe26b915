import argparse
import datetime
import io
import json

import numpy as np
import pandas as pd
import pytest

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.inputs.quantity import Layout, number
from assessment.tables import ReadOptions, check_frame, check_readings, limits, read_table

HEAD = "structure,member,date,"
CLEAN = HEAD + "crack_width_mm\nPont Cézanne,007,2020-03-14,0.25\nPont Cézanne,G2,2020-03-15,1.5\n"
SAVED = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "mac lines": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "trailing separator": CLEAN.replace("\n", ",\r\n"),
    "title and gaps": "Survey, 2020\n\n" + CLEAN.replace("25\n", "25\n,,,\n\n"),
    "units row": CLEAN.replace("crack_width_mm", " Crack Width \n,,,(mm)"),
    "units in cells": CLEAN.replace("_mm", "").replace("0.25", "250 µm").replace("1.5", "0.15cm"),
    "repeated header": CLEAN.replace("25\n", f"25\n{HEAD}crack_width_mm\n"),
    "stated above": "Structure: Pont Cézanne\n"
    + CLEAN.replace("structure,", "").replace("Pont Cézanne,", ""),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_saved_another_way_reads_the_same(values, way):
    assert values(SAVED[way], "structure", "member", "date", "crack_width_mm") == [
        ("Pont Cézanne", "007", pd.Timestamp("2020-03-14"), 0.25),
        ("Pont Cézanne", "G2", pd.Timestamp("2020-03-15"), 1.5),
    ]


def test_the_reference_schedule(reference):
    table, expected = read_table(reference / "members.csv", MEMBERS), pd.read_csv(reference / "members.csv")
    assert list(table.frame) == MEMBERS.names
    assert table.frame.service_moment_knm.tolist() == expected.service_moment_knm.tolist()
    assert (table.rows[0], table.warnings, set(table.present)) == (2, [], set(expected))


def test_a_short_korean_file(values):
    text = "구조물,부재,점검일,균열폭(mm),피복두께 (㎝)\n한강교,G1,2020년 3월 14일,0.3,4\n"
    assert values(text.encode("cp949"), "structure", "crack_width_mm", "cover_mm") == [("한강교", 0.3, 40)]


def test_us_units(values):
    text = "structure,member,cover_in,fck_psi,fy [ksi],Service moment (kip-ft),Rebar\nA,1,2,4000,60,100,No. 7"
    [row] = values(text, "cover_mm", "fck_mpa", "fy_mpa", "service_moment_knm", "bar", layout=MEMBERS)
    assert row[:4] == pytest.approx((50.8, 27.579, 413.685, 135.582), rel=1e-5)
    assert row[4] == "#7"


@pytest.mark.parametrize(
    ("text", "flag", "options", "value"),
    [
        (HEAD + "cover\nA,1,2020-01-01,4", "--unit", {"units": {"cover": "cm"}}, 40),
        (HEAD + "cover (yd)\nA,1,2020-01-01,4", "--unit", {"units": {"cover (yd)": "in"}}, 101.6),
        (HEAD + "cover_mm\nA,1,03/04/2020,4", "--date-order", {"date_order": "dmy"}, 4),
        ("structure;member;date;cover_m\nA;1;2020-01-01;1.234", "--decimal", None, None),
        (HEAD + 'cover_mm\nA,1,2020-01-01,"1,234"', "--decimal", {"decimal": ","}, 1.234),
        (HEAD + "covre_cm\nA,1,2020-01-01,4", "--column", {"columns": {"covre_cm": "cover_mm"}}, 40),
        (HEAD + "cover_mm,cover_in\nA,1,2020-01-01,4,2", "--column", {"columns": {"cover_mm": ""}}, 50.8),
        (HEAD + "chloride (%),cover_mm\nA,1,2020-01-01,1,4", "chloride_pct_cement", None, None),
        ("structure,member,cover_mm\nA,1,4", "--value", {"values": {"date": "2020-01-01"}}, 4),
        (
            (HEAD + "cover_mm\nМостик,1,2020-01-01,4").encode("cp1251"),
            "--encoding",
            {"encoding": "cp1251"},
            4,
        ),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(read, values, text, flag, options, value):
    [problem] = read(text).problems
    assert flag in problem.cause
    assert options is None or values(text, "cover_mm", **options) == [value]


def test_a_unit_by_quantity_does_not_overrule_a_header(values):
    assert values(HEAD + "cover_in\nA,1,2020-01-01,2", "cover_mm", units={"cover_mm": "mm"}) == [50.8]


def test_every_problem_is_listed_with_its_place():
    text = (
        "structure,member,Cover (mm),height_mm,fck_mpa,bar\n"
        "A,1,-5,500,4000,D22\n\nA,2,300,300,1e999,D23\nA,1,40,500,#DIV/0!,\nA,,40,500,30,\n"
    )
    with pytest.raises(InputError) as refusal:
        read_table(io.BytesIO(text.encode()), MEMBERS, name="m.csv")
    assert {(p.row, p.column) for p in refusal.value.problems} == {
        (2, "Cover (mm)"), (2, "fck_mpa"), (4, "Cover (mm)"), (4, "fck_mpa"), (4, "bar"),
        (5, "member"), (5, "fck_mpa"), (6, "member"),
    }  # fmt: skip
    assert "m.csv, row 2, column fck_mpa: 4000 MPa is outside" in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        ("[1, 2]", "object"),
        ('[{"structure": ', "JSON"),
        (CLEAN.replace("0.25", "0,25"), "5 cells under 4 headers"),
        (CLEAN.replace("007", '"007'), "never closed"),
        (CLEAN.replace("007", "0\x1b7"), "control character"),
        (CLEAN.replace("2020", "2999"), "future"),
        ("structure,member,bar,fck_mpa\nA,1,D22,30", "a table of members"),
        ("," * 30_000, "limit of 1,000 columns"),
    ],
)
def test_unreadable_files(read, content, cause):
    assert cause in read(content).problems[0].cause


def test_the_row_limit(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    assert read(CLEAN).problems == []
    assert "limit of 2 rows" in read(CLEAN + "A,1,2020-01-01,1\n").problems[0].cause


def test_an_oversized_file_is_not_opened(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 400 MB"):
        read_table(tmp_path / "big.csv", MEMBERS)


def test_what_is_assumed_or_dropped_is_warned_about(read):
    table = read(
        HEAD + "crack_width_mm,spacing_mm\nA,1,2020-01-01,<0.1,3\n,2,2020-01-01,n/a,\n,3,2020-01-01,1,"
    )
    assert (table.problems, table.frame.structure.tolist()) == ([], ["A"] * 3)
    assert table.source["spacing_mm"].tolist() == ["3", "", ""]
    text = " ".join(map(str, table.warnings))
    assert all(words in text for words in ("measurement", "safe side", "as blank", "row above"))


def test_a_model_lets_any_other_column_pass(read):
    table = read("span_mm,spann_mm,id\n1,2,007", Layout("model", (number("span_mm", "Span", "mm", 0, 9),)))
    assert (table.problems, table.source.iloc[0].tolist()) == ([], ["1", "2", "007"])


@pytest.mark.parametrize("shape", [pd.DataFrame, dict, lambda data: pd.DataFrame(data).to_dict("records")])
def test_data_in_memory(shape):
    data = {
        "structure": "A",
        "member": [101, 102],
        "cover_cm": np.array([4, np.nan]),
        "top_bar": [True, None],
    }
    frame = check_frame(shape(data), MEMBERS).frame
    assert frame[["member", "top_bar"]].to_numpy().tolist() == [["101", "yes"], ["102", ""]]
    np.testing.assert_array_equal(frame.cover_mm, [40, np.nan])


@pytest.mark.parametrize("value", [np.inf, True, [1], {"a": 1}, 10**400, "1\0"])
def test_values_that_are_no_number(value):
    records = [{"structure": "A", "member": "1", "bar_count": 1}, {"structure": "A", "member": "2"}]
    records[1]["bar_count"] = value
    assert [(p.row, p.column) for p in check_frame(records, MEMBERS, strict=False).problems] == [
        (2, "bar_count")
    ]


def test_today_is_the_callers():
    record = [{"structure": "A", "member": "1", "date": "2020-01-02"}]
    assert len(check_frame(record, INSPECTIONS, today=datetime.date(2020, 1, 2))) == 1
    with pytest.raises(InputError, match="future"):
        check_frame(record, INSPECTIONS, today=datetime.date(2020, 1, 1))


def test_readings_against_the_schedule(read):
    members = {
        "structure": "Bridge",
        "member": ["G1", "S7"],
        "bar": "D16",
        "height_mm": 200,
        "year_built": 1990,
    }
    table = read(
        HEAD + "residual_diameter_mm,cover_mm\nBridge,G1,2020-01-01,16.5,40\nBridge,s-7,2020-01-01,,4\n"
        "Brigde,G1,2020-01-01,,4\nBridge,G1,1989-01-01,25,190\n"
    )
    problems = check_readings(table, check_frame(members, MEMBERS).frame)
    assert [(p.row, p.column) for p in problems] == [
        (3, "member"), (4, "structure"), (5, "residual_diameter_mm"), (5, "cover_mm"), (5, "date"),
    ]  # fmt: skip
    assert "did you mean 'S7'" in problems[0].cause and "did you mean 'Bridge'" in problems[1].cause
    assert len(check_readings(table, check_frame([], MEMBERS).frame)) == 4


def test_options_from_arguments_and_json():
    parser = argparse.ArgumentParser()
    ReadOptions.add_arguments(parser)
    options = ReadOptions.from_arguments(
        parser.parse_args(["--column", "x=", "--unit", "c=in", "--decimal", ","])
    )
    assert options == ReadOptions(decimal=",", columns={"x": ""}, units={"c": "in"})
    assert ReadOptions.from_json(json.loads(json.dumps(options.to_json()))) == options
    for bad in ({"units": ["in"]}, {"colour": "red"}, {"decimal": ";"}):
        with pytest.raises(InputError):
            ReadOptions.from_json(bad)
