"""Bayes' rule for the start and rate of corrosion.

It is worked on a grid that is refined where the probability lies. Weighted draws from the prior would
collapse onto a few when readings are precise or surprising; a grid cannot. Several members are worked at
once, each in a row of its own.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from assessment.forecast.evidence import Evidence
from assessment.forecast.likelihood import CURRENT, ERRORS, POTENTIAL, SINGLE, Observation, stacks
from assessment.forecast.priors import Lognormals
from assessment.messages import Column, Term, message, phrase
from assessment.units import Array, Millimetres, MillimetresPerYear, Years

WIDE_SHARE, WIDE_FACTOR = 0.05, 3.0
"""Each prior gives this share to a spread so many times wider, so that readings can overrule it."""
_CELLS = 40
_TAIL, _SPARE_CELLS, _NO_WEIGHT = 1e-6, 2, -60
_STARTS = np.linspace(0, 1, _CELLS + 1)
_LOG_RATES, _RATE_STEP = np.linspace(np.log(1e-5), np.log(10), 2 * _CELLS + 1, retstep=True)
_START_LEVELS = np.linspace(0, 1, _CELLS)[1:-1]
_RATE_LEVELS = np.sin(_STARTS[1:-1] * np.pi / 2) ** 2
"""The shares of the weight at which the second grid has edges. For rates they crowd into the tails."""
_SCORES = np.linspace(-8 * WIDE_FACTOR, 8 * WIDE_FACTOR, 1921)
_LATTICE_STEP = 151 / 512
"""It spreads 512 points about as evenly as any step can, and also every eighth of them."""
_SURPRISE = 3.0
_SHORTEST_SPURT = 1.0
"""In years."""


class Paths(NamedTuple):
    start: Years
    rate: MillimetresPerYear
    warnings: dict[str, str]
    """A sentence for each thing that the readings contradict."""

    def depth(self, age: Years | float, left: Millimetres | float) -> Millimetres:
        depth = (age - self.start).clip(0, np.inf)
        depth *= self.rate
        depth += left
        return depth


def together(each: Sequence[Paths]) -> Paths:
    """Gives several members' paths, a row for each, in single precision."""
    return Paths(
        np.array([one.start for one in each], SINGLE), np.array([one.rate for one in each], SINGLE), {}
    )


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


class _Grids:
    """Each member's cells of start and rate. A last row of cells holds every start that is still to come."""

    def __init__(self, evidences: Sequence[Evidence]) -> None:
        self.start, self.rate = (
            Lognormals.of(each) for each in zip(*(e.prior for e in evidences), strict=True)
        )
        self.stacks = list(stacks((each.observations, each.left) for each in evidences))
        # A reading's likelihood jumps or bends at its own age, so no cell may straddle one.
        ages = [{min(max(each.age, 0), e.age) for each in e.observations} for e in evidences]
        most, oldest = max(map(len, ages)), [max(each.age, 1e-3) for each in evidences]
        # Members with fewer readings are given cells of no width.
        padded = np.array([[*each, *[0] * (most - len(each))] for each in ages]).clip(0)
        self.starts = np.sort(np.column_stack([np.outer(oldest, _STARTS), padded]))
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
            for owner, each in zip(
                owners.tolist(), stack.log_likelihood(start[owners], rate[owners]), strict=True
            ):
                total[owner] += each
        total -= total.max(axis=(1, 2), keepdims=True)
        # Numbers that underflow are very slow to work with.
        return np.exp(total.clip(_NO_WEIGHT, 0, out=total), out=total)

    def refine(self) -> None:
        """Adds edges where the weight lies, and drops the rates that are far from any."""
        weights = self._weights(self._start_shares())
        by_start, by_rate = (
            _reached(np.einsum("msr->ms", weights[:, :-1])),
            _reached(np.einsum("msr->mr", weights)),
        )
        self.starts = np.sort(
            np.column_stack([self.starts, _quantiles(self.starts, by_start, _START_LEVELS)])
        )
        rates = _quantiles(self.log_rates, by_rate, np.array([_TAIL, *_RATE_LEVELS, 1 - _TAIL]))
        spare = (_SPARE_CELLS + 0.5) * _RATE_STEP
        low, high = (
            end.clip(_LOG_RATES[0], _LOG_RATES[-1]) for end in (rates[:, :1] - spare, rates[:, -1:] + spare)
        )
        self.log_rates = np.sort(np.column_stack([low + (high - low) * _STARTS[::2], rates[:, 1:-1]]))

    def draw(self, of_start: Array, of_rate: Array) -> tuple[Years, MillimetresPerYear]:
        """Takes each path's share of the starts, and its share of the rates that go with that start."""
        shares = self._start_shares()
        weights = self._weights(shares)
        reached, width = _reached(weights.reshape(len(weights), -1)), weights.shape[2]
        by_start = reached[:, ::width]
        rows, within = _cells(by_start, of_start * by_start[:, -1:])
        score = np.interp(_inside(shares, rows, within), _SHARES, _SCORES)
        start = self.start.median * np.exp(self.start.spread * score, dtype=SINGLE)
        cells, within = _cells(reached, _inside(by_start, rows, of_rate))
        log_rate = _inside(self.log_rates, (cells - rows * width).clip(0, width - 1), within)
        return start.clip(*_edges(_then(self.starts, np.inf), rows)), np.exp(log_rate, dtype=SINGLE).astype(
            float
        )

    def misses(self, start: Years, rate: MillimetresPerYear) -> list[dict[int, float]]:
        """Gives the standard errors by which each member's paths miss each of its readings, on average."""
        found: list[dict[int, float]] = [{} for _ in start]
        start, rate = start.astype(SINGLE)[:, None], rate.astype(SINGLE)[:, None]
        for owners, places, stack in self.stacks:
            means = stack.miss(start[owners], rate[owners]).mean(axis=(1, 2))
            for owner, place, mean in zip(owners.tolist(), places, means.tolist(), strict=True):
                found[owner][place] = mean
        return found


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


