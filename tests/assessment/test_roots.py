import numpy as np
import pytest

from assessment.roots import falling_root_near, first_crossings

CASES = {
    "smooth": (lambda x: x**2 - 0.09, 0.3),
    "near the start": (lambda x: np.sqrt(x) - 0.1, 0.01),
    "a jump from just below zero": (lambda x: np.where(x > 0.4, 1, -1e-4), 0.4),
    "blank until it fails": (lambda x: np.where(x > 0.6, 0.1, np.nan), 0.6),
    "positive only at first": (lambda x: 0.01 - x, 0),
    "never": (lambda x: x - 2, np.nan),
}


def crossings(names):
    def excess_of(rows):
        return lambda trials: np.array([CASES[names[row]][0](x) for row, x in zip(rows, trials, strict=True)])

    return first_crossings(excess_of, len(names), 0.08, 1, 0.005)


def test_a_crossing_is_found_whatever_the_shape_and_the_batch():
    together = crossings(list(CASES))
    assert together == pytest.approx([root for _, root in CASES.values()], rel=0.005, nan_ok=True)
    np.testing.assert_array_equal(together, [crossings([name])[0] for name in CASES])


@pytest.mark.parametrize("guess", [np.nan, -5, 0.3, 2, 9.9, 50])
@pytest.mark.parametrize("slope", [0.01, 1, 1000])
def test_a_root_or_the_nearer_end_is_found_from_any_guess(guess, slope):
    cubes = np.array([8, 0.001, 729, -1, 2000])
    low, high = np.zeros(5), np.full(5, 10.0)
    found = falling_root_near(lambda x: cubes - x**3, low, high, np.full(5, guess), np.full(5, slope))
    assert found == pytest.approx([2, 0.1, 9, 0, 10], rel=1e-4)
