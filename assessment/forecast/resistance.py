"""How deep corrosion must go for each check to fail, found with the checks that give today's verdict."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from assessment.arrays import repeated, take
from assessment.corrosion.loss import penetration
from assessment.inputs.member_rules import bars_in_a_row
from assessment.member.checks.catalogue import FAILABLE
from assessment.member.checks.running import failing_loss
from assessment.member.evidence.condition import Condition
from assessment.member.properties.geometry import bar_spacing
from assessment.member.properties.members import Columns, Members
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


def _scattered(condition: Condition) -> Members:
    """Gives SAMPLES versions of each member in turn, scattered about its assessed cover and strength."""
    count, (cover_spread, strength_spread) = len(condition.members), spreads(condition)
    cover = np.exp(np.outer(cover_spread, COVER_SCORES)).ravel()
    strength = np.exp(np.outer(strength_spread, STRENGTH_SCORES)).ravel()
    columns = {name: np.repeat(values, SAMPLES) for name, values in condition.columns.items()}
    copies = repeated(condition.members, SAMPLES)
    return replace(
        _as_really_built(copies, columns, cover, strength),
        bond_deviate=np.tile(_BOND_SCORES, count),
        bar_deviate=np.tile(_BAR_SCORES, count),
    )


def failing_depths(condition: Condition, wanted: Mask, scatter: bool) -> Millimetres:
    """By member, check and sample; infinite if no loss would fail it or it is not `wanted`."""
    samples, steps = (SAMPLES, 14) if scatter else (1, 40)
    depths: Array = np.full((*wanted.shape, samples), np.inf)
    with np.errstate(all="ignore"):
        members = _scattered(condition) if scatter else condition.members
        for position, check in enumerate(FAILABLE):
            if (rows := wanted[:, position]).any():
                m = take(members, np.repeat(rows, samples))
                mass_loss = failing_loss(m, check, steps)
                depth = np.where(np.isnan(mass_loss), np.inf, penetration(mass_loss, m.bar_diameter))
                depths[rows, position] = depth.reshape(-1, samples)
    return depths
