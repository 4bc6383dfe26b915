"""Worse evidence never gives a better result, on seeded members with seeded histories."""

import numpy as np
import pandas as pd
import pytest

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import SECTIONS
from assessment.member.folding import fold_sections
from assessment.member.gathering import gather
from assessment.member.sections import expand_sections
from assessment.member.status import STATUSES
from assessment.member.verdict import assess_sections
from assessment.tables import check_frame
from tests.support.varied import DAY, varied_members

EARLIER = "2019-06-01"
RESISTANCES = (
    "moment_resistance_knm",
    "shear_resistance_kn",
    "capacity_retained",
    "bond_mpa",
    "ld_provided_mm",
)


@pytest.fixture(scope="module")
def members():
    # Each pairing of code and bond model is computed apart, so one model keeps this quick.
    m, random = varied_members()[:300].assign(bond_model="han-lee"), np.random.default_rng(4)
    m["code"] = random.choice(list(MEMBERS["code"].choices), len(m))
    m["design_shear_kn"] = np.where(random.random(len(m)) < 0.7, random.uniform(0, 400, len(m)), np.nan)
    m["section_role"] = random.choice(["", "", "support"], len(m))
    m.loc[(m.section_role == "support") & m.design_moment_knm.isna(), "service_moment_knm"] = np.nan
    column, turn = m.kind == "column", m.index % 2 == 0
    m["side_bar_count"] = np.where(column & ~turn & (m.height_mm > 400), 4, 0)
    m.loc[column & turn, ["diameter_mm", "bar_count", "compression_bar_count"]] = 900, 12, 0
    m.loc[column & turn, ["width_mm", "height_mm", "flange_width_mm"]] = np.nan
    grouped = (m.kind == "beam") & turn & (m.height_mm > 400)
    m.loc[grouped, "bar"] = random.choice(["3Ø20+2Ø16", "4D25 / 2D16"], grouped.sum())
    m.loc[grouped, "bar_count"] = np.nan
    return check_frame(m, MEMBERS)


def sections_of(members):
    """Every sixth member also has an end support and a lap."""
    rows = members.frame[["structure", "member"]][::6]
    end = rows.assign(section="end", role="support", anchorage_mm=500, design_shear_kn=120)
    return pd.concat([end, rows.assign(section="splice", role="lap", anchorage_mm=2500)])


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


@pytest.fixture(scope="module")
def history(members):
    """Every member was weighed, today or earlier, and a third of them then had a defect or a pit."""
    random, rows = np.random.default_rng(5), members.frame[["structure", "member"]]
    dates = np.where(random.random(len(rows)) < 0.5, str(DAY), EARLIER)
    weighed = rows.assign(date=dates, mass_loss_pct=random.choice([0, 0, 1, 3, 6], len(rows)))
    found = [finding(members, name, 6, EARLIER)[n::9] for n, name in enumerate(("spall", "pit", "crack"))]
    return pd.concat([weighed, *found], ignore_index=True)


@pytest.fixture(scope="module")
def results(members, history):
    """Gives the results of sections and of members, with a structure for each finding."""

    def for_each(rows):
        return pd.concat([rows.assign(structure=name) for name in ("before", *FINDINGS)], ignore_index=True)

    found = [finding(members, name, 7).assign(structure=name) for name in FINDINGS]
    records = gather(
        check_frame(for_each(members.frame), MEMBERS),
        check_frame(pd.concat([for_each(history), *found], ignore_index=True), INSPECTIONS),
        sections=check_frame(for_each(sections_of(members)), SECTIONS),
    )
    expanded = expand_sections(records)
    sections = assess_sections(expanded, DAY)
    return sections.results, fold_sections(expanded, sections).results


@pytest.mark.parametrize("name", FINDINGS)
def test_no_resistance_rises_and_no_verdict_improves(results, name):
    before, after = (
        [rows[rows.structure == each].reset_index() for rows in results] for each in ("before", name)
    )
    assert len(after[0]) > len(after[1]) > 0
    # A member's resistance is that of its most used section, which may change.
    for column in RESISTANCES:
        # Under heavy compression the far bars push, so losing them can add a trace to the moment.
        risen = after[0][column] > before[0][column] * (1 + 1e-4) + 1e-6
        assert not risen.any(), (column, list(after[0].member[risen]))
    for now, then in zip(after, before, strict=True):
        improved = now.status.map(STATUSES.index) < then.status.map(STATUSES.index)
        assert not improved.any(), list(now.member[improved])
