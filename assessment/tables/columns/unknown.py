"""Whether a column that is not understood may be left out. In the inventory, its loss could pass a member."""

import re
from collections.abc import Collection

import numpy as np

from assessment.inputs.inspections import INSPECTIONS, MEASUREMENTS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout
from assessment.tables.cells import Block
from assessment.tables.columns.actions import why_an_action
from assessment.tables.columns.clues import Clues, clues_of
from assessment.tables.columns.headers import CHLORIDE, NOT_MEASURED, near_miss, recognise
from assessment.tables.columns.units import unit_factor

READINGS = {quantity.name for quantity in MEASUREMENTS}
_TELLING = {
    "mass_loss_pct": r"(?:mass |section |steel |weight )?loss|corrosion|(?:단면 ?)?(?:부식|손실|감소)[율률]?",
    "crack_width_mm": r"crack (?:width|opening)|width of crack|균열 ?폭|\bcw\b",
    "cover_mm": r"cover|피복(?: ?두께)?",
    "pit_depth_mm": r"\bpit(?:ting)?(?: depth)?\b",
    "residual_diameter_mm": r"(?:residual|remaining|measured) (?:bar )?dia(?:meter)?|잔[존여] ?직?경",
    "carbonation_mm": r"carbonation(?: depth)?|(?:탄산화|중성화)(?: ?깊이)?",
    "core_strength_mpa": r"core(?: strength)?|코어(?: ?강도)?",
    "half_cell_mv": r"half.?cell(?: potential)?|potential|전위",
    "corrosion_current_ua_cm2": r"corrosion (?:rate|current)|current density",
    "resistivity_kohm_cm": r"resistivity|비저항",
}
"""The words for each reading. It is proposed only for a header that says no more than these and a place."""
_PLACES = re.compile(
    r"\b(?:at|on|of|the|main|bars?|rebar|max|min|worst|measured|mid-?span|soffit|support|end|top|bottom|side"
    r"|left|right|north|south|east|west|face|surface|[a-e])\b"
    r"|주철근|중앙부|단부|하면|상면|측면|최대|최소|측정|실측|\W"
)
_DECAY = re.compile(
    "|".join(_TELLING.values())
    + r"|crack|corro|rust|carbonat|remaining|residual|chloride|균열|잔[존여]|염화물"
    r"|riss|verlust|korro|deckung"
    r"|karbonat|fissur|perte|enrobage|fisura|grieta|p[eé]rdida|recubrimiento|copriferro|scheur|dekking"
    r"|ひび|腐[食蚀]|かぶり|中性化|裂[缝縫]|锈蚀|保护层|碳化|трещин|корроз"
)
_DAMAGE = re.compile(
    r"spall|delamin|(?:exposed|broken|severed) (?:re)?(?:bar|inf)|bars? (?:exposed|broken|severed)"
    r"|rust ?stain|박락|박리|들뜸|철근 ?(?:노출|파단)|녹물"
)
_NO_READING = re.compile(
    NOT_MEASURED.pattern + r"|length|spacing|distance|coverage|accuracy|tolerance|crack depth"
    r"|(?:core|probe|drill|hole) (?:dia|size)|길이|연장|간격|거리|균열 ?깊이"
)
_HARMLESS = re.compile(
    r"\b(?:no|nr|id|ref|item|row|count|number|qty|quantity|rh|x|y|z|year|age|built|rain|rainfall|span)\b|#"
    r"|offset|chainage|station|level|elevation|grade|rating|class|state|score|index|severity|photo|humid"
    r"|moisture|temp|cost|progress|complete|unnamed|번 ?호|순번|연번|개소|수량|물량|등급|사진|습도|온도|함수"
)
"""These give way to a word for decay with a reading's unit, as in "Crack at level 2 (mm)"."""
_UNITS = ("%", "MPa", "mV", "µA/cm²", "kΩ·cm", "kg/m³")
_SMALL = {"mm": 100, "mm²": 1000}
"""No reading is taken in metres or feet."""


