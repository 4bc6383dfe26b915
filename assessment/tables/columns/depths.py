"""Headers that give a section's depth in one schedule, and something else in another."""

import re

from assessment.customary import FOOT
from assessment.inputs.problems import Problem, give, with_advice
from assessment.messages import Option, message
from assessment.tables.columns.headers import Match
from assessment.tables.columns.units import unit_factor
from assessment.tables.table import Table

_CAPITAL_D = re.compile(r"D(?![A-Za-z])")


def doubt_depth(header: str, match: Match, matches: list[Match]) -> str:
    """Why the column cannot be read until the user assigns it."""
    name = match.quantity.name if match.quantity else ""
    if name == "effective_depth_mm" and _CAPITAL_D.match(header):
        return with_advice(
            message("column.capital_d", "a capital D is often the overall depth"),
            message(
                "column.capital_d.advice",
                "{read_as} if it is, or {read_as_2} if it is measured to the bars",
                read_as=give("columns", header, "height_mm"),
                read_as_2=Option("columns", header, "effective_depth_mm"),
            ),
        )
    widths = [other for other in matches if other.quantity and other.quantity.name == "width_mm"]
    beside_mm = widths and widths[0].unit and not _is_long(widths[0].unit)
    if name == "height_mm" and not match.exact and beside_mm and _is_long(match.unit):
        return with_advice(
            message(
                "column.may_be_storey_height",
                "in {unit} beside a width in {width_unit}, this may be the height of the storey",
                unit=match.unit,
                width_unit=widths[0].unit,
            ),
            message(
                "column.may_be_storey_height.advice",
                "{ignore} if it is, or {read_as} if it is the section's depth",
                ignore=give("columns", header),
                read_as=Option("columns", header, "height_mm"),
            ),
        )
    return ""


def _is_long(unit: str) -> bool:
    return (unit_factor(unit, "mm") or 0) >= FOOT


def storey_heights(table: Table) -> list[Problem]:
    """A warning for upright members whose section is as deep as a storey is high."""
    frame = table.frame
    slender = (frame["kind"] == "column") & (frame["height_mm"] > 4 * frame["width_mm"])
    doubted = (frame["height_mm"] >= 2000) & (slender | (frame["kind"] == "wall"))
    cause = message(
        "column.like_storey_height",
        "taken as the depth of the cross-section, though it looks like the height of the storey",
    )
    return table.problem(doubted & (doubted.cumsum() == 1), "height_mm", cause)
