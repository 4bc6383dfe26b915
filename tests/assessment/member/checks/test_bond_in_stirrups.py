"""Bond inside stirrups. At 9.75 % a Ø20 bar has lost 0.5 mm, and a Ø10 stirrup 19 %."""

import math
import re

import pytest

from tests.support.beam import result

LINKS, LOSS = {"stirrup_bar": "10", "stirrup_spacing_mm": 200}, {"mass_loss_pct": 9.75}
HAN_LEE = 1 - 0.93 * math.erf(0.2 * 9.75)
IN_LINKS = 0.6 - 0.1 * 0.25 / 0.15


def test_stirrups_keep_bond_as_far_as_they_are_left():
    assert result(LOSS, **LINKS).bond_retention == pytest.approx(HAN_LEE + (IN_LINKS - HAN_LEE) * 0.81)
    assert result(LOSS | {"stirrup_loss_pct": 100}, **LINKS).bond_retention == pytest.approx(HAN_LEE)


@pytest.mark.parametrize(
    ("defect", "changes"),
    [
        ({}, {"anchorage_type": "lap"}),
        ({}, {"bond_model": "han-lee"}),
        ({"defect": "delamination", "face": "tension", "defect_length_mm": 10}, {}),
    ],
)
def test_a_lap_a_named_model_and_lost_cover_get_no_credit(defect, changes):
    assert result(LOSS | defect, **LINKS, **changes).bond_retention == pytest.approx(HAN_LEE)


def test_the_watch_on_the_margin_keeps_han_and_lee():
    found = result(LOSS, **LINKS, anchorage_mm=3000)
    assert found.ld_code_mm / found.bond_retention < 3000 < found.ld_code_mm / HAN_LEE
    assert found.anchorage_status == "watch"


def test_a_flag_says_why_the_resistance_fell():
    # Du leaves 85.9 % of the force, and so 86.5 % of the moment.
    found = result(LOSS, anchorage_mm=1000, design_moment_knm=250)
    said = re.search(
        r"by (\d+) % since it was built: (\d+) % from lost steel, (\d+) % from lost bond and 0 %",
        found["flags"],
    )
    total, steel, bond = map(int, said.groups())
    assert (total, steel) == pytest.approx((100 * (1 - found.capacity_retained), 13.5), abs=1)
    assert steel + bond == total
