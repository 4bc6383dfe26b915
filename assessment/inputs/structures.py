"""The table of structures."""

from assessment.inputs.common import (
    ACI_224R,
    ANCHORAGE_BASIS,
    BOND_MODEL,
    CODE,
    CRACK_LIMIT,
    EXPOSURE,
    NOTES,
    STRUCTURE,
    YEAR_BUILT,
)
from assessment.inputs.quantity import Layout, choice, integer, number, text
from assessment.inputs.register_facts import REGISTER_FACTS

INHERITED = (CODE, EXPOSURE, YEAR_BUILT, CRACK_LIMIT, BOND_MODEL, ANCHORAGE_BASIS, ACI_224R)
"""What a member takes from its structure where its own cell is blank."""

STRUCTURES = Layout(
    "structures",
    (
        STRUCTURE,
        text("name", "Name", 200, "Shown beside the id. Two structures may share one."),
        choice(
            "kind",
            "Kind",
            {"bridge": ("교량",), "building": ("건축물", "건물"), "other": ("기타",)},
            aliases=("type",),
        ),
        text("place", "Place", 300, aliases=("address", "location", "주소", "소재지")),
        number("latitude", "Latitude", "°", -90, 90, "North is positive.", aliases=("lat", "위도")),
        number("longitude", "Longitude", "°", -180, 180, "East is positive.", aliases=("lon", "lng", "경도")),
        text(
            "condition_grade",
            "Condition grade",
            60,
            "As the owner's register gives it. It enters no check.",
            aliases=("condition", "bridge condition", "overall condition", "안전등급"),
        ),
        integer(
            "inspection_interval_months", "Inspection interval (months)", 1, 240, "Blank: the organisation's."
        ),
        *INHERITED,
        NOTES,
        *REGISTER_FACTS,
    ),
    key=("structure",),
)
