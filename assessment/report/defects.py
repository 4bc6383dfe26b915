"""Members' defects as pages and reports list them."""

import datetime
from collections.abc import Mapping
from typing import Any

import pandas as pd

from assessment.formatting import defect_label
from assessment.inputs.defects import DEFECT_DETAILS
from assessment.inputs.inspections import INSPECTIONS
from assessment.member.evidence.defects import WORST_FIRST, open_rows
from assessment.member.evidence.history import History
from assessment.member.records import Records
from assessment.member.sections import as_one_history
from assessment.messages import Figure, Message, Term, joined, message, phrase, whole

_WIDTHS = ("crack_width_mm", "corrosion_crack_mm")
_DETAILS = (quantity.name for quantity in DEFECT_DETAILS if quantity.name != "repaired")
COLUMNS = ["date", "defect", *_DETAILS, *_WIDTHS, "cover_mm", "section", "location", "inspector", "notes"]

_SIZES = {
    **dict.fromkeys(_WIDTHS, phrase("{size} wide")),
    "defect_length_mm": phrase("{size} long"),
    "defect_depth_mm": phrase("{size} deep"),
    "defect_area_m2": "{size}",
    "cover_mm": phrase("cover {size}"),
    "bars_affected": phrase("bars affected: {size}"),
}


def open_defects(records: Records, as_of: datetime.date) -> pd.DataFrame:
    """The rows of the inspections that are open defects, the worst first.

    `rank` is lower for a worse kind. Any defect of the concrete comes before those of surfacing and fittings.
    """
    records = as_one_history(records, as_of)
    rows = records.inspections[open_rows(History(records, as_of))]
    # A row that is open and names no defect has a cover reading so thin that the bar counts as exposed.
    rows = rows.assign(defect=rows["defect"].where(rows["defect"].isin(WORST_FIRST), "exposed-bar"))
    fitting = ~rows["component"].isin(("", "concrete"))
    rows = rows.assign(rank=pd.Index(WORST_FIRST).get_indexer(rows["defect"]) + len(WORST_FIRST) * fitting)
    rows = rows.sort_values(["date", "defect_area_m2", *_WIDTHS], ascending=False, kind="stable")
    return rows.sort_values("rank", kind="stable")


def title(row: Mapping[str, Any]) -> Message:
    label = Term(defect_label(row["defect"]))
    if row["component"] in ("", "concrete"):
        return joined([label])
    return message("defect.of", "{defect} ({component})", defect=label, component=Term(row["component"]))


def _size(name: str, value: float) -> Message:
    size = Figure(value, INSPECTIONS[name].unit, spec=",.0f" if name == "defect_length_mm" else "g")
    return Message("defect.size", _SIZES[name], {"size": size})


def details(row: Mapping[str, Any]) -> Message:
    """A defect's size and place, as far as they were recorded."""
    count, face, section = row["defect_count"], row["face"], row["section"]
    parts = (
        count > 1 and message("defect.places", "{count} places", count=whole(count)),
        *(_size(name, row[name]) for name in _SIZES if pd.notna(row[name])),
        face and message("defect.face", "face: {face}", face=Term(face)),
        section and message("defect.section", "section {section}", section=section),
        row["location"],
    )
    return joined(parts, ", ")
