import datetime

import numpy as np
import pytest

from assessment.corrosion.loss import penetration
from assessment.forecast.resistance import SAMPLES, _scattered, failing_depths
from assessment.forecast.searching import LATEST, RUNGS, first_crossings
from assessment.inputs.members import MEMBERS
from assessment.member.checks.catalogue import FAILABLE
from assessment.member.checks.running import failing_loss
from assessment.member.evidence.condition import condition_of
from assessment.member.gathering import gather
from assessment.tables import check_frame
from benchmarks.portfolios import generate

TODAY = datetime.date(2025, 6, 1)
CASES = {
    "smooth": (lambda x: x**2 - 0.09, 0.3),
    "near the start": (lambda x: np.sqrt(x) - 0.1, 0.01),
    "a jump from just below zero": (lambda x: np.where(x > 0.4, 1, -1e-4), 0.4),
    "a steep rise to just above zero": (lambda x: np.minimum(100 * (x - 0.03), 1e-3), 0.03),
    "blank until it fails": (lambda x: np.where(x > 0.6, 0.1, np.nan), 0.6),
    "positive only at first": (lambda x: 0.01 - x, 0),
    "positive only at the end": (lambda x: np.where(x == 1, 1, -1), 1),
    "never": (lambda x: x - 2, np.inf),
}


def crossings(functions):
    def excess_of(rows):
        return lambda trials: np.array(
            [functions[row](x) for row, x in zip(rows, trials, strict=True)], float
        )

    return first_crossings(excess_of, np.array([[each(rung) for each in functions] for rung in RUNGS], float))


def test_a_crossing_is_found_whatever_the_shape_and_the_batch():
    functions, roots = zip(*CASES.values(), strict=True)
    together = crossings(functions)
    assert together == pytest.approx(roots, rel=0.01)
    np.testing.assert_array_equal(together, [crossings([each])[0] for each in functions])


@pytest.mark.parametrize("ceiling", [1e-4, 0.02, 1])
@pytest.mark.parametrize("steepness", [0.5, 5, 200])
def test_no_crossing_is_put_further_than_is_promised(ceiling, steepness):
    roots = np.geomspace(0.003, 0.99, 60)
    found = crossings([lambda x, at=at: min(np.tanh(steepness * (x / at - 1)), ceiling) for at in roots])
    assert (found * (1 - LATEST) <= roots).all()
    assert found == pytest.approx(roots, rel=0.1)


def test_the_depths_of_a_mixed_portfolio_are_those_that_halving_finds():
    mixed = generate(12, TODAY, seed=3)
    members = mixed.members.merge(mixed.structures[["structure", "code", "exposure", "year_built"]])
    condition = condition_of(gather(check_frame(members, MEMBERS), None), TODAY)
    found = failing_depths(condition, np.ones((len(members), len(FAILABLE)), bool), True)
    with np.errstate(all="ignore"):
        m = _scattered(condition, np.arange(len(members)))
        halved = np.array([penetration(failing_loss(m, check, 18), m.bar_diameter) for check in FAILABLE])
    halved = np.nan_to_num(halved, nan=np.inf).reshape(len(FAILABLE), -1, SAMPLES).swapaxes(0, 1)
    assert (np.isinf(found) == np.isinf(halved)).all()
    inside = np.isfinite(halved) & (halved > 0.05)
    errors = 1 - halved[inside] / found[inside]
    assert len(errors) > 20 * SAMPLES
    assert errors.max() < LATEST
    assert np.sqrt((errors**2).mean()) < 0.005
