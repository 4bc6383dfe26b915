"""Damage as inspectors record it. A row of the inspections holds one defect."""

from assessment.inputs.quantity import YES_NO, choice, integer, number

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
)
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
    number("defect_depth_mm", "Defect depth", "mm", 0, 2000, "Of the lost concrete. Blank: the drawn cover."),
    number("defect_length_mm", "Defect length", "mm", 0, 1e6, "Along the bars, of one defect."),
    number("defect_area_m2", "Defect area", "m²", 0, 1e5, "Of all the row's defects together."),
    integer("defect_count", "Defect count", 1, 100_000, "Defects of this kind and size.", default=1),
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
        "Blank: yes where the row names its section, and otherwise both are assessed.",
    ),
    choice(
        "repaired",
        "Repaired",
        YES_NO,
        "A repaired defect is history: it is shown, and neither it nor its crack width enters a check.",
        default="no",
    ),
    COMPONENT,
)

LOST_CONCRETE = ("delamination", "spall", "exposed-bar")
SIGNS_OF_CORROSION = ("rust-stain", *LOST_CONCRETE)
"""After one of these, the bars must be measured again."""
