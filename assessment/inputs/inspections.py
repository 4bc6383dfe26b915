"""Inspections and repairs. The rows of one member on one date are the readings of one inspection."""

from assessment.inputs.common import COVER, DATE, MASS_LOSS, MEMBER, NOTES, STRUCTURE
from assessment.inputs.defects import DEFECT, DEFECT_DETAILS
from assessment.inputs.quantity import Layout, Rule, choice, grouped, number, text
from assessment.messages import phrase

DEFECT_GROUP = "Size and place of the defect"
SAMPLE_GROUP = "Chloride sample"
GRID_GROUP = "Place in a half-cell grid"
_BARS, _CRACKS, _ELECTRICAL, _CONCRETE = "Exposed bars", "Cracks and cover", "Electrical tests", "Concrete"

ELECTRODE = choice(
    "electrode",
    "Reference electrode",
    {
        "cse": ("cu/cuso4", "copper sulphate", "copper sulfate"),
        "sce": ("calomel", "saturated calomel"),
        "agcl-1m": ("ag/agcl 1m",),
        "agcl-sat": ("ag/agcl saturated",),
        "she": ("hydrogen",),
    },
    "Of the half-cell reading.",
    default="cse",
    aliases=("half cell electrode", "ref electrode", "기준전극"),
    group=_ELECTRICAL,
)
CHLORIDES = grouped(
    SAMPLE_GROUP,
    number("chloride_pct_cement", "Chloride by cement mass", "%", 0, 20, worse="high"),
    number("chloride_pct_concrete", "Chloride by concrete mass", "%", 0, 4, worse="high"),
    number(
        "chloride_kg_m3",
        "Chloride",
        "kg/m³",
        0,
        100,
        aliases=("chloride content", "chlorides", "cl", "염화물", "염화물량", "염화물함유량"),
        worse="high",
    ),
)
MEASUREMENTS = (
    MASS_LOSS.but(group=_BARS),
    number(
        "residual_diameter_mm",
        "Residual diameter",
        "mm",
        0,
        75,
        "Of the cleaned main bar.",
        aliases=("remaining diameter", "잔존직경"),
        group=_BARS,
        symbol="d_r",
        worse="low",
        header_hint=r"(?:residual|remaining|measured) (?:bar )?dia(?:meter)?|잔[존여] ?직?경",
    ),
    number(
        "pit_depth_mm",
        "Pit depth",
        "mm",
        0,
        60,
        aliases=("pitting depth", "공식깊이"),
        group=_BARS,
        symbol="p_pit",
        worse="high",
        header_hint=r"\bpit(?:ting)?(?: depth)?\b",
    ),
    number(
        "stirrup_loss_pct",
        "Stirrup loss",
        "%",
        0,
        100,
        "Of a leg's least section; 100 if it is severed. Blank: they have the main bars' penetration.",
        aliases=("link loss", "stirrup section loss", "스터럽부식률", "전단철근부식률", "스터럽단면손실률"),
        group=_BARS,
        symbol="w_t,m",
    ),
    number(
        "corrosion_crack_mm",
        "Corrosion crack width",
        "mm",
        0,
        50,
        "A crack along the bar, opened by rust.",
        aliases=("longitudinal crack", "부식균열폭"),
        group=_CRACKS,
        symbol="w_cc",
        worse="high",
    ),
    number(
        "corrosion_current_ua_cm2",
        "Corrosion current",
        "µA/cm²",
        0,
        200,
        aliases=("icorr", "corrosion current density", "부식전류", "부식전류밀도"),
        group=_ELECTRICAL,
        symbol="i_corr",
        worse="high",
        header_hint=r"corrosion (?:rate|current)|current density",
    ),
    number(
        "crack_width_mm",
        "Crack width",
        "mm",
        0,
        50,
        "A crack across the bars, opened by load.",
        aliases=(
            "crack",
            "max crack width",
            "maximum crack width",
            "measured crack width",
            "균열폭",
            "최대균열폭",
        ),
        group=_CRACKS,
        symbol="w_m",
        worse="high",
        header_hint=r"crack (?:width|opening)|width of crack|균열 ?폭|\bcw\b",
    ),
    COVER.but(
        low=0,
        label="Measured cover",
        aliases=(*COVER.aliases, "실측피복두께", "측정피복두께"),
        group=_CRACKS,
        symbol="c_m",
    ),
    number(
        "core_strength_mpa",
        "Core strength",
        "MPa",
        2,
        200,
        "Equivalent cylinder strength.",
        aliases=("core", "core compressive strength", "코어강도", "코어압축강도"),
        group=_CONCRETE,
        symbol="f_core",
        worse="low",
        header_hint=r"core(?: strength)?|코어(?: ?강도)?",
    ),
    number(
        "half_cell_mv",
        "Half-cell potential",
        "mV",
        -1500,
        600,
        "Against copper sulphate, unless `electrode` says otherwise.",
        aliases=("potential", "hcp", "ecorr", "자연전위"),
        group=_ELECTRICAL,
        worse="low",
        header_hint=r"half.?cell(?: potential)?|potential|전위",
    ),
    number(
        "resistivity_kohm_cm",
        "Resistivity",
        "kΩ·cm",
        0,
        10_000,
        aliases=("비저항", "전기비저항"),
        group=_ELECTRICAL,
        worse="low",
        header_hint=r"resistivity|비저항",
    ),
    number(
        "carbonation_mm",
        "Carbonation depth",
        "mm",
        0,
        300,
        aliases=("탄산화깊이", "중성화깊이"),
        group=_CONCRETE,
        worse="high",
        header_hint=r"carbonation(?: depth)?|(?:탄산화|중성화)(?: ?깊이)?",
    ),
    *CHLORIDES,
)

