"""Published examples and other programs' answers, each assessed as a whole member."""

import pandas as pd
import pytest

from assessment import assess
from tests.support.paths import ROOT

CASES = pd.read_csv(ROOT / "tests/reference/outside-cases.csv", index_col="case", dtype={"bar": str})
ABOUT_THE_CASE = [
    "group",
    "output",
    "expected",
    "tolerance_rel",
    "basis",
    "source",
    "remark",
    "release_0_3_0",
]
DAY = "2024-01-01"


@pytest.fixture(scope="module")
def results():
    members = CASES.drop(columns=ABOUT_THE_CASE).reset_index(names="member").assign(structure="S")
    readings = members[["structure", "member"]].assign(date=DAY, mass_loss_pct=0)
    return assess(members, readings, DAY).results.set_index("member")


@pytest.mark.parametrize("name", CASES.index)
def test_a_member_gives_the_outside_value(results, name):
    case = CASES.loc[name]
    assert results.loc[name, case.output] == pytest.approx(case.expected, rel=case.tolerance_rel)
