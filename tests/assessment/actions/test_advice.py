import datetime

import pandas as pd
import pytest

from assessment import assess
from assessment.actions.advice import actions_of, checklist_of
from assessment.actions.costs import Costs
from assessment.actions.urgency import Urgency, urgency_of
from assessment.inputs.inspections import REPAIRS
from assessment.inputs.labels import LABELS
from assessment.member.checks.catalogue import ALL_CHECKS
from assessment.member.checks.check import Consequence
from assessment.member.criticality import gravest_first
from assessment.messages import Voice, render
from assessment.tables import check_frame
from tests.support.beam import BEAM, DAY, NAMES, SOUND

CRACKED, WEAK, SHORT = {"crack_width_mm": 2.0}, {"design_moment_knm": 360}, {"design_shear_kn": 190}
"""The beam resists about 320 kN·m and, with no stirrups, 130 kN."""


def explained(reading=SOUND, **changes):
    return assess([BEAM | changes], [NAMES | {"date": DAY} | reading], DAY).explained.iloc[0].to_dict()


def test_members_rank_by_consequence_before_utilisation():
    members = [
        BEAM | {"member": "cracked"},
        BEAM | WEAK | {"member": "weak"},
        BEAM | SHORT | {"member": "short"},
    ]
    readings = [NAMES | SOUND | {"date": DAY, "member": name} for name in ("cracked", "weak", "short")]
    results = assess(members, [readings[0] | CRACKED, *readings[1:]], DAY).results
    assert results["member"][results["utilisation"].idxmax()] == "cracked"
    assert gravest_first(results)["member"].tolist() == ["short", "weak", "cracked"]


def test_one_members_actions_and_flags_put_the_brittle_failure_first():
    result = explained(SOUND | CRACKED, **WEAK, **SHORT)
    assert [action.kind for action in actions_of(result)] == ["shear", "flexure", "crack"]
    assert result["flags"].startswith("shear: ")
    assert actions_of(result)[-1].why[-1] == "This was measured on site."


@pytest.mark.parametrize(
    ("consequence", "utilisation", "urgency"),
    [
        (Consequence.BRITTLE, 1.09, Urgency.MONTHS),
        (Consequence.BRITTLE, 1.1, Urgency.NOW),
        (Consequence.DUCTILE, 1.29, Urgency.MONTHS),
        (Consequence.DUCTILE, 1.3, Urgency.NOW),
        (Consequence.SERVICEABILITY, 999, Urgency.YEAR),
    ],
)
def test_urgency_follows_the_consequence_and_the_shortfall(consequence, utilisation, urgency):
    assert urgency_of(consequence, utilisation) == urgency


def test_every_check_that_can_fail_declares_its_remedy():
    assert [check.name for check in ALL_CHECKS if check.can_fail and not check.remedy] == []


def test_a_blank_is_asked_for_by_its_label_and_names_its_field():
    result = explained(anchorage_mm=None)
    items = checklist_of(result)
    assert items[0][1:] == ("members", "anchorage_mm")
    assert "design_shear_kn" in [item.column for item in items]
    assert [item for item in items if "_" in render(item.text, LABELS)] == []
    assert actions_of(result)[0].urgency == Urgency.YEAR


def test_signs_of_corrosion_make_a_missing_measurement_pressing():
    result = explained({"defect": "exposed-bar"})
    assert [(a.kind, a.urgency) for a in actions_of(result)] == [
        ("incomplete", Urgency.MONTHS),
        ("cover", Urgency.YEAR),
    ]
    assert ("inspections", "mass_loss_pct") in [item[1:] for item in checklist_of(result)]


def test_actions_do_not_depend_on_the_words_of_a_message():
    result = explained({"defect": "exposed-bar"})
    reworded = result | {"notes": "", "messages": result["messages"].replace("measure them", "look")}
    assert [action[:3] for action in actions_of(reworded)] == [action[:3] for action in actions_of(result)]


@pytest.mark.parametrize(
    ("defect", "action"),
    [("other", ("other", Urgency.YEAR)), ("efflorescence", ("defects", Urgency.ROUTINE))],
)
def test_damage_that_no_check_allows_for_goes_to_an_engineer(defect, action):
    assert [found[:2] for found in actions_of(explained(SOUND | {"defect": defect}))] == [action]


def test_a_sound_member_needs_nothing():
    assert actions_of(explained()) == []


def test_a_reason_is_worded_in_the_readers_units():
    (action,) = actions_of(explained(**WEAK))
    assert "266 kip·ft" in render(action.why[0], Voice(units="us"))


@pytest.mark.parametrize(
    ("costs", "unit_cost", "amount"),
    [([], None, None), ([], 500, 500), ([70, 20], 500, 90), ([70, None], 500, 570), ([70, None], None, None)],
)
def test_a_cost_is_the_owners_own_or_is_not_estimated(costs, unit_cost, amount):
    rows = [
        NAMES | {"date": f"2100-01-0{n + 1}", "state": "planned", "cost": cost}
        for n, cost in enumerate(costs)
    ]
    rows.append(NAMES | {"date": datetime.date(2020, 1, 1), "state": "done", "cost": 9999})
    repairs = check_frame(pd.DataFrame(rows), REPAIRS).frame.assign(owner=0)
    estimate = Costs.of(repairs, unit_cost and {0: unit_cost}).estimate(0, actions_of(explained(**WEAK)))
    assert estimate.amount == amount
    assert ("Not yet estimated" in estimate.basis) == (amount is None)


def test_a_unit_cost_does_not_price_a_measurement():
    assert Costs({}, {0: 500}).estimate(0, actions_of(explained(anchorage_mm=None))) == (None, None)


@pytest.mark.parametrize(
    ("reading", "status"),
    [(SOUND | {"crack_width_mm": 0.1}, "watch"), ({"crack_width_mm": 0.1}, "incomplete"), (CRACKED, "fail")],
)
def test_a_shear_crack_is_as_urgent_whatever_else_is_wrong(reading, status):
    result = explained(reading | {"defect": "shear crack"})
    first = actions_of(result)[0]
    assert (result["status"], first.kind, first.urgency) == (status, "shear-crack", Urgency.MONTHS)
