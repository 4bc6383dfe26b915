"""Calls with real values, as a script for release 0.3.0 makes them. The figures are hand arithmetic."""

import datetime
import math
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from assessment.member.condition import Condition, condition_of
from assessment.member.examine import examine, failing_loss, utilisations
from assessment.member.geometry import describe
from assessment.member.limit import Limit
from assessment.member.outcome import Outcome
from assessment.member.set_aside import set_aside
from assessment.member.state import Members

import assessment
from assessment.arrays import take
from assessment.codes.base import Service, all_codes
from assessment.forecast.outlook import forecast_records
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.member.gathering import gather
from assessment.member.records import Records
from assessment.member.results import FAIL, INCOMPLETE, NOT_APPLICABLE, PASS, STATUSES, WATCH
from assessment.member.verdict import assess_records, failing_none, judge, outcomes
from assessment.sheet.build import calculation_sheet
from assessment.tables import ReadOptions, check_frame, read_table, write_table
from config.cli import main
from tests.release.support import outline

DAY = datetime.date(2026, 6, 1)
BEAM = {
    "structure": "A", "kind": "beam", "code": "aci", "exposure": "XC1", "year_built": 2000, "width_mm": 400,
    "height_mm": 650, "cover_mm": 50, "bar": "20", "bar_count": 5, "fck_mpa": 30, "fy_mpa": 400,
    "anchorage_mm": 3000, "service_moment_knm": 60, "design_moment_knm": 220,
}  # fmt: skip
SCHEDULE = [BEAM | {"member": "sound"}, BEAM | {"member": "weak", "design_moment_knm": 400}]
READINGS = [{"structure": "A", "member": m["member"], "date": DAY, "mass_loss_pct": 0} for m in SCHEDULE]
STEEL, DEPTH = 5 * math.pi * 20**2 / 4, 650 - 50 - 20 / 2
RESISTANCE = 0.9 * STEEL * 400 * (DEPTH - STEEL * 400 / (0.85 * 30 * 400) / 2) / 1e6
FLEXURE = pytest.approx([220 / RESISTANCE, 400 / RESISTANCE], rel=2e-3)
VERDICTS = ["pass", "fail"]
UNMEASURED, NO_LOSS = np.full(2, np.nan), np.zeros(2)


def released_columns(name):
    return " ".join(outline("interfaces.txt")[f"columns of {name}"]).split()


def released_frame(rows, layout):
    """A checked frame as a script may have kept it, with none of the columns of later releases."""
    frame = check_frame(rows, layout, today=DAY).frame
    return frame[released_columns(layout.name)]


@pytest.fixture
def records():
    repair = {"structure": "A", "member": "weak", "date": "2020-01-01", "kind": "replacement"}
    return Records.by_name(
        released_frame(SCHEDULE, MEMBERS),
        released_frame(READINGS, INSPECTIONS),
        released_frame([repair], REPAIRS),
    )


@pytest.fixture
def members(records):
    filled = MEMBERS.filled(records.members)
    columns = {name: filled[name] for name in released_columns("members")}
    return describe(columns, UNMEASURED, UNMEASURED, UNMEASURED)


def test_assess_takes_records_frames_and_files(tmp_path):
    frames, paths = map(pd.DataFrame, (SCHEDULE, READINGS)), (tmp_path / "m.csv", tmp_path / "i.csv")
    tables = list(frames)
    for frame, path in zip(tables, paths, strict=True):
        frame.to_csv(path, index=False)
    for given in ((SCHEDULE, READINGS), tables, paths):
        found = assessment.assess(*given, "2026-06-01", anchorage_basis="", bond_model="")
        assert list(found.results["status"]) == VERDICTS
        assert list(found.results["flexure_utilisation"]) == FLEXURE
        assert found.flags[["check", "cause", "demand"]].to_numpy().tolist() == [["flexure", "as-built", 400]]
    assert type(found)(found.results, found.flags).flags is found.flags

    command = ["assess", *map(str, paths), "--as-of", "2026-06-01", "--out", str(tmp_path / "out.csv")]
    assert main([*command, "--fail-on", "fail"]) == 1
    written, columns = pd.read_csv(tmp_path / "out.csv"), released_columns("results")
    assert [name for name in written if name in columns] == columns


def test_records_with_only_the_released_columns_are_assessed(records):
    rebuilt = Records(records.members, records.inspections, records.repairs)
    assert list(assess_records(rebuilt, DAY).results["status"]) == VERDICTS
    assert list(assess_records(records.only(records.members.index[1:]), DAY).results["status"]) == ["fail"]
    unseen = assess_records(Records.by_name(records.members), DAY).results
    assert list(unseen["flexure_utilisation"]) == FLEXURE


def test_the_steps_of_an_assessment_can_be_taken_one_by_one(records):
    found = condition_of(records, DAY)
    condition = Condition(found.columns, found.history, found.measured, found.members, found.corrosion)
    parts = outcomes(condition)
    assert list(judge(condition, parts).results["status"]) == VERDICTS
    sound = failing_none(parts, 2)
    assert list(sound) == [True, False]
    watch, readings = set_aside(condition, sound)
    assert not any(mask.any() for mask in watch.values())
    assert all((row < 0).all() for _, (_, row) in readings)


def test_members_are_described_and_examined(members):
    assert list(members.steel_area) == pytest.approx([STEEL] * 2, rel=1e-3)
    assert list(utilisations(members, NO_LOSS)["flexure"]) == FLEXURE
    assert (
        list(utilisations(take(members, np.array([1, 0])), NO_LOSS, ("flexure",))["flexure"][::-1]) == FLEXURE
    )
    ((check, rows, outcome),) = examine(members, NO_LOSS, ["flexure"])
    assert (check, list(rows), list(outcome.status)) == ("flexure", [0, 1], [PASS, FAIL])
    assert list(outcome.values["moment_resistance_knm"]) == pytest.approx([RESISTANCE] * 2, rel=2e-3)


