"""Equally likely paths of corrosion, given the readings, and what those readings contradict."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from assessment.forecast.evidence import Evidence
from assessment.forecast.grids import Grids
from assessment.forecast.likelihood import CURRENT, ERRORS, POTENTIAL, SINGLE, Observation
from assessment.messages import Column, Term, message, phrase
from assessment.units import Array, Millimetres, MillimetresPerYear, Years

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
    grids, found = Grids(evidences), []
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
