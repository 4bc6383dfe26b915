"""Makes each member's forecast from its paths of corrosion and its samples of resistance."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from assessment.corrosion.loss import loss_from_penetration
from assessment.forecast import measurements
from assessment.forecast.crossing import Hands, shares_ended, shares_marked
from assessment.forecast.evidence import ASSUMED_AGE, OLDEST_AGE, Evidence, Readings
from assessment.forecast.likelihood import SINGLE
from assessment.forecast.posterior import Paths, draw_each, together
from assessment.forecast.projection import first_failures
from assessment.forecast.resistance import spreads
from assessment.member.evidence.condition import Condition
from assessment.member.remarks import NOTE, WATCH, Remark
from assessment.messages import message
from assessment.units import Array, Mask, Millimetres, Percent, Years

LEVELS = {"year_10": 0.1, "year_50": 0.5, "year_90": 0.9}
PATHS = 512
DECISION_YEARS = 10
_BLOCK = 32
"""So many members are worked at once. More would not fit in the processor's cache."""
_FAN_STEP, _NEIGHBOURS = 4, 16
_LEAST_WORTH = 0.001
_LEAD_YEARS, _LONGEST_WAIT = 2, 5
_RANKS = [int(level * PATHS) for level in LEVELS.values()]


class Simulated(NamedTuple):
    below: Array
    """By year: for any check, and then for each."""
    losses: Percent
    """By level and year."""
    relapse: Array
    facts: dict[str, Any]


def random_for(structure: str, member: str) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps([structure, member]).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest[:16], "big"))


def _when_repaired(depths: Millimetres) -> Millimetres:
    """Gives a member's failing depth by sample, after a repair that restores the bars and meets the code."""
    least = depths.min(axis=0)
    if least.all():
        return least
    kept = least[least > 0] if least.any() else np.where(depths > 0, depths, np.inf).min(axis=0)
    return np.resize(kept, len(least))


