"""Follows sections to failure: the bars rupture, or the moment falls to 95 % of its peak."""

from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from assessment.roots import Residual, Rows, find_roots
from assessment.section.curvature.materials import crushing_depth
from assessment.section.curvature.sections import Sections, Softening
from assessment.section.curvature.states import TOLERANCE, State, state_at, state_at_steel_strain, states_at
from assessment.units import Array, Mask, NewtonMillimetres

RESIDUAL_MOMENT = 0.95
_STATES_PER_ROUND = 2048
"""When few sections are left, each takes several of its steps in one solve."""


class Resolution(NamedTuple):
    steps: int
    """Over the depth in which softening is expected to run its course."""
    tolerance: float


FINE = Resolution(24, TOLERANCE)
COARSE = Resolution(6, 1e-3)


@dataclass(frozen=True)
class Path:
    states: State
    """A row for each step and a column for each section, NaN after its end and throughout if it has none."""
    peak: State
    ultimate: State
    end: State
    ruptured: Mask

    @property
    def converged(self) -> Mask:
        return ~np.isnan(self.end.moment)

    def of(self, rows: Rows) -> "Path":
        """The paths of some of the sections."""
        peak, ultimate, end = (state.take(rows) for state in (self.peak, self.ultimate, self.end))
        return Path(self.states.take(np.s_[:, rows]), peak, ultimate, end, self.ruptured[rows])


def _at_step(states: State, step: Array) -> State:
    return states.take((step, np.arange(step.size)))


def _step_of_greatest(values: Array) -> Array:
    return np.where(np.isnan(values), -np.inf, values).argmax(axis=0)


def _position_before(states: State, step: Array) -> Array:
    return np.where(step > 0, _at_step(states, step - 1).position, np.nan)


def _softening_span(sections: Sections, at_peak_strain: State) -> Array:
    """Roughly the softened depth, over the height, at which curvature peaks. It only sizes the steps."""
    compressed = np.minimum(sections.peak_strain / at_peak_strain.curvature, sections.height)
    if sections.softening is Softening.MC90:
        return 0.5 * compressed / sections.height
    crushing = crushing_depth(sections)
    span = np.minimum(np.sqrt(crushing * compressed), crushing)
    return np.minimum(span / sections.height, 0.3)


def _standing(sections: Sections, states: State) -> Mask:
    # Row by row is several times as fast as `np.maximum.accumulate` down a short axis.
    holding = states.moment > RESIDUAL_MOMENT * np.array(list(accumulate(states.moment, np.maximum)))
    return holding & (states.steel_strain < sections.rupture_strain) & (states.position < 2)


def _joined(rounds: list[State]) -> State:
    return State(*map(np.vstack, zip(*rounds, strict=True)))


def _cut_at_failure(sections: Sections, states: State) -> Array:
    """Blank the states after the first that is past failure, and give that one's step."""
    last = _standing(sections, states).argmin(axis=0)
    for values in states:
        values[np.arange(len(values))[:, None] > last] = np.nan
    return last


def _march(sections: Sections, resolution: Resolution) -> State:
    """States at growing softened depths, until every section is past failure.

    Until the top fibre peaks nothing softens, so moment and curvature only rise: the march starts there.
    """
    count, (steps, tolerance) = len(sections), resolution
    rounds = [states_at(sections, np.ones((1, count)), tolerance)]
    span = _softening_span(sections, rounds[0].take(0))
    while True:
        states = _joined(rounds)
        rows, taken = np.flatnonzero(_standing(sections, states).all(axis=0)), len(states.position)
        if not rows.size:
            return states
        step = np.arange(taken, taken + np.clip(_STATES_PER_ROUND // rows.size, steps // 4, 2 * steps))
        # Steps lengthen once past the expected span, so that every section soon ends.
        share = np.where(step <= steps, step / steps, (1 + 1 / steps) ** (step - steps))
        rounds.append(State.blank(step.size, count))
        rounds[-1].put(np.s_[:, rows], states_at(sections[rows], 1 + share[:, None] * span[rows], tolerance))


def _refined(sections: Sections, states: State, tolerance: float) -> State:
    """With more steps around the largest curvature: that peak is sharp, and a rupture can hide in it."""
    last = _cut_at_failure(sections, states)
    step, rows = _step_of_greatest(states.curvature), np.flatnonzero(last > 0)
    low, high = (_at_step(states, np.clip(step + side, 0, last)).position[rows] for side in (-1, 1))
    shares = np.array([[1], [2], [4], [5]]) / 6
    added = State.blank(len(shares), len(sections))
    added.put(np.s_[:, rows], states_at(sections[rows], low + shares * (high - low), tolerance))
    states = _joined([states, added])
    order = states.position.argsort(axis=0) * len(sections) + np.arange(len(sections))
    return State(*(values.take(order) for values in states))


def _state_at_moment(
    sections: Sections, moment: NewtonMillimetres, low: Array, high: Array, tolerance: float
) -> State:
    def residual_of(rows: Rows) -> Residual:
        some = sections[rows]
        return lambda position: state_at(some, position, tolerance).moment / moment[rows] - 1

    return state_at(sections, find_roots(residual_of, low, high, 3 * tolerance), tolerance)


def follow(sections: Sections, resolution: Resolution = FINE) -> Path:
    states = _refined(sections, _march(sections, resolution), resolution.tolerance)
    last = _cut_at_failure(sections, states)
    final, tolerance = (last, np.arange(len(sections))), resolution.tolerance
    end, before = states.take(final), _position_before(states, last)

    ruptured = end.steel_strain >= sections.rupture_strain
    some, low, high = sections[ruptured], before[ruptured], end.position[ruptured]
    end.put(ruptured, state_at_steel_strain(some, some.rupture_strain, low, high, tolerance))
    states.put(final, end)

    residual = RESIDUAL_MOMENT * np.fmax.reduce(states.moment)
    crushed = (residual > 0) & (end.moment <= residual)
    low, high = before[crushed], end.position[crushed]
    end.put(crushed, _state_at_moment(sections[crushed], residual[crushed], low, high, tolerance))
    states.put(final, end)

    yield_force = (sections.steel_area + sections.compression_area) * sections.fy
    converged = (ruptured | crushed) & (end.moment > 0) & (sections.axial < yield_force)
    for values in (*states, *end):
        values[..., ~converged] = np.nan
    peak, ultimate = (_at_step(states, _step_of_greatest(of)) for of in (states.moment, states.curvature))
    return Path(states, peak, ultimate, end, converged & ~crushed)


def first_yield(sections: Sections, path: Path, tolerance: float = TOLERANCE) -> State:
    """NaN where the main bars do not yield in tension before the end."""
    yielded = path.states.steel_strain >= sections.yield_strain
    step, rows = yielded.argmax(axis=0), np.flatnonzero(yielded.any(axis=0))
    some, state = sections[rows], State.blank(len(sections))
    low, high = _position_before(path.states, step)[rows], path.states.position[step[rows], rows]
    state.put(rows, state_at_steel_strain(some, some.yield_strain, low, high, tolerance))
    return state
