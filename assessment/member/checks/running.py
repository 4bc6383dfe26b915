"""Runs the structural checks on members at a given mass loss. Verdicts, sheets and forecasts all use it."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.arrays import repeated
from assessment.member.checks.catalogue import FAILABLE, STRUCTURAL, STRUCTURAL_CHECKS
from assessment.member.checks.check import Case
from assessment.member.checks.outcome import Outcome
from assessment.member.properties.members import Members
from assessment.member.properties.remaining import steel_left
from assessment.messages import message
from assessment.roots import narrow
from assessment.trace.equation import stage, unrecorded
from assessment.units import Array, Mask, Percent

_CHEAP_ROWS = 600
_MEASURED = ("crack_measured_mm", "crack_limit_mm", "least_section_loss_pct", "stirrup_loss_pct")


class Part(NamedTuple):
    """One check of some of the members."""

    check: str
    rows: Array
    outcome: Outcome


def failing(parts: list[Part], count: int) -> Mask:
    """Marks the members that fail any of these."""
    fails = np.zeros(count, bool)
    for _, rows, outcome in parts:
        fails[rows[outcome.fails]] = True
    return fails


def _numbered(words: Array) -> Array:
    """Numbers the words in order of appearance. A search's passes have only one, which is quick to see."""
    listed = words.tolist()
    if listed and listed[0] == listed[-1] and listed.count(listed[0]) == len(listed):
        return np.zeros(len(listed), int)
    return pd.factorize(words, use_na_sentinel=False)[0]


def sets_alike(m: Members) -> Iterator[Mask]:
    """Gives each set of members that take the same path through the checks."""
    key = _numbered(m.code) * 64 + _numbered(m.bond_model)
    for mark in (m.tie, m.column, m.circle, m.in_rows):
        key = 2 * key + mark
    for value in np.flatnonzero(np.bincount(key)):
        yield key == value


def _unless_prestressed(outcome: Outcome, m: Members) -> Outcome:
    """No model here counts tendons, so of a prestressed member only the damage itself is judged."""
    if not m.prestressed.any():
        return outcome
    plain = ~m.prestressed
    limits = (
        limit if limit.observed or limit.of_damage else replace(limit, applies=limit.applies & plain)
        for limit in outcome.limits
    )
    values = {
        name: np.where(plain | (name in _MEASURED), found, np.nan) for name, found in outcome.values.items()
    }
    incomplete, watch, notes = (
        {said: true_of & plain for said, true_of in notes.items()}
        for notes in (outcome.incomplete, outcome.watch, outcome.notes)
    )
    incomplete[message("prestressed", "The member is prestressed, and prestress is not checked.")] = (
        m.prestressed
    )
    made = plain & (~np.isnan(outcome.utilisation) if outcome.made is None else outcome.made)
    return Outcome(outcome.due, tuple(limits), values, incomplete, watch, notes, made=made)


def run_checks(
    m: Members, mass_loss: Percent, checks: Collection[str] = STRUCTURAL, limits_only: bool = False
) -> list[Part]:
    """Runs the checks of these names. With `limits_only` their outcomes may hold only utilisations."""
    parts = []
    # Blanks are NaN, and branches that a member does not take may divide by zero.
    with np.errstate(all="ignore"):
        with stage("Corrosion"):
            everyone = Case(m, mass_loss, steel_left(m, mass_loss), limits_only)
        groups = [(np.flatnonzero(alike), everyone.only(alike)) for alike in sets_alike(m)]
        for check in STRUCTURAL_CHECKS:
            if check.name not in checks or check.run is None:
                continue
            for rows, case in groups if check.by_code else [(np.arange(len(m)), everyone)]:
                if (due := check.applies(case.members)).any():
                    with stage(check.heading):
                        some = case.only(due)
                        parts.append(
                            Part(check.name, rows[due], _unless_prestressed(check.run(some), some.members))
                        )
    return parts


def utilisations(m: Members, mass_loss: Percent, checks: Collection[str] = FAILABLE) -> dict[str, Array]:
    """Demand over capacity in each check: above 1 it fails, and NaN is not checked."""
    found = {check: np.full(len(m), np.nan) for check in checks}
    with unrecorded():
        for check, rows, outcome in run_checks(m, mass_loss, checks, limits_only=True):
            found[check][rows] = outcome.utilisation
    return found


def worst_utilisation(m: Members, mass_loss: Percent, checks: Collection[str] = FAILABLE) -> Array:
    return np.fmax.reduce(list(utilisations(m, mass_loss, checks).values()))


def failing_loss(m: Members, check: str | Collection[str], steps: int = 20) -> Percent:
    """Finds the least mean loss at which a check, or any of several, fails.

    It is 0 if the member fails with none, and NaN if it never does. A measured crack is left out,
    since it does not grow with the loss that is assumed.
    """
    m = replace(m, measured_crack=np.full(len(m), np.nan))
    checks = (check,) if isinstance(check, str) else check

    def fails(losses: Percent) -> Mask:
        found = worst_utilisation(repeated(m, losses.shape[1]), losses.ravel(), checks)
        return found.reshape(losses.shape) > 1

    low, high = np.zeros(len(m)), np.full(len(m), 100.0)
    already, ever = fails(np.column_stack([low, high])).T
    low, high = narrow(lambda losses: ~fails(losses), low, high, steps, halvings_at_once(m))
    return np.where(already, 0, np.where(ever, high, np.nan))


def halvings_at_once(m: Members) -> int:
    """A pass through the checks costs much the same for one member as for a few hundred."""
    alike = len(m) / max(sum(1 for _ in sets_alike(m)), 1)
    return int(np.clip(np.log2(_CHEAP_ROWS / max(alike, 1)), 1, 7))
