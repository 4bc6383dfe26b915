"""Bayes' rule for the start and rate of corrosion.

It is worked on a grid that is refined where the probability lies. Weighted draws from the prior would
collapse onto a few when readings are precise or surprising; a grid cannot.
"""

from math import log
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from assessment.forecast.evidence import CURRENT, ERRORS, POTENTIAL, SINGLE, Evidence
from assessment.messages import Column, Term, message, phrase
from assessment.units import Array, Millimetres, MillimetresPerYear, Years

WIDE_SHARE, WIDE_FACTOR = 0.05, 3.0
"""Each prior gives this share to a spread so many times wider, so that readings can overrule it."""
_CELLS = 40
_TAIL, _SPARE_CELLS, _NO_WEIGHT = 1e-6, 2, -60
_STARTS, _EVEN = np.linspace(0, 1, _CELLS + 1), np.linspace(0, 1, _CELLS)
_LOG_RATES = np.linspace(np.log(1e-5), np.log(10), 2 * _CELLS + 1)
_SCORES = np.linspace(-8 * WIDE_FACTOR, 8 * WIDE_FACTOR, 1921)
_SURPRISE = 3.0
_SHORTEST_SPURT = 1.0
"""In years."""


class Paths(NamedTuple):
    start: Years
    rate: MillimetresPerYear
    warnings: dict[str, str]
    """A sentence for each thing that the readings contradict."""

    def depth(self, age: Years | float, left: float) -> Millimetres:
        depth = np.maximum(age - self.start, 0)
        depth *= self.rate
        depth += left
        return depth


def _share_below(score: Array) -> Array:
    return (1 - WIDE_SHARE) * ndtr(score) + WIDE_SHARE * ndtr(score / WIDE_FACTOR)


_SHARES = _share_below(_SCORES)


