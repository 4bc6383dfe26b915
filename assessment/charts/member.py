"""The charts of one member. Every curve comes from the engine's own functions."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from assessment.arrays import take
from assessment.bond.models import BOND_MODELS
from assessment.charts.elevation import Elevation, elevation
from assessment.charts.interaction import interaction_diagram
from assessment.charts.plot import Axis, Bars, Line, Plot, bars, plot
from assessment.charts.section import Drawing, section_drawing
from assessment.corrosion import loss
from assessment.inputs.labels import LABELS
from assessment.member.checks.anchorage import bond_case
from assessment.member.checks.ductility import bends, curve_arguments
from assessment.member.checks.running import run_checks
from assessment.member.evidence.condition import Condition, condition_of
from assessment.member.folding import governing_rows
from assessment.member.properties.members import Members
from assessment.member.properties.remaining import steel_left
from assessment.member.records import Records
from assessment.member.results import CHECKS
from assessment.member.sections import expand_sections
from assessment.member.verdict import assess_sections
from assessment.messages import Figure, Term, Voice, joined, message, phrase, render
from assessment.section.curvature.ductility import member_curve
from assessment.units import DAYS_PER_YEAR, Array, Percent

YEARS_AHEAD = 20
_LONGEST_DRAWN = 20_000
_MOST_DRAWINGS = 6
_MASS_LOSS = Axis(phrase("Mass loss"), "%")

Chart = Plot | Bars | Drawing | Elevation
Result = Mapping[str, Any]
"""A row of results, with NaN for a blank number."""


def _corrosion(condition: Condition, as_of: datetime.date, voice: Voice) -> Plot | None:
    corrosion, diameter = condition.corrosion, condition.members.bar_diameter
    if not corrosion.known[0]:
        return None
    now = 1970 + (as_of - datetime.date(1970, 1, 1)).days / DAYS_PER_YEAR
    years = 1970 + corrosion.series.day / DAYS_PER_YEAR
    ahead = np.linspace(years[-1], now + YEARS_AHEAD, 30)
    start = loss.penetration(corrosion.series.mass_loss[-1:], diameter)
    projected = loss.loss_from_penetration(
        loss.carried_forward(start, corrosion.rate, ahead - years[-1]), diameter
    )
    if np.isnan(projected).any():
        return None
    return plot(
        phrase("Corrosion over time"),
        message(
            "chart.corrosion",
            "{now} on {date}, and {later} in {years} years if the rate stays at {rate}.",
            now=Figure(corrosion.mass_loss[0], "%"),
            date=str(as_of),
            later=Figure(projected[-1], "%"),
            years=YEARS_AHEAD,
            rate=Figure(corrosion.rate[0], "mm/year"),
        ),
        (phrase("Year"), _MASS_LOSS),
        [
            Line(phrase("Projected"), "sound", ahead, projected),
            Line(phrase("Measured"), "points", years, corrosion.series.mass_loss),
            Line(phrase("This result"), "here", [now], corrosion.mass_loss),
        ],
        least_steps=(1, 0),
        voice=voice,
    )


def _measured(result: Result) -> bool:
    return bool(result["corrosion_source"] != "none")


def _here(result: Result, value: float) -> list[Line]:
    return (
        [Line(phrase("This member"), "here", [result["mass_loss_pct"]], [value])] if _measured(result) else []
    )


def _bond(m: Members, losses: Percent, values: dict[str, Array], result: Result, voice: Voice) -> Plot | None:
    if math.isnan(result["bond_mpa"] + result["bond_sound_mpa"]):
        return None
    case, chosen = bond_case(m, losses), m.bond_model[0]
    others = [model for name, model in BOND_MODELS.items() if name != chosen]
    lines = [
        Line(
            "" if n else phrase("Other models"),
            "other",
            losses,
            values["bond_sound_mpa"] * model.retention(case),
        )
        for n, model in enumerate(others)
    ]
    bond, sound = Figure(result["bond_mpa"], "MPa"), Figure(result["bond_sound_mpa"], "MPa")
    return plot(
        phrase("Bond against mass loss"),
        message("chart.bond", "{bond}, of {sound} for the sound bar.", bond=bond, sound=sound)
        if _measured(result)
        else message(
            "chart.sound_bond", "{sound} for the sound bar. Its loss has not been measured.", sound=sound
        ),
        (_MASS_LOSS, Axis(phrase("Bond strength"), "MPa")),
        [
            *lines,
            Line(BOND_MODELS[chosen].label, "main", losses, values["bond_mpa"]),
            *_here(result, result["bond_mpa"]),
        ],
        voice=voice,
    )


def _anchorage(losses: Percent, values: dict[str, Array], result: Result, voice: Voice) -> Plot | None:
    required, provided = result["ld_required_mm"], result["ld_provided_mm"]
    if math.isnan(required + provided):
        return None
    return plot(
        phrase("Required and provided length"),
        message(
            "chart.anchorage",
            "{required} is required and {provided} is provided.",
            required=Figure(required, "mm"),
            provided=Figure(provided, "mm"),
        ),
        (_MASS_LOSS, Axis(phrase("Length"), "mm")),
        [
            Line(phrase("Provided"), "sound", losses, values["ld_provided_mm"]),
            Line(phrase("Required"), "main", losses, values["ld_required_mm"]),
            *_here(result, required),
        ],
        ceiling=max(2 * provided, 1.3 * min(required, _LONGEST_DRAWN)),
        voice=voice,
    )


def _crack(result: Result, voice: Voice) -> Bars | None:
    names = {
        "limit": phrase("Allowed"),
        "expected": phrase("Expected"),
        "code": phrase("By the code"),
        "measured": phrase("Measured"),
    }
    widths = ((label, result[f"crack_{name}_mm"]) for name, label in names.items())
    return bars(phrase("Crack width"), "mm", *widths, voice=voice)


def _restraint(result: Result, voice: Voice) -> Bars | None:
    width, limit = result["restraint_crack_mm"], result["crack_limit_mm"]
    if math.isnan(width + limit):
        return None
    widths = (phrase("Allowed"), limit), (phrase("Expected"), width)
    return bars(phrase("Restraint crack"), "mm", *widths, voice=voice)


def _flexure(m: Members, result: Result, voice: Voice) -> Bars | None:
    resistance, moment = result["moment_resistance_knm"], abs(m.design_moment[0]) / 1e6
    # Where a least eccentricity or the axial force governs, these two bars would look too good.
    if not math.isclose(moment, resistance * result["flexure_utilisation"], rel_tol=1e-6):
        return None
    moments = (phrase("Design resistance"), resistance), (phrase("Design moment"), moment)
    return bars(phrase("Flexure"), "kN·m", *moments, voice=voice)


def _shear(m: Members, result: Result, voice: Voice) -> Bars | None:
    resistance, shear = result["shear_resistance_kn"], m.design_shear[0] / 1e3
    if math.isnan(resistance + shear):
        return None
    forces = (phrase("Design resistance"), resistance), (phrase("Design shear"), shear)
    return bars(phrase("Shear"), "kN", *forces, voice=voice)


def _curvature(condition: Condition, result: Result, voice: Voice) -> Plot | None:
    if math.isnan(result["curvature_ductility"]) or not bends(condition.members)[0]:
        return None
    m, losses = take(condition.members, np.zeros(2, int)), np.array([0, condition.corrosion.mass_loss[0]])
    curve = member_curve(*curve_arguments(m, losses, np.array([m.steel_area[0], steel_left(m, losses)[1]])))
    curvature, moment = curve.curvature * 1e6, curve.moment / 1e6
    if np.isnan(moment).all(axis=1).any():
        return None
    sound, corroded = np.nanmax(moment, axis=1)
    lines, peak = [Line(phrase("Sound"), "sound", curvature[0], moment[0])], Figure(sound, "kN·m")
    if _measured(result):
        lines.append(Line(phrase("Corroded"), "main", curvature[1], moment[1]))
        summary = message(
            "chart.peak",
            "The peak is {now}, and was {sound} when sound.",
            now=Figure(corroded, "kN·m"),
            sound=peak,
        )
    else:
        summary = message(
            "chart.sound_peak",
            "The peak is {sound} if it is sound; its loss has not been measured.",
            sound=peak,
        )
    caution = phrase(
        "It has no safety factors and assumes full anchorage, so it is not the design resistance."
    )
    return plot(
        phrase("Moment and curvature"),
        joined([summary, Term(caution)]),
        (Axis(phrase("Curvature"), "1/km"), Axis(phrase("Moment"), "kN·m")),
        lines,
        voice=voice,
    )


def _of_one_section(records: Records, as_of: datetime.date, result: Result, voice: Voice) -> dict[str, Chart]:
    condition = condition_of(records, as_of)
    losses = np.linspace(0, np.clip(np.ceil(np.nan_to_num(result["mass_loss_pct"]) / 8) * 10, 20, 100), 81)
    copies = take(condition.members, np.zeros(len(losses), int))
    values = run_checks(copies, losses, ("anchorage",))[0].outcome.values
    with np.errstate(all="ignore"):
        charts = {
            "section": section_drawing(condition, voice),
            "corrosion": _corrosion(condition, as_of, voice),
            "bond": _bond(copies, losses, values, result, voice),
            "anchorage": _anchorage(losses, values, result, voice),
            "crack": _crack(result, voice),
            "flexure": interaction_diagram(condition, voice) or _flexure(condition.members, result, voice),
            "shear": _shear(condition.members, result, voice),
            "restraint": _restraint(result, voice),
            "ductility": _curvature(condition, result, voice),
        }
    return {name: chart for name, chart in charts.items() if chart}


def charts_of_sections(
    expanded: Records, as_of: datetime.date, results: pd.DataFrame, voice: Voice = LABELS
) -> dict[str, Chart]:
    """Gives the elevation, each distinct cross-section, and each check's charts at its worst section."""
    names, member = expanded.members["section_name"], np.zeros(len(results), int)

    def named(chart: Chart, row: int) -> Chart:
        title = message("chart.at", "{title}: {section}", title=chart.title, section=names[row])
        return replace(chart, title=render(title, voice))

    @cache
    def at(row: int) -> dict[str, Chart]:
        return _of_one_section(expanded.only([row]), as_of, results.iloc[row].to_dict(), voice)

    worst = {check: int(governing_rows(results, member, f"{check}_")[0]) for check in CHECKS}
    worst = {"corrosion": 0, "bond": worst["anchorage"]} | worst
    worst["corrosion"] = int(results["mass_loss_pct"].fillna(0).argmax())
    drawings: dict[int, Drawing] = {}
    for row in dict.fromkeys([int(governing_rows(results, member)[0]), *range(_MOST_DRAWINGS)]):
        drawing = (
            section_drawing(condition_of(expanded.only([row]), as_of), voice) if row < len(names) else None
        )
        if drawing and drawing not in drawings.values():
            drawings[row] = drawing
    return {
        "elevation": elevation(expanded.members, results, voice),
        **{f"section {n or ''}".strip(): named(drawings[row], row) for n, row in enumerate(drawings)},
        **{name: named(at(row)[name], row) for name, row in worst.items() if name in at(row)},
    }


def charts_of(
    records: Records, as_of: datetime.date, result: Result, voice: Voice = LABELS
) -> dict[str, Chart]:
    """Those that the one member in `records` has the inputs for, by the check or subject that they show."""
    expanded = expand_sections(records)
    if len(expanded.members) == 1:
        return _of_one_section(expanded, as_of, result, voice)
    return charts_of_sections(expanded, as_of, assess_sections(expanded, as_of).results, voice)
