"""The inputs of a calculation sheet, each with its origin."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment.corrosion.loss import penetration
from assessment.inputs.defects import DEFECT_DETAILS
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.labels import value_with_unit
from assessment.inputs.load_effects import METHODS, combined_actions, load_factors
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Quantity
from assessment.member.evidence.added_bars import added_bars, adding_repairs
from assessment.member.evidence.condition import DEEPEST_COVER, Condition
from assessment.member.evidence.loss_series import REPAIR, VISUAL, quantity_of
from assessment.member.worst_case import WorstCase
from assessment.messages import ENGLISH, Figure, Message, Term, Voice, message, phrase, render
from assessment.trace.printing import number

ORIGIN = "origin"
"""An optional column of the inspections that says where each row came from, such as a file and row."""

_BY_ROLE = ("bending", "anchorage_type", "top_bar")
_DERIVED = (
    DEEPEST_COVER,
    Quantity("half_cell_mv", "Half-cell potential, against copper sulphate", unit="mV"),
    Quantity("chloride", "Chloride at the bars, over its threshold"),
)
_PENETRATION = Quantity("penetration_mm", "Penetration", unit="mm")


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


def in_readers_unit(value: float, unit: str, voice: Voice, column: str = "") -> str:
    """Gives a figure of the working in the reader's unit, or nothing if the working is in that unit."""
    if voice.unit(unit) == unit or not np.isfinite(value):
        return ""
    return voice.figure(Figure(value, unit, 1), column)


def _shown(quantity: Quantity, value: float | str, voice: Voice) -> str:
    """Gives an input as the formulas take it, after the reader's own figure for it."""
    if isinstance(value, str):
        return value_with_unit(quantity, value, voice)
    worked = number(value, voice.words(quantity.unit))
    own = in_readers_unit(value, quantity.unit, voice, quantity.name)
    return f"{own} = {worked}" if own else worked


def _combined(condition: Condition, voice: Voice) -> list[Input]:
    """Gives the design actions that follow from dead and live effects, with their load factors."""
    rows, factors = condition.history.records.members, load_factors(condition.columns)
    origin = message(
        "origin.combined",
        "{method}: {dead:g} × dead + {surfacing:g} × surfacing + {live:g} × live. Where they relieve, "
        "the dead load takes {dead_relieving:g} and the surfacing {surfacing_relieving:g}",
        **{name: float(values[0]) for name, values in factors._asdict().items() if name != "method"},
        method=Term(METHODS[factors.method[0]].title),
    )
    if factors.dead_alone[0]:
        origin = message(
            "origin.dead_alone",
            "{origin}. It is at least {factor:g} × the permanent load",
            origin=origin,
            factor=float(factors.dead_alone[0]),
        )
    return [
        Input(MEMBERS[name].label, MEMBERS[name].symbol, _shown(MEMBERS[name], values[0], voice), origin)
        for name, values in combined_actions(rows).items()
    ]


def _drawn(condition: Condition, origins: Mapping[str, str], voice: Voice) -> list[Input]:
    row, idle = condition.history.records.members.iloc[0], _idle_defaults(condition)
    inputs, strengthened = [], added_bars(condition.history).members.iloc[0]
    for q in MEMBERS.quantities:
        blank = pd.isna(row[q.name]) or row[q.name] == ""
        if q.name in _BY_ROLE and blank and condition.columns[q.name][0] not in ("", q.default):
            origin = voice.words(phrase("Section's role and bending"))
            inputs.append(Input(q.label, q.symbol, _shown(q, condition.columns[q.name][0], voice), origin))
            continue
        if q.name in ("structure", "member", "notes") or (blank and (q.default is None or q.name in idle)):
            continue
        origin = phrase("Default") if blank else origins.get(q.name, phrase("Drawing"))
        origin = origin if isinstance(origin, Message) else voice.words(origin)
        if not blank and strengthened[q.name] != row[q.name]:
            origin = message("sheet.with_added_bars", "Drawing, with the bars added by repair")
        inputs.append(Input(q.label, q.symbol, _shown(q, condition.columns[q.name][0], voice), origin))
    inputs += _combined(condition, voice)
    if not row["bond_model"]:
        inputs.append(
            Input(
                MEMBERS["bond_model"].label,
                "",
                voice.words(condition.members.bond_model[0]),
                voice.words("Default"),
            )
        )
    return inputs


def _day(day: float) -> str:
    return str(np.datetime64(int(day), "D"))


def _added_bars(condition: Condition) -> list[Input]:
    repairs = condition.history.records.repairs[adding_repairs(condition.history)]
    return [
        Input(
            REPAIRS["added_bar_count"].label,
            "",
            number(count),
            message("sheet.repair", "Repair of {date}", date=f"{date:%Y-%m-%d}"),
        )
        for date, count in zip(repairs["date"], repairs["added_bar_count"], strict=True)
    ]


