"""Turns the columns of a member schedule into `Members`."""

from collections.abc import Callable

import numpy as np

from assessment.arrays import either, given_or
from assessment.codes.confinement import transverse_index
from assessment.inputs.bar_groups import bar_groups
from assessment.inputs.bars import bar_sizes
from assessment.inputs.implied import is_circle
from assessment.inputs.inheritance import GREATEST_MOMENT
from assessment.inputs.member_rules import STRIPS, bars_in_a_row
from assessment.inputs.members import ANCHORAGE_ONLY, MEMBERS
from assessment.member.properties.members import Columns, Members
from assessment.member.properties.reinforcement import Bars, Stirrups
from assessment.member.properties.unfactored import unfactored_of
from assessment.trace.equation import HOLDFAST, Clause, bind, equation
from assessment.units import (
    Array,
    Mask,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Ratio,
    SquareMillimetres,
)

_TABLE = Clause("KS D 3504, ASTM A615 or the metric diameter")


@equation("d_b", _TABLE, solves="Nominal, from the bar table")
def nominal_diameter(bar: Array) -> Millimetres:
    """Bar diameter."""
    return bar_sizes(bar)[0]


@equation("A_b", _TABLE, solves="Nominal, from the bar table")
def nominal_area(bar: Array) -> SquareMillimetres:
    """Area of one bar."""
    return bar_sizes(bar)[1]


@equation("A_t", _TABLE, solves="Nominal, from the bar table")
def leg_area(bar: Array) -> SquareMillimetres:
    """Area of one stirrup leg."""
    return bar_sizes(bar)[1]


@equation("n_b", HOLDFAST)
def strip_count(width: Millimetres, spacing: Millimetres, layers: Ratio) -> Ratio:
    """Bars in the strip."""
    return layers * width / spacing


@equation("n_r", HOLDFAST, solves="The bars of one layer at one face")
def row_count(kind: Array, count: Ratio, layers: Ratio) -> Ratio:
    """Bars in a row."""
    return bars_in_a_row(kind, count, layers)


@equation("A_s", HOLDFAST)
def steel_area(count: Ratio, bar_area: SquareMillimetres) -> SquareMillimetres:
    """Steel area as built."""
    return count * bar_area


@equation("A_s2", HOLDFAST)
def compression_area(count: Ratio, bar_area: SquareMillimetres) -> SquareMillimetres:
    """Steel area at the opposite face."""
    return count * bar_area


