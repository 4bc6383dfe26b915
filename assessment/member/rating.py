"""Rating factors of sections, from the resistances that their verdict rests on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.arrays import take
from assessment.codes.base import Code
from assessment.codes.shear import Resistance, Web
from assessment.codes.shear.resistance import chord_force
from assessment.inputs.load_effects import effects_of, load_factors
from assessment.member.checks.anchorage import anchorage_of
from assessment.member.checks.check import Case
from assessment.member.checks.flexure import beyond_models
from assessment.member.checks.running import sets_alike
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Members
from assessment.member.properties.remaining import bonded_length, steel_left
from assessment.member.properties.resistance import bar_stress, resistance_of
from assessment.member.properties.web import web_of
from assessment.member.records import OWNER
from assessment.rating import lfr, lrfr
from assessment.rating.factor import rating_factor
from assessment.roots import narrow
from assessment.trace.equation import unrecorded
from assessment.units import Array, Mask, NewtonMillimetres, Newtons, Percent, Ratio

RATED_CHECKS = ("flexure", "shear", "anchorage")
GREATEST_FACTOR = 99.0
_HALVINGS = 16
_LEAST_REDUCTION = 0.85


@dataclass(frozen=True)
class Permanent:
    """What every rating of a section shares. An effect is factored, and NaN where it is not given."""

    moment: NewtonMillimetres
    shear: Newtons
    moment_alone: NewtonMillimetres
    shear_alone: Newtons
    """These two are of a combination with no live load."""
    in_flexure: Ratio
    in_shear: Ratio
    """These two reduce the resistances for condition and for lack of redundancy."""
    by_load_factor: Mask
    cut_off: Mask
    """Some of the member's bars at this face have stopped short of the section."""


@dataclass(frozen=True)
class Live:
    """Any number of factored live loads, each on one section."""

    section: Array
    moment: NewtonMillimetres
    shear: Newtons

    def on(self, sections: Mask) -> "Live":
        """Gives the loads on the marked sections, which it numbers among themselves."""
        kept = take(self, sections[self.section])
        return replace(kept, section=(np.cumsum(sections) - 1)[kept.section])


class Rated(NamedTuple):
    """By each of RATED_CHECKS and live load. A check that was not made is NaN."""

    factor: Array
    capacity: Array
    demand: Array
    """In N or N·mm, under the live load as it is given."""


def members_of(condition: Condition) -> Array:
    """Numbers the member that each section belongs to."""
    rows = condition.history.records.members
    return pd.factorize(rows[OWNER])[0] if OWNER in rows else np.arange(len(rows))


def can_be_rated(condition: Condition) -> Mask:
    m = condition.members
    return ~(m.column | m.tie | m.prestressed | condition.ancillary)


def permanent_of(condition: Condition) -> Permanent:
    columns, factors = condition.columns, load_factors(condition.columns)
    moments, shears = (effects_of(columns, action)[:2] for action in ("moment_knm", "shear_kn"))
    for_condition, for_system = (
        np.nan_to_num(columns[f"{name}_factor"], nan=1) for name in ("condition", "system")
    )
    least = np.minimum(_LEAST_REDUCTION, np.minimum(for_condition, for_system))
    steel, face = condition.members.steel_area, [members_of(condition), columns["bending"] == "hogging"]
    rated = np.where(can_be_rated(condition), 1, np.nan)
    return Permanent(
        moment=1e6 * rated * factors.permanent(*moments),
        shear=1e3 * rated * factors.permanent(*shears),
        moment_alone=1e6 * factors.dead_alone * sum(moments),
        shear_alone=1e3 * factors.dead_alone * sum(shears),
        in_flexure=np.asarray(lrfr.capacity(1.0, for_condition, for_system, least)),
        in_shear=for_condition,
        by_load_factor=factors.method == "lfr",
        cut_off=steel < pd.Series(steel).groupby(face).transform("max").to_numpy(),
    )


