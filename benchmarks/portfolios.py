"""Seeded synthetic portfolios of any size.

Structures differ in size, age, code and exposure. Every member has its own section and loads, and is
proportioned roughly as a designer would, so that most pass and the corroded and the badly built do not.
"""

import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.inputs.bars import bar_sizes
from assessment.units import Array

INSPECTIONS_EACH = 3
_CODES = {"kds": 0.5, "ec2": 0.3, "aci": 0.2}
_KINDS = {"beam": 0.45, "slab": 0.27, "column": 0.15, "wall": 0.1, "tie": 0.03}
_MARKS = {"beam": "G", "slab": "DK", "column": "P", "wall": "W", "tie": "T"}
_EXPOSURES = {"XC1": 0.2, "XC3": 0.2, "XC4": 0.25, "XD1": 0.1, "XD3": 0.1, "XS1": 0.1, "XS3": 0.05}
_BARS = {
    "kds": ("D10", "D13", "D16", "D19", "D22", "D25", "D29", "D32"),
    "ec2": ("10", "12", "16", "20", "20", "25", "28", "32"),
    "aci": ("#3", "#4", "#5", "#6", "#7", "#8", "#9", "#10"),
}
_T_BEAMS = {
    "deck": "t-beam", "code": "aashto", "exposure": "XD3", "slab_thickness_mm": 190, "kerb_offset_mm": 450,
    "width_mm": 450, "cover_mm": 50, "bar": "#10", "bar_count": 6, "bar_layers": 2, "stirrup_bar": "#4",
    "stirrup_spacing_mm": 200, "support_anchorage_mm": 900, "pier_bar": "#10", "pier_bar_count": 8,
    "pier_bar_layers": 2, "fck_mpa": 28, "fy_mpa": 414, "added_dead_kn_m": 3, "surfacing_kn_m": 3,
}  # fmt: skip


class Portfolio(NamedTuple):
    """Tables as a user would import them."""

    structures: pd.DataFrame
    members: pd.DataFrame
    inspections: pd.DataFrame
    repairs: pd.DataFrame


class _Draws:
    def __init__(self, random: np.random.Generator, count: int) -> None:
        self.random, self.count = random, count

    def share(self, shares: dict[str, float]) -> Array:
        return self.random.choice(np.array(list(shares), object), self.count, p=list(shares.values()))

    def pick(self, *values: object) -> Array:
        return self.random.choice(np.array(values), self.count)

    def between(self, low: Array | float, high: Array | float) -> Array:
        return self.random.uniform(low, high, self.count)

    def steps(self, low: int, high: int, step: int = 1) -> Array:
        return self.pick(*range(low, high + 1, step))

    def chance(self, probability: float) -> Array:
        return self.random.random(self.count) < probability

    def sometimes(self, probability: float, values: Array, digits: int = 1) -> Array:
        return np.where(self.chance(probability), values.round(digits), np.nan)


def _structures(draw: _Draws, prefix: str) -> pd.DataFrame:
    keys = [f"{prefix}{number:04d}" for number in range(draw.count)]
    return pd.DataFrame(
        {
            "structure": keys,
            "name": [f"Structure {key} (synthetic)" for key in keys],
            "kind": draw.share({"bridge": 0.7, "building": 0.3}),
            "code": draw.share(_CODES),
            "exposure": draw.share(_EXPOSURES),
            "year_built": draw.steps(1960, 2005),
            "latitude": draw.between(34.5, 38).round(4),
            "longitude": draw.between(126.5, 129.3).round(4),
        }
    )


