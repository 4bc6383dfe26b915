import datetime
from math import log

import numpy as np
import pytest
from scipy.special import ndtr

from assessment.forecast.crossing import Hands, shares_ended
from assessment.forecast.evidence import Evidence
from assessment.forecast.likelihood import CURRENT, POTENTIAL, Observation
from assessment.forecast.outlook import forecast_records
from assessment.forecast.posterior import draw_each, draw_paths, together
from assessment.forecast.priors import Lognormal, Prior
from assessment.forecast.resistance import COVER_SCORES
from assessment.forecast.simulation import PATHS
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import SECTIONS
from assessment.member.gathering import gather
from assessment.tables import check_frame
from assessment.validation.studies.forecast import BEAM

PRIOR = Prior(Lognormal(10, 1), Lognormal(0.025, 0.55))
WEIGHED = "mass_loss_pct"


def by_summing(readings, age, depths, years):
    """Gives the chance of failure by each year, from Bayes' rule on a fine and fixed grid."""
    starts = np.concatenate([np.arange(0.01, age, 0.04), np.geomspace(age, 1e7, 600)])
    rates = 0.025 * np.exp(0.55 * np.linspace(-12, 12, 601))
    by_start, by_rate = (
        np.gradient(0.95 * ndtr(scores) + 0.05 * ndtr(scores / 3))
        for scores in (np.log(starts / 10), np.log(rates / 0.025) / 0.55)
    )
    weights, starts = np.outer(by_start, by_rate), starts[:, None]
    for each in readings:
        error = (np.log(rates * np.maximum(each.age - starts, 0) + 0.02) - log(each.value + 0.02)) / 0.15
        weights *= np.exp(-(error**2) / 2) if each.value else ndtr(-error)
    reached = (np.sort(depths).searchsorted(rates * (age + year - starts)) for year in years)
    return [(weights * each).sum() / weights.sum() / len(depths) for each in reached]


@pytest.mark.parametrize(
    ("age", "values"),
    [
        (20, ()),
        (20, (0, 0)),
        (20, (0, 0.1)),
        (20, (0.15, 0.3)),
        (20, (1, 2)),
        (20, (0.003, 0.249, 0.486, 0.633)),
        (80, (0, 0.008, 0.259, 0.451)),
        (80, (0.002, 0, 0.012, 0.238)),
    ],
)
def test_the_histories_give_each_probability_to_about_a_hundredth(age, values):
    readings = [Observation(WEIGHED, age - 4 * back, value) for back, value in enumerate(values[::-1])]
    depths, years = 2.5 * np.exp(0.2 * COVER_SCORES), [5, 20, 40, 90]
    drawn = draw_each([Evidence(PRIOR, readings, age)] * 20, PATHS, np.random.default_rng(0).spawn(20))
    paths = together(drawn)
    waits = Hands.of(paths.start - age, paths.rate).waits(np.tile(depths, (20, 1)))
    errors = shares_ended(waits, 0, 100)[:, years] - by_summing(readings, age, depths, years)
    assert abs(errors).max() < 0.015
    assert abs(errors.mean(axis=0)).max() < 0.01


def test_a_member_has_the_same_paths_beside_members_with_other_readings():
    kinds = [
        [],
        [Observation("pit_depth_mm", 19, 0.2), Observation(CURRENT, 15, 0.01), Observation(POTENTIAL, 8, -1)],
        [Observation(WEIGHED, age, 0.02 * max(age - 6, 0)) for age in range(1, 21)],
        [Observation(WEIGHED, 18, 0.05), Observation(WEIGHED, 20, 2)],
    ]
    evidences = [Evidence(PRIOR, each, 20) for each in kinds]
    drawn = draw_each(evidences, PATHS, [np.random.default_rng(seed) for seed in range(len(kinds))])
    for seed, (evidence, paths) in enumerate(zip(evidences, drawn, strict=True)):
        alone = draw_paths(evidence, PATHS, np.random.default_rng(seed))
        np.testing.assert_array_equal(paths[:2], alone[:2])
        assert paths.warnings == alone.warnings


def test_sections_with_different_readings_corrode_at_different_rates():
    names = {"structure": "S", "member": "M"}
    loads = {name: BEAM[name] for name in ("anchorage_mm", "service_moment_knm", "design_moment_knm")}

    def below(*readings):
        rows = [names | {"date": "2025-01-01"} | each for each in ({"mass_loss_pct": 3}, *readings)]
        tables = check_frame([names | BEAM | {"code": "aci"}], MEMBERS), check_frame(rows, INSPECTIONS)
        records = gather(*tables, sections=check_frame([names | loads | {"section": "twin"}], SECTIONS))
        return forecast_records(records, datetime.date(2025, 6, 1)).below[0, 0, 25]

    # The faster of two rates fails the member, so its chance lies between those of one and of two members.
    one = below()
    assert one + 0.02 < below({"section": "twin", "mass_loss_pct": 3.001}) < 1 - (1 - one) ** 2