def design_live(condition: Condition) -> Live:
    """Gives the live load in the sections' own columns."""
    columns, factor = condition.columns, load_factors(condition.columns).live
    moment, shear = 1e6 * factor * columns["live_moment_knm"], 1e3 * factor * columns["live_shear_kn"]
    return Live(np.arange(len(factor)), moment, shear)


def _greatest_carried(carries: Callable[[Array], Mask], count: int) -> Array:
    """Halves on f / (1 + f), which spends the steps on the factors near 1."""

    def beyond(trials: Array) -> Mask:
        return carries(trials[:, 0] / (1 - trials[:, 0]))[:, None]

    most = np.full(count, GREATEST_FACTOR)
    low, _ = narrow(beyond, np.zeros(count), most / (1 + most), _HALVINGS)
    return np.where(carries(most), most, low / (1 - low))


@dataclass(frozen=True)
class _LoadedWeb:
    """Webs under a multiple of their live load, on which a code's shear resistance may depend."""

    web: Web
    permanent: Permanent
    live: Live
    bare_moment: NewtonMillimetres
    """It stands in where the moment is not given in parts."""

    def shear(self, factor: Array | float) -> Newtons:
        return np.maximum(self.permanent.shear + factor * self.live.shear, 0)

    def moment(self, factor: Array | float) -> NewtonMillimetres:
        moment = np.maximum(self.permanent.moment + factor * self.live.moment, 0)
        return np.where(np.isnan(moment), self.bare_moment * np.maximum(factor, 1), moment)

    def resistance(self, code: Code, factor: Array | float) -> Resistance:
        assert code.shear
        return code.shear(replace(self.web, shear=self.shear(factor), moment=self.moment(factor)))

    def capacity(self, code: Code, factor: Array | float) -> Newtons:
        found = self.resistance(code, factor)
        by_lfr = np.minimum(found.design, lfr.capacity(found.nominal, lfr.RESISTANCE_FACTORS["shear"]))
        return self.permanent.in_shear * np.where(self.permanent.by_load_factor, by_lfr, found.design)

    def bar_force(self, code: Code, factor: Array | float) -> Newtons:
        found = self.resistance(code, factor)
        ductile = code.strength_factor(np.ones(len(found.lever)), self.web.built_fy)
        return chord_force(found.bar_force, self.moment(factor) / ductile, found.lever, 1)


def _in_flexure(resistance: NewtonMillimetres, permanent: Permanent, live: Live) -> Rated:
    capacity = permanent.in_flexure * resistance
    factor = rating_factor(capacity, permanent.moment, live.moment, 1.0)
    return Rated(
        np.where(permanent.moment_alone > capacity, 0, factor), capacity, permanent.moment + live.moment
    )


def _in_shear(loaded: _LoadedWeb, code: Code) -> Rated:
    permanent, unloaded = loaded.permanent, loaded.capacity(code, 0.0)
    factor = np.minimum(rating_factor(unloaded, permanent.shear, loaded.live.shear, 1.0), GREATEST_FACTOR)
    if (varying := (loaded.capacity(code, factor) != unloaded) & (factor > 0)).any():
        some = take(loaded, varying)
        factor[varying] = _greatest_carried(lambda f: some.capacity(code, f) >= some.shear(f), varying.sum())
    return Rated(
        np.where(permanent.shear_alone > unloaded, 0, factor), loaded.capacity(code, 1.0), loaded.shear(1.0)
    )


def _in_anchorage(loaded: _LoadedWeb, code: Code, anchored: Newtons) -> Rated:
    capacity = loaded.permanent.in_shear * anchored
    # The Eurocodes steepen the struts until the bars just hold, so the two sides can be equal.
    factor = _greatest_carried(lambda f: loaded.bar_force(code, f) <= capacity * (1 + 1e-9), len(capacity))
    return Rated(factor, capacity, loaded.bar_force(code, 1.0))


