"""Bayes' rule for the start and rate of corrosion.

It is worked on a grid that is refined where the probability lies. Weighted draws from the prior would
collapse onto a few when readings are precise or surprising; a grid cannot.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from assessment.forecast.evidence import CURRENT, ERRORS, POTENTIAL, Evidence
from assessment.messages import Column, Term, message, phrase
from assessment.units import Array, Millimetres, MillimetresPerYear, Years

WIDE_SHARE, WIDE_FACTOR = 0.05, 3.0
"""Each prior gives this share to a spread so many times wider, so that readings can overrule it."""
_CELLS, _PASSES = 40, 2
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


def _weights(evidence: Evidence, starts: Years, log_rates: Array) -> Array:
    """Of the cells between these edges. A last row holds every start that is still to come."""
    by_start = np.diff(_share_below(evidence.prior.start.score(starts)), append=1)
    by_rate = np.diff(_share_below(evidence.prior.rate.score(np.exp(log_rates))))
    start, rate = np.append(_middles(starts), np.inf)[:, None], np.exp(_middles(log_rates))
    total = np.log(np.maximum(np.outer(by_start, by_rate), 1e-300))
    for observation in evidence.observations:
        total += observation.weigh(start, rate, evidence.left)[0]
    weights = np.exp(total - total.max())
    return weights / weights.sum()


def _refined(edges: Array, weights: Array) -> Array:
    reached = np.append(0, np.cumsum(weights))
    return np.union1d(edges, np.interp(np.linspace(0, reached[-1], _CELLS)[1:-1], reached, edges))


def _warnings(evidence: Evidence, start: Years, rate: MillimetresPerYear) -> dict[str, str]:
    prior = evidence.prior
    found: dict[str, str] = {
        each.kind: message(
            "unsteady-readings",
            "The {kind} readings contradict corrosion at one steady rate: do not rely on this forecast.",
            kind=Column(each.kind),
        )
        for each in evidence.observations
        if each.weigh(start, rate, evidence.left)[1].mean() > _SURPRISE
    }
    for each in evidence.passed_over:
        # Only more loss than the paths have is a danger.
        short = evidence.left + rate * np.maximum(each.age - start, 0) < each.value
        if (short * each.weigh(start, rate, evidence.left)[1]).mean() > _SURPRISE:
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
    if not losses or (last := losses[-1]).value <= np.median(paths.depth(last.age, evidence.left)):
        return paths
    if last.weigh(paths.start, paths.rate, evidence.left)[1].mean() <= _SURPRISE:
        return paths
    error, floor = ERRORS[last.kind]
    lost = (last.value + floor) * random.lognormal(0, error, len(paths.rate)) - floor - evidence.left
    start = np.minimum(paths.start, max(last.age - _SHORTEST_SPURT, 0))
    rate = lost / np.maximum(last.age - start, _SHORTEST_SPURT)
    return paths._replace(start=start, rate=np.maximum(paths.rate, rate))


def draw_paths(evidence: Evidence, count: int, random: np.random.Generator) -> Paths:
    """Equally likely histories, given the readings."""
    # A reading's likelihood jumps or bends at its own age, so no cell may straddle one.
    ages = np.clip([each.age for each in evidence.observations], 0, evidence.age)
    starts, log_rates = np.union1d(np.linspace(0, max(evidence.age, 1e-3), _CELLS + 1), ages), _LOG_RATES
    weights = _weights(evidence, starts, log_rates)
    for _ in range(_PASSES - 1):
        starts = _refined(starts, weights[:-1].sum(axis=1))
        log_rates = _refined(log_rates, weights.sum(axis=0))
        weights = _weights(evidence, starts, log_rates)

    reached = np.cumsum(weights)
    cells = np.searchsorted(reached, (np.arange(count) + random.random(count)) / count * reached[-1])
    row, column = np.divmod(cells, weights.shape[1])
    prior = evidence.prior.start
    shares = np.append(_share_below(prior.score(starts)), 1)
    score = np.interp(random.uniform(shares[row], shares[row + 1]), _SHARES, _SCORES)
    start = prior.median * np.exp(prior.spread * score)
    start = np.clip(start, starts[row], np.append(starts, np.inf)[row + 1])
    rate = np.exp(random.uniform(log_rates[column], log_rates[column + 1]))
    return _through_last_loss(evidence, Paths(start, rate, _warnings(evidence, start, rate)), random)
