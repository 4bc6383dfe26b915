"""How deep corrosion must go for each check to fail, found with the checks that give today's verdict."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from assessment.arrays import take
from assessment.corrosion.loss import loss_from_penetration, penetration
from assessment.forecast.searching import RUNGS, first_crossings
from assessment.inputs.member_rules import bars_in_a_row
from assessment.member.checks.catalogue import FAILABLE
from assessment.member.checks.running import failing_loss, sets_alike, utilisations
from assessment.member.evidence.condition import Condition
from assessment.member.properties.geometry import bar_spacing
from assessment.member.properties.members import Columns, Members
from assessment.roots import Residual
from assessment.units import Array, Mask, Millimetres, Ratio

SAMPLES = 64
COVER_MM, MEASURED_COVER_MM, WIDEST_COVER_SPREAD = 8.0, 3.0, 0.25
STRENGTH_SPREAD, CORED_SPREAD = 0.15, 0.08

# A lattice that is also a Latin hypercube, chosen for its evenness: no two scores correlate above 0.03.
_LATTICE = (np.outer([1, 37, 19, 35], np.arange(SAMPLES)) + np.array([[0], [54], [21], [25]])) % SAMPLES
COVER_SCORES, STRENGTH_SCORES, _BOND_SCORES, _BAR_SCORES = ndtri((_LATTICE + 0.5) / SAMPLES)


def spreads(condition: Condition, surveyed: bool = False) -> tuple[Array, Array]:
    """Of ln cover and ln strength; if `surveyed`, as they would be once both were measured."""
    cover, core = (
        surveyed | ~np.isnan(condition.measured[name].value) for name in ("cover_mm", "core_strength_mpa")
    )
    cover_mm = np.where(cover, MEASURED_COVER_MM, COVER_MM)
    return (
        np.minimum(cover_mm / condition.members.cover, WIDEST_COVER_SPREAD),
        np.where(core, CORED_SPREAD, STRENGTH_SPREAD),
    )


class _Copied(dict[str, Array]):
    """Some rows of the columns. Few are read, so each is copied only when it is."""

    def __init__(self, columns: Columns, rows: Array) -> None:
        self.columns, self.rows = columns, rows

    def __missing__(self, name: str) -> Array:
        return self.setdefault(name, self.columns[name][self.rows])


def _as_really_built(m: Members, columns: Columns, cover: Ratio, strength: Ratio) -> Members:
    """Scales the cover and the strength. Here the bars do move with the cover."""
    deeper = m.cover * (cover - 1)
    side_cover = np.where(np.isnan(columns["cover_mm"]), m.cover, columns["cover_mm"]) + deeper
    bars = bars_in_a_row(
        columns["kind"],
        np.where(np.isnan(columns["bar_count"]), m.bar_count, columns["bar_count"]),
        columns["bar_layers"],
    )
    return replace(
        m,
        cover=m.cover * cover,
        face_cover=m.face_cover + deeper,
        depth=m.depth - deeper,
        spacing=bar_spacing(columns, side_cover, m.bar_diameter, bars),
        fck=m.fck * strength,
        specified_fck=m.specified_fck * strength,
        tensile_strength=m.tensile_strength * np.minimum(strength, 1) ** (2 / 3),
        drawn=m.drawn and _as_really_built(m.drawn, columns, 1 + deeper / m.drawn.cover, strength),
    )


def _scattered(condition: Condition, rows: Array) -> Members:
    """Gives SAMPLES versions of these members in turn, scattered about the assessed cover and strength."""
    cover_spread, strength_spread = (each[rows] for each in spreads(condition))
    cover = np.exp(np.outer(cover_spread, COVER_SCORES)).ravel()
    strength = np.exp(np.outer(strength_spread, STRENGTH_SCORES)).ravel()
    copies = np.repeat(rows, SAMPLES)
    columns = _Copied(condition.columns, copies)
    return replace(
        _as_really_built(take(condition.members, copies), columns, cover, strength),
        measured_crack=np.full(len(copies), np.nan),
        bond_deviate=np.tile(_BOND_SCORES, len(rows)),
        bar_deviate=np.tile(_BAR_SCORES, len(rows)),
    )


def _excesses(m: Members, share: Ratio, checks: list[str]) -> dict[str, Array]:
    """Positive where the loss of this share of the bars' radius fails the check."""
    mass_loss = loss_from_penetration(share, np.array(2.0))  # A bar whose radius is 1.
    # Resistance over demand is nearer a straight line than its inverse, and stays finite.
    return {check: 1 - 1 / found for check, found in utilisations(m, mass_loss, checks).items()}


def _failing_share(m: Members, check: str, rows: Array, at_rungs: Array) -> Ratio:
    """Gives the share of these rows' radius whose loss fails the check; infinite if none does.

    A forecast needs far fewer digits than `failing_loss` gives, and this takes a third of its passes.
    """

    def excess_of(searching: Array) -> Residual:
        some = m if len(searching) == len(m) else take(m, rows[searching])
        return lambda share: _excesses(some, share, [check])[check]

    return first_crossings(excess_of, at_rungs[:, rows])


def _scattered_depths(condition: Condition, wanted: Mask) -> Millimetres:
    depths: Array = np.full((*wanted.shape, SAMPLES), np.inf)
    for alike in sets_alike(condition.members):
        if not len(rows := np.flatnonzero(alike & wanted.any(axis=1))):
            continue
        m = _scattered(condition, rows)
        checks = [check for check, asked in zip(FAILABLE, wanted[rows].T, strict=True) if asked.any()]
        # The checks all need the bond, which one pass finds only once.
        at_rungs = [_excesses(m, np.full(len(m), rung), checks) for rung in RUNGS]
        for check in checks:
            asked = wanted[rows, position := FAILABLE.index(check)]
            samples = np.flatnonzero(np.repeat(asked, SAMPLES))
            share = _failing_share(m, check, samples, np.array([each[check] for each in at_rungs]))
            depth = np.where(np.isinf(share), np.inf, share * m.bar_diameter[samples] / 2)
            depths[rows[asked], position] = depth.reshape(-1, SAMPLES)
    return depths


def failing_depths(condition: Condition, wanted: Mask, scatter: bool) -> Millimetres:
    """By member, check and sample; infinite if no loss would fail it or it is not `wanted`."""
    depths: Array = np.full((*wanted.shape, 1), np.inf)
    with np.errstate(all="ignore"):
        if scatter:
            return _scattered_depths(condition, wanted)
        for position, check in enumerate(FAILABLE):
            if (rows := wanted[:, position]).any():
                m = take(condition.members, rows)
                mass_loss = failing_loss(m, check, 40)
                depth = np.where(np.isnan(mass_loss), np.inf, penetration(mass_loss, m.bar_diameter))
                depths[rows, position, 0] = depth
    return depths