def _members(draw: _Draws, parents: pd.DataFrame) -> pd.DataFrame:
    kind, code = draw.share(_KINDS), parents["code"].to_numpy()
    beam, column, tie = (kind == name for name in ("beam", "column", "tie"))
    strip = ~(beam | column | tie)
    width = np.where(strip, 1000, draw.steps(350, 900, 50))
    height = np.select([strip, beam], [draw.steps(220, 450, 10), draw.steps(600, 1600, 50)], width)
    cover = np.where(strip, draw.steps(35, 55, 5), draw.steps(45, 70, 5))
    size = np.where(strip, draw.steps(1, 3), draw.steps(4, 7))
    sizes, series = np.array(list(_BARS.values()), object), pd.Index(list(_BARS)).get_indexer(code)
    diameter, area = bar_sizes(sizes[series, size])
    count = np.where(strip, draw.steps(6, 10), np.maximum(3, width // draw.steps(100, 140))) * (1 + tie)
    fck, fy = draw.pick(24, 27, 30, 35, 40), draw.pick(300, 400, 400, 420, 500)
    resistance = count * area * fy * 0.9 * (height - cover) / 1e6
    design = 0.85 * resistance * draw.between(0.5, 0.9)
    flanged, linked = beam & draw.chance(0.5), ~strip & draw.chance(0.9)
    thrust = -draw.between(0.04, 0.3) * fck * width * height / 1e3
    pull = count * area * draw.between(90, 170) / 1e3
    length = diameter * fy / np.sqrt(fck) * draw.between(0.75, 1.3)
    # A share of what the concrete alone resists. Stirrups add the margin of those that have them.
    concrete = 0.1 * np.sqrt(fck) * width * (height - cover) / 1e3
    shear = draw.sometimes(0.9, concrete * np.where(linked, draw.between(0.5, 1), draw.between(0.3, 0.7)))
    number = parents.groupby("structure").cumcount().to_numpy() + 1
    return pd.DataFrame(
        {
            "structure": parents["structure"].to_numpy(),
            "member": [f"{_MARKS[one]}{place}" for one, place in zip(kind, number, strict=True)],
            "kind": kind,
            "width_mm": width,
            "height_mm": height,
            "cover_mm": draw.sometimes(0.995, cover),
            "flange_width_mm": np.where(flanged, width + draw.steps(600, 1600, 100), np.nan),
            "flange_thickness_mm": np.where(flanged, draw.steps(160, 260, 20), np.nan),
            "bar": sizes[series, size],
            "bar_count": count,
            "compression_bar_count": np.where(column, count, np.nan),
            "stirrup_bar": np.where(linked, sizes[series, draw.steps(0, 1)], ""),
            "stirrup_spacing_mm": np.where(linked, draw.steps(100, 300, 25), np.nan),
            "fck_mpa": fck,
            "fy_mpa": fy,
            "anchorage_mm": (length * np.where(draw.chance(0.03), 0.5, 1)).round(-1),
            "anchorage_type": draw.share({"straight": 0.7, "lap": 0.15, "hook": 0.15}),
            "top_bar": draw.share({"": 0.85, "yes": 0.15}),
            "service_moment_knm": np.where(tie | column, np.nan, (design * draw.between(0.4, 0.6)).round(1)),
            "service_axial_kn": np.where(tie, pull.round(), np.nan),
            "design_moment_knm": np.where(tie, np.nan, draw.sometimes(0.9, design)),
            "design_axial_kn": np.select([column, tie], [thrust, 1.5 * pull], np.nan).round(),
            "design_shear_kn": np.where(tie, np.nan, shear.round()),
            "restraint": np.where((kind == "wall") & draw.chance(0.3), "axial", ""),
        }
    )


def _inspections(draw: _Draws, members: pd.DataFrame, today: datetime.date) -> pd.DataFrame:
    """A visit to each structure about every two years, oldest first, as they would have been imported."""
    structure = pd.factorize(members["structure"])[0]
    corroding = draw.chance(0.3)
    loss, cut = draw.random.exponential(2.5, draw.count).clip(0, 40) * corroding, draw.chance(0.6)
    visits = []
    for visit in range(INSPECTIONS_EACH):
        days = 730 * (INSPECTIONS_EACH - 1 - visit) + draw.steps(30, 600)[structure]
        so_far = loss * (visit + 1) / INSPECTIONS_EACH * draw.between(0.85, 1.15)
        readings = {
            "date": (np.datetime64(today) - days).astype("datetime64[s]"),
            "mass_loss_pct": np.where(cut, so_far.round(2), np.nan),
            "corrosion_crack_mm": np.where(cut, np.nan, (so_far / 8).round(2)),
            "corrosion_current_ua_cm2": draw.sometimes(0.1, draw.between(0.02, 0.1 + corroding), 2),
            "crack_width_mm": draw.sometimes(0.3, draw.random.gamma(3, 0.03, draw.count), 2),
            "cover_mm": draw.sometimes(0.2, members["cover_mm"].to_numpy() * draw.between(0.8, 1.1), 0),
            "core_strength_mpa": draw.sometimes(0.03, members["fck_mpa"].to_numpy() * draw.between(0.8, 1.4)),
            "half_cell_mv": draw.sometimes(0.3, draw.between(-190, -50) - 220 * corroding, 0),
            "carbonation_mm": draw.sometimes(0.2, draw.between(2, 40), 0),
            "inspector": draw.pick("Crew A", "Crew B", "Crew C")[structure],
            "notes": draw.share({"": 0.9, "Rust staining near the support.": 0.06, "누수 흔적": 0.04}),
        }
        visits.append(members[["structure", "member"]].assign(**readings))
    return pd.concat(visits, ignore_index=True)


def generate(count: int, today: datetime.date, seed: int = 0) -> Portfolio:
    """Portfolios of different seeds share no structure, so they can be joined into a larger one."""
    random = np.random.default_rng(seed)
    sizes = random.lognormal(4.2, 0.9, count).clip(4, 2000).astype(int)
    owner = np.repeat(np.arange(count), sizes)[:count]
    structures = _structures(_Draws(random, owner[-1] + 1), f"S{seed:02d}-")
    draw = _Draws(random, count)
    members = _members(draw, structures.iloc[owner])
    repairs = members[["structure", "member"]].assign(
        date=(np.datetime64(today) - draw.steps(100, 2000, 10)).astype("datetime64[s]"),
        kind=draw.share({"repair": 0.8, "replacement": 0.2}),
    )
    return Portfolio(structures, members, _inspections(draw, members, today), repairs[draw.chance(0.01)])


def described_bridges(count: int, today: datetime.date, seed: int = 0) -> dict[str, pd.DataFrame]:
    """Gives the uploads, by kind, of continuous bridges whose members, sections and loads are generated."""
    draw = _Draws(np.random.default_rng(seed), count)
    span, girders = draw.steps(10, 15), draw.steps(4, 6)
    keys = [f"R{seed:02d}-{number:04d}" for number in range(count)]
    descriptions = pd.DataFrame(
        _T_BEAMS
        | {
            "structure": keys,
            "year_built": draw.steps(1960, 2005),
            "spans_m": [f"{0.8 * middle:g} {middle} {0.8 * middle:g}" for middle in span],
            "girder_count": girders,
            "girder_spacing_mm": draw.steps(1800, 2400, 100),
            "height_mm": 75 * span,
        }
    )
    names = [
        (key, f"S{place}-G{girder + 1}")
        for key, across in zip(keys, girders, strict=True)
        for place in (1, 2, 3)
        for girder in range(across)
    ]
    inspections = pd.DataFrame(names, columns=["structure", "member"]).assign(
        date=today - datetime.timedelta(days=120),
        mass_loss_pct=draw.random.exponential(2.5, len(names)).clip(0, 40).round(1),
    )
    return {"descriptions": descriptions, "inspections": inspections}