def _rate_alike(case: Case, permanent: Permanent, live: Live) -> Array:
    m, code, rows = case.members, case.code, live.section
    required, found = (
        anchorage_of(case).required,
        np.full((len(Rated._fields), len(RATED_CHECKS), len(rows)), np.nan),
    )
    state = m, code, case.mass_loss, case.steel, required
    each = take(permanent, rows)
    found[:, 0] = _in_flexure(resistance_of(*state).moment[rows], each, live)
    if code.shear is None or not (sheared := ~np.isnan(each.shear + live.shear)).any():
        return found
    loaded = _LoadedWeb(take(web_of(*state), rows), each, live, np.nan_to_num(m.design_moment)[rows])
    found[:, 1, sheared] = _in_shear(take(loaded, sheared), code)
    # Where all the bars are present and developed, their force is the flexural rating's concern.
    short = bonded_length(m.anchorage, m.damage.spalling.unbonded) < required
    critical = m.support & (m.end_support | short | permanent.cut_off) & ~np.isnan(m.anchorage)
    if (anchoring := sheared & critical[rows]).any():
        anchored = case.steel * code.design_yield(bar_stress(m, code, case.mass_loss, required)[0])
        found[:, 2, anchoring] = _in_anchorage(take(loaded, anchoring), code, anchored[rows][anchoring])
    return found


def rate_sections(m: Members, mass_loss: Percent, permanent: Permanent, live: Live) -> Rated:
    """Finds the multiple of each live load that uses up each resistance of its section."""
    found = np.full((len(Rated._fields), len(RATED_CHECKS), len(live.section)), np.nan)
    given = ~np.isnan(permanent.moment[live.section] + live.moment) | ~np.isnan(
        permanent.shear[live.section] + live.shear
    )
    wanted = np.bincount(live.section[given], minlength=len(m)) > 0
    with unrecorded(), np.errstate(all="ignore"):
        for group in sets_alike(m) if wanted.any() else ():
            if (group := group & wanted).any():
                some, loss, loads = take(m, group), mass_loss[group], group[live.section]
                found[..., loads] = _rate_alike(
                    Case(some, loss, steel_left(some, loss)), take(permanent, group), live.on(group)
                )
        factor, capacity, demand = found
        factor = np.where(beyond_models(m, mass_loss)[live.section], 0, factor)
    return Rated(
        np.where(np.isnan(capacity + demand), np.nan, np.minimum(factor, GREATEST_FACTOR)), capacity, demand
    )


class Unmeasured(NamedTuple):
    """By what must be measured, marks every section of each member that waits for it."""

    bars: Mask
    crack: Mask
    lost_cover: Mask


def unmeasured_of(condition: Condition) -> Unmeasured:
    defects, member = condition.defects, members_of(condition)
    hidden = (condition.history.repair >= 0) & ~condition.corrosion.known
    waiting = defects.bars_unmeasured | hidden, defects.crack_unmeasured, condition.spalls.unmeasured_length
    return Unmeasured(*(np.isin(member, member[each]) for each in waiting))


def damage_unmeasured(condition: Condition) -> Mask:
    """Marks every section of a member with damage that may be worse than its figures allow for."""
    return np.logical_or.reduce(unmeasured_of(condition))


def withheld(factor: Array, unmeasured: Mask) -> Array:
    """Blanks a factor that would clear a member whose damage has not been measured."""
    return np.where(unmeasured & (factor >= 1), np.nan, factor)


def design_rating(condition: Condition) -> Array:
    """Gives each section's least factor on the live load in its own columns."""
    live = design_live(condition)
    if np.isnan(live.moment).all() and np.isnan(live.shear).all():
        return live.moment
    rated = rate_sections(condition.members, condition.corrosion.mass_loss, permanent_of(condition), live)
    return withheld(np.fmin.reduce(rated.factor), damage_unmeasured(condition))
