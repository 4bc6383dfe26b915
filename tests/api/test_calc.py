import pandas as pd
import pytest

from api.resources import calc
from tests.support.callers import Caller


@pytest.fixture
def api(person):
    return Caller(person("viewer"))


@pytest.fixture
def cases(reference):
    return pd.read_csv(reference / "han-lee.csv").to_dict("records")


def test_cases_as_json_or_a_file_match_the_reference(api, reference, cases):
    with (reference / "han-lee.csv").open("rb") as file:
        answers = [api.post("calc/han-lee/", {"file": file}, format="multipart")]
    answers += [api.post("calc/han-lee/", body) for body in (cases, {"cases": cases})]
    for answer in answers:
        bonds = [row["bond_mpa"] for row in answer.json()["results"]]
        assert bonds == pytest.approx([case["expected_bond_mpa"] for case in cases], rel=1e-4)
    assert len(api.post("calc/han-lee/", cases[0]).data["results"]) == 1


def test_a_bad_case_is_named_by_row_and_column(api, cases):
    (problem,) = api.post("calc/han-lee/", [cases[0], cases[1] | {"cover_mm": -3}]).data["problems"]
    assert (problem["row"], problem["column"]) == (2, "cover_mm")
    assert api.post("calc/nothing/", cases).status_code == 404


def test_size_and_time_are_bounded(api, cases, monkeypatch):
    assert api.post("calc/han-lee/", cases[:1] * (calc.MOST_CASES + 1)).status_code == 400
    assert api.post("calc/han-lee/", {"notes": "x" * calc.MOST_BYTES}).status_code == 413
    monkeypatch.setattr(calc, "MOST_SECONDS", -1)
    assert "send fewer" in api.post("calc/han-lee/", cases).data["detail"]


def test_the_index_leads_to_every_list(api):
    index = api.get("").json()
    assert index["role"] == "viewer"
    for name in ("structures", "members", "inspections", "imports", "runs", "results", "flags", "calc"):
        assert "results" in api.get(index[name]).json()
