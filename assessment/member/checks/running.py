"""Runs the structural checks on members at a given mass loss. Verdicts, sheets and forecasts all use it."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.arrays import repeated, take
from assessment.codes.base import Code, all_codes
from assessment.codes.unnamed import Unnamed
from assessment.member.checks.anchorage import check_anchorage
from assessment.member.checks.crack import check_crack, width_limit
from assessment.member.checks.ductility import bends, check_ductility
from assessment.member.checks.flexure import check_flexure
from assessment.member.checks.outcome import Outcome
from assessment.member.checks.restraint import check_restraint
from assessment.member.properties.members import Members
from assessment.member.properties.remaining import steel_left
from assessment.roots import narrow
from assessment.trace.equation import stage, unrecorded
from assessment.units import Array, Mask, Percent, SquareMillimetres

FAILABLE = ("anchorage", "crack", "flexure", "restraint")
STRUCTURAL = (*FAILABLE, "ductility")
_CHEAP_ROWS = 600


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


def _alike(m: Members) -> Iterator[Mask]:
    """Each set of members that take the same path through the checks."""
    key = ((pd.factorize(m.code)[0] * 64 + pd.factorize(m.bond_model)[0]) * 2 + m.tie) * 2 + m.column
    for value in np.unique(key):
        yield key == value


def _rows(values: Array, mask: Mask) -> Array:
    """Keeps the array itself when nothing is left out, since the sheet knows a value by its identity."""
    return values if mask.all() else values[mask]


def _code_of(m: Members) -> Code:
    return all_codes().get(m.code[0]) or Unnamed()


def _examine_alike(
    m: Members, loss: Percent, steel: SquareMillimetres, checks: Collection[str], limits_only: bool
) -> list[tuple[str, Mask, Outcome]]:
    code, everyone = _code_of(m), np.ones(len(m), bool)
    with stage("Bond and anchorage"):
        anchorage = check_anchorage(m, code, m.bond_model[0], loss)
    found = [("anchorage", everyone, anchorage.outcome)]
    if "crack" in checks:
        with stage("Crack width limit and modular ratio"):
            found.append(
                (
                    "crack",
                    everyone,
                    check_crack(m, code, loss, steel, anchorage.retention, width_limit(m, code)),
                )
            )
    if "flexure" in checks:
        with stage("Stress block"):
            found.append(
                ("flexure", everyone, check_flexure(m, code, loss, steel, anchorage.required, limits_only))
            )
    return found


def run_checks(
    m: Members, mass_loss: Percent, checks: Collection[str] = STRUCTURAL, limits_only: bool = False
) -> list[Part]:
    parts, groups = [], list(_alike(m))
    # Blanks are NaN, and branches that a member does not take may divide by zero.
    with np.errstate(all="ignore"):
        with stage("Corrosion"):
            steel = steel_left(m, mass_loss)
        for alike in groups if {"anchorage", "crack", "flexure"}.intersection(checks) else ():
            rows = np.flatnonzero(alike)
            found = _examine_alike(
                take(m, alike), _rows(mass_loss, alike), _rows(steel, alike), checks, limits_only
            )
            parts += [Part(check, rows[due], outcome) for check, due, outcome in found if check in checks]
        # No code enters it, and its solver costs much the same for few members as for many.
        if "ductility" in checks and (due := bends(m)).any():
            outcome = check_ductility(take(m, due), _rows(mass_loss, due), _rows(steel, due))
            parts.append(Part("ductility", np.flatnonzero(due), outcome))
        restrained = m.restraint != "none" if "restraint" in checks else False
        for alike in groups:
            if (due := alike & restrained).any():
                some = take(m, due)
                with stage("Restraint cracking"):
                    outcome = check_restraint(some, _code_of(some), _rows(steel, due))
                parts.append(Part("restraint", np.flatnonzero(due), outcome))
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
        return (worst_utilisation(repeated(m, losses.shape[1]), losses.ravel(), checks) > 1).reshape(
            losses.shape
        )

    low, high = np.zeros(len(m)), np.full(len(m), 100.0)
    already, ever = fails(np.column_stack([low, high])).T
    low, high = narrow(lambda losses: ~fails(losses), low, high, steps, halvings_at_once(m))
    return np.where(already, 0, np.where(ever, high, np.nan))


def halvings_at_once(m: Members) -> int:
    """A pass through the checks costs much the same for one member as for a few hundred."""
    alike = len(m) / max(sum(1 for _ in _alike(m)), 1)
    return int(np.clip(np.log2(_CHEAP_ROWS / max(alike, 1)), 1, 7))
