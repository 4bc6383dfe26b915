"""Draws the demo's members, and simulates years of inspections on them."""

import datetime
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.special import erfc

from assessment.corrosion.loss import EXPOSURE_RATES
from assessment.inputs.bars import parse_bar
from inventory.demo.structures import PORTFOLIO, Family

Row = dict[str, Any]
YEARS = 10


class Tables(NamedTuple):
    structures: list[Row]
    members: list[Row]
    inspections: list[Row]
    repairs: list[Row]


def _member(family: Family, common: Row, random: np.random.Generator) -> Row:
    member, load = common | family.drawing, random.uniform(0.8, 1.12)
    for name in ("service_moment_knm", "design_moment_knm"):
        member[name] = member[name] and round(member[name] * load)
    chance = random.random()
    if chance < 0.015:
        member |= {"anchorage_mm": None, "notes": "The drawing of this end is missing."}
    elif chance < 0.03:
        member |= {
            "anchorage_mm": round(member["anchorage_mm"] * 0.45, -1),
            "notes": "Bars cut short at an opening.",
        }
    return member


def _loss_reading(depth: float, rate: float, diameter: float, method: float) -> Row:
    if method < 0.6 or depth == 0:
        return {"mass_loss_pct": round(100 * (1 - (1 - 2 * depth / diameter) ** 2), 1)}
    reading = {"residual_diameter_mm": round(diameter - 2 * depth, 2)}
    return reading | ({"corrosion_current_ua_cm2": round(rate / 0.0116, 2)} if method > 0.85 else {})


def _survey(member: Row, active: bool, salty: bool, random: np.random.Generator) -> Iterator[Row]:
    """Makes the further readings of a detailed inspection."""
    yield {
        "cover_mm": round(member["cover_mm"] + random.normal(-1, 3)),
        "crack_width_mm": round(random.lognormal(np.log(0.09), 0.5), 2),
        "half_cell_mv": round(random.normal(-360 if active else -140, 40), -1),
        "electrode": "cse",
        "carbonation_mm": round(random.uniform(4, 12) if salty else random.uniform(10, 28)),
        "core_strength_mpa": round(member["fck_mpa"] * random.uniform(0.9, 1.4), 1)
        if random.random() < 0.3
        else None,
    }
    if salty:
        reach = member["cover_mm"] * (0.95 if active else 0.5)
        for depth in (5, 15, 25, 40, 55, 75):
            content = 6 * erfc(depth / reach) * random.normal(1, 0.05) + 0.1
            yield {"location": "Core 1", "chloride_depth_mm": depth, "chloride_kg_m3": round(content, 2)}


def _inspections(
    member: Row, family: Family, exposure: str, visits: list[datetime.date], random: np.random.Generator
) -> Iterator[Row]:
    rate = EXPOSURE_RATES[exposure] * family.attack * random.lognormal(0, 0.7)
    years_to_start, method = random.normal(4, 11), random.random()
    diameter = parse_bar(member["bar"]).diameter
    for visit in visits:
        active_years = max(0, (visit - visits[0]).days / 365.25 - years_to_start)
        depth = min(rate * active_years * random.normal(1, 0.04), diameter / 6)
        readings = [_loss_reading(depth, rate, diameter, method)]
        if visit == visits[-1] and random.random() < 0.25:
            readings += _survey(member, depth > 0, exposure[1] in "DS", random)
        where = {"structure": member["structure"], "member": member["member"], "date": visit}
        yield from (
            where | {"location": "Midspan", "inspector": "Synthetic survey"} | row for row in readings
        )


def _seen(member: Row, readings: list[Row], random: np.random.Generator) -> Row | None:
    """Makes what the last visit saw. Damage shows on some of the members that have lost the most steel."""
    last = [row for row in readings if row["date"] == readings[-1]["date"]]
    loss, chance = last[0].get("mass_loss_pct"), random.random()
    if loss is None or chance > 0.4:
        return None
    visit = {name: last[0][name] for name in ("structure", "member", "date", "inspector")}
    if loss > 4:
        size = {"defect_depth_mm": member["cover_mm"], "defect_length_mm": 300, "defect_area_m2": 0.06}
        kind = "exposed-bar" if loss > 8 else "spall"
        return visit | size | {"defect": kind, "face": "tension", "in_anchorage": "no", "location": "Midspan"}
    if loss > 2:
        return visit | {"defect": "rust-stain", "location": "Soffit"}
    if chance < 0.03:
        return visit | {"defect": "efflorescence", "defect_area_m2": 0.25, "location": "Below the joint"}
    return visit | {"defect": "none"} if loss == 0 else None


def synthetic_tables(today: datetime.date) -> Tables:
    random, tables = np.random.default_rng(7), Tables([], [], [], [])
    looks = np.random.default_rng(8)
    for position, (structure, materials, families) in enumerate(PORTFOLIO):
        tables.structures.append(structure)
        # The fifth structure's last visit is overdue.
        latest = today - datetime.timedelta(days=1000 if position == 4 else 70 + 95 * position)
        visits = [latest - datetime.timedelta(days=728 * back) for back in range(YEARS // 2, -1, -1)]
        for family in families:
            exposure = family.drawing.get("exposure", structure["exposure"])
            for bay, place in np.ndindex(family.bays, family.per_bay):
                names = {
                    "structure": structure["structure"],
                    "member": f"{family.mark}{bay + 1:02}-{place + 1}",
                }
                member = _member(family, names | materials, random)
                tables.members.append(member)
                chance = random.random()
                if chance > 0.97:
                    continue
                repaired = chance < 0.02
                readings = list(_inspections(member, family, exposure, visits, random))
                tables.inspections.extend(filter(None, (*readings, _seen(member, readings, looks))))
                if repaired:
                    date = latest + datetime.timedelta(days=30)
                    tables.repairs.append(
                        names | {"date": date, "kind": "replacement", "notes": "Synthetic."}
                    )
    return tables
