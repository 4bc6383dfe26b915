"""What must hold under every code."""

from dataclasses import fields, replace
from functools import partial

import numpy as np
import pytest

from assessment.arrays import take
from assessment.codes.base import all_codes
from assessment.codes.shear import SHEAR_METHODS, Web, aashto
from assessment.codes.shear import resistance as shared
from assessment.codes.shear.resistance import at_capacity
from assessment.trace.equation import recording
from assessment.trace.steps import steps_of
from tests.support.webs import beam

every_code = pytest.mark.parametrize("code", SHEAR_METHODS)
METHODS = SHEAR_METHODS | {
    "aashto at yield": aashto.at_yield,
    "aashto rated": partial(at_capacity, aashto.resistance),
}
WORSE = ["stirrup_area", "stirrup_fy", "steel_area", "width", "depth", "height depth", "fck", "anchored"]


def random_webs(count, seed=1):
    """Many have about the minimum stirrups, or stirrups about an effective depth apart."""
    random = np.random.default_rng(seed)
    between = partial(random.uniform, size=count)
    circular, height, fck, fy = between() < 0.2, between(200, 2000), between(10, 150), between(220, 700)
    width, depth = np.where(circular, height, between(150, 1200)), height * between(0.7, 0.95)
    spacing, steel = depth * between(0.1, 1.1), width * depth * between(0.001, 0.04)
    least = 0.07 * np.sqrt(fck) * width * spacing / fy
    shear = width * depth * between(0.05, 4)
    return Web.of(
        width=width,
        height=height,
        depth=depth,
        fck=fck,
        steel_area=steel,
        built_fy=fy,
        stirrup_area=least * between(0.5, 1.5) * random.choice([0, 1, 1, 4, 30], count),
        stirrup_spacing=spacing,
        stirrup_fy=fy,
        stirrup_lean=random.choice([0, 0, 0, 0.5, 1], count),
        axial=width * height * between() * random.choice([0, 0, -0.6, 0.08], count) * fck,
        shear=shear,
        moment=shear * depth * between(0, 6),
        anchored=np.where(between() < 0.5, np.inf, steel * fy * between(0, 1.2)),
        lightweight=random.choice([1, 1, 0.78], count),
        aggregate=between(8, 32),
        circular=circular,
    )


def test_every_code_has_a_method():
    assert set(SHEAR_METHODS) == {name for name in all_codes() if name}


@pytest.mark.parametrize("lost", WORSE)
@pytest.mark.parametrize("name", METHODS)
def test_a_worse_web_never_resists_more(name, lost):
    web, random = random_webs(3000), np.random.default_rng(2)
    before = METHODS[name](web)
    for _ in range(3):
        share = 1 - 0.4 * random.random(3000) ** 3
        web = replace(web, **{field: getattr(web, field) * share for field in lost.split()})
        after = METHODS[name](web)
        assert (after.design >= 0).all()
        assert (after.design <= before.design * (1 + 1e-6) + 0.01).all()
        assert (after.design <= after.nominal * (1 + 1e-9)).all()
        before = after


@every_code
@pytest.mark.parametrize("name", [field.name for field in fields(Web) if field.type is not shared.Mask])
def test_a_blank_gives_a_blank_unless_the_code_has_no_use_for_it(code, name):
    for web in (beam(), beam(stirrup_area=0), beam(axial=-300e3), beam(axial=100e3, anchored=200e3)):
        blank = SHEAR_METHODS[code](replace(web, **{name: np.full(1, np.nan)}))
        if np.isnan(blank.design):
            assert np.isnan(blank.nominal)
            assert not any(blank.notes.values())
            continue
        for scale in (0.1, 10):
            known = replace(web, **{name: scale * getattr(web, name) + 0.5})
            assert SHEAR_METHODS[code](known).design == blank.design


@every_code
def test_stirrups_that_a_crack_can_miss_earn_nothing(code):
    results = SHEAR_METHODS[code](beam(stirrup_area=[600, 600, 0], stirrup_spacing=[590, 610, np.nan]))
    assert results.design[0] > results.design[1] == results.design[2]
    assert results.notes[shared.WIDELY_SPACED].tolist() == [True, False, False]
    assert results.notes[shared.NO_CREDIT].tolist() == [False, True, False]


@every_code
def test_a_slab_needs_no_minimum_stirrups(code):
    notes = SHEAR_METHODS[code](beam(stirrup_area=0, slab=[False, True])).notes
    assert notes[shared.UNDER_MINIMUM].tolist() == [True, False]


@every_code
@pytest.mark.parametrize("stirrup_area", [0, 142.66])
def test_at_the_shear_that_the_anchorage_allows_the_bars_are_fully_used(code, stirrup_area):
    web = beam(stirrup_area=stirrup_area, anchored=30e3, axial=5e3)
    result = at_capacity(SHEAR_METHODS[code], web)
    assert result.notes[shared.ANCHORAGE_GOVERNS]
    assert result.bar_force == pytest.approx(result.bar_resistance)


@every_code
def test_bars_with_no_anchorage_resist_nothing(code):
    assert SHEAR_METHODS[code](beam(anchored=0, stirrup_area=[0, 142.66])).design.tolist() == [0, 0]


@every_code
def test_one_web_prints_its_steps_and_agrees_with_its_batch(code):
    webs = random_webs(20)
    together = SHEAR_METHODS[code](webs)
    foreign = {"KDS", "ACI", "AASHTO", "EN 1992-1-1:2004", "EN 1992-1-1:2023"}
    foreign -= {name for name in foreign if together.clause.source.startswith(name)}
    for row in range(20):
        with recording() as calls, np.errstate(all="ignore"):
            alone = SHEAR_METHODS[code](take(webs, np.array([row])))
        steps = steps_of(calls, {})
        assert alone.design == pytest.approx(together.design[row])
        assert any(step.value == alone.design for step in steps)
        assert not any(step.clause.source.startswith(tuple(foreign)) for step in steps)
        assert not any("not known" in step.numbers + step.result for step in steps)
