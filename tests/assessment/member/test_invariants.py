"""Seeded properties over every code, kind and bond model."""

import numpy as np
import pandas as pd
import pytest

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.member.gathering import gather
from assessment.member.results import CHECKS
from assessment.member.status import STATUSES
from assessment.member.verdict import assess_records
from assessment.sheet.build import calculation_sheet
from assessment.tables import check_frame
from tests.support.beam import calculator
from tests.support.varied import COUNT, DAY, varied_members


@pytest.fixture(scope="module")
def members():
    return check_frame(varied_members(), MEMBERS)


def records(members, loss):
    return gather(
        members,
        check_frame(members.frame[["structure", "member"]].assign(date=DAY, mass_loss_pct=loss), INSPECTIONS),
    )


@pytest.fixture(scope="module")
def ladder(members):
    return [assess_records(records(members, loss), DAY).results for loss in (0, 0.5, 2, 5, 9, 20, 60, 100)]


@pytest.mark.parametrize(
    "name",
    [
        "status",
        *(f"{check}_status" for check in CHECKS),
        "utilisation",
        "ld_required_mm",
        "crack_expected_mm",
        "crack_code_mm",
    ],
)
def test_more_corrosion_never_improves_a_result(ladder, name):
    values = np.array(
        [step[name].map(STATUSES.index) if "status" in name else step[name] for step in ladder], float
    )
    assert not (values[1:] < values[:-1] * (1 - 1e-6) - 1e-9).any()


def test_valid_input_gives_finite_numbers_and_a_vanished_bar_fails(members, ladder):
    for step in ladder:
        assert "incomplete" not in set(step.status[members.frame.design_moment_knm.notna()])
        assert np.isfinite(step[["utilisation", "bond_mpa", "ld_required_mm"]]).all(axis=None)
        cracks = step.loc[
            members.frame.kind != "column", ["steel_stress_mpa", "crack_expected_mm", "crack_code_mm"]
        ]
        assert (np.isfinite(cracks) & (cracks >= 0)).all(axis=None)
    assert set(ladder[-1].status) == {"fail"}


def test_a_result_does_not_depend_on_its_batch(members, ladder):
    part = assess_records(records(members, 9).only(list(range(COUNT - 1, 0, -13))), DAY).results
    pd.testing.assert_frame_equal(part, ladder[4].loc[part.index], rtol=1e-12)


def test_ductility_in_a_batch_is_that_of_each_member_alone_as_on_its_sheet(members):
    everyone = records(members, np.resize([0, 12.0], COUNT))
    together = assess_records(everyone, DAY).results.curvature_ductility.dropna()
    for label in together.index[:8]:
        alone = calculation_sheet(everyone.only([label]), DAY).result["curvature_ductility"]
        assert alone == pytest.approx(together[label], rel=1e-12)
    assert set(together.index[:8] % 2) == {0, 1}


def test_a_checker_can_redo_each_line_of_a_sheet(members, ladder):
    everyone, lines = records(members, 5), 0
    for label in range(0, COUNT, 30):
        sheet = calculation_sheet(everyone.only([label]), DAY)
        assert sheet.result["utilisation"] == pytest.approx(ladder[3].utilisation[label])
        for heading, steps in sheet.sections:
            assert heading
            for step in steps:
                if step.numbers:
                    lines += 1
                    # The forces of an equilibrium check cancel, down to their rounding. So do h − d and
                    # the neutral axis, where it passes through the opposite bars.
                    slack = {"N_n": 500, "σ_s2": 1}.get(step.symbol.removesuffix(",0"), 1e-9)
                    assert calculator(step.numbers) == pytest.approx(step.value, rel=0.005, abs=slack), step
    assert lines > 800
