"""Whether a column that is not understood may be left out. In the inventory, its loss could pass a member."""

import re
from collections.abc import Collection

import numpy as np

from assessment.inputs.defects import DEFECT
from assessment.inputs.forces import FORCES
from assessment.inputs.inspections import INSPECTIONS, MEASUREMENTS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import give, with_advice
from assessment.inputs.quantity import Layout
from assessment.inputs.repair_work import may_be_undone
from assessment.messages import Column, Message, Option, message
from assessment.tables.cells import Block, as_text, squash
from assessment.tables.columns.actions import is_missing_force, why_an_action
from assessment.tables.columns.clues import Clues, clues_of
from assessment.tables.columns.headers import CHLORIDE, NOT_MEASURED, near_miss, recognise
from assessment.tables.columns.units import unit_factor

UNKNOWN_HEADER = ("column.unknown", "column.near_miss")
"""The ids of the warnings that say no more than that a header is not known."""
READINGS = {quantity.name for quantity in MEASUREMENTS}
EVIDENCE = {*READINGS, DEFECT.name}
_PLACES = re.compile(
    r"\b(?:at|on|of|the|main|bars?|rebar|max|min|worst|measured|mid-?span|soffit|support|end|top|bottom|side"
    r"|left|right|north|south|east|west|face|surface|[a-e])\b"
    r"|주철근|중앙부|단부|하면|상면|측면|최대|최소|측정|실측|\W"
)
_DECAY = re.compile(
    "|".join(quantity.header_hint for quantity in INSPECTIONS.quantities if quantity.header_hint)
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
_PROGRESS = re.compile(
    r"\b(?:status|stage|progress|done|completed?|finished)\b(?! by)|상태|진행|완료 ?여부", re.IGNORECASE
)
_NOT_DONE = {
    squash(word)
    for state, words in REPAIRS["state"].choices.items()
    for word in (state, *words, "pending", "cancelled", "예정", "미완료")
    if state != "done"
}
_UNITS = ("%", "MPa", "mV", "µA/cm²", "kΩ·cm", "kg/m³")
_SMALL = {"mm": 100, "mm²": 1000}
"""No reading is taken in metres or feet."""


def why_ignored(
    header: str, unit: str, layout: Layout, fed: Collection[str], block: Block | None = None
) -> tuple[str, bool]:
    """Gives the message, and whether it refuses the file. A model's cases may carry any other column.

    Without its block, the column is taken to hold numbers.
    """
    block = block or Block("", [header], [np.ones(1)], np.ones(1, np.int64), units={0: unit})
    clues = clues_of(block, block.headers.index(header))
    inspections, has_evidence = layout.name == INSPECTIONS.name, bool(EVIDENCE & set(fed))
    if layout.name == MEMBERS.name and (cause := why_an_action(header, clues, fed)):
        return cause, True
    if layout.name == FORCES.name and is_missing_force(clues, fed):
        cause = message("column.may_be_missing_force", "not a known header, but it may hold a force")
        return with_advice(cause, _read_or_ignore(header)), True
    if layout.name == REPAIRS.name and "state" not in fed and _may_be_state(header, block):
        cause = message("column.may_be_state", "not a known header, but it may say that a repair is not done")
        return with_advice(cause, _read_or_ignore(header)), True
    if inspections and has_evidence and _is_scheduled(header, block):
        return message("column.schedule_only", "ignored: it is read only from a member schedule"), False
    if cause := _why_near(header, clues, layout, fed):
        return cause, "structure" in layout.names
    if inspections and (cause := _why_evidence(header, clues, block, has_evidence)):
        return cause, True
    if not clues.units:
        return message("column.unknown", "ignored: not a known header"), False
    cause = message("column.ignored_measurement", "ignored, though it looks like a measurement")
    advice = message(
        "column.ignored_measurement.advice",
        "{read_as} to read it",
        read_as=give("columns", header, "QUANTITY"),
    )
    return with_advice(cause, advice), False


def _read_or_ignore(header: str, name: str = "QUANTITY") -> Message:
    return message(
        "column.read_or_ignore",
        "{read_as} to read it, or {ignore} to ignore it",
        read_as=give("columns", header, name),
        ignore=Option("columns", header),
    )


def or_ignore(cause: str, header: str) -> Message:
    """Ends a refusal with the option that leaves its column out."""
    return with_advice(
        cause, message("column.or_ignore", "or {ignore} to ignore it", ignore=give("columns", header))
    )


def _why_near(header: str, clues: Clues, layout: Layout, fed: Collection[str]) -> str:
    """Names the quantity that the header nearly is. Gives a blank if there is none."""
    near = near_miss(header, layout)
    name = near.name if near and (near.numeric or near.name not in fed) else ""
    if name and layout.name == INSPECTIONS.name and re.search(r"(?:19|20)\d\d", header):
        return with_advice(
            message("column.other_date", "a reading of another date needs a row with that date"),
            message("column.other_date.advice", "or {choice}", choice=_read_or_ignore(header)),
        )
    name = name or (_proposed(clues, layout) if "date" in layout.names else "")
    return name and with_advice(
        message("column.near_miss", "not a known header, but close to {name}", name=Column(name)),
        _read_or_ignore(header, name),
    )


def _why_evidence(header: str, clues: Clues, block: Block, has_evidence: bool) -> str:
    """Says why a column of inspections could change a verdict. Gives a blank if it could not."""
    if CHLORIDE.search(header) and clues.units:
        cause = message(
            "column.unclear_chloride", "a chloride content, but its depth or basis is not understood"
        )
    elif not has_evidence:
        cause = message("column.no_reading", "not a known header, and no other column holds a reading")
    elif why_an_action(header, clues, ()) and not _is_schedule(block):
        cause = message(
            "column.action_in_inspections",
            "this may be an action, which is read only from the member schedule; move it there",
        )
        return or_ignore(cause, header)
    elif clues.affirms and _DAMAGE.search(clues.words):
        cause = message(
            "column.may_be_defects", "this may record defects; name each in a column defect, a row for each"
        )
        return or_ignore(cause, header)
    elif _may_be_reading(clues):
        cause = message("column.may_be_reading", "not a known header, but it may hold a reading")
    else:
        return ""
    return with_advice(cause, _read_or_ignore(header))


def _may_be_state(header: str, block: Block) -> bool:
    """Without its state, a repair counts as done."""
    cells = set(map(as_text, block.columns[block.headers.index(header)]))
    return bool(_PROGRESS.search(header)) or any(
        squash(cell) in _NOT_DONE or may_be_undone(cell) for cell in cells
    )


def is_reading(block: Block, position: int) -> bool:
    """Says whether a schedule's column holds readings or defects. Most of its lengths are neither."""
    clues = clues_of(block, position)
    quantity = recognise(block.headers[position], INSPECTIONS).quantity
    if quantity == DEFECT:
        return clues.affirms and not clues.numbers
    named = quantity.name in READINGS if quantity else _DECAY.search(clues.words) and _may_be_reading(clues)
    return bool(
        named
        and clues.numbers
        and not re.search(r"^(?!.*(?:measured|실측|측정)).*(?:cover|피복)|prestress|allowance", clues.words)
    )


def _is_scheduled(header: str, block: Block) -> bool:
    """Says whether this is a schedule's column. Outside a schedule, a "Width" may be a crack's."""
    match = recognise(header, MEMBERS)
    return bool(match.quantity and (header == match.quantity.name or _is_schedule(block)))


def _is_schedule(block: Block) -> bool:
    known = {recognise(header, MEMBERS).quantity for header in block.headers}
    return sum(quantity.name not in INSPECTIONS.names for quantity in known if quantity) > 3


def _proposed(clues: Clues, layout: Layout) -> str:
    """Names the reading whose hint the header matches, if it says no more than that and a place."""
    for quantity in layout.quantities:
        hint = quantity.header_hint
        if not (hint and clues.units and clues.has_unit(quantity.unit) and re.search(hint, clues.words)):
            continue
        other_words = _PLACES.sub("", re.sub(hint, " ", clues.words))
        if not other_words:
            return quantity.name
    return ""


def _may_be_reading(clues: Clues) -> bool:
    """Looks for numbers in a reading's unit or under a word for decay, unless the header rules it out."""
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
