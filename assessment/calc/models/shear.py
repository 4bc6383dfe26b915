"""Shear resistance of a corroded web, from a test's ratios or from bars and stirrups as a member has them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.arrays import given_or, take
from assessment.calc.case_notes import NOTES, join_notes
from assessment.calc.model import Model
from assessment.codes import confinement, ec2
from assessment.codes.shear import SHEAR_METHODS, aashto
from assessment.codes.shear.resistance import Resistance, at_capacity
from assessment.codes.shear.web import ASSUMED_AGGREGATE, Web
from assessment.corrosion import web as damage
from assessment.corrosion.loss import corroded_area, penetration
from assessment.inputs.bar_groups import bar_groups
from assessment.inputs.bars import bar_sizes
from assessment.inputs.common import CODE, COVER, MASS_LOSS
from assessment.inputs.implied import is_circle
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Rule, integer, number, output
from assessment.inputs.shape_rules import GROUP_RULES
from assessment.member.properties.remaining import mixed_loss, thin_bar_loss
from assessment.messages import message, phrase
from assessment.units import Array

Columns = dict[str, Array]

AT_YIELD = message(
    "calc.shear.yield_strain_assumed",
    "With no shear span or design actions, the main bars are taken to be at their yield strain.",
)
NEEDS_ACTIONS = message(
    "calc.shear.axial_needs_span",
    "With an axial force this code needs the shear span, or the design shear and moment.",
)

_INPUTS = (
    CODE.but(required=True),
    MEMBERS["shape"],
    MEMBERS["width_mm"],
    MEMBERS["height_mm"],
    number("diameter_mm", "Diameter", "mm", 40, 20_000, "Of a circle."),
    MEMBERS["effective_depth_mm"],
    COVER.but(required=True),
    MEMBERS["fck_mpa"].but(required=True, help="It may also be given as `fc_mpa`."),
    MEMBERS["fy_mpa"].but(required=True),
    MEMBERS["concrete"],
    MEMBERS["kind"].but(help="A slab or a wall needs no minimum stirrups."),
    number("aggregate_mm", "Aggregate size", "mm", 0, 150, default=ASSUMED_AGGREGATE),
    MEMBERS["bar"],
    MEMBERS["bar_count"].but(help="Bars at the tension face; in a circle, all the bars."),
    MEMBERS["bar_layers"],
    MEMBERS["bar_spacing_mm"].but(help="In place of the count."),
    number("rho_l_pct", "Main steel ratio", "%", 0, 15, "As built, over width times effective depth."),
    MEMBERS["stirrup_bar"],
    MEMBERS["stirrup_legs"],
    number("rho_v_pct", "Stirrup ratio", "%", 0, 10, "As built, over width times spacing."),
    MEMBERS["stirrup_spacing_mm"],
    number("stirrup_fy_mpa", "Stirrup yield strength", "MPa", 150, 1000, "Blank: that of the main bars."),
    number("bar_loss_pct", "Loss from the main bars", "%", 0, 100, "Blank: `mass_loss_pct`, or else none."),
    MASS_LOSS.but(help="Of the main bars."),
    number(
        "stirrup_loss_pct",
        "Loss from the stirrups",
        "%",
        0,
        100,
        "Blank: the main bars' penetration, or their loss where the bar sizes are not given.",
    ),
    integer("spalled_sides", "Spalled sides", 0, 2, "Each loses its whole cover.", default=0),
    number("shear_span_ratio", "Shear span ratio", "", 0.1, 100, "Moment over shear and effective depth."),
    number("design_shear_kn", "Design shear", "kN", 0, 1e6, "With the moment, in place of the shear span."),
    MEMBERS["design_moment_knm"].but(help="Acting with the design shear."),
    MEMBERS["design_axial_kn"].but(default=0),
    number("anchored_kn", "Anchored force", "kN", 0, 1e6, "What the bars can hold at an end support."),
)


def _web(c: Columns) -> Web:
    circular, groups = is_circle(c), bar_groups(c["bar"])
    width, height = (np.where(circular, c["diameter_mm"], c[name]) for name in ("width_mm", "height_mm"))
    (bar, bar_area), (stirrup, leg_area) = bar_sizes(c["bar"]), bar_sizes(c["stirrup_bar"])
    depth = given_or(
        c["effective_depth_mm"], lambda: height - c["cover_mm"] - bar / 2 - np.nan_to_num(groups.inset)
    )
    spacing = c["stirrup_spacing_mm"]
    count = given_or(c["bar_count"], lambda: c["bar_layers"] * width / c["bar_spacing_mm"])
    steel = given_or(groups.area, lambda: count * bar_area)
    steel = given_or(steel, lambda: c["rho_l_pct"] / 100 * width * depth)
    stirrups = given_or(c["stirrup_legs"] * leg_area, lambda: c["rho_v_pct"] / 100 * width * spacing)
    stirrups = np.nan_to_num(stirrups)

    loss = np.nan_to_num(np.fmax(c["bar_loss_pct"], c["mass_loss_pct"]))
    of_all = mixed_loss(loss, thin_bar_loss(loss, bar, groups.thin_diameter), groups.thin_share)
    inferred = given_or(damage.stirrup_loss(penetration(loss, bar), stirrup), lambda: loss)
    stirrup_loss = np.where(stirrups > 0, given_or(c["stirrup_loss_pct"], lambda: inferred), 0)
    stirrup_fy = given_or(c["stirrup_fy_mpa"], lambda: c["fy_mpa"])
    eurocode = np.isin(c["code"], ("ec2", "ec2-2023"))
    return Web.of(
        width=damage.effective_width(
            width, c["cover_mm"], spacing, stirrup_loss, c["spalled_sides"], c["cover_mm"]
        ),
        built_width=width,
        height=height,
        depth=depth,
        fck=c["fck_mpa"],
        steel_area=corroded_area(steel, given_or(of_all, lambda: loss)),
        built_fy=c["fy_mpa"],
        stirrup_area=damage.corroded_stirrup_area(stirrups, stirrup_loss),
        stirrup_spacing=spacing,
        stirrup_fy=damage.corroded_stirrup_yield(stirrup_fy, stirrup_loss),
        axial=c["design_axial_kn"] * 1e3,
        shear=c["design_shear_kn"] * 1e3,
        moment=c["design_moment_knm"] * 1e6,
        anchored=np.where(np.isnan(c["anchored_kn"]), np.inf, c["anchored_kn"] * 1e3),
        lightweight=np.where(
            eurocode, ec2.lightweight_factor(c["concrete"]), confinement.lightweight_factor(c["concrete"])
        ),
        aggregate=c["aggregate_mm"],
        slab=np.isin(c["kind"], ("slab", "wall")),
        circular=circular,
    )


def _loaded_to_failure(method: Callable[[Web], Resistance], web: Web, span_ratio: Array) -> Resistance:
    """As in a test: the moment grows with the shear until the nominal resistance is reached."""
    unit_load = replace(web, shear=np.ones_like(web.depth), moment=span_ratio * web.depth)
    return at_capacity(method, unit_load, nominal=True)


def _compute(cases: pd.DataFrame) -> dict[str, Any]:
    c = {str(name): values.to_numpy() for name, values in cases.items()}
    web, span_ratio = _web(c), c["shear_span_ratio"]
    figures, notes = np.full((3, len(cases)), np.nan), np.full(len(cases), "", dtype=object)
    for (code, tested, loaded), rows in cases.groupby(
        [c["code"], ~np.isnan(span_ratio), ~np.isnan(web.shear + web.moment)]
    ).indices.items():
        method, part = SHEAR_METHODS[code], take(web, rows)
        at_yield = method is aashto.resistance and not (tested or loaded)
        if tested and not loaded:
            found = _loaded_to_failure(method, part, span_ratio[rows])
        else:
            found = aashto.at_yield(part) if at_yield else method(part)
        figures[:, rows] = found.nominal / 1e3, found.design / 1e3, found.angle
        own = {AT_YIELD: np.full(len(rows), at_yield), NEEDS_ACTIONS: np.isnan(found.nominal)}
        notes[rows] = join_notes(found.notes | own, len(rows))
    return {
        "shear_kn": figures[0],
        "shear_resistance_kn": figures[1],
        "strut_angle_deg": figures[2],
        "effective_width_mm": web.width,
        "notes": notes,
    }


def _circle(rows: pd.DataFrame) -> pd.Series:
    return pd.Series(is_circle(rows), rows.index)


def _height(rows: pd.DataFrame) -> pd.Series:
    return rows.diameter_mm.where(_circle(rows), rows.height_mm)


def _has_bars(rows: pd.DataFrame) -> pd.Series:
    return (rows.bar != "") & (
        rows.bar_count.notna()
        | (bar_groups(rows.bar).bars > 0)
        | (rows.bar_spacing_mm.notna() & ~_circle(rows))
    )


def _has_stirrups(rows: pd.DataFrame) -> pd.Series:
    return (rows.stirrup_bar != "") | (rows.rho_v_pct > 0)


_RULES = (
    *GROUP_RULES,
    Rule(
        "effective_depth_mm",
        lambda rows: (
            rows.effective_depth_mm.isna() & (rows.bar_layers > 1) & ~(bar_groups(rows.bar).layers > 1)
        ),
        phrase("bars in several layers need their effective depth"),
        "calc.shear.layers_need_depth",
    ),
    Rule(
        "diameter_mm",
        lambda rows: _circle(rows) & rows.diameter_mm.isna(),
        phrase("a circle needs its diameter"),
        "calc.shear.no_diameter",
    ),
    Rule(
        "width_mm",
        lambda rows: ~_circle(rows) & rows.width_mm.isna(),
        phrase("a rectangle needs its width"),
        "calc.shear.no_width",
    ),
    Rule(
        "height_mm",
        lambda rows: ~_circle(rows) & rows.height_mm.isna(),
        phrase("a rectangle needs its height"),
        "calc.shear.no_height",
    ),
    Rule(
        "effective_depth_mm",
        lambda rows: rows.effective_depth_mm.isna() & (rows.bar == ""),
        phrase("give the effective depth, or the bar from which it follows"),
        "calc.shear.no_depth",
    ),
    Rule(
        "effective_depth_mm",
        lambda rows: rows.effective_depth_mm >= _height(rows),
        phrase("{effective_depth_mm} lies outside the section"),
        "calc.shear.too_deep",
    ),
    Rule(
        "cover_mm",
        lambda rows: (2 * rows.cover_mm >= rows.width_mm) | (2 * rows.cover_mm >= _height(rows)),
        phrase("a cover of {cover_mm} on each face leaves no web"),
        "calc.shear.no_web",
    ),
    Rule(
        "rho_l_pct",
        lambda rows: _has_bars(rows) == rows.rho_l_pct.notna(),
        phrase("give the main steel once: as rho_l_pct, or as bar with bar_count"),
        "calc.shear.main_steel_twice",
    ),
    Rule(
        "rho_v_pct",
        lambda rows: (rows.stirrup_bar != "") & rows.rho_v_pct.notna(),
        phrase("give the stirrups once: as rho_v_pct, or as stirrup_bar"),
        "calc.shear.stirrups_twice",
    ),
    Rule(
        "shape",
        lambda rows: _circle(rows) & (rows.rho_l_pct.notna() | (rows.rho_v_pct > 0)),
        phrase("a circle needs its bars and hoops, since a ratio does not say what area it is of"),
        "calc.shear.circle_needs_bars",
    ),
    Rule(
        "stirrup_spacing_mm",
        lambda rows: _has_stirrups(rows) & rows.stirrup_spacing_mm.isna(),
        phrase("stirrups need their spacing"),
        "calc.shear.no_stirrup_spacing",
    ),
    Rule(
        "stirrup_bar",
        lambda rows: rows.stirrup_spacing_mm.notna() & (rows.stirrup_bar == "") & rows.rho_v_pct.isna(),
        phrase("stirrups at {stirrup_spacing_mm} need their bar, or rho_v_pct"),
        "calc.shear.no_stirrup_bar",
    ),
)

SHEAR = Model(
    "shear",
    "Shear resistance of a corroded web by its design code, with or without stirrups",
    _INPUTS,
    (
        output("shear_kn", "Nominal resistance", "kN", "With no safety factor."),
        output("shear_resistance_kn", "Design resistance", "kN"),
        output("strut_angle_deg", "Strut angle", "°", "Of the design resistance."),
        output("effective_width_mm", "Effective width", "mm", "What cracked and spalled cover leaves."),
        NOTES,
    ),
    _compute,
    rules=_RULES,
)
MODELS = (SHEAR,)
