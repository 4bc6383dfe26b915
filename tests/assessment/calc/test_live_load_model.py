import pandas as pd
import pytest

from assessment.commands.calc import main
from tests.support.callers import Caller

OUTPUTS = ["moment_max_knm", "moment_min_knm", "shear_max_kn"]


def run(folder, cases):
    (folder / "in.csv").write_text(cases)
    return main(["live-load", str(folder / "in.csv"), "--out", str(folder / "out.csv")])


def test_named_and_own_vehicles_keep_their_rows(tmp_path):
    cases = "vehicle,spans_m,axles_kn,spacings_m\nDB-24,20,,\n,20 25 20,35 145 145,4.3 4.3\n,20,100,\n"
    assert run(tmp_path, cases) == 0
    found = pd.read_csv(tmp_path / "out.csv")[OUTPUTS].to_numpy().ravel()
    assert found == pytest.approx([1666.6, 0, 371.52, 1027.49, -666.66, 294.18, 500, 0, 100], rel=1e-3)


def test_each_bad_row_is_named(tmp_path, capsys):
    cases = 'vehicle,spans_m,axles_kn,spacings_m\nSU9,20,,\nSU5,"20,5",,\n,20,10 20,\n,20,,\n,20,x,\n'
    assert run(tmp_path, cases) == 2
    errors = capsys.readouterr().err
    for row, column in enumerate(["vehicle", "spans_m", "spacings_m", "vehicle", "axles_kn"], 2):
        assert f"row {row}, column {column}" in errors


@pytest.mark.parametrize("header", ["spans", "spans_ft", "Spans (ft)"])
def test_spans_in_no_unit_or_another_are_not_taken_for_metres(tmp_path, header):
    assert run(tmp_path, f"vehicle,{header}\nSU5,60\n") == 2


def test_the_api_takes_spans_as_a_number_or_text(person):
    cases = [{"vehicle": "DB-24", "spans_m": spans} for spans in (20, "20")]
    results = Caller(person("viewer")).post("calc/live-load/", cases).json()["results"]
    assert [row["shear_max_kn"] for row in results] == pytest.approx([371.52] * 2)
