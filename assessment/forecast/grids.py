"""Bayes' rule for the start and rate of corrosion.

It is worked on a grid that is refined where the probability lies. Weighted draws from the prior would
collapse onto a few when readings are precise or surprising; a grid cannot. Several members are worked at
once, each in a row of its own.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from assessment.forecast.evidence import Evidence
from assessment.forecast.likelihood import CURRENT, POTENTIAL, SINGLE, stacks
from assessment.forecast.priors import Lognormals
from assessment.units import Array, MillimetresPerYear, Years

WIDE_SHARE, WIDE_FACTOR = 0.05, 3.0
"""Each prior gives this share to a spread so many times wider, so that readings can overrule it."""
_CELLS = 40
_TAIL, _SPARE_CELLS, _NO_WEIGHT = 1e-6, 2, -60
_EVEN = np.linspace(0, 1, _CELLS // 2 + 1)
_LOG_RATES, _RATE_STEP = np.linspace(np.log(1e-5), np.log(10), 2 * _CELLS + 1, retstep=True)
_START_LEVELS = np.linspace(0, 1, _CELLS)[1:-1]
_RATE_LEVELS = np.sin(_START_LEVELS * np.pi / 2) ** 2
"""The shares of the weight at which the second grid has edges. For rates they crowd into the tails."""
_SCORES = np.linspace(-8 * WIDE_FACTOR, 8 * WIDE_FACTOR, 1921)
_SLIGHT, _JUST_BEFORE = 0.1, (0.2, 1.0)
"""A reading of fewer millimetres than this also puts edges so many years before it."""
_FLATTENING = 0.2


def _share_below(score: Array) -> Array:
    return (1 - WIDE_SHARE) * ndtr(score) + WIDE_SHARE * ndtr(score / WIDE_FACTOR)


_SHARES = _share_below(_SCORES)


def _middles(edges: Array) -> Array:
    return (edges[:, :-1] + edges[:, 1:]) / 2


def _then(rows: Array, last: float) -> Array:
    return np.column_stack([rows, np.full(len(rows), last)])


def _reached(weights: Array) -> Array:
    """Gives the weight below each edge of these cells."""
    reached = np.zeros((len(weights), weights.shape[1] + 1))
    reached[:, 1:] = weights
    return reached.cumsum(axis=1, out=reached)


def _quantiles(edges: Array, reached: Array, levels: Array) -> Array:
    return np.array(
        [np.interp(levels * below[-1], below, row) for row, below in zip(edges, reached, strict=True)]
    )


def _edges(edges: Array, cells: Array) -> tuple[Array, Array]:
    """Gives the lower and upper edges of each member's cells."""
    places = cells + np.arange(0, edges.size, edges.shape[1])[:, None]
    return edges.ravel().take(places), edges.ravel()[1:].take(places)


def _inside(edges: Array, cells: Array, within: Array) -> Array:
    low, high = _edges(edges, cells)
    return low + (high - low) * within


def _cells(edges: Array, values: Array) -> tuple[Array, Array]:
    """Gives the cell that holds each value, and how far along it the value lies."""
    cells = np.array([row[1:-1].searchsorted(each) for row, each in zip(edges, values, strict=True)])
    low, high = _edges(edges, cells)
    return cells, (values - low) / np.maximum(high - low, 1e-300)


def _bends(evidence: Evidence) -> set[float]:
    """A reading's likelihood jumps or bends at its own age, so no cell may straddle one.

    Little or no loss also allows a start just before the reading, which a wide cell would miss.
    """
    ages = [each.age for each in evidence.observations]
    for each in evidence.observations:
        if each.kind not in (CURRENT, POTENTIAL) and each.value < evidence.left + _SLIGHT:
            ages += [each.age - years for years in _JUST_BEFORE]
    return {max(min(age, evidence.age), 0) for age in ages}