def _inspection(condition: Condition, position: int) -> str:
    row = condition.history.records.inspections.iloc[position]
    details = "; ".join(filter(None, (row["location"], row["inspector"], row.get(ORIGIN))))
    visit = message("sheet.inspection", "Inspection of {date}", date=f"{row['date']:%Y-%m-%d}")
    return _remarked(visit, details) if details else visit


def _remarked(text: str, remark: str) -> str:
    return message("sheet.remarked", "{text} ({remark})", text=text, remark=remark)


def _measured(condition: Condition, voice: Voice) -> list[Input]:
    readings = dict(condition.measured)
    if condition.corrosion.rate_source[0] == "current":
        readings["corrosion_current_ua_cm2"] = condition.corrosion.current
    quantities = {q.name: q for q in (*INSPECTIONS.quantities, *_DERIVED)}
    return [
        Input(
            quantities[name].label,
            quantities[name].symbol,
            _shown(quantities[name], value[0], voice),
            _inspection(condition, row[0]),
        )
        for name, (value, row) in readings.items()
        if row[0] >= 0
    ]


def _losses(condition: Condition, voice: Voice) -> list[Input]:
    """The latest reading of section loss, after the earlier ones if they set the rate."""
    series, diameter = condition.corrosion.series, condition.members.bar_diameter[0]
    by_trend, last, inputs = condition.corrosion.rate_source[0] == "trend", len(series.day) - 1, []
    for index, (_, day, source, reading, loss, row) in enumerate(zip(*series, strict=True)):
        if by_trend or index == last:
            quantity = quantity_of(source)
            value = _shown(quantity, reading, voice)
            if source == VISUAL:
                value = message("sheet.nothing_seen", "{loss}, since a close look found nothing", loss=value)
            if by_trend:
                depth = _shown(_PENETRATION, float(penetration(loss, diameter)), voice)
                value = _remarked(value, message("sheet.penetration", "penetration {depth}", depth=depth))
            origin = (
                message("sheet.repair", "Repair of {date}", date=_day(day))
                if source == REPAIR
                else _inspection(condition, row)
            )
            inputs.append(Input(quantity.label, quantity.symbol if index == last else "", value, origin))
    return inputs


def _least_sections(condition: Condition, voice: Voice) -> list[Input]:
    inputs = []
    for rank, level in enumerate(condition.levels, 1):
        quantity = quantity_of(level.source[0])
        value = message(
            "sheet.on_bars",
            "{reading}, on {count} of the bars",
            reading=_shown(quantity, level.reading[0], voice),
            count=number(level.bars[0]),
        )
        label = message("sheet.least_section", "{label}, least section", label=Term(quantity.label))
        symbol = f"{quantity.symbol},{rank}"
        inputs.append(Input(label, symbol, value, _inspection(condition, level.row[0])))
    return inputs


def _defects(condition: Condition, voice: Voice) -> list[Input]:
    defects, inputs = condition.defects, []
    for position, kind in zip(defects.rows, defects.kind, strict=True):
        row = condition.history.records.inspections.iloc[position]
        stated = (q for q in DEFECT_DETAILS if pd.notna(row[q.name]) and row[q.name] != "")
        details = (f"{voice.words(q.label).lower()} {_shown(q, row[q.name], voice)}" for q in stated)
        inputs.append(
            Input(
                phrase("Open defect"),
                "",
                ", ".join((voice.words(kind), *details)),
                _inspection(condition, position),
            )
        )
    return inputs


def _doubted(condition: Condition, aside: WorstCase, voice: Voice) -> list[Input]:
    return [
        Input(
            message("sheet.worst", "{label}, worst on file", label=Term(INSPECTIONS[name].label)),
            "",
            _shown(INSPECTIONS[name], value[0], voice),
            _inspection(condition, row[0]),
        )
        for name, (value, row) in aside.readings
        if row[0] >= 0
    ]


def _worded(given: Input, voice: Voice) -> Input:
    label = render(given.label, voice) if isinstance(given.label, Message) else voice.words(given.label)
    return Input(label, given.symbol, render(given.value, voice), render(given.origin, voice))


def inputs_of(
    condition: Condition, origins: Mapping[str, str], aside: WorstCase, voice: Voice = ENGLISH
) -> list[Input]:
    inputs = (
        *_drawn(condition, origins, voice),
        *_added_bars(condition),
        *_measured(condition, voice),
        *_losses(condition, voice),
        *_least_sections(condition, voice),
        *_defects(condition, voice),
        *_doubted(condition, aside, voice),
    )
    return [_worded(given, voice) for given in inputs]
