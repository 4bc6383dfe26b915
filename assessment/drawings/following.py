"""Carries an engineer's change of a member to those of its generated sections that cannot inherit it."""

import math
from collections.abc import Mapping
from typing import Any

FOLLOWED = (
    "bar", "bar_count", "bar_layers", "effective_depth_mm", "stirrup_spacing_mm", "height_mm", "cover_mm",
)  # fmt: skip
Values = Mapping[str, Any]


def _past_cut_off(section: Values, generated: Values, member: Values) -> Values:
    """The same share of the bars runs on, and never more of them than the drawings show."""
    share = section["bar_count"] / generated["bar_count"]
    left = min(member.get("bar_count", math.inf) / generated["bar_count"], 1)
    count = left * section["bar_count"]
    return {
        "bar": member.get("bar"),
        "bar_count": float(max(math.floor(round(count, 6)), 1)) if generated["kind"] == "beam" else count,
        "bar_layers": math.ceil(round(share * member.get("bar_layers", 1), 6)),
        "effective_depth_mm": member.get("effective_depth_mm"),
    }


def _of_top_bars(section: Values, generated: Values, member: Values) -> Values:
    """They are other bars than the member's, and only lose the depth that its outline loses."""
    if "effective_depth_mm" not in section:
        return {}
    was, now = (each.get("height_mm", 0) - each.get("cover_mm", 0) for each in (generated, member))
    return {"effective_depth_mm": section["effective_depth_mm"] - max(was - now, 0)}


def following(section: Values, generated: Values, member: Values) -> dict[str, Any]:
    """`generated` and `member` are the member's row before and after any change. No row holds its blanks."""
    row = dict(section)
    if "bar" in section:
        row |= (_of_top_bars if section["bending"] == "hogging" else _past_cut_off)(
            section, generated, member
        )
        if section.get("stirrup_spacing_mm") == generated.get("stirrup_spacing_mm"):
            row["stirrup_spacing_mm"] = member.get("stirrup_spacing_mm")
    return {name: value for name, value in row.items() if value is not None}
