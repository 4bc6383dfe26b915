"""A bridge or a floor as its drawings describe it. One row generates its members and their sections."""

import pandas as pd

from assessment.inputs.common import CODE, COVER, EXPOSURE, NOTES, STRUCTURE, YEAR_BUILT
from assessment.inputs.load_effects import METHODS_OWN, RATING_SETTINGS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import YES_NO, Layout, Quantity, Rule, choice, grouped, integer, number, text
from assessment.inputs.structures import STRUCTURES
from assessment.messages import phrase

DECKS = {
    "t-beam": phrase("T-beam bridge"),
    "slab": phrase("Slab bridge"),
    "floor-beam": phrase("Floor beam"),
    "floor-slab": phrase("One-way floor slab"),
}
BRIDGES, BEAMS = ("t-beam", "slab"), ("t-beam", "floor-beam")
PLAIN_EXPOSURES = {
    "XC1": phrase("indoors"),
    "XC3": phrase("sheltered"),
    "XC4": phrase("rain"),
    "XD1": phrase("salt spray from a road"),
    "XD3": phrase("de-icing salt"),
    "XS1": phrase("near the sea"),
    "XS3": phrase("splashed by the sea"),
}
OCCUPANCIES = (
    phrase("home"), phrase("office"), phrase("classroom"), phrase("assembly"), phrase("shop"),
    phrase("ground-floor shop"), phrase("car park"), phrase("light storage"), phrase("heavy storage"),
)  # fmt: skip
COUNTRIES = {
    "US": ("usa", "united states"),
    "KR": ("korea", "south korea", "한국", "대한민국"),
    "GB": ("uk", "united kingdom"),
    "DE": ("germany",),
}


def _like(name: str, /, help: str = "", **changes: object) -> Quantity:
    return MEMBERS[name].but(help=help, **changes)


def _factor(name: str, label: str, help: str = METHODS_OWN) -> Quantity:
    return number(name, label, "", 1, 3, help)


def _plain_exposure() -> Quantity:
    words = {
        name: (*others, *filter(None, [PLAIN_EXPOSURES.get(name)]))
        for name, others in EXPOSURE.choices.items()
    }
    meanings = ", ".join(f"`{plain}` ({name})" for name, plain in PLAIN_EXPOSURES.items())
    return EXPOSURE.but(choices=words, help=f"An EN 206 class, or {meanings}.")


