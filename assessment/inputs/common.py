"""Quantities that more than one table has."""

from assessment.codes.base import all_codes
from assessment.inputs.quantity import Kind, Quantity, choice, integer, number, text

STRUCTURE = text(
    "structure", "Structure", 200, "The structure's id, unique in the organisation.", required=True,
    aliases=("structure id", "structure name", "bridge", "bridge id", "bridge name", "building", "asset",
             "구조물", "구조물명", "시설물", "시설물명", "교량명"),
)  # fmt: skip
MEMBER = text(
    "member", "Member", 100, "The member's id, unique in its structure.", required=True,
    aliases=("member id", "member name", "member no", "element", "element id", "mark",
             "부재", "부재명", "부재번호"),
)  # fmt: skip
DATE = Quantity("date", "Date", Kind.DATE, required=True, help="Not in the future.")
NOTES = text("notes", "Notes", 4000, aliases=("note", "remarks", "comment", "comments", "비고", "메모"))

CODE = choice(
    "code",
    "Design code",
    {name: code.aliases for name, code in all_codes().items()},
    "The code that the member is checked against.",
    aliases=("design code", "standard", "설계기준", "기준"),
)
EXPOSURE = choice(
    "exposure",
    "Exposure",
    {
        "X0": (), "XC1": ("dry", "건조", "건조환경"), "XC2": (), "XC3": (),
        "XC4": ("humid", "습윤", "습윤환경"), "XD1": (), "XD2": (),
        "XD3": ("corrosive", "부식성", "부식성환경"), "XS1": (), "XS2": (),
        "XS3": ("highly corrosive", "고부식성", "고부식성환경"),
    },
    "EN 206 class. The KDS words dry, humid, corrosive and highly corrosive stand for XC1, XC4, XD3 and XS3.",
    aliases=("exposure class", "environment", "노출등급", "노출환경", "환경조건"),
)  # fmt: skip
YEAR_BUILT = integer(
    "year_built", "Year built", 1600, 2200, aliases=("built", "construction year", "준공년도", "준공연도")
)
CRACK_LIMIT = number(
    "crack_limit_mm", "Crack width limit", "mm", 0.01, 3, "Replaces the code's limit.",
    aliases=("allowable crack width", "허용균열폭"), symbol="w_lim",
)  # fmt: skip
COVER = number(
    "cover_mm",
    "Cover",
    "mm",
    1,
    300,
    "Clear cover to the main bars.",
    aliases=("clear cover", "concrete cover", "cover depth", "cover thickness", "피복", "피복두께"),
    symbol="c",
    header_hint=r"cover|피복(?: ?두께)?",
)
"""Neither end of it is worse: less cover weakens the bond, and more of it widens cracks."""
MASS_LOSS = number(
    "mass_loss_pct",
    "Mass loss",
    "%",
    0,
    100,
    "Of the main bars. Zero is evidence; a blank is not.",
    aliases=(
        "weight loss",
        "section loss",
        "corrosion degree",
        "corrosion level",
        "loss of section",
        "steel loss",
        "mass loss ratio",
        "철근부식률",
        "단면감소율",
        "부식률",
        "부식율",
        "단면손실률",
        "질량손실",
        "질량감소율",
        "질량손실률",
    ),
    symbol="w_i",
    worse="high",
    header_hint=r"(?:mass |section |steel |weight )?loss|corrosion|(?:단면 ?)?(?:부식|손실|감소)[율률]?",
)

BOND_MODEL = choice(
    "bond_model",
    "Bond model",
    dict.fromkeys(
        (
            "han-lee",
            "cylinder",
            "mc2010",
            "auyeung",
            "bhargava",
            "cabrera",
            "chung",
            "lee",
            "maaddawy",
            "stanish",
        ),
        (),
    ),
    "Gives the bond that corrosion leaves. Blank: han-lee for ribbed bars and mc2010 for plain ones.",
)
ANCHORAGE_BASIS = choice(
    "anchorage_basis",
    "Anchorage basis",
    {"required": ("standard",), "retained": ()},
    "`retained` also fails a bar that is shorter than the code length divided by the bond retention.",
    default="required",
)
ACI_224R = choice(
    "aci_224r",
    "ACI 224R crack widths",
    {"guidance": (), "limit": ("hard limit",)},
    "Under ACI and AASHTO, a width over ACI 224R's gives `watch`. With `limit` it fails.",
    default="guidance",
)
