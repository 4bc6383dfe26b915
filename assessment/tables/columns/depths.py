"""Headers that give a section's depth in one schedule, and something else in another."""

import re

from assessment.inputs.problems import Problem
from assessment.tables.columns.headers import Match
from assessment.tables.columns.units import unit_factor
from assessment.tables.table import Table

_CAPITAL_D = re.compile(r"D(?![A-Za-z])")
_FOOT_MM = 304.8


def doubt_depth(header: str, match: Match, matches: list[Match]) -> str:
    """Why the column cannot be read until the user assigns it."""
    name = match.quantity.name if match.quantity else ""
    if name == "effective_depth_mm" and _CAPITAL_D.match(header):
        return (
            f'a capital D is often the overall depth; give --column "{header}=height_mm" if it is, or '
            f'--column "{header}=effective_depth_mm" if it is measured to the bars'
        )
    widths = [other for other in matches if other.quantity and other.quantity.name == "width_mm"]
    beside_mm = widths and widths[0].unit and not _is_long(widths[0].unit)
    if name == "height_mm" and not match.exact and beside_mm and _is_long(match.unit):
        return (
            f"in {match.unit} beside a width in {widths[0].unit}, this may be the height of the storey; give "
            f'--column "{header}=" if it is, or --column "{header}=height_mm" if it is the section\'s depth'
        )
    return ""


def _is_long(unit: str) -> bool:
    return (unit_factor(unit, "mm") or 0) >= _FOOT_MM


def storey_heights(table: Table) -> list[Problem]:
    """A warning for upright members whose section is as deep as a storey is high."""
    frame = table.frame
    slender = (frame["kind"] == "column") & (frame["height_mm"] > 4 * frame["width_mm"])
    doubted = (frame["height_mm"] >= 2000) & (slender | (frame["kind"] == "wall"))
    cause = "taken as the depth of the cross-section, though it looks like the height of the storey"
    return table.problem(doubted & (doubted.cumsum() == 1), "height_mm", cause)
