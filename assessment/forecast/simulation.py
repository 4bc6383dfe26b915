"""Crosses each member's paths of corrosion with its samples of resistance."""

import hashlib
import json
import statistics
from typing import Any, NamedTuple

import numpy as np

from assessment.corrosion.loss import loss_from_penetration
from assessment.forecast import measurements
from assessment.forecast.evidence import OLDEST_AGE, SINGLE, Evidence, Readings
from assessment.forecast.posterior import Paths, draw_paths
from assessment.forecast.projection import first_failures
from assessment.forecast.resistance import spreads
from assessment.member.evidence.condition import Condition
from assessment.member.remarks import NOTE, WATCH, Remark
from assessment.messages import message
from assessment.units import Array, Millimetres, Percent, Years

LEVELS = {"year_10": 0.1, "year_50": 0.5, "year_90": 0.9}
PATHS = 1000
DECISION_YEARS = 10
_HANDS, _FAN_STEP = 4, 4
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


class _Hands:
    """Paths dealt into hands. Samples are dealt likewise, and crossed with the paths of their own hand."""

    def __init__(self, delay: Years, rate: Array) -> None:
        """Corrosion begins after `delay`."""
        self.delay, self.slowness = (
            np.ascontiguousarray(each.reshape(-1, _HANDS).T, SINGLE) for each in (delay, 1 / rate)
        )

    def waits(self, to_go: Millimetres) -> Years:
        """Gives the years until corrosion has gone so much deeper, by sample, hand and path."""
        to_go = to_go.astype(SINGLE).reshape(-1, _HANDS)
        waits = to_go[..., None] * self.slowness
        waits += self.delay
        waits[to_go <= 0] = 0
        return waits


def _shares(waits: Years, first: float, count: int) -> Array:
    """Of the waits that have ended after `first` years, and after each further year."""
    year = waits.ravel() - SINGLE(first)
    np.ceil(year.clip(0, count, out=year), out=year)
    return np.bincount(year.astype(np.intp), minlength=count + 1)[:count].cumsum() / waits.size


def _relapse(depths: Millimetres, paths: Paths, count: int) -> Array:
    """After a mid-year repair that restores the bars and meets the code, in the same surroundings."""
    least = depths.min(axis=0)
    if not least.all():
        kept = least[least > 0] if least.any() else np.where(depths > 0, depths, np.inf).min(axis=0)
        least = np.resize(kept, len(least))
    return _shares(_Hands(paths.start, paths.rate).waits(least), 0.5, count)


def _fan(evidence: Evidence, paths: Paths, ends: Years) -> Millimetres:
    """Gives the penetration by level and year. Each level is nearly straight between the years worked out."""
    knots = np.arange(0, len(ends) - 1 + _FAN_STEP, _FAN_STEP)
    ages = (evidence.age + ends[0] + knots).astype(SINGLE)[:, None]
    depths = Paths(paths.start.astype(SINGLE), paths.rate.astype(SINGLE), {}).depth(ages, 0)
    depths.sort()
    return evidence.left + np.array(
        [np.interp(np.arange(len(ends)), knots, depths[:, rank]) for rank in _RANKS]
    )


