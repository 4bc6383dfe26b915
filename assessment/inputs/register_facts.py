"""What an owner's register says of a structure. It ranks structures, and enters no check."""

from assessment.inputs.quantity import YES_NO, Kind, Quantity, choice, grouped, integer, number, text

MATERIALS = ("concrete", "prestressed", "steel", "timber", "masonry", "other")
TYPES = ("slab", "girder", "t-beam", "box-girder", "frame", "arch", "truss", "culvert", "cable", "other")
_METHODS = ("lfr", "asr", "lrfr", "load-test", "assigned", "judgement", "no-analysis")
_SCALE = "On the NBI's scale, from 0 (failed) to 9 (excellent)."

DESCRIPTION = grouped(
    "Description",
    choice(
        "material",
        "Material",
        dict.fromkeys(MATERIALS, ()) | {"concrete": ("reinforced concrete", "rc", "철근콘크리트")},
        "Of the main spans. `concrete` is reinforced concrete.",
        aliases=("main material", "superstructure material", "재료"),
    ),
    choice(
        "structure_type",
        "Structure type",
        dict.fromkeys(TYPES, ()),
        "Of the main spans.",
        aliases=("bridge type", "superstructure type", "상부구조형식"),
    ),
    choice("continuous", "Continuous", YES_NO, "Whether the main spans are continuous over the piers."),
    integer("span_count", "Number of spans", 1, 1000, "Of the main unit.", aliases=("경간수",)),
    number("max_span_m", "Longest span", "m", 0.1, 3000, aliases=("maximum span", "최대경간장")),
    number("total_length_m", "Total length", "m", 0.1, 200_000, aliases=("bridge length", "교량연장")),
    number("deck_width_m", "Deck width", "m", 0.1, 500, "Out to out.", aliases=("교량폭",)),
    number("roadway_width_m", "Roadway width", "m", 0.1, 500, "Kerb to kerb."),
    number("skew_deg", "Skew", "°", 0, 90),
    integer("girder_count", "Number of girders", 1, 200, "Beam lines across the deck."),
    integer("lane_count", "Number of lanes", 1, 50, aliases=("lanes", "차로수")),
    integer("year_rebuilt", "Year rebuilt", 1600, 2100, aliases=("year reconstructed",)),
    text(
        "design_load", "Design load", 60, "Such as `H15`, `HS20`, `HL-93` or `DB-18`.", aliases=("설계하중",)
    ),
    integer("daily_traffic", "Vehicles a day", 0, 1_000_000, aliases=("adt", "aadt", "교통량")),
    number("truck_pct", "Share of trucks", "%", 0, 100),
)
RATING = grouped(
    "The owner's load rating",
    choice("rating_method", "Rating method", dict.fromkeys(_METHODS, ())),
    number("operating_factor", "Operating rating factor", "", 0, 100),
    number("inventory_factor", "Inventory rating factor", "", 0, 100),
    choice("posting", "Posting", {"open": (), "posted": ("restricted",), "closed": ()}),
)
_CONDITION = "Condition in the register"
COMPONENTS = grouped(
    _CONDITION,
    integer("deck_condition", "Deck condition", 0, 9, _SCALE),
    integer("superstructure_condition", "Superstructure condition", 0, 9, _SCALE),
    integer("substructure_condition", "Substructure condition", 0, 9, _SCALE),
    integer("culvert_condition", "Culvert condition", 0, 9, _SCALE),
)
EDITION = grouped(
    _CONDITION,
    choice(
        "rated_poor",
        "Rated poor",
        {
            "yes": (*YES_NO["yes"], "sd", "structurally deficient", "poor"),
            "no": (*YES_NO["no"], "fo", "functionally obsolete", "not deficient", "fair", "good"),
        },
        "Whether the owner classes it as poor, for a register with a scale of its own.",
        aliases=("structurally deficient", "sd fo status"),
    ),
    Quantity(
        "last_inspected",
        "Last inspected",
        Kind.DATE,
        help="Of two records of a structure, the one that was inspected later stands.",
        aliases=("date inspected", "inspection date", "last inspection", "last inspection date"),
    ),
    Quantity("edition_date", "Edition date", Kind.DATE, help="It decides between records of one inspection."),
    choice(
        "source_register",
        "Source register",
        dict.fromkeys(("nbi", "snbi", "infobridge", "elements", "korea"), ()),
        "The published register that the record was read from.",
    ),
)
ELEMENTS = grouped(
    _CONDITION,
    text(
        "element_states",
        "Element condition states",
        10_000,
        "Each AASHTO element with its quantities in states 1 to 4: `110: 157/34/53/0; 205: 13/0/1/0`.",
    ),
    integer("elements_year", "Year of the element data", 1990, 2100),
)
REGISTER_FACTS = (*DESCRIPTION, *RATING, *COMPONENTS, *EDITION, *ELEMENTS)

COMPONENT_NAMES = [quantity.name for quantity in COMPONENTS]
CONDITION_NAMES = ["condition_grade", *COMPONENT_NAMES, "rated_poor"]
DATE_NAMES = ["last_inspected", "edition_date"]
HISTORY_NAMES = [*DATE_NAMES, *CONDITION_NAMES, "operating_factor", "posting", "daily_traffic"]
"""What is kept of every edition, and not only of the latest."""