@equation("d", HOLDFAST)
def effective_depth(height: Millimetres, cover: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Effective depth."""
    return height - cover - bar_diameter / 2


@equation("s", HOLDFAST)
def beam_spacing(
    width: Millimetres, cover: Millimetres, bar_diameter: Millimetres, bars: Ratio
) -> Millimetres:
    """Bar spacing."""
    return (width - 2 * cover - bar_diameter) / (bars - 1)


@equation("s", HOLDFAST)
def strip_spacing(width: Millimetres, bars: Ratio) -> Millimetres:
    """Bar spacing."""
    return width / bars


@equation("s", HOLDFAST)
def ring_spacing(
    diameter: Millimetres, cover: Millimetres, bar_diameter: Millimetres, bars: Ratio
) -> Millimetres:
    """Bar spacing round the circle."""
    return (diameter - 2 * cover - bar_diameter) * np.sin(np.pi / bars)


@equation("A_s", _TABLE, solves="The sum over the groups of bars")
def area_of_groups(bar: Array) -> SquareMillimetres:
    """Steel area as built."""
    return bar_groups(bar).area


@equation("A_v", HOLDFAST)
def stirrup_area(legs: Ratio, leg_area: SquareMillimetres) -> SquareMillimetres:
    """Area of one stirrup as built."""
    return legs * leg_area


@equation("f_ck,a", HOLDFAST)
def strength_with_core(fck: Megapascals, core: Megapascals, adopted: Mask) -> Megapascals:
    """Concrete strength: a core lowers it, and raises it only if an engineer adopts the core."""
    return np.where(adopted, core, np.minimum(fck, core))


@equation("f_ctm,a", HOLDFAST)
def tensile_with_core(recorded: Megapascals, assessed: Megapascals, specified: Megapascals) -> Megapascals:
    """Recorded tensile strength, lowered with the compressive strength by a weak core."""
    return recorded * (assessed / specified) ** (2 / 3)


@equation("d_a", HOLDFAST)
def lifted_depth(drawn: Millimetres, measured: Millimetres, cover: Millimetres) -> Millimetres:
    """Effective depth of layers that lie under more cover than was drawn."""
    return np.maximum(drawn - (measured - cover), drawn / 10)


def side_cover(columns: Columns, diameter: Millimetres) -> Millimetres:
    """What a given spacing leaves at the sides. NaN in a slab or wall, and where no spacing is given."""
    bars = bars_in_a_row(columns["kind"], columns["bar_count"], columns["bar_layers"])
    left = (columns["width_mm"] - (bars - 1) * columns["bar_spacing_mm"] - diameter) / 2
    return np.where(np.isin(columns["kind"], STRIPS) | is_circle(columns), np.nan, np.maximum(left, 1))


@equation("c_min", HOLDFAST)
def least_cover(drawn: Millimetres, measured: Millimetres) -> Millimetres:
    """Cover for bond: a deep reading at one face does not show that the others have more than was drawn."""
    return np.minimum(drawn, measured)


@equation("c_max", HOLDFAST)
def greatest_cover(drawn: Millimetres, measured: Millimetres) -> Millimetres:
    """Cover for the lever arm and for cracks: a thin reading does not move the bars."""
    return np.maximum(drawn, measured)


def _cover(rule: Callable[[Array, Array], Array], drawn: Millimetres, measured: Millimetres) -> Millimetres:
    return either(
        np.isnan(measured),
        lambda: drawn,
        lambda: either(np.isnan(drawn), lambda: measured, lambda: rule(drawn, measured)),
    )


def bar_spacing(columns: Columns, cover: Millimetres, diameter: Millimetres, bars: Ratio) -> Millimetres:
    """Gives the stated spacing, or that which the width leaves inside this side cover."""
    width = columns["width_mm"]
    # A deep reading at the soffit cannot also hold at the sides if the bars would then touch.
    circle, inside = is_circle(columns), width - 2 * cover
    fits = np.where(circle, (inside - diameter) * np.sin(np.pi / bars) > diameter, inside > bars * diameter)
    at_sides = either(fits, lambda: cover, lambda: columns["cover_mm"])

    def across() -> Millimetres:
        return either(
            np.isin(columns["kind"], STRIPS) | (bars == 1),
            lambda: strip_spacing(width, bars),
            lambda: beam_spacing(width, at_sides, diameter, bars),
        )

    return given_or(
        columns["bar_spacing_mm"],
        lambda: either(circle, lambda: ring_spacing(width, at_sides, diameter, bars), across),
    )


def _depth(columns: Columns, cover: Millimetres, diameter: Millimetres) -> Millimetres:
    height, drawn = columns["height_mm"], columns["effective_depth_mm"]
    # A deeper cover found on site lifts the bars, whatever the drawing says.
    lifted = ~(cover <= columns["cover_mm"]) & (drawn > height - cover - diameter / 2)
    derived = lifted | (np.isnan(drawn) & (columns["bar_layers"] == 1))
    return either(
        (cover > columns["cover_mm"]) & (columns["bar_layers"] > 1),
        lambda: lifted_depth(drawn, cover, columns["cover_mm"]),
        lambda: either(derived, lambda: effective_depth(height, cover, diameter), lambda: drawn),
    )


def has_stirrups(columns: Columns) -> Mask:
    return (columns["stirrup_bar"] != "") & ~np.isnan(columns["stirrup_spacing_mm"])


def has_flange(columns: Columns) -> Mask:
    return ~np.isnan(columns["flange_width_mm"] + columns["flange_thickness_mm"])


def _heavy_spiral(columns: Columns, fy: Megapascals) -> Mask:
    """Marks the spirals that have the least ratio and greatest pitch of ACI 318-19, 25.7.3, and of KDS."""
    (wire, area), pitch = bar_sizes(columns["stirrup_bar"]), columns["stirrup_spacing_mm"]
    core = columns["width_mm"] - 2 * (columns["cover_mm"] - wire)
    least = 0.45 * ((columns["width_mm"] / core) ** 2 - 1) * columns["fck_mpa"] / fy
    return (columns["spiral"] == "yes") & (4 * area / (core * pitch) >= least) & (pitch - wire <= 75)


def _stirrups(columns: Columns) -> Stirrups:
    fy = given_or(columns["stirrup_fy_mpa"], lambda: columns["fy_mpa"])
    area = either(
        has_stirrups(columns),
        lambda: stirrup_area(columns["stirrup_legs"], leg_area(columns["stirrup_bar"])),
        lambda: np.zeros(len(fy)),
    )
    diameter = bind(bar_sizes(columns["stirrup_bar"])[0], "d_t")
    return Stirrups(diameter, area, columns["stirrup_spacing_mm"], fy, _heavy_spiral(columns, fy))


def build_members(
    columns: Columns,
    cover: Millimetres,
    core: Megapascals,
    crack: Millimetres,
    deep: Millimetres | None = None,
    deep_at_sides: bool = False,
) -> Members:
    """`cover`, `core` and `crack` are the latest measurements, NaN where there is none.

    Where the readings of cover differ, `cover` is the thinnest and `deep` the deepest.
    """
    columns = MEMBERS.with_every_column(columns)
    circle, groups = is_circle(columns), bar_groups(columns["bar"])
    mixed, role = groups.thin_share > 0, columns["section_role"]
    kind, width, layers = columns["kind"], columns["width_mm"], columns["bar_layers"]
    nothing = np.zeros(len(kind))
    tie, column, plain = kind == "tie", (kind == "column") | circle, columns["bar_surface"] == "plain"
    diameter, area = nominal_diameter(columns["bar"]), nominal_area(columns["bar"])
    drawn = columns["cover_mm"]
    face = _cover(greatest_cover, drawn, cover if deep is None else given_or(deep, lambda: cover))
    cover = _cover(least_cover, drawn, cover)
    sides = face if deep_at_sides else given_or(drawn, lambda: cover)
    count = either(
        np.isnan(columns["bar_count"]) & np.isin(kind, STRIPS),
        lambda: strip_count(width, columns["bar_spacing_mm"], layers),
        lambda: columns["bar_count"],
    )
    bars = either(tie | (layers > 1), lambda: row_count(kind, count, layers), lambda: count)
    # Top bars resist hogging, which puts the flange in tension.
    top_bar = columns["top_bar"] == "yes"
    flanged = has_flange(columns) & ~top_bar & (columns["bending"] != "hogging")
    loaded = ~np.isnan(columns["design_moment_knm"]) | ~np.isnan(columns["design_axial_kn"])
    specified, tensile = columns["fck_mpa"], columns["tensile_strength_mpa"]
    fck = either(
        np.isnan(core),
        lambda: specified,
        lambda: strength_with_core(specified, core, columns["adopt_core"] == "yes"),
    )
    return Members(
        code=columns["code"],
        exposure=columns["exposure"],
        bond_model=np.where(
            columns["bond_model"] == "", np.where(plain, "mc2010", "han-lee"), columns["bond_model"]
        ),
        retained_basis=columns["anchorage_basis"] == "retained",
        tie=tie,
        column=column,
        width=width,
        height=columns["height_mm"],
        depth=_depth(columns, face, diameter),
        flange_width=either(flanged, lambda: columns["flange_width_mm"], lambda: width),
        flange_thickness=either(flanged, lambda: columns["flange_thickness_mm"], lambda: nothing),
        cover=cover,
        face_cover=face,
        bar_diameter=diameter,
        bar_area=area,
        steel_area=either(mixed, lambda: area_of_groups(columns["bar"]), lambda: steel_area(count, area)),
        compression_area=either(
            columns["compression_bar_count"] > 0,
            lambda: compression_area(columns["compression_bar_count"], area),
            lambda: nothing,
        ),
        spacing=bar_spacing(columns, sides, diameter, bars),
        transverse_index=either(
            has_stirrups(columns),
            lambda: transverse_index(
                columns["stirrup_legs"], leg_area(columns["stirrup_bar"]), columns["stirrup_spacing_mm"], bars
            ),
            lambda: bind(nothing, "K_tr"),
        ),
        plain=plain,
        epoxy=columns["coating"] == "epoxy",
        top_bar=top_bar,
        fck=fck,
        specified_fck=specified,
        fy=columns["fy_mpa"],
        tensile_strength=either(
            (fck < specified) & (tensile > 0),
            lambda: tensile_with_core(tensile, fck, specified),
            lambda: tensile,
        ),
        recorded_tensile_strength=tensile,
        concrete=columns["concrete"],
        anchorage=columns["anchorage_mm"],
        hooked=columns["anchorage_type"] == "hook",
        lapped=columns["anchorage_type"] == "lap",
        lap_class_a=columns["lap_class"] == "A",
        lapped_share=columns["lapped_pct"],
        hook_side_cover=columns["hook_side_cover_mm"],
        hook_confined=columns["hook_confined"] == "yes",
        service_moment=_moment(columns, "service_moment_knm", optional=tie),
        service_axial=_force(columns, "service_axial_kn", optional=~tie),
        repeated_load=columns["repeated_load"] == "yes",
        design_moment=_moment(columns, "design_moment_knm", optional=loaded),
        design_axial=_force(columns, "design_axial_kn", optional=~tie),
        loaded=loaded,
        restraint=columns["restraint"],
        cement_class=columns["cement_class"],
        crack_limit=columns["crack_limit_mm"],
        measured_crack=crack,
        bars=Bars(
            columns["side_bar_count"],
            bind(groups.thin_diameter, "d_b,thin"),
            bind(np.nan_to_num(groups.thin_share), "k_thin"),
            bind(groups.equivalent_diameter, "d_b,eq"),
        ),
        stirrups=_stirrups(columns),
        circle=circle,
        strip=np.isin(kind, STRIPS),
        prestressed=columns["prestressed"] == "yes",
        support=role == "support",
        lap_only=(role == "lap") | (role == ANCHORAGE_ONLY),
        design_shear=_force(columns, "design_shear_kn", optional=nothing > 0),
        bond_named=columns["bond_model"] != "",
        guidance_binds=columns["aci_224r"] == "limit",
        moment_blank=np.isnan(columns["design_moment_knm"]),
        greatest_moment=1e6 * columns.get(GREATEST_MOMENT, nothing + np.nan),
        unfactored=unfactored_of(columns, column),
    )


def _action(columns: Columns, name: str, scale: float, optional: Mask) -> Array:
    values = columns[name]
    return bind(np.where(np.isnan(values) & optional, 0, values * scale), MEMBERS[name].symbol)


def _moment(columns: Columns, name: str, optional: Mask) -> NewtonMillimetres:
    return _action(columns, name, 1e6, optional)


def _force(columns: Columns, name: str, optional: Mask) -> Newtons:
    return _action(columns, name, 1e3, optional)