class Simulation:
    """Of a batch. `ends` are the years from the assessment date to the end of each calendar year.

    The decisions need those of DECISION_YEARS, however short the horizon.
    """

    def __init__(self, condition: Condition, ends: Years) -> None:
        self.condition, self.ends, self.readings = condition, ends, Readings(condition)
        self.narrowings = np.divide(spreads(condition), spreads(condition, surveyed=True)).T
        self.year = condition.history.today.astype("datetime64[D]").item().year
        self.assessed = first_failures(condition, ends[: DECISION_YEARS + 1])

    def _paths(self, row: int, evidence: Evidence) -> Paths:
        columns = self.condition.columns
        return draw_paths(evidence, PATHS, random_for(columns["structure"][row], columns["member"][row]))

    def _warnings(self, row: int, evidence: Evidence, paths: Paths) -> list[str]:
        """What only an assumed age makes surprising is no contradiction."""
        standing = paths.warnings
        if standing and evidence.age_assumed:
            standing = self._paths(row, self.readings.of(row, OLDEST_AGE)).warnings
        return [sentence for about, sentence in paths.warnings.items() if about in standing]

    def of_first(self, rows: Array, depths: Millimetres) -> Array:
        """Gives `below` for the first of a member's sections to fail. They share their random numbers."""
        waits: Years = np.array(np.inf, SINGLE)
        for row in rows:
            evidence = self.readings.of(row)
            paths = self._paths(row, evidence)
            hands = _Hands(paths.start - evidence.age, paths.rate)
            waits = np.minimum(waits, [hands.waits(each - evidence.left) for each in depths[row]])
        return np.array([_shares(each, self.ends[0], len(self.ends)) for each in (waits.min(axis=0), *waits)])

    def of(self, row: int, depths: Millimetres, incomplete: bool) -> Simulated:
        """`depths` are by check and sample."""
        evidence, count = self.readings.of(row), len(self.ends)
        paths, least = self._paths(row, evidence), depths.min(axis=0)
        hands, below = _Hands(paths.start - evidence.age, paths.rate), np.zeros((1 + len(depths), count))
        first = hands.waits(least - evidence.left)
        below[0], soon = _shares(first, self.ends[0], count), first <= DECISION_YEARS
        # A check that the deepest path does not reach within the horizon needs no crossing.
        deepest = paths.depth(evidence.age + self.ends[0] + count, evidence.left).max()
        for check in np.flatnonzero(depths.min(axis=1) <= deepest).tolist():
            if (depths[check] == least).all():
                below[1 + check] = below[0]
            else:
                below[1 + check] = _shares(hands.waits(depths[check] - evidence.left), self.ends[0], count)
        by_sample, by_path = (soon.sum(axis, np.int16) / soon.shape[axis] for axis in (2, 0))
        chances = by_sample.ravel(), by_path.T.ravel()

        warnings = self._warnings(row, evidence, paths)
        safe_years = int((below[0] < LEVELS["year_10"]).sum())
        if self.assessed[row] < safe_years:
            warnings.append(
                message(
                    "assessment-fails-sooner",
                    "The assessment contradicts this forecast: with no further readings it fails the member "
                    "in {year:.0f}, before the 10 % year.",
                    year=self.year + self.assessed[row],
                )
            )
        urgent = incomplete or bool(warnings)
        wait = 0 if urgent else min(max(safe_years - _LEAD_YEARS, 0), _LONGEST_WAIT)
        removed = measurements.doubt_removed(*chances, evidence, paths, wait, self.narrowings[row])
        # Only the bar itself can complete a verdict or settle a contradiction.
        among = (measurements.DIAMETER, measurements.WEIGHED) if urgent else measurements.MEASUREMENTS
        measure, chance = measurements.choose(removed, among), np.count_nonzero(soon) / soon.size

        diameter = self.condition.members.bar_diameter[row]
        fan, median = _fan(evidence, paths, self.ends), statistics.median(least.tolist())
        facts = {
            "failing_loss_pct": loss_from_penetration(median, diameter) if median < np.inf else np.nan,
            "chance": chance,
            "doubt": 4 * chance * (1 - chance),
            "doubt_removed": removed[measure],
            "measure": measure if urgent or removed[measure] >= _LEAST_WORTH else "",
            "wait": wait,
            "contradicted": bool(warnings),
            "remarks": " ".join((*warnings, *evidence.notes)),
            "messages": ",".join(
                Remark(kind, said).json()
                for kind, all_said in ((WATCH, warnings), (NOTE, evidence.notes))
                for said in all_said
            ),
        }
        return Simulated(below, loss_from_penetration(fan, diameter), _relapse(depths, paths, count), facts)