def why_ignored(
    header: str, unit: str, layout: Layout, fed: Collection[str], block: Block | None = None
) -> tuple[str, bool]:
    """The message, and whether it refuses the file. A model's cases may carry any other column.

    Without its block, the column is taken to hold numbers.
    """
    block = block or Block("", [header], [np.ones(1)], np.ones(1, np.int64), units={0: unit})
    clues = clues_of(block, block.headers.index(header))
    choice = f'give --column "{header}=QUANTITY" to read it, or --column "{header}=" to ignore it'
    inspections = layout.name == INSPECTIONS.name
    evidence = {*READINGS, "defect"} & set(fed)
    if layout.name == MEMBERS.name and (cause := why_an_action(header, clues, fed)):
        return cause, True
    if inspections and evidence and _is_scheduled(header, block):
        return "ignored: it is read only from a member schedule", False
    near = near_miss(header, layout)
    name = near.name if near and (near.numeric or near.name not in fed) else ""
    if name and inspections and re.search(r"(?:19|20)\d\d", header):
        return f"a reading of another date needs a row with that date; or {choice}", True
    if name := name or (_proposed(clues, layout) if "date" in layout.names else ""):
        advice = f'give --column "{header}={name}" to read it, or --column "{header}=" to ignore it'
        return f"not a known header, but close to {name}; {advice}", "structure" in layout.names
    if inspections:
        if CHLORIDE.search(header) and clues.units:
            return f"a chloride content, but its depth or basis is not understood; {choice}", True
        if not evidence:
            return f"not a known header, and no other column holds a reading; {choice}", True
        if why_an_action(header, clues, ()) and not _is_schedule(block):
            advice = f'move it there; or give --column "{header}=" to ignore it'
            return f"this may be an action, which is read only from the member schedule; {advice}", True
        if clues.affirms and _DAMAGE.search(clues.words):
            advice = (
                f'name each in a column defect, a row for each; or give --column "{header}=" to ignore it'
            )
            return f"this may record defects; {advice}", True
        if _may_be_reading(clues):
            return f"not a known header, but it may hold a reading; {choice}", True
    if clues.units:
        return (
            f'ignored, though it looks like a measurement; give --column "{header}=QUANTITY" to read it',
            False,
        )
    return "ignored: not a known header", False


def is_reading(block: Block, position: int) -> bool:
    """Of a column in a schedule, where most lengths and percentages are the design's."""
    clues = clues_of(block, position)
    quantity = recognise(block.headers[position], INSPECTIONS).quantity
    named = quantity.name in READINGS if quantity else _DECAY.search(clues.words) and _may_be_reading(clues)
    return bool(
        named
        and clues.numbers
        and not re.search(r"^(?!.*(?:measured|실측|측정)).*(?:cover|피복)|prestress|allowance", clues.words)
    )


def _is_scheduled(header: str, block: Block) -> bool:
    """In a sheet that is the schedule as well. Elsewhere a "Width" may be a crack's."""
    match = recognise(header, MEMBERS)
    return bool(match.quantity and (header == match.quantity.name or _is_schedule(block)))


def _is_schedule(block: Block) -> bool:
    known = {recognise(header, MEMBERS).quantity for header in block.headers}
    return sum(quantity.name not in INSPECTIONS.names for quantity in known if quantity) > 3


def _proposed(clues: Clues, layout: Layout) -> str:
    for name, pattern in _TELLING.items():
        fits = name in layout.names and clues.units and clues.has_unit(layout[name].unit)
        if (
            fits
            and re.search(pattern, clues.words)
            and not _PLACES.sub("", re.sub(pattern, " ", clues.words))
        ):
            return name
    return ""


def _may_be_reading(clues: Clues) -> bool:
    """Numbers in the unit of any reading, or under a word for decay, unless the header says otherwise."""
    if not clues.numbers or _NO_READING.search(clues.words):
        return False
    small = any(
        0 < (unit_factor(unit, target) or 0) < most
        for unit in clues.units or clues.title_units
        for target, most in _SMALL.items()
    )
    measured = small or clues.has_unit(*_UNITS)
    decay = _DECAY.search(clues.words)
    if decay and clues.units:
        return measured
    return bool(measured or decay) and not _HARMLESS.search(clues.words)