STRUCTURE_FACTS = grouped(
    phrase("The structure"),
    text(
        "part",
        "Part",
        60,
        "Tells apart the floors or units of one structure, and starts their members' names.",
    ),
    choice(
        "deck",
        "Form",
        {
            "t-beam": ("tee beam", "t-beam bridge", "T형교"),
            "slab": ("slab bridge", "슬래브교"),
            "floor-beam": ("beam",),
            "floor-slab": ("one-way slab",),
        },
        "`t-beam` and `slab` are bridges. A slab is rated as a strip 1 m wide.",
        required=True,
        aliases=("deck type",),
    ),
    CODE.but(required=True),
    _plain_exposure(),
    YEAR_BUILT,
    choice("country", "Country", COUNTRIES, "Gives the strengths that are blank. Blank: that of the code."),
)
LAYOUT = grouped(
    phrase("Spans and deck"),
    text(
        "spans_m",
        "Spans in metres",
        200,
        "From the left, with spaces between: `12 15 12`, or `40 50 40 ft`.",
        required=True,
        aliases=("span_m",),
    ),
    choice("continuous", "Continuous", YES_NO, "Over the piers. Blank: only if top bars are given."),
    number("skew_deg", "Skew", "°", 0, 89, default=0),
    integer("girder_count", "Number of girders", 1, 40, "Of a floor, the number of like beams. Blank: one."),
    number(
        "girder_spacing_mm",
        "Girder spacing",
        "mm",
        300,
        20_000,
        "Of a floor beam, its tributary width.",
        aliases=("tributary width", "beam spacing"),
    ),
    number("slab_thickness_mm", "Slab thickness", "mm", 40, 1000, "Over the girders or beams."),
    number(
        "kerb_offset_mm", "Kerb offset", "mm", -2000, 5000, "From the outer girder's centre out to the kerb."
    ),
    number(
        "overhang_mm",
        "Overhang",
        "mm",
        0,
        6000,
        "From the outer girder's centre to the edge. Blank: half the spacing, or the kerb offset if more.",
    ),
    choice(
        "diaphragms", "Diaphragms", YES_NO, "Between the girders, within the spans. Blank: the worse case."
    ),
    number("deck_width_m", "Deck width", "m", 2, 100, "Of a slab bridge, from edge to edge."),
    number(
        "roadway_width_m", "Roadway width", "m", 2, 100, "From kerb to kerb. Blank: a slab's whole width."
    ),
)
SECTION = grouped(
    phrase("Section and bottom bars"),
    _like("width_mm", "Blank for a slab.", label="Web width"),
    _like("height_mm", "With the slab. Of a slab, its thickness.", required=True),
    COVER.but(required=True),
    _like("bar", "Such as D25, #8 or Ø32.", required=True),
    _like("bar_count", "At midspan. In a slab, in each metre of width."),
    _like("bar_spacing_mm", "In a slab, in place of the count."),
    _like("bar_layers"),
    _like("effective_depth_mm", "Blank: from the cover, with layers a bar or 25 mm apart."),
    _like("stirrup_bar"),
    _like("stirrup_spacing_mm"),
    number(
        "support_anchorage_mm",
        "Anchorage at the end supports",
        "mm",
        0,
        20_000,
        "From the face of the support to the end of the bottom bars. Blank: anchorage is not rated there.",
        worse="low",
    ),
    choice("support_hook", "Hooked at the end supports", YES_NO, default="no"),
)
TOP_BARS = grouped(
    phrase("Top bars over the piers"),
    _like("bar", name="pier_bar", label="Top bar size", aliases=()),
    number("pier_bar_count", "Top bar count", "", 0.1, 1000, "In a slab, in each metre of width."),
    integer("pier_bar_layers", "Top bar layers", 1, 8, "As if the bars lay within the web.", default=1),
    number(
        "pier_effective_depth_mm",
        "Effective depth of the top bars",
        "mm",
        20,
        20_000,
        "Blank: from the cover.",
    ),
)
CURTAILMENT = grouped(
    phrase("Cut-offs and stirrup zones"),
    number("cutoff_bar_count", "Bottom bars that stop", "", 0.1, 1000, "Blank: all run to the supports."),
    number("cutoff_m", "Bottom bars stop at", "m", 0.05, 150, "From each support."),
    number("pier_cutoff_bar_count", "Top bars that stop", "", 0.1, 1000, "Blank: all run the whole length."),
    number("pier_cutoff_m", "Top bars stop at", "m", 0.05, 150, "From each pier."),
    number("end_zone_m", "End zone of the stirrups", "m", 0.05, 150, "From each support."),
    number("end_stirrup_spacing_mm", "Stirrup spacing in the end zone", "mm", 20, 3000),
    _like("stirrup_legs"),
)
MATERIALS = grouped(
    phrase("Materials"),
    _like("fck_mpa", "Blank: assumed from the country and the year."),
    _like("fy_mpa", "Blank: assumed from the country and the year."),
    _like("stirrup_fy_mpa", "Blank: that of the main bars."),
    _like("bar_surface"),
    choice(
        "strength_from_cores",
        "Strength from cores",
        YES_NO,
        "The concrete strength is an in-situ one.",
        default="no",
    ),
)
LOADS = grouped(
    phrase("Loads"),
    number(
        "added_dead_kn_m",
        "Added dead load",
        "kN/m",
        0,
        500,
        "Barriers, finishes or partitions (DC), on each girder or each metre of a slab's width.",
    ),
    number("surfacing_kn_m", "Surfacing", "kN/m", 0, 500, "Wearing surface and services (DW), likewise."),
    integer("adtt", "Trucks a day", 0, 100_000, "In one direction. Blank: heavy traffic."),
    choice("occupancy", "Occupancy", dict.fromkeys(OCCUPANCIES, ()), "Gives a floor's live load."),
    number("floor_load_kpa", "Floor live load", "kPa", 0.1, 100, "In place of the occupancy's."),
)
OWN_VEHICLE = grouped(
    phrase("Your own vehicle"),
    text("vehicle_name", "Vehicle name", 40),
    text("axles_kn", "Axle loads in kN", 400, "From the front: `60 110 110`."),
    text("axle_spacings_m", "Axle spacings in metres", 400, "One may be a range: `3.6 1.3-4`."),
    _factor("vehicle_load_factor", "Load factor of the vehicle", "Blank: that of a routine permit."),
)
DISTRIBUTION = grouped(
    phrase("Your own distribution factors"),
    number(
        "moment_distribution",
        "Lanes per girder for moment",
        "",
        0.01,
        5,
        "Or per metre of a slab. It must include the allowances for skew and for several lanes.",
    ),
    number("shear_distribution", "Lanes per girder for shear", "", 0.01, 5, "Likewise."),
    number(
        "exterior_moment_distribution",
        "Lanes per outer girder for moment",
        "",
        0.01,
        5,
        "Blank: as the others.",
    ),
    number(
        "exterior_shear_distribution",
        "Lanes per outer girder for shear",
        "",
        0.01,
        5,
        "Blank: as the others.",
    ),
)
FACTORS = grouped(
    phrase("Rating method and factors"),
    RATING_SETTINGS[0].but(help="Blank: LRFR under AASHTO, LFR under ACI, and otherwise the code's own."),
    choice(
        "design_vehicle",
        "Design load",
        dict.fromkeys(("HL-93", "HS20", "H20", "DB-24", "DB-18", "DB-13.5", "KL-510", "LM1"), ()),
        "A DB truck is rated with its DL lane. " + METHODS_OWN,
    ),
    *RATING_SETTINGS[1:4],
    _factor("operating_load_factor", "Operating load factor"),
    _factor("legal_load_factor", "Legal load factor"),
    _factor("emergency_load_factor", "Emergency vehicle load factor"),
    number("impact_pct", "Impact of the design load", "%", 0, 100, METHODS_OWN),
    number("legal_impact_pct", "Impact of other vehicles", "%", 0, 100, METHODS_OWN),
    STRUCTURES["superstructure_condition"].but(help="From 0 to 9, for LRFR's condition factor."),
    RATING_SETTINGS[4].but(help="Blank: from the superstructure's condition, or else 1."),
    RATING_SETTINGS[5].but(help="Blank: LRFR's, from the girders."),
    number("barred_below", "Factor that bars a truck", "", 0, 0.9, "In LRFR's posting load.", default=0.3),
    number("response_factor", "Response factor", "", 0.1, 5, "Korea's Ks, from a load test."),
    number("unit_weight_kn_m3", "Unit weight", "kN/m³", 14, 35, "Of reinforced concrete. Blank: the code's."),
)