def _warnings(
    evidence: Evidence, start: Years, rate: MillimetresPerYear, missed: list[Observation], scores: list[float]
) -> dict[str, str]:
    """`scores` are the mean ones of the start and the rate, in their priors."""
    prior = evidence.prior
    found: dict[str, str] = {
        each.kind: message(
            "unsteady-readings",
            "The {kind} readings contradict corrosion at one steady rate: do not rely on this forecast.",
            kind=Column(each.kind),
        )
        for each in missed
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
    if abs(score := scores[1]) > _SURPRISE:
        pace = phrase("faster") if score > 0 else phrase("slower")
        found[pace] = message(
            "unusual-rate",
            "The readings contradict the usual corrosion rate of this exposure: {rate:.1f} µm a year is much "
            "{pace} than {usual:.1f}. Check the exposure and the readings.",
            rate=1000 * np.median(rate),
            pace=Term(pace),
            usual=1000 * prior.rate.median,
        )
    if scores[0] < -_SURPRISE:
        found["start"] = message(
            "early-start",
            "The readings contradict the expected start: corrosion began after about {start:.0f} years, "
            "not {usual:.0f}. Check the exposure and the cover.",
            start=np.median(start),
            usual=prior.start.median,
        )
    return found


def _through_last_loss(
    evidence: Evidence, paths: Paths, missed: list[Observation], random: np.random.Generator
) -> Paths:
    """Where corrosion has sped up, one steady rate would leave the bar far sounder than it was last found."""
    losses = [each for each in evidence.observations if each.kind not in (CURRENT, POTENTIAL)]
    if not losses or (last := losses[-1]) not in missed:
        return paths
    if last.value <= np.median(paths.depth(last.age, evidence.left)):
        return paths
    error, floor = ERRORS[last.kind]
    lost = (last.value + floor) * random.lognormal(0, error, len(paths.rate)) - floor - evidence.left
    start = np.minimum(paths.start, max(last.age - _SHORTEST_SPURT, 0))
    rate = lost / np.maximum(last.age - start, _SHORTEST_SPURT)
    return paths._replace(start=start, rate=np.maximum(paths.rate, rate))


def _lattice(count: int, randoms: Sequence[np.random.Generator]) -> tuple[Array, Array]:
    """Gives points that fill a square far more evenly than random ones. Only their shift is random."""
    across, up = np.array([each.random(2) for each in randoms]).T[..., None]
    up = up + _LATTICE_STEP * np.arange(count)
    return (np.arange(count) + across) / count, up - np.floor(up)


def draw_each(
    evidences: Sequence[Evidence], count: int, randoms: Sequence[np.random.Generator]
) -> list[Paths]:
    """Gives each member's equally likely paths, in the order of their starts. None depends on the others."""
    grids, found = _Grids(evidences), []
    grids.refine()
    start, rate = grids.draw(*_lattice(count, randoms))
    misses = grids.misses(start, rate)
    scores = np.column_stack(
        [
            prior.score(each.astype(SINGLE)).mean(axis=1)
            for prior, each in ((grids.start, start), (grids.rate, rate))
        ]
    ).tolist()
    for row, (evidence, random) in enumerate(zip(evidences, randoms, strict=True)):
        missed = [each for place, each in enumerate(evidence.observations) if misses[row][place] > _SURPRISE]
        paths = Paths(start[row], rate[row], _warnings(evidence, start[row], rate[row], missed, scores[row]))
        found.append(_through_last_loss(evidence, paths, missed, random))
    return found


def draw_paths(evidence: Evidence, count: int, random: np.random.Generator) -> Paths:
    """Does so for one member."""
    return draw_each([evidence], count, [random])[0]
