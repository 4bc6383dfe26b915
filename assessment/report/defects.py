"""Members' defects as pages and reports list them."""

import datetime
from collections.abc import Mapping
from typing import Any

import pandas as pd

from assessment.formatting import defect_label
from assessment.inputs.defects import DEFECT_DETAILS
from assessment.member.evidence.defects import WORST_FIRST, open_rows
from assessment.member.evidence.history import History
from assessment.member.records import Records
from assessment.member.sections import as_one_history

_WIDTHS = ("crack_width_mm", "corrosion_crack_mm")
_DETAILS = (quantity.name for quantity in DEFECT_DETAILS if quantity.name != "repaired")
COLUMNS = ["date", "defect", *_DETAILS, *_WIDTHS, "cover_mm", "section", "location", "inspector", "notes"]

_SIZES = {
    **dict.fromkeys(_WIDTHS, "{:g} mm wide"),
    "defect_length_mm": "{:,.0f} mm long",
    "defect_depth_mm": "{:g} mm deep",
    "defect_area_m2": "{:g} m²",
    "cover_mm": "cover {:g} mm",
    "bars_affected": "bars affected: {:g}",
}
_PLACES = {"face": "face: {}", "section": "section {}", "location": "{}"}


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


def title(row: Mapping[str, Any]) -> str:
    label = defect_label(row["defect"])
    return label if row["component"] in ("", "concrete") else f"{label} ({row['component']})"


def details(row: Mapping[str, Any]) -> str:
    """A defect's size and place, as far as they were recorded."""
    sizes = (words.format(row[name]) for name, words in _SIZES.items() if pd.notna(row[name]))
    places = (words.format(row[name]) for name, words in _PLACES.items() if row[name])
    count = [f"{row['defect_count']:g} places"] if row["defect_count"] > 1 else []
    return ", ".join((*count, *sizes, *places))