def _blank(rows: pd.DataFrame, name: str) -> pd.Series:
    return rows[name].isna() | (rows[name] == "")


def _needed(name: str, *decks: str, unless: str = "") -> Rule:
    return Rule(
        name,
        lambda rows: rows["deck"].isin(decks) & _blank(rows, name) & _blank(rows, unless or name),
        phrase("a {deck} needs this"),
        "description.needed",
    )


def _together(*names: str) -> list[Rule]:
    def lacking(name: str, other: str) -> Rule:
        return Rule(
            name,
            lambda rows: _blank(rows, name) & ~_blank(rows, other),
            phrase("this is needed with the value that is given beside it"),
            "description.half_given",
        )

    return [lacking(*names), lacking(*reversed(names))]


_RULES = (
    _needed("girder_count", "t-beam"),
    _needed("kerb_offset_mm", "t-beam", unless="roadway_width_m"),
    _needed("deck_width_m", "slab"),
    _needed("occupancy", "floor-beam", "floor-slab", unless="floor_load_kpa"),
    *(_needed(name, *BEAMS) for name in ("girder_spacing_mm", "slab_thickness_mm", "width_mm")),
    *_together("stirrup_bar", "stirrup_spacing_mm"),
    *_together("cutoff_bar_count", "cutoff_m"),
    *_together("pier_cutoff_bar_count", "pier_cutoff_m"),
    *_together("end_zone_m", "end_stirrup_spacing_mm"),
    *_together("moment_distribution", "shear_distribution"),
    *_together("exterior_moment_distribution", "exterior_shear_distribution"),
    Rule(
        "width_mm",
        lambda rows: rows["deck"].isin(BEAMS) & (rows.width_mm > rows.girder_spacing_mm),
        phrase("webs of {width_mm} cannot stand {girder_spacing_mm} apart"),
        "description.webs_overlap",
    ),
    Rule(
        "width_mm",
        lambda rows: (
            rows["deck"].isin(("slab", "floor-slab")) & rows.width_mm.notna() & (rows.width_mm != 1000)
        ),
        phrase("a slab's bars and loads are given for each metre, so leave this blank"),
        "description.slab_width",
    ),
    Rule(
        "slab_thickness_mm",
        lambda rows: rows["deck"].isin(BEAMS) & (rows.slab_thickness_mm >= rows.height_mm),
        phrase("a slab of {slab_thickness_mm} fills a section {height_mm} deep"),
        "description.thick_slab",
    ),
    Rule(
        "roadway_width_m",
        lambda rows: rows.roadway_width_m > rows.deck_width_m,
        phrase("a roadway of {roadway_width_m} is wider than its deck of {deck_width_m}"),
        "description.wide_roadway",
    ),
)

DESCRIPTIONS = Layout(
    "descriptions",
    (
        STRUCTURE,
        *STRUCTURE_FACTS,
        *LAYOUT,
        *SECTION,
        *TOP_BARS,
        *CURTAILMENT,
        *MATERIALS,
        *LOADS,
        *OWN_VEHICLE,
        *DISTRIBUTION,
        *FACTORS,
        NOTES,
    ),
    key=("structure", "part"),
    rules=_RULES,
)
