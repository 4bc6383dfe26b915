"""Worse evidence never gives a better result, on seeded members with seeded histories."""

import numpy as np
import pandas as pd
import pytest

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.member.gathering import gather
from assessment.member.status import STATUSES
from assessment.member.verdict import assess_records
from assessment.tables import check_frame
from tests.support.varied import DAY, varied_members

EARLIER = "2019-06-01"


@pytest.fixture(scope="module")
def members():
    # Each pairing of code and bond model is computed apart, so one model keeps this quick.
    return check_frame(varied_members().assign(bond_model="han-lee"), MEMBERS)


def spalls(random, count):
    def sometimes(values, blank=np.nan):
        return np.where(random.random(count) < 0.6, values, blank)

    return {
        "defect": random.choice(["spall", "delamination", "exposed-bar"], count),
        "face": sometimes(random.choice(["tension", "compression", "side", "all"], count), ""),
        "defect_depth_mm": sometimes(random.uniform(5, 110, count)),
        "defect_length_mm": sometimes(random.uniform(50, 2500, count)),
        "in_anchorage": random.choice(["", "yes", "no"], count),
    }


def some_bars(random, count):
    return np.where(random.random(count) < 0.5, 1, np.nan)


FINDINGS = {
    "spall": spalls,
    "stain": lambda random, count: {
        "defect": random.choice(["rust-stain", "rust-crack", "efflorescence"], count)
    },
    "broken bar": lambda random, count: {"defect": "broken-bar"},
    "crack": lambda random, count: {"defect": "crack", "crack_width_mm": random.uniform(0, 0.6, count)},
    "rust crack": lambda random, count: {
        "defect": "rust-crack",
        "corrosion_crack_mm": random.uniform(0, 2, count),
    },
    "pit": lambda random, count: {
        "pit_depth_mm": random.uniform(0, 9, count),
        "bars_affected": some_bars(random, count),
    },
    "thin bar": lambda random, count: {
        "residual_diameter_mm": random.uniform(9, 12.5, count),
        "bars_affected": 1,
    },
    "severed stirrups": lambda random, count: {"stirrup_loss_pct": 100},
    "thin cover": lambda random, count: {"cover_mm": random.uniform(0, 9, count)},
    "deep cover": lambda random, count: {"cover_mm": random.uniform(91, 120, count)},
    "weak core": lambda random, count: {"core_strength_mpa": random.uniform(6, 9.9, count)},
    "more loss": lambda random, count: {"mass_loss_pct": random.uniform(25, 50, count)},
}


def finding(members, name, seed, date=DAY):
    rows = members.frame[["structure", "member"]]
    return rows.assign(date=str(date), **FINDINGS[name](np.random.default_rng(seed), len(rows)))


def results(members, *rows):
    return assess_records(
        gather(members, check_frame(pd.concat(rows, ignore_index=True), INSPECTIONS)), DAY
    ).results


@pytest.fixture(scope="module")
def history(members):
    """Every member was weighed, today or earlier, and a third of them then had a defect or a pit."""
    random, rows = np.random.default_rng(5), members.frame[["structure", "member"]]
    dates = np.where(random.random(len(rows)) < 0.5, str(DAY), EARLIER)
    weighed = rows.assign(date=dates, mass_loss_pct=random.choice([0, 0, 1, 3, 6], len(rows)))
    found = [finding(members, name, 6, EARLIER)[n::9] for n, name in enumerate(("spall", "pit", "crack"))]
    return pd.concat([weighed, *found], ignore_index=True)


@pytest.fixture(scope="module")
def before(members, history):
    return results(members, history)


@pytest.mark.parametrize("name", FINDINGS)
def test_no_resistance_rises_and_no_verdict_improves(members, history, before, name):
    after = results(members, history, finding(members, name, 7))
    for column in ("moment_resistance_knm", "capacity_retained", "bond_mpa", "ld_provided_mm"):
        # Under heavy compression the far bars push, so losing them can add a trace to the moment.
        risen = after[column] > before[column] * (1 + 1e-4) + 1e-6
        assert not risen.any(), (column, list(after.member[risen]))
    improved = after.status.map(STATUSES.index) < before.status.map(STATUSES.index)
    assert not improved.any(), list(after.member[improved])
