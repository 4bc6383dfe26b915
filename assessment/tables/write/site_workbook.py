"""The workbook that an inspector takes on site."""

import datetime
from typing import Any

import pandas as pd

from assessment.inputs.defects import DEFECT, DEFECT_DETAILS
from assessment.inputs.inspections import GRID_GROUP, INSPECTIONS
from assessment.inputs.quantity import Kind, Quantity
from assessment.tables.write.export import SHEET_ROWS, Destination, new_workbook, write_cell

_UP_TO_NOTES = (
    "structure", "member", "date", "mass_loss_pct", "residual_diameter_mm", "pit_depth_mm",
    "corrosion_crack_mm", "corrosion_current_ua_cm2", "crack_width_mm", "cover_mm", "core_strength_mpa",
    "half_cell_mv", "resistivity_kohm_cm", "carbonation_mm", "chloride_pct_cement", "chloride_pct_concrete",
    "chloride_kg_m3", "chloride_depth_mm", "electrode", "location", "inspector", "notes",
)  # fmt: skip
"""Scripts fill the sheet in by column letter, so these never move. A new column goes last."""
_OF_A_DEFECT = (DEFECT.name, *(quantity.name for quantity in DEFECT_DETAILS))
_FIRST = (*_UP_TO_NOTES, *_OF_A_DEFECT, "stirrup_loss_pct", "section")
_COLUMNS = [
    *(INSPECTIONS[name] for name in _FIRST),
    *(q for q in INSPECTIONS.quantities if q.name not in _FIRST and q.group != GRID_GROUP),
]
_FORMATS = {Kind.TEXT: "@", Kind.DATE: "yyyy-mm-dd"}


def field_workbook(members: pd.DataFrame, destination: Destination) -> None:
    """A row for each `structure` and `member`, to be filled in and uploaded as inspections."""
    with new_workbook(destination) as book:
        sheet = book.add_worksheet("Inspections")
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#DDE5EE"})
        sheet.set_row(0, 48)
        for column, quantity in enumerate(_COLUMNS):
            style = book.add_format({"num_format": _FORMATS.get(quantity.kind, "General")})
            # The readings fold away with one click, for a survey of defects alone.
            folding = {"level": 1} if quantity.group and quantity.name in _UP_TO_NOTES else {}
            sheet.set_column(column, column, 22 if quantity.kind is Kind.TEXT else 13, style, folding)
            unit = f" ({quantity.unit})" if quantity.unit else ""
            write_cell(sheet, 0, column, quantity.label + unit, heading)
            sheet.data_validation(1, column, SHEET_ROWS - 1, column, _validation(quantity))
        for row, ids in enumerate(zip(members["structure"], members["member"], strict=True), 1):
            for column, text in enumerate(ids):
                write_cell(sheet, row, column, str(text))
        sheet.freeze_panes(1, 2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.hide_gridlines(0)


def _validation(quantity: Quantity) -> dict[str, Any]:
    rule: dict[str, Any]
    if quantity.kind is Kind.DATE:
        rule = {"validate": "date", "criteria": "between", "minimum": datetime.date(1950, 1, 1)}
        rule |= {"maximum": "=TODAY()", "error_message": "Give a date that is not in the future."}
    elif quantity.kind is Kind.CHOICE:
        rule = {"validate": "list", "source": list(quantity.choices)}
    elif quantity.numeric:
        rule = {
            "validate": "integer" if quantity.kind is Kind.INTEGER else "decimal",
            "criteria": "between",
            "minimum": quantity.low,
            "maximum": quantity.high,
        }
        # Only a warning, so that "<0.1" can still be entered.
        rule["error_type"] = "warning"
        rule["error_message"] = f"Expected {quantity.low:g} to {quantity.high:g} {quantity.unit}."
    else:
        rule = {"validate": "length", "criteria": "<=", "value": quantity.high}
    hint = quantity.help.replace("`", "")[:255]
    return rule | ({"input_title": quantity.label, "input_message": hint} if hint else {})