def _with_own_rates(paths: Paths, age: float, seed: int) -> Paths:
    """Shuffles the paths that have begun among their neighbours in start. A seed of 0 leaves them."""
    order, begun = np.arange(PATHS), np.count_nonzero(paths.start < age) if seed else 0
    order[:begun] = np.argsort(order[:begun] // _NEIGHBOURS + np.random.default_rng(seed).random(begun))
    return Paths(paths.start[order], paths.rate[order], paths.warnings)


def _fans(paths: Paths, ages: Years, count: int) -> Millimetres:
    """Gives the further penetration by member, level and year, for so many years from these ages.

    Each level is nearly straight between the years that are worked out, and the more so the later they are.
    """
    knots = [0]
    while knots[-1] < count - 1:
        knots.append(knots[-1] + max(_FAN_STEP, knots[-1] // _FAN_STEP))
    levels = np.stack([np.sort(paths.depth(ages + knot, 0))[:, _RANKS] for knot in knots], axis=-1)
    return np.array([[np.interp(np.arange(count), knots, level) for level in member] for member in levels])


def _advice(removed: dict[str, float], urgent: bool) -> dict[str, Any]:
    # Only the bar itself can complete a verdict or settle a contradiction.
    among = (measurements.DIAMETER, measurements.WEIGHED) if urgent else measurements.MEASUREMENTS
    measure = measurements.choose(removed, among)
    worth = urgent or removed[measure] >= _LEAST_WORTH
    return {"doubt_removed": removed[measure], "measure": measure if worth else ""}


def _remarks(warnings: list[str], notes: Sequence[str]) -> dict[str, Any]:
    remarks = [
        Remark(kind, said) for kind, all_said in ((WATCH, warnings), (NOTE, notes)) for said in all_said
    ]
    return {
        "contradicted": bool(warnings),
        "remarks": " ".join((*warnings, *notes)),
        "messages": ",".join(each.json() for each in remarks),
    }


def _blocks(rows: Array) -> Iterator[list[int]]:
    return (rows[first : first + _BLOCK].tolist() for first in range(0, len(rows), _BLOCK))


def _drawn(readings: Readings, rows: list[int], age: int = ASSUMED_AGE) -> tuple[list[Evidence], list[Paths]]:
    evidences = [readings.of(row, age) for row in rows]
    names = (readings.condition.columns[name][rows] for name in ("structure", "member"))
    return evidences, draw_each(evidences, PATHS, list(map(random_for, *names)))


def paths_of(readings: Readings, rows: Array) -> Iterator[tuple[Evidence, Paths]]:
    """Gives the evidence of each of these rows, and the paths that its forecast follows."""
    for block in _blocks(rows):
        yield from zip(*_drawn(readings, block), strict=True)


class Simulation:
    """Of a batch. `ends` are the years from the assessment date to the end of each calendar year.

    The decisions need those of DECISION_YEARS, however short the horizon.
    """

    def __init__(self, condition: Condition, ends: Years) -> None:
        self.condition, self.ends, self.readings = condition, ends, Readings(condition)
        self.narrowings = np.divide(spreads(condition), spreads(condition, surveyed=True)).T
        self.year = condition.history.today.astype("datetime64[D]").item().year
        self.assessed = first_failures(condition, ends[: DECISION_YEARS + 1])

    def _warnings(self, row: int, evidence: Evidence, paths: Paths, safe_years: int) -> list[str]:
        """What only an assumed age makes surprising is no contradiction."""
        standing = paths.warnings
        if standing and evidence.age_assumed:
            _, (oldest,) = _drawn(self.readings, [row], OLDEST_AGE)
            standing = oldest.warnings
        warnings = [sentence for about, sentence in paths.warnings.items() if about in standing]
        if self.assessed[row] < safe_years:
            warnings.append(
                message(
                    "assessment-fails-sooner",
                    "The assessment contradicts this forecast: with no further readings it fails the member "
                    "in {year:.0f}, before the 10 % year.",
                    year=self.year + self.assessed[row],
                )
            )
        return warnings

    def of_first(self, rows: Array, depths: Millimetres) -> Array:
        """Gives `below` for the first of a member's sections to fail.

        They share their samples, and an early start at one goes with an early start at the others.
        Once corrosion has begun, only those with the same evidence share its rate.
        """
        waits: Years = np.array(np.inf, SINGLE)
        seeds: dict[bytes, int] = {}
        for row, (evidence, drawn) in zip(rows, paths_of(self.readings, rows), strict=True):
            seed = seeds.setdefault(drawn.start.tobytes() + drawn.rate.tobytes(), len(seeds))
            paths = together([_with_own_rates(drawn, evidence.age, seed)])
            hands = Hands.of(paths.start - SINGLE(evidence.age), paths.rate)
            waits = np.minimum(waits, hands.waits(depths[row] - evidence.left))
        return self._below(np.vstack([waits.min(axis=0, keepdims=True), waits]))

    def _below(self, waits: Years) -> Array:
        return shares_ended(waits, self.ends[0], len(self.ends))

    def _crossed(self, to_go: Millimetres, hands: Hands, deepest: Millimetres) -> tuple[Array, Mask]:
        """Gives each member's `below`, and marks the histories that are below code within DECISION_YEARS."""
        least, count = to_go.min(axis=1), len(self.ends)
        first, below = hands.waits(least), np.zeros((len(to_go), 1 + to_go.shape[1], count))
        below[:, 0] = self._below(first)
        for check, own in enumerate(to_go.swapaxes(0, 1), 1):
            governs = (own == least).all(axis=1)
            below[governs, check] = below[governs, 0]
            # A check that the deepest path does not reach within the horizon needs no crossing.
            if (reached := ~governs & (own.min(axis=1) <= deepest)).any():
                below[reached, check] = self._below(hands.only(reached).waits(own[reached]))
        return below, first <= DECISION_YEARS

    def _block(self, rows: list[int], depths: Millimetres, incomplete: Mask) -> Iterator[Simulated]:
        (evidences, drawn), count = _drawn(self.readings, rows), len(self.ends)
        paths, (age, left) = together(drawn), np.array([(e.age, e.left) for e in evidences]).T[..., None]
        first_age = (age + self.ends[0]).astype(SINGLE)
        hands = Hands.of(paths.start - age.astype(SINGLE), paths.rate)
        deepest = paths.depth(first_age + count, 0).max(axis=1)
        below, soon = self._crossed(depths - left[..., None], hands, deepest)
        by_sample, by_path = shares_marked(soon)
        # A repair is made in mid-year, and leaves the member in the same surroundings.
        repaired = np.array([_when_repaired(each) for each in depths])
        relapse = shares_ended(Hands.of(paths.start, paths.rate).waits(repaired), 0.5, count)

        safe_years = (below[:, 0] < LEVELS["year_10"]).sum(axis=1)
        warnings = list(map(self._warnings, rows, evidences, drawn, safe_years))
        urgent = incomplete | [bool(each) for each in warnings]
        waits = np.where(urgent, 0, (safe_years - _LEAD_YEARS).clip(0, _LONGEST_WAIT))
        removed = measurements.doubts_removed(
            by_sample, by_path, evidences, paths, waits, self.narrowings[rows]
        )

        diameter, median = self.condition.members.bar_diameter[rows], np.median(depths.min(axis=1), axis=1)
        failing_loss = np.where(median < np.inf, loss_from_penetration(median, diameter), np.nan)
        losses = loss_from_penetration(
            left[..., None] + _fans(paths, first_age, count), diameter[:, None, None]
        )
        chances = by_sample.mean(axis=1)
        for at, evidence in enumerate(evidences):
            facts = {
                "failing_loss_pct": failing_loss[at],
                "chance": chances[at],
                "doubt": 4 * chances[at] * (1 - chances[at]),
                "wait": int(waits[at]),
                **_advice(removed[at], urgent[at]),
                **_remarks(warnings[at], evidence.notes),
            }
            yield Simulated(below[at], losses[at], relapse[at], facts)

    def of_each(self, rows: Array, depths: Millimetres, incomplete: Mask) -> Iterator[Simulated]:
        """Gives the forecasts of these rows. `depths` are by row of the batch, check and sample."""
        for block in _blocks(rows):
            yield from self._block(block, depths[block], incomplete[block])

    def of(self, row: int, depths: Millimetres, incomplete: bool) -> Simulated:
        """Gives that of one row, whose `depths` are by check and sample."""
        return next(self._block([row], depths[None], np.array([incomplete])))