class Grids:
    """Each member's cells of start and rate. A last row of cells holds every start that is still to come."""

    def __init__(self, evidences: Sequence[Evidence]) -> None:
        self.start = Lognormals.of([each.prior.start for each in evidences])
        self.rate = Lognormals.of([each.prior.rate for each in evidences])
        self.stacks = list(stacks((each.observations, each.left) for each in evidences))
        ages = [_bends(each) for each in evidences]
        most, oldest = max(map(len, ages)), [max(each.age, 1e-3) for each in evidences]
        # Members with fewer readings are given cells of no width.
        padded = np.array([[*each, *[0] * (most - len(each))] for each in ages])
        self.starts = np.sort(np.column_stack([np.outer(oldest, _EVEN), padded]))
        self.log_rates = np.tile(_LOG_RATES, (len(evidences), 1))

    def _start_shares(self) -> Array:
        return _then(_share_below(self.start.score(self.starts)), 1)

    def _weights(self, start_shares: Array) -> Array:
        """In proportion, by member, start and rate."""
        by_start, by_rate = (
            np.where(np.diff(edges) > 0, np.log(np.maximum(np.diff(shares), 1e-150)), -np.inf).astype(SINGLE)
            for edges, shares in (
                (_then(self.starts, np.inf), start_shares),
                (self.log_rates, _share_below(self.rate.score(np.exp(self.log_rates)))),
            )
        )
        start = _then(_middles(self.starts), np.inf).astype(SINGLE)[..., None]
        rate = np.exp(_middles(self.log_rates), dtype=SINGLE)[:, None]
        total = by_start[..., None] + by_rate[:, None]
        for owners, _, stack in self.stacks:
            found = stack.log_likelihood(start[owners], rate[owners])
            for owner, each in zip(owners.tolist(), found, strict=True):
                total[owner] += each
        total -= total.max(axis=(1, 2), keepdims=True)
        # Numbers that underflow are very slow to work with.
        return np.exp(total.clip(_NO_WEIGHT, 0, out=total), out=total)

    def refine(self) -> None:
        """Adds edges where the weight lies, and drops the rates that are far from any."""
        weights = self._weights(self._start_shares())
        # A cell's middle can miss weight that lies at its side, so the edges follow a flattened density.
        density, widths = np.einsum("msr->ms", weights[:, :-1]) ** _FLATTENING, np.diff(self.starts)
        by_start = _reached(density * widths ** (1 - _FLATTENING))
        by_rate = _reached(np.einsum("msr->mr", weights))
        self.starts = np.sort(
            np.column_stack([self.starts, _quantiles(self.starts, by_start, _START_LEVELS)])
        )
        rates = _quantiles(self.log_rates, by_rate, np.array([_TAIL, *_RATE_LEVELS, 1 - _TAIL]))
        spare = (_SPARE_CELLS + 0.5) * _RATE_STEP
        low, high = (
            end.clip(_LOG_RATES[0], _LOG_RATES[-1]) for end in (rates[:, :1] - spare, rates[:, -1:] + spare)
        )
        self.log_rates = np.sort(np.column_stack([low + (high - low) * _EVEN, rates[:, 1:-1]]))

    def draw(self, of_start: Array, of_rate: Array) -> tuple[Years, MillimetresPerYear]:
        """Takes each path's share of the starts, and its share of the rates that go with that start."""
        shares = self._start_shares()
        weights = self._weights(shares)
        reached, width = _reached(weights.reshape(len(weights), -1)), weights.shape[2]
        by_start = reached[:, ::width]
        rows, within = _cells(by_start, of_start * by_start[:, -1:])
        score = np.interp(_inside(shares, rows, within), _SHARES, _SCORES)
        start = self.start.median * np.exp(self.start.spread * score, dtype=SINGLE)
        start = start.clip(*_edges(_then(self.starts, np.inf), rows))
        cells, within = _cells(reached, _inside(by_start, rows, of_rate))
        log_rate = _inside(self.log_rates, (cells - rows * width).clip(0, width - 1), within)
        return start, np.exp(log_rate, dtype=SINGLE).astype(float)

    def misses(self, start: Years, rate: MillimetresPerYear) -> list[dict[int, float]]:
        """Gives the standard errors by which each member's paths miss each of its readings, on average."""
        found: list[dict[int, float]] = [{} for _ in start]
        start, rate = start.astype(SINGLE)[:, None], rate.astype(SINGLE)[:, None]
        for owners, places, stack in self.stacks:
            means = stack.miss(start[owners], rate[owners]).mean(axis=(1, 2))
            for owner, place, mean in zip(owners.tolist(), places, means.tolist(), strict=True):
                found[owner][place] = mean
        return found
