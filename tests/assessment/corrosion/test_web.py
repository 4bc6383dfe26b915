import numpy as np
import pytest

from assessment.corrosion.web import effective_width, stirrup_loss


def width(spacing=200, loss=0, sides=0, spall=0):
    return effective_width(*(np.array([value], float) for value in (300, 50, spacing, loss, sides, spall)))


@pytest.mark.parametrize(
    ("damage", "expected"),
    [
        ({"loss": 10}, 300),
        ({"loss": 11}, 300 - 2 * 50 + 200 / 5.5),
        ({"loss": 11, "spacing": 400}, 300 - 5.5 * 50**2 / 400),
        ({"sides": 1, "spall": 20}, 250),
        ({"sides": 2, "spall": 70}, 160),
        ({"sides": 1, "loss": 30}, 250 - (50 - 100 / 5.5)),
        ({"sides": 2, "loss": 30}, 200),
        ({"spacing": np.nan, "spall": np.nan}, 300),
    ],
)
def test_each_side_loses_its_cover_once(damage, expected):
    assert width(**damage) == pytest.approx(expected)


@pytest.mark.parametrize("damage", [{"loss": np.nan}, {"sides": np.nan}, {"sides": 1, "spall": np.nan}])
def test_a_blank_gives_a_blank_width(damage):
    assert np.isnan(width(**damage))


def test_a_thin_stirrup_loses_a_greater_share():
    assert stirrup_loss(1.0, np.array([20, 10, 2])) == pytest.approx([19, 36, 100])
