import datetime

import numpy as np
import pytest

from assessment.charts.interaction import interaction_curve
from assessment.charts.member import charts_of
from assessment.codes.base import all_codes
from assessment.member.evidence.condition import condition_of
from assessment.member.verdict import assess_records
from assessment.report.sheet import sheet_pdf
from assessment.sheet.build import calculation_sheet
from tests.support.beam import DAY, SOUND, calculator
from tests.support.documents import pages_of
from tests.support.girder import records

TODAY = datetime.date.fromisoformat(DAY)
CORRODED = (
    {"mass_loss_pct": 4},
    {"section": "pier", "mass_loss_pct": 12, "stirrup_loss_pct": 30},
    {"section": "splice", "mass_loss_pct": 6, "defect": "spall", "face": "tension", "defect_length_mm": 200},
)
CITED = {"aci": "ACI", "kds": "KDS", "ec2": "EN 1992", "aashto": "AASHTO"}
BORROWED = {
    **dict.fromkeys(CITED, frozenset()),
    # The calculated crack width is not AASHTO's own, and the sheet says where its terms come from.
    "aashto": {
        "ACI 224R, Table 4.1",
        "ACI 318-19, 19.2.2.1, which Holdfast also takes for AASHTO",
        "ACI 318-19, R19.2.4, which Holdfast also takes for AASHTO",
    },
}
ROUND = dict.fromkeys(("width_mm", "height_mm", "service_moment_knm")) | {
    "kind": "column", "code": "ec2", "diameter_mm": 1200, "cover_mm": 50, "bar": "32", "bar_count": 20,
    "fy_mpa": 500, "design_axial_kn": -5000, "design_moment_knm": 3000,
}  # fmt: skip


def charts(*readings, **changes):
    found = records(*readings, **changes)
    return charts_of(found, TODAY, assess_records(found, TODAY).results.iloc[0].to_dict())


@pytest.mark.parametrize("code", CITED)
def test_a_checker_can_redo_a_corroded_girder_from_its_own_code(code):
    sheet = calculation_sheet(records(*CORRODED, code=code), TODAY)
    assert [part.result["mass_loss_pct"] for part in sheet.parts] == pytest.approx([4, 6, 12])
    for part in sheet.parts:
        steps = [step for _, steps in part.sections for step in steps]
        worked = [step for step in steps if step.numbers]
        assert len(worked) > 15
        for step in worked:
            # The forces at a neutral axis balance to nothing, within the rounding of their terms.
            rounding = 1 if step.symbol.startswith("N_n") else 0
            assert calculator(step.numbers) == pytest.approx(step.value, rel=0.005, abs=rounding), step
        clauses = [step.clause.source for step in steps]
        clauses += [line.clause for check in part.checks for line in check.comparisons]
        foreign = [name for other, name in CITED.items() if other != code]
        assert (
            not {clause for clause in clauses for name in foreign if clause.startswith(name)} - BORROWED[code]
        )


def test_the_sheet_opens_with_a_summary_on_one_page():
    first, second, *rest = pages_of(sheet_pdf(calculation_sheet(records(*CORRODED), TODAY)))
    assert all(words in first for words in ("Verdict", "mid", "splice", "support at 12,000 mm", "Shear"))
    assert second.startswith("Section mid")
    assert any(page.startswith("Section pier") for page in rest)


def test_each_chart_is_of_its_worst_section():
    drawn = charts(*CORRODED)
    assert (drawn["shear"].title, drawn["corrosion"].title) == ("Shear: pier", "Corrosion over time: pier")
    cuts = [shape["points"][0][0] for shape in drawn["elevation"].shapes if shape["style"].startswith("cut")]
    assert cuts == [180, 20 + 320 / 4, 340]
    assert "Open at splice: spall" in drawn["elevation"].summary


def test_the_drawing_has_every_bar_in_its_place():
    def drawing(**changes):
        return charts(SOUND, sections=(), **changes)["section"]

    assert all(y < 100 for _, y in drawing(bending="hogging").bars)
    grouped = drawing(bar="2Ø25+1Ø16 / 2Ø20", bar_count=None, side_bar_count=2, compression_bar_count=2)
    assert sorted(round(2 * radius * 650 / 175) for radius in grouped.radii) == [16, 20, 20, *[25] * 6]
    assert len({y for _, y in grouped.bars}) == 4
    ring = np.hypot(*(np.array(drawing(**ROUND).bars) - (170, 100)).T)
    assert ring * 1200 / 175 == pytest.approx([600 - 50 - 16] * 20, abs=1)


def test_the_interaction_diagram_passes_through_known_points():
    members = condition_of(records(SOUND, sections=(), **ROUND), TODAY).members
    moments, compressions = interaction_curve(members, all_codes()["ec2"], 0)
    assert np.interp(5000, compressions, moments) == pytest.approx(4316, rel=0.01)
    assert compressions[0] == pytest.approx(-20 * np.pi * 16**2 * 500 / 1.15 / 1e3, rel=1e-3)
    lines = charts({"mass_loss_pct": 15}, sections=(), **ROUND)["flexure"].lines
    sound, today, _ = (max(x for x, _ in line["points"]) for line in lines)
    assert today < sound
