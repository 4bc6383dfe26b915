"""What an owner's register already says of a concrete bridge, as the start of its description."""

from typing import Any

from assessment.inputs.descriptions import DESCRIPTIONS
from inventory.models import Structure

_COPIED = (
    "code", "exposure", "year_built", "continuous", "skew_deg", "girder_count", "deck_width_m",
    "roadway_width_m", "superstructure_condition",
)  # fmt: skip
_DECKS = {"slab": "slab", "t-beam": "t-beam", "girder": "t-beam"}
_CODES = {"nbi": "aashto", "snbi": "aashto", "infobridge": "aashto", "korea": "kds"}
_MOST_SPANS = 12


def can_be_described(structure: Structure) -> bool:
    return structure.material in ("", "concrete") and structure.structure_type in ("", *_DECKS)


def _spans(structure: Structure) -> str:
    """A register gives only the longest span. It goes in the middle, and the others share what is left."""
    longest, count = structure.max_span_m, structure.span_count
    if not longest or not count or count > _MOST_SPANS:
        return ""
    others = ((structure.total_length_m or 0) - longest) / max(count - 1, 1)
    spans = [round(others, 1) if longest / 2 <= others < longest else longest] * (count - 1)
    spans.insert(count // 2, longest)
    return " ".join(f"{span:g}" for span in spans)


def register_values(structure: Structure) -> dict[str, Any]:
    """The trucks of both directions are counted, since a register does not say how they divide."""
    values = {name: getattr(structure, name) for name in _COPIED} | {
        "deck": _DECKS.get(structure.structure_type, "floor-beam" if structure.kind == "building" else ""),
        "code": structure.code or _CODES.get(structure.source_register, ""),
        "spans_m": _spans(structure),
    }
    if structure.daily_traffic is not None and structure.truck_pct is not None:
        values["adtt"] = round(structure.daily_traffic * structure.truck_pct / 100)
    if (
        structure.design_load.startswith("DB")
        and structure.design_load in DESCRIPTIONS["design_vehicle"].choices
    ):
        values["design_vehicle"] = structure.design_load
    return {name: value for name, value in values.items() if value not in (None, "")}
