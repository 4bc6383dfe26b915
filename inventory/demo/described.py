"""A synthetic bridge and a synthetic floor, each made from one description."""

import datetime
from typing import Any

Row = dict[str, Any]
_BRIDGE, _BUILDING = "Mill Creek Bridge (synthetic)", "Canal Street Offices (synthetic)"

DESCRIBED: list[Row] = [
    {
        "structure": _BRIDGE, "deck": "t-beam", "code": "aashto", "exposure": "de-icing salt",
        "year_built": 1978, "spans_m": "12 15 12", "skew_deg": 15, "girder_count": 4,
        "girder_spacing_mm": 2200, "slab_thickness_mm": 190, "kerb_offset_mm": 450, "width_mm": 450,
        "height_mm": 1100, "cover_mm": 50, "bar": "#10", "bar_count": 6, "bar_layers": 2, "stirrup_bar": "#4",
        "stirrup_spacing_mm": 200, "support_anchorage_mm": 900, "pier_bar": "#10", "pier_bar_count": 8,
        "pier_bar_layers": 2, "fck_mpa": 28, "fy_mpa": 414, "added_dead_kn_m": 3, "surfacing_kn_m": 3,
        "adtt": 800,
    },
    {
        "structure": _BUILDING, "part": "L2", "deck": "floor-beam", "code": "ec2", "exposure": "indoors",
        "year_built": 1984, "spans_m": "6 6", "girder_spacing_mm": 4000, "slab_thickness_mm": 150,
        "width_mm": 300, "height_mm": 550, "cover_mm": 35, "bar": "Ø20", "bar_count": 3, "stirrup_bar": "Ø8",
        "stirrup_spacing_mm": 200, "support_anchorage_mm": 450, "pier_bar": "Ø20", "pier_bar_count": 4,
        "fck_mpa": 25, "fy_mpa": 460, "added_dead_kn_m": 5, "occupancy": "office",
    },
]  # fmt: skip


def readings_of_described(today: datetime.date) -> list[Row]:
    """The bridge has lost most on the girder that takes the water from the deck."""
    date = today - datetime.timedelta(days=120)
    losses = {
        (_BRIDGE, f"S{span}-G{girder}"): 5.0 if girder == 1 else 2.0
        for span in (1, 2, 3)
        for girder in (1, 2, 3, 4)
    }
    losses |= {(_BRIDGE, "S1-G2"): 6.0, (_BUILDING, "L2-S1-G1"): 0.0, (_BUILDING, "L2-S2-G1"): 0.0}
    return [
        {"structure": structure, "member": member, "date": date, "mass_loss_pct": loss}
        for (structure, member), loss in losses.items()
    ]
