"""Two members of the demo's viaduct that show sections and a round column."""

import datetime

from inventory.demo.history import Row, Tables

_COMMON = {"structure": "BR-01", "fck_mpa": 30, "fy_mpa": 400}
_GIRDER = {"structure": "BR-01", "member": "G11-1"}
_STIRRUPS = {"stirrup_bar": "D13", "stirrup_spacing_mm": 150}
_MEMBERS = [
    _COMMON | _GIRDER | {
        "kind": "beam", "length_mm": 16000, "section_name": "Midspan", "section_position_mm": 7000,
        "width_mm": 500, "height_mm": 1200, "cover_mm": 60, "flange_width_mm": 1800,
        "flange_thickness_mm": 200, "bar": "4D29 / 2D25", "stirrup_bar": "D13", "stirrup_spacing_mm": 300,
        "anchorage_mm": 4500, "service_moment_knm": 480, "design_moment_knm": 900,
    },
    _COMMON | {
        "member": "P10-1", "kind": "column", "diameter_mm": 1200, "cover_mm": 80, "bar": "D32",
        "bar_count": 20, "stirrup_bar": "D16", "stirrup_spacing_mm": 150, "anchorage_mm": 2600,
        "anchorage_type": "lap", "design_axial_kn": -6500, "design_moment_knm": 2400, "design_shear_kn": 600,
    },
]  # fmt: skip
SECTION_ROWS: list[Row] = [
    _GIRDER | _STIRRUPS | {
        "section": "Abutment", "role": "support", "position_mm": 0, "bar": "D29", "bar_count": 4,
        "anchorage_mm": 900, "anchorage_type": "hook", "design_shear_kn": 420,
    },
    _GIRDER | _STIRRUPS | {
        "section": "Pier", "role": "support", "position_mm": 16000, "bar": "D32", "bar_count": 5,
        "anchorage_mm": 3200, "service_moment_knm": 520, "design_moment_knm": 1050, "design_shear_kn": 620,
    },
]  # fmt: skip
_READINGS = [
    _GIRDER | {"section": "Midspan", "mass_loss_pct": 1.0},
    _GIRDER | {"section": "Pier", "mass_loss_pct": 2.0},
    _GIRDER | {
        "section": "Abutment", "mass_loss_pct": 7.0, "stirrup_loss_pct": 22, "defect": "spall",
        "face": "tension", "defect_length_mm": 200, "location": "Below the joint",
    },
    {"structure": "BR-01", "member": "P10-1", "mass_loss_pct": 9.0, "location": "Splash zone"},
]  # fmt: skip


def add_to(tables: Tables, today: datetime.date) -> None:
    visit = {"date": today - datetime.timedelta(days=70), "inspector": "Synthetic survey"}
    tables.members.extend(_MEMBERS)
    tables.inspections.extend(reading | visit for reading in _READINGS)
