"""Deals one member's forces to its sections, and keeps every set of them that could govern."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment.units import Array, Mask

Row = dict[str, Any]
HOGGING, SAGGING, OPPOSITE, MINOR = "hogging", "sagging", "opposite face", "minor axis"
"""The sections that are added, with no bars, for moments that no described section resists."""
NOTABLE_SHARE = 0.1
"""Of the greatest main moment, past which a minor moment or a torsion counts."""
_ROUND_OFF_SHARE, _ROUND_OFF_KNM = 0.01, 0.1
_BEAM_LIKE = 0.1
"""Of f_ck times the area. Less compression than this only adds to the resistance in bending."""


@dataclass(frozen=True)
class Forces:
    """The rows of one member, in kN, m and, for stations, mm. Tension and sagging are positive."""

    station_mm: Array
    axial_kn: Array
    shear_kn: Array
    moment_knm: Array
    minor_shear_kn: Array
    minor_moment_knm: Array
    torsion_knm: Array
    strength: Mask
    combination: Array
    row: Array

    @property
    def greatest(self) -> float:
        return float(np.abs(self.moment_knm).max())

    def notable(self, moments: Array) -> bool:
        return bool((np.abs(moments) > max(NOTABLE_SHARE * self.greatest, _ROUND_OFF_KNM)).any())


@dataclass(frozen=True)
class Case:
    section: str
    actions: Row
    governing: int
    """The position, among the member's forces, of the row that gives the moment."""


def _is_upright(section: Row) -> bool:
    return section["kind"] in ("column", "wall", "tie") or _is_circle(section)


def _is_circle(section: Row) -> bool:
    return bool(section["shape"] == "circle" or section["diameter_mm"] > 0)


def _sense(section: Row) -> int:
    """Gives 1 for sagging, -1 for hogging, and 0 for a support that has only the span's bars."""
    if section["bending"]:
        return -1 if section["bending"] == HOGGING else 1
    return 1 if section["section_role"] != "support" else -1 if section["own_bars"] else 0


def _dealt(stations: Array, sections: list[Row]) -> tuple[list[Mask], Mask]:
    """Gives the rows of each section, and those that none takes. Where a place is unknown, all take all."""
    positions = np.array([section["section_position_mm"] for section in sections], float)
    laps = np.array([section["section_role"] == "lap" for section in sections], bool)
    if np.isnan(stations).any() or not sections:
        return [np.ones(len(stations), bool)] * len(sections), np.full(len(stations), laps.all())
    distances = np.abs(stations - positions[:, None])
    # A lap answers only for its own place, and a support only for its own half of the member.
    supports = np.array([section["section_role"] == "support" for section in sections], bool)
    beyond = supports[:, None] & (distances > max(np.ptp(stations), stations.max()) / 2)
    reach = np.where(beyond | laps[:, None] | np.isnan(distances), np.inf, distances)
    anywhere = (np.isnan(positions) & ~laps).any()
    nearest = np.isfinite(reach) & (reach == reach.min(axis=0)) & ~anywhere
    taken = [
        own | _beside(stations, position) if position >= 0 else np.ones(len(stations), bool)
        for own, position in zip(nearest, positions, strict=True)
    ]
    return taken, ~nearest.any(axis=0) & ~anywhere


def _beside(stations: Array, position: float) -> Mask:
    before, after = stations[stations <= position], stations[stations >= position]
    return np.isin(stations, [before.max(initial=-np.inf), after.min(initial=np.inf)])


def outer_pairs(axial: Array, moment: Array) -> list[int]:
    """Gives the corners of the upper hull. A convex interaction diagram holds all if it holds these."""
    hull: list[int] = []
    for i in np.lexsort((-moment, axial)).tolist():
        if hull and axial[hull[-1]] == axial[i]:
            continue
        while len(hull) > 1:
            a, b = hull[-2:]
            if (moment[b] - moment[a]) * (axial[i] - axial[a]) > (moment[i] - moment[a]) * (
                axial[b] - axial[a]
            ):
                break
            hull.pop()
        hull.append(i)
    return sorted(hull, key=lambda i: -moment[i])


def _pairs(section: Row, axial: Array, moment: Array) -> list[tuple[int, float]]:
    """Gives the rows that could govern, each with its axial force."""
    squash_kn = section["fck_mpa"] * section["width_mm"] * section["height_mm"] / 1e3
    beam_like = not _is_upright(section) and -axial.min() <= _BEAM_LIKE * np.nan_to_num(squash_kn)
    if np.isnan(axial).any() or beam_like:
        return [(int(moment.argmax()), axial.max())]
    return [(i, axial[i]) for i in outer_pairs(axial, moment)]


