import numpy as np
import pytest

from assessment.roots import falling_root_near


@pytest.mark.parametrize("guess", [np.nan, -5, 0.3, 2, 9.9, 50])
@pytest.mark.parametrize("slope", [0.01, 1, 1000])
def test_a_root_or_the_nearer_end_is_found_from_any_guess(guess, slope):
    cubes = np.array([8, 0.001, 729, -1, 2000])
    low, high = np.zeros(5), np.full(5, 10.0)
    found = falling_root_near(lambda x: cubes - x**3, low, high, np.full(5, guess), np.full(5, slope))
    assert found == pytest.approx([2, 0.1, 9, 0, 10], rel=1e-4)
