"""Descriptions of a bridge and a floor, and their ratings."""

import datetime

from assessment.capacity.portfolio import described_records
from assessment.capacity.ratings import Ratings
from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.inspections import INSPECTIONS
from assessment.tables import check_frame

TODAY = datetime.date(2026, 12, 1)
BRIDGE = {
    "structure": "Bridge 9", "deck": "t-beam", "code": "aashto", "exposure": "rain", "year_built": 1970,
    "spans_m": "11", "girder_count": 6, "girder_spacing_mm": 2000, "slab_thickness_mm": 180, "width_mm": 450,
    "height_mm": 1080, "cover_mm": 50, "bar": "Ø32", "bar_count": 8, "bar_layers": 2,
    "effective_depth_mm": 975, "stirrup_bar": "Ø12", "stirrup_spacing_mm": 150, "support_anchorage_mm": 2500,
    "fck_mpa": 21, "fy_mpa": 276, "added_dead_kn_m": 3, "surfacing_kn_m": 4.5, "adtt": 1500,
    "kerb_offset_mm": 300,
}  # fmt: skip
TOP_BARS = {"pier_bar": "Ø32", "pier_bar_count": 8, "pier_bar_layers": 2}
FLOOR = {
    "structure": "Offices", "deck": "floor-slab", "code": "ec2", "exposure": "indoors", "spans_m": "4",
    "height_mm": 180, "cover_mm": 20, "bar": "Ø12", "bar_spacing_mm": 150, "support_anchorage_mm": 400,
    "fck_mpa": 30, "fy_mpa": 500, "added_dead_kn_m": 1.5, "occupancy": "office",
}  # fmt: skip


def analysed(description, *readings):
    """Each reading is of S1-G2 on the day of the rating, unless it says otherwise."""
    usual = {"structure": description["structure"], "member": "S1-G2", "date": TODAY}
    inspections = (
        check_frame([usual | each for each in readings], INSPECTIONS, today=TODAY) if readings else None
    )
    return described_records(check_frame([description], DESCRIPTIONS), inspections)


def rated(description, *readings):
    table = Ratings.of(*analysed(description, *readings), TODAY).table
    return table.set_index(["member", "vehicle", "level", "check"]).sort_index()