def _middles(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2


def _weights(evidence: Evidence, starts: Years, log_rates: Array, start_shares: Array) -> Array:
    """Of the cells between these edges, in proportion. A last row holds every start that is still to come."""
    usual = evidence.prior.rate
    rate_shares = _share_below((log_rates - log(usual.median)) / usual.spread)
    by_start, by_rate = (
        np.log(np.maximum(shares[1:] - shares[:-1], 1e-150)).astype(SINGLE)
        for shares in (start_shares, rate_shares)
    )
    start = np.concatenate([_middles(starts), [np.inf]], dtype=SINGLE)[:, None]
    rate, total = np.exp(_middles(log_rates), dtype=SINGLE), by_start[:, None] + by_rate
    for observation in evidence.observations:
        total += observation.log_likelihood(start, rate, evidence.left)
    total -= total.max()
    # Numbers that underflow are very slow to work with.
    return np.exp(np.maximum(total, _NO_WEIGHT, out=total), out=total)


def _start_shares(evidence: Evidence, starts: Years) -> Array:
    return np.concatenate([_share_below(evidence.prior.start.score(starts)), [1]])


def _refined(edges: Array, weights: Array, trim: bool = False) -> Array:
    """Adds edges where the weight lies. With `trim`, it drops those that are far from any."""
    reached = np.concatenate([[0], weights.cumsum(dtype=float)])
    added = np.interp(_EVEN[1:-1] * reached[-1], reached, edges)
    if trim:
        first, last = reached.searchsorted([_TAIL * reached[-1], (1 - _TAIL) * reached[-1]])
        edges = edges[max(first - 1 - _SPARE_CELLS, 0) : last + 1 + _SPARE_CELLS]
    return _merged(edges, added)


def _merged(edges: Array, others: Array) -> Array:
    both = np.concatenate([edges, others])
    both.sort()
    return both[np.concatenate([[True], both[1:] > both[:-1]])]


def _between(edges: Array, cells: Array, random: np.random.Generator) -> Array:
    low = edges[cells]
    return low + (edges[cells + 1] - low) * random.random(len(cells))


def _warnings(evidence: Evidence, start: Years, rate: MillimetresPerYear) -> dict[str, str]:
    prior = evidence.prior
    found: dict[str, str] = {
        each.kind: message(
            "unsteady-readings",
            "The {kind} readings contradict corrosion at one steady rate: do not rely on this forecast.",
            kind=Column(each.kind),
        )
        for each in evidence.observations
        if each.kind != POTENTIAL and each.miss(start, rate, evidence.left).sum() > _SURPRISE * len(rate)
    }
    for each in evidence.passed_over:
        # Only more loss than the paths have is a danger.
        short = evidence.left + rate * np.maximum(each.age - start, 0) < each.value
        if (short * each.miss(start, rate, evidence.left)).mean() > _SURPRISE:
            found[f"beside {each.kind}"] = message(
                "passed-over-reading",
                "A {kind} reading contradicts the better trusted one of its day, which the forecast "
                "follows: it shows much more loss.",
                kind=Column(each.kind),
            )
    if abs(score := prior.rate.score(rate).mean()) > _SURPRISE:
        pace = phrase("faster") if score > 0 else phrase("slower")
        found[pace] = message(
            "unusual-rate",
            "The readings contradict the usual corrosion rate of this exposure: {rate:.1f} µm a year is much "
            "{pace} than {usual:.1f}. Check the exposure and the readings.",
            rate=1000 * np.median(rate),
            pace=Term(pace),
            usual=1000 * prior.rate.median,
        )
    if prior.start.score(start).mean() < -_SURPRISE:
        found["start"] = message(
            "early-start",
            "The readings contradict the expected start: corrosion began after about {start:.0f} years, "
            "not {usual:.0f}. Check the exposure and the cover.",
            start=np.median(start),
            usual=prior.start.median,
        )
    return found


def _through_last_loss(evidence: Evidence, paths: Paths, random: np.random.Generator) -> Paths:
    """Where corrosion has sped up, one steady rate would leave the bar far sounder than it was last found."""
    losses = [each for each in evidence.observations if each.kind not in (CURRENT, POTENTIAL)]
    if not losses or (last := losses[-1]).miss(paths.start, paths.rate, evidence.left).mean() <= _SURPRISE:
        return paths
    if last.value <= np.median(paths.depth(last.age, evidence.left)):
        return paths
    error, floor = ERRORS[last.kind]
    lost = (last.value + floor) * random.lognormal(0, error, len(paths.rate)) - floor - evidence.left
    start = np.minimum(paths.start, max(last.age - _SHORTEST_SPURT, 0))
    rate = lost / np.maximum(last.age - start, _SHORTEST_SPURT)
    return paths._replace(start=start, rate=np.maximum(paths.rate, rate))


def draw_paths(evidence: Evidence, count: int, random: np.random.Generator) -> Paths:
    """Equally likely histories, given the readings."""
    # A reading's likelihood jumps or bends at its own age, so no cell may straddle one.
    ages = [min(max(each.age, 0), evidence.age) for each in evidence.observations]
    starts = _merged(_STARTS * max(evidence.age, 1e-3), np.array(ages))
    weights = _weights(evidence, starts, _LOG_RATES, _start_shares(evidence, starts))
    starts = _refined(starts, weights[:-1].sum(axis=1))
    log_rates, shares = _refined(_LOG_RATES, weights.sum(axis=0), trim=True), _start_shares(evidence, starts)
    weights = _weights(evidence, starts, log_rates, shares)

    reached = weights.cumsum(dtype=float)
    cells = reached.searchsorted((np.arange(count) + random.random(count)) * (reached[-1] / count))
    row = cells // weights.shape[1]
    prior, score = evidence.prior.start, np.interp(_between(shares, row, random), _SHARES, _SCORES)
    start = np.maximum(prior.median * np.exp(prior.spread * score), starts[row])
    start = np.minimum(start, np.concatenate([starts, [np.inf]])[row + 1])
    rate = np.exp(_between(log_rates, cells - row * weights.shape[1], random))
    return _through_last_loss(evidence, Paths(start, rate, _warnings(evidence, start, rate)), random)
