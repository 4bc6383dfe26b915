"""The inputs of a calculation sheet, each with its origin."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment.corrosion.loss import penetration
from assessment.inputs.defects import DEFECT_DETAILS
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Quantity
from assessment.member.evidence.added_bars import added_bars, adding_repairs
from assessment.member.evidence.condition import DEEPEST_COVER, Condition
from assessment.member.evidence.loss_series import REPAIR, VISUAL, quantity_of
from assessment.member.worst_case import WorstCase
from assessment.messages import message
from assessment.trace.printing import number

ORIGIN = "origin"
"""An optional column of the inspections that says where each row came from, such as a file and row."""

_BY_ROLE = ("bending", "anchorage_type", "top_bar")
_DERIVED = (
    DEEPEST_COVER,
    Quantity("half_cell_mv", "Half-cell potential, against copper sulphate", unit="mV"),
    Quantity("chloride", "Chloride at the bars, over its threshold"),
)


@dataclass(frozen=True)
class Input:
    label: str
    symbol: str
    value: str
    origin: str


def _idle_defaults(condition: Condition) -> set[str]:
    """Defaults that play no part for this member."""
    m = condition.members
    used = {
        "stirrup_legs": m.transverse_index > 0,
        "lap_class": m.lapped,
        "lapped_pct": m.lapped,
        "hook_confined": m.hooked,
        "compression_bar_count": m.loaded & ~m.circle,
        "side_bar_count": m.bars.side_count > 0,
        "spiral": m.circle,
        "prestressed": m.prestressed,
        "aci_224r": np.isin(m.code, ("aci", "aashto", "aashto-2024")),
        "adopt_core": condition.measured["core_strength_mpa"].row >= 0,
    }
    return {name for name, mask in used.items() if not mask[0]}


def _shown(quantity: Quantity, value: float | str) -> str:
    return value if isinstance(value, str) else number(value, quantity.unit)


def _drawn(condition: Condition, origins: Mapping[str, str]) -> list[Input]:
    row, idle = condition.history.records.members.iloc[0], _idle_defaults(condition)
    inputs, strengthened = [], added_bars(condition.history).members.iloc[0]
    for q in MEMBERS.quantities:
        blank = pd.isna(row[q.name]) or row[q.name] == ""
        if q.name in _BY_ROLE and blank and condition.columns[q.name][0] not in ("", q.default):
            inputs.append(
                Input(q.label, q.symbol, condition.columns[q.name][0], "Section's role and bending")
            )
            continue
        if q.name in ("structure", "member", "notes") or (blank and (q.default is None or q.name in idle)):
            continue
        origin = "Default" if blank else origins.get(q.name, "Drawing")
        if not blank and strengthened[q.name] != row[q.name]:
            origin = message("sheet.with_added_bars", "Drawing, with the bars added by repair")
        inputs.append(Input(q.label, q.symbol, _shown(q, condition.columns[q.name][0]), origin))
    if not row["bond_model"]:
        inputs.append(Input(MEMBERS["bond_model"].label, "", condition.members.bond_model[0], "Default"))
    return inputs


def _day(day: float) -> str:
    return str(np.datetime64(int(day), "D"))


def _added_bars(condition: Condition) -> list[Input]:
    repairs = condition.history.records.repairs[adding_repairs(condition.history)]
    return [
        Input(REPAIRS["added_bar_count"].label, "", number(count), f"Repair of {date:%Y-%m-%d}")
        for date, count in zip(repairs["date"], repairs["added_bar_count"], strict=True)
    ]


def _inspection(condition: Condition, position: int) -> str:
    row = condition.history.records.inspections.iloc[position]
    details = "; ".join(filter(None, (row["location"], row["inspector"], row.get(ORIGIN))))
    return f"Inspection of {row['date']:%Y-%m-%d}" + (f" ({details})" if details else "")


def _measured(condition: Condition) -> list[Input]:
    readings = dict(condition.measured)
    if condition.corrosion.rate_source[0] == "current":
        readings["corrosion_current_ua_cm2"] = condition.corrosion.current
    quantities = {q.name: q for q in (*INSPECTIONS.quantities, *_DERIVED)}
    return [
        Input(
            quantities[name].label,
            quantities[name].symbol,
            _shown(quantities[name], value[0]),
            _inspection(condition, row[0]),
        )
        for name, (value, row) in readings.items()
        if row[0] >= 0
    ]


def _losses(condition: Condition) -> list[Input]:
    """The latest reading of section loss, after the earlier ones if they set the rate."""
    series, diameter = condition.corrosion.series, condition.members.bar_diameter[0]
    by_trend, last, inputs = condition.corrosion.rate_source[0] == "trend", len(series.day) - 1, []
    for index, (_, day, source, reading, loss, row) in enumerate(zip(*series, strict=True)):
        if by_trend or index == last:
            quantity = quantity_of(source)
            value = _shown(quantity, reading) + (
                ", since a close look found nothing" if source == VISUAL else ""
            )
            if by_trend:
                value += f" (penetration {number(float(penetration(loss, diameter)), 'mm')})"
            origin = f"Repair of {_day(day)}" if source == REPAIR else _inspection(condition, row)
            inputs.append(Input(quantity.label, quantity.symbol if index == last else "", value, origin))
    return inputs


def _least_sections(condition: Condition) -> list[Input]:
    inputs = []
    for rank, level in enumerate(condition.levels, 1):
        quantity = quantity_of(level.source[0])
        value = f"{_shown(quantity, level.reading[0])}, on {number(level.bars[0])} of the bars"
        symbol = f"{quantity.symbol},{rank}"
        inputs.append(
            Input(f"{quantity.label}, least section", symbol, value, _inspection(condition, level.row[0]))
        )
    return inputs


def _defects(condition: Condition) -> list[Input]:
    defects, inputs = condition.defects, []
    for position, kind in zip(defects.rows, defects.kind, strict=True):
        row = condition.history.records.inspections.iloc[position]
        stated = (q for q in DEFECT_DETAILS if pd.notna(row[q.name]) and row[q.name] != "")
        details = (f"{q.label.lower()} {_shown(q, row[q.name])}" for q in stated)
        inputs.append(Input("Open defect", "", ", ".join((kind, *details)), _inspection(condition, position)))
    return inputs


def _doubted(condition: Condition, aside: WorstCase) -> list[Input]:
    return [
        Input(
            f"{INSPECTIONS[name].label}, worst on file",
            "",
            _shown(INSPECTIONS[name], value[0]),
            _inspection(condition, row[0]),
        )
        for name, (value, row) in aside.readings
        if row[0] >= 0
    ]


def inputs_of(condition: Condition, origins: Mapping[str, str], aside: WorstCase) -> list[Input]:
    readings = (
        *_added_bars(condition),
        *_measured(condition),
        *_losses(condition),
        *_least_sections(condition),
    )
    return [*_drawn(condition, origins), *readings, *_defects(condition), *_doubted(condition, aside)]