_CHLORIDE_NAMES = [quantity.name for quantity in CHLORIDES]

INSPECTIONS = Layout(
    "inspections",
    (
        STRUCTURE,
        MEMBER,
        DATE.but(
            aliases=(
                "inspection date",
                "date of inspection",
                "survey date",
                "조사일자",
                "측정일",
                "일자",
                "inspected",
                "inspected on",
                "점검일",
                "점검일자",
                "조사일",
                "날짜",
            )
        ),
        text("section", "Section", 100, "Blank: the row applies to every section of the member."),
        DEFECT,
        *grouped(DEFECT_GROUP, *DEFECT_DETAILS),
        *MEASUREMENTS,
        number(
            "chloride_depth_mm",
            "Chloride sample depth",
            "mm",
            0,
            1000,
            "To the middle of the slice. One row for each depth; rows with one `location` are one profile.",
            aliases=("sample depth", "채취깊이"),
            group=SAMPLE_GROUP,
        ),
        ELECTRODE,
        number(
            "grid_x_mm",
            "Grid x",
            "mm",
            0,
            1e7,
            "Position of a reading in a half-cell grid.",
            group=GRID_GROUP,
        ),
        number("grid_y_mm", "Grid y", "mm", 0, 1e7, group=GRID_GROUP),
        text("location", "Location", 200, "Where on the member.", aliases=("position", "위치", "점검위치")),
        text("inspector", "Inspector", 200, aliases=("inspected by", "점검자")),
        NOTES,
    ),
    rules=(
        Rule(
            "chloride_depth_mm",
            lambda rows: rows[_CHLORIDE_NAMES].notna().any(axis=1) & rows.chloride_depth_mm.isna(),
            phrase("a chloride content needs the depth of its sample"),
            "rule.chloride_needs_depth",
        ),
    ),
)

REPAIRS = Layout(
    "repairs",
    (
        STRUCTURE,
        MEMBER,
        DATE.but(aliases=("repair date", "보수일")),
        choice(
            "kind",
            "Kind",
            {"repair": ("patch", "보수"), "replacement": ("replaced", "교체")},
            "A replacement has sound bars, and also ends earlier cover and core readings.",
            default="repair",
        ),
        MASS_LOSS.but(
            label="Mass loss left",
            help="Of the bars as the repair left them. Blank after a repair: "
            "the member is incomplete until it is inspected.",
        ),
        NOTES,
    ),
    key=("structure", "member", "date"),
)
