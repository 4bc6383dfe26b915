"""Damage as inspectors record it. A row of the inspections holds one defect."""

from assessment.inputs.quantity import YES_NO, choice, integer, number, text

DEFECT = choice(
    "defect",
    "Defect",
    {
        "none": ("nothing found", "no defects", "이상없음"),
        "crack": ("균열",),
        "rust-crack": ("corrosion crack", "부식균열"),
        "efflorescence": ("백태",),
        "rust-stain": ("녹물",),
        "delamination": ("들뜸",),
        "spall": ("박락",),
        "exposed-bar": ("철근노출",),
        "broken-bar": ("철근파단",),
        "other": ("기타",),
    },
    "`none` is a close look that found nothing. A blank says that no one looked.",
    aliases=(
        "defects", "defect type", "type of defect", "defect description", "damage", "damage type",
        "damage description", "distress", "distress type", "손상", "손상내용", "손상종류", "손상유형",
        "손상명", "손상현황", "결함", "결함내용", "결함종류", "결함유형",
    ),
)  # fmt: skip
FACE = choice(
    "face",
    "Face",
    {"tension": ("인장측",), "compression": ("압축측",), "side": ("측면",), "all": ("전면",)},
    "Where concrete is lost. Blank: the member is assessed for the best face and for all of them.",
)
COMPONENT = choice(
    "component",
    "Component",
    {"concrete": (), "surfacing": (), "joint": (), "drain": (), "bearing": (), "railing": (), "fitting": ()},
    "What the row is about. Only rows about the member's own concrete and bars enter a check.",
    default="concrete",
)
DEFECT_DETAILS = (
    FACE,
    number(
        "defect_depth_mm",
        "Defect depth",
        "mm",
        0,
        2000,
        "Of the lost concrete. Blank: the drawn cover.",
        survey_aliases=("spall depth", "손상깊이", "박락깊이"),
    ),
    number(
        "defect_length_mm",
        "Defect length",
        "mm",
        0,
        1e6,
        "Along the bars, of one defect.",
        survey_aliases=("length", "길이", "손상길이"),
    ),
    number(
        "defect_area_m2",
        "Defect area",
        "m²",
        0,
        1e5,
        "Of all the row's defects together.",
        survey_aliases=("area", "면적", "손상면적"),
    ),
    integer(
        "defect_count",
        "Defect count",
        1,
        100_000,
        "Defects of this kind and size.",
        default=1,
        survey_aliases=("count", "개소", "개소수"),
    ),
    integer(
        "bars_affected",
        "Bars affected",
        1,
        1000,
        "Main bars that are broken, or that have the row's pit or residual diameter. "
        "Blank: one broken bar, but a reading holds for all the bars.",
    ),
    choice(
        "in_anchorage",
        "Within the anchorage",
        YES_NO,
        "Whether lost cover lies on the length that anchors the bars. "
        "Blank: both are assessed, unless the row names a lap or a support.",
    ),
    choice(
        "repaired",
        "Repaired",
        {
            "yes": (*YES_NO["yes"], "repaired", "보수완료", "완료"),
            "no": (*YES_NO["no"], "open", "not repaired", "to be repaired", "미보수", "보수필요", "보수예정"),
        },
        "A repaired defect is history: it is shown, and neither it nor its crack width enters a check.",
        default="no",
        aliases=("repair status", "보수여부"),
    ),
    COMPONENT,
)

SURVEY_COLUMNS = (
    text(
        "crack_type",
        "Crack type",
        200,
        aliases=(
            "type of crack",
            "crack kind",
            "crack cause",
            "crack direction",
            "crack orientation",
            "균열종류",
            "균열유형",
            "균열형태",
            "균열방향",
            "균열원인",
        ),
        fills="defect",
    ),
    number(
        "defect_breadth_mm",
        "Defect breadth",
        "mm",
        0,
        1e6,
        survey_aliases=("breadth", "너비"),
        fills="defect_area_m2",
    ),
    number(
        "damage_quantity",
        "Damage quantity",
        "",
        0,
        1e5,
        survey_aliases=("손상물량", "물량"),
        fills="defect_area_m2",
    ),
    text("quantity_unit", "Quantity unit", 200, survey_aliases=("단위",), fills="defect_area_m2"),
)
"""Columns of a survey that are not stored, and only help to fill others."""

LOST_CONCRETE = ("delamination", "spall", "exposed-bar")
SIGNS_OF_CORROSION = ("rust-stain", *LOST_CONCRETE)
"""After one of these, the bars must be measured again."""