def _cases(section: Row, forces: Forces, moment: Array, bent: Mask, sheared: Mask) -> Iterator[Case]:
    """`moment` is the magnitude that puts the section's main bars in tension."""
    strong, served = np.flatnonzero(bent & forces.strength), bent & ~forces.strength
    shears = np.abs(forces.shear_kn[sheared & forces.strength])
    # A moment makes a support one of hogging, where without it the span's bars end there.
    unbent = section["section_role"] == "support" and not _is_upright(section) and not moment[bent].any()
    shared = {"design_shear_kn": shears.max() if shears.any() else np.nan}
    if served.any() and not unbent:
        shared |= {
            "service_moment_knm": moment[served].max(),
            "service_axial_kn": forces.axial_kn[served].max(),
        }
    for i, axial in _pairs(section, forces.axial_kn[strong], moment[strong]) if len(strong) else ():
        actions = {"design_moment_knm": np.nan if unbent else moment[strong[i]], "design_axial_kn": axial}
        yield Case(section["section_name"], shared | actions, int(strong[i]))


def _undescribed(member: Row, name: str) -> Row:
    return member | {"section_name": name, "section_role": "", "section_position_mm": np.nan}


def _is_symmetric(section: Row) -> bool:
    return (
        section["kind"] == "tie"
        or _is_circle(section)
        or section["compression_bar_count"] >= section["bar_count"]
    )


def _upright_cases(sections: list[Row], forces: Forces, least: float) -> Iterator[Case]:
    """Nothing says which face the program's sign refers to, so each face takes the magnitudes."""
    moment, names = np.abs(forces.moment_knm), [section["section_name"] for section in sections]
    reverses = forces.moment_knm.min() < -least and forces.moment_knm.max() > least
    if reverses and not all(map(_is_symmetric, sections)) and OPPOSITE not in names:
        sections = [*sections, _undescribed(sections[0], OPPOSITE)]
    described = [section for section in sections if section["section_name"] != OPPOSITE]
    taken, left = _dealt(forces.station_mm, described)
    for section, rows in zip(described, taken, strict=True):
        yield from _cases(section, forces, moment, rows | left, rows | left)
    for section in (section for section in sections if section["section_name"] == OPPOSITE):
        yield from _cases(section, forces, moment, np.ones(len(moment), bool), np.zeros(len(moment), bool))


def _spanning_cases(sections: list[Row], forces: Forces, least: float) -> Iterator[Case]:
    nowhere = np.zeros(len(forces.row), bool)
    added = {
        s["section_name"]: s for s in sections if s["section_name"] in (HOGGING, SAGGING) and s["is_added"]
    }
    sections = [section for section in sections if section["section_name"] not in added]
    taken, left = _dealt(forces.station_mm, sections)
    sheared = {section["section_name"]: rows | left for section, rows in zip(sections, taken, strict=True)}
    for sense, name in ((1, SAGGING), (-1, HOGGING), (0, "")):
        moment = np.maximum(sense * forces.moment_knm, 0)
        moment = moment if moment.max() > least else np.zeros(len(moment))
        fitting = [section for section in sections if _sense(section) == sense]
        taken, left = _dealt(forces.station_mm, fitting)
        for section, rows in zip(fitting, taken, strict=True):
            yield from _cases(section, forces, moment, rows, sheared[section["section_name"]])
        if name in added or (moment[left] > least).any():
            section = added.get(name) or _undescribed(sections[0], name)
            yield from _cases(section, forces, moment * left, ~nowhere, nowhere)


def cases_of(sections: list[Row], forces: Forces) -> list[Case]:
    """`sections` are rows of the schedule, the member's own first. A case may name one to be added."""
    member, minor = sections[0], [section for section in sections if section["section_name"] == MINOR]
    sections = [section for section in sections if section["section_name"] != MINOR]
    if len(sections) > 1 and not member["bar"] and any(section["own_bars"] for section in sections):
        sections = sections[1:]  # The member's row only gives what its sections share.
    if _is_circle(member):
        forces = replace(
            forces,
            moment_knm=np.hypot(forces.moment_knm, np.nan_to_num(forces.minor_moment_knm)),
            shear_kn=np.hypot(forces.shear_kn, np.nan_to_num(forces.minor_shear_kn)),
        )
    elif not minor and forces.notable(forces.minor_moment_knm):
        minor = [_undescribed(member, MINOR)]
    least = max(_ROUND_OFF_SHARE * forces.greatest, _ROUND_OFF_KNM)
    cases = list((_upright_cases if _is_upright(member) else _spanning_cases)(sections, forces, least))
    everywhere, across = np.ones(len(forces.row), bool), replace(forces, shear_kn=forces.minor_shear_kn)
    for section in minor:
        cases += _cases(
            section, across, np.abs(np.nan_to_num(forces.minor_moment_knm)), everywhere, everywhere
        )
    return cases