def test_members_can_be_built_from_the_released_fields_and_changed(members):
    (form,) = (line for line in outline("names.txt")["assessment.member.state"] if "class Members(" in line)
    fields = form.removeprefix("class Members(").removesuffix(")").replace("=", "").split(", ")
    built = Members(*(getattr(members, name) for name in fields))
    assert list(utilisations(built, NO_LOSS)["flexure"]) == FLEXURE
    assert list(utilisations(take(built, np.array([False, True])), np.zeros(1))["flexure"] > 1) == [True]
    doubled = replace(built, design_moment=2 * built.design_moment)
    assert list(utilisations(doubled, NO_LOSS)["flexure"] / 2) == FLEXURE


def test_the_failing_loss_is_where_the_check_turns(members):
    sound, weak = failing_loss(members, "flexure")
    assert weak == 0
    # Losing 35 % of the steel alone would take the resistance below 220 kN·m.
    assert 0 < sound < 35
    before, after = (utilisations(members, np.full(2, sound + step))["flexure"][0] for step in (-0.1, 0.1))
    assert before <= 1 < after


@pytest.mark.parametrize("name", " ".join(outline("interfaces.txt")["codes"]).split())
def test_a_codes_methods_take_members(members, name):
    code = all_codes()[name]
    straight, hook, lap = code.straight_length(members), code.hook_length(members), code.lap_length(members)
    for length in (straight, hook, lap, code.compression_length(members)):
        assert ((length >= 5 * 20) & (length < 100 * 20)).all()
    assert (lap >= straight).all()
    service = Service(*(np.full(2, value) for value in (150, 0.026, 150, 0.026, STEEL, 250, 7, 2.9, 1.0)))
    for width in (code.crack_width(members, service), code.crack_limit(members)):
        assert ((width > 0.05) & (width < 1)).all()
    assert list(code.modulus(members.fck)) == pytest.approx([30_000] * 2, rel=0.2)
    assert list(code.design_moment(members)) == [220e6, 400e6]
    assert list(code.lightweight_factor(members)) == [1, 1]
    assert type(code.member_block(members)) is type(code.stress_block(members.fck))
    assert not any((limit.utilisation > 1).any() for limit in code.forbidden_details(members))
    assert not any(mask.any() for mask in code.doubtful_details(members).values())


def test_limits_and_outcomes_are_built_from_plain_words():
    demand, due = np.array([1, 3, np.nan, 1, 1]), np.array([True, True, True, True, False])
    limit = Limit("Shear", demand, "the resistance of {}", np.full(5, 2.0), "kN", "County rules, 2")
    assert limit.sentence == "Shear is {demand} kN, above the resistance of {capacity} kN"
    outcome = Outcome(due, (limit,), {}, {}, {"Look again.": np.arange(5) == 3})
    assert list(outcome.utilisation[:2]) == [0.5, 1.5]
    assert list(outcome.status) == [PASS, FAIL, INCOMPLETE, WATCH, NOT_APPLICABLE]
    assert [STATUSES[status] for status in outcome.status] == ["pass", "fail", "incomplete", "watch", "n/a"]


def test_problems_are_text_with_a_place():
    problem = Problem("it is too thin", "m.csv", "Beams", 3, "cover_mm")
    assert str(InputError([problem])) == "m.csv, sheet Beams, row 3, column cover_mm: it is too thin"
    with pytest.raises(assessment.InputError) as refusal:
        assessment.assess([SCHEDULE[0] | {"cover_mm": -5}], as_of=DAY)
    (found,) = pickle.loads(pickle.dumps(refusal.value)).problems
    assert isinstance(refusal.value, ValueError)
    assert (found.column, isinstance(found.cause, str)) == ("cover_mm", True)
    assert replace(found, cause="other").cause == "other"


def test_a_table_is_written_read_and_gathered(tmp_path):
    path, shares = tmp_path / "members.csv", []
    write_table(pd.DataFrame(SCHEDULE).rename(columns={"cover_mm": "cover_cm"}).assign(cover_cm=5), path)
    table = read_table(path, MEMBERS, ReadOptions(), strict=False, progress=shares.append, today=DAY)
    assert (table.problems, list(table.frame["cover_mm"]), shares[0]) == ([], [50, 50], 0)
    records = gather(table, check_frame(READINGS, INSPECTIONS, today=DAY))
    assert list(assess_records(records, DAY).results["status"]) == VERDICTS


def test_a_calculation_sheet_is_made(records):
    sheet = calculation_sheet(records.only(records.members.index[1:]), DAY, {"code": "its structure"})
    assert (sheet.as_of, sheet.result["status"]) == (DAY, "fail")
    assert [flag["check"] for flag in sheet.flags] == ["flexure"]
    (flexure,) = (summary for summary in sheet.checks if summary.check == "flexure")
    worst = max(comparison.utilisation for comparison in flexure.comparisons)
    assert (flexure.status, worst) == ("fail", pytest.approx(400 / RESISTANCE, rel=2e-3))


def test_a_forecast_keeps_its_checks_in_their_places(records):
    forecast = forecast_records(records, DAY, 30, False)
    assert (forecast.years[0], list(forecast.members["member"])) == (2026, ["sound", "weak"])
    # The places are: any check, anchorage, crack, flexure, restraint.
    assert list(forecast.status[1, :5]) == ["fail", "pass", "pass", "fail", "n/a"]
    assert list(forecast.below[:, 3, 0]) == [0, 1]
    assert {"any", "anchorage", "crack", "flexure"} <= set(forecast.table["check"])
