"""Which quantity a header names, and in which unit."""

import difflib
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from assessment.inputs.inspections import CHLORIDES, INSPECTIONS, MEASUREMENTS
from assessment.inputs.problems import ANY_HEADER, give, with_advice
from assessment.inputs.quantity import Layout, Quantity
from assessment.messages import Option, message
from assessment.tables.cells import squash
from assessment.tables.columns.losses import Restatement, restatement_of
from assessment.tables.columns.units import ask_unit, is_unit, stem, unit_factor
from assessment.tables.options import ReadOptions

BRACKETS = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]][\s*:]*", re.DOTALL)
_REPEAT = re.compile(r" \(column [A-Z]+\)$")
_NEGATED = re.compile(
    r"(?<=[(\[]) *[-−–] *(?=(?:m?V|[kM]?N|kgf|t(?:on)?f|lb[fs]?|kips?)\b)|(?<=[ ,/])[-−–](?=m?V\b)",
    re.IGNORECASE,
)
"""Potentials are often listed without their sign, under "(-mV)", and compression under "(-kN)"."""
_QUALIFIERS = re.compile(
    r"max(?:imum)?|min(?:imum)?|mean|average|avg|measured|actual|value|reading|최대|최소|평균|측정|실측|\d+"
)
_MULTIPLE = re.compile(r"(?<![a-zA-Z^])\d")
"""As in "(1/100 mm)", which is not mm."""
_NUMBERED = re.compile(
    r"(?:(?<=[^\W\d_])|(?<=[)\]%]))(?:[ _.-]*(?:no\.?|#|reading|point)?[ _]*\d{1,2}[회번]?| *\(\d{1,2}\))"
    r"(?= *$|\s*[(\[]|_[a-z]|(?<=\D\d) [a-zμ%])",
    re.IGNORECASE,
)
"""As in "Cover 2 (mm)" and "cover_mm_2"."""
CHLORIDE = re.compile(r"chloride|(?<![a-z])cl(?![a-z])|염화물|염분", re.IGNORECASE)
NOT_MEASURED = re.compile(
    r"design|nominal|specified|allowable|limit|required|previous|설계|허용|기준|전회|이전"
)


@dataclass(frozen=True)
class Match:
    quantity: Quantity | None = None
    unit: str = ""
    exact: bool = False
    """The header is the quantity's own name, or the user has assigned it."""
    cause: str = ""
    """Why the column cannot be read as it stands."""
    one_of_many: bool = False
    """Other columns may hold the same reading: this one is numbered, restated or assigned."""
    restatement: Restatement | None = None


@lru_cache(maxsize=64)
def _names(layout: Layout) -> dict[str, Quantity]:
    """Later entries win, so that an alias never takes another quantity's name."""
    quantities = layout.quantities
    names = {
        squash(word): quantity for quantity in quantities for word in (*quantity.aliases, quantity.label)
    }
    return names | {squash(stem(quantity)): quantity for quantity in quantities if not quantity.vague}


def _splits(header: str) -> list[tuple[str, str]]:
    """Each way to cut a header into a name and a unit, the longest name first."""
    cuts = [
        cut
        for cut in range(len(header) - 1, 0, -1)
        if not re.fullmatch(r"[a-z]{2}|[A-Z][a-zA-Z]|.[\s_)\]]", header[cut - 1 : cut + 1])
    ]
    return [(squash(header[:cut]), header[cut:].strip(" _-/,:*()[]\n")) for cut in cuts]


def _chloride_basis(header: str, layout: Layout) -> Match | None:
    if "chloride_pct_cement" not in layout.names or not CHLORIDE.search(header):
        return None
    words = squash(header)
    if not re.search("pct|ppm", words) or re.search(r"\d|threshold|limit|critical", words):
        return None
    unit = "ppm" if "ppm" in words else "%"
    if re.search("cement|binder|시멘트", words):
        return Match(layout["chloride_pct_cement"], unit)
    if re.search("concrete|sample|콘크리트", words):
        return Match(layout["chloride_pct_concrete"], unit)
    return Match(
        cause=with_advice(
            message(
                "column.chloride_basis", "{unit} of cement or of concrete? The header must say", unit=unit
            ),
            message(
                "column.chloride_basis.advice",
                "or {read_as} or {read_as_2}",
                read_as=give("columns", header, "chloride_pct_cement"),
                read_as_2=Option("columns", header, "chloride_pct_concrete"),
            ),
        )
    )


@lru_cache(maxsize=2048)
def recognise(header: str, layout: Layout) -> Match:
    header = _NEGATED.sub("minus ", unicodedata.normalize("NFKC", _REPEAT.sub("", header)))
    words, names = squash(header), _names(layout)
    if not words or len(header) > 120:
        return Match()
    for quantity in layout.quantities:
        if words == squash(quantity.name):
            return Match(quantity, quantity.unit, exact=True)
    if chloride := _chloride_basis(header, layout):
        return chloride
    for name, unit in _splits(header):
        if name in names and unit_factor(unit, names[name].unit):
            return Match(names[name], unit)
    if words in names:
        return Match(names[words])
    if (short := re.sub(r"(?<=[ (])in (?=[^\s(]+$)", "", header)) != header:
        return recognise(short, layout)  # "Cover in cm"
    if layout.name == INSPECTIONS.name and (
        further := _numbered(header, layout) or _restated(header, layout) or _corrosion_rate(header, layout)
    ):
        return further
    return _with_brackets(header, layout)


def _numbered(header: str, layout: Layout) -> Match | None:
    """The number in a chloride's header is more likely a depth."""
    plain = _NUMBERED.sub("", header, count=1)
    match = recognise(plain, layout) if plain != header else Match()
    reading = match.quantity in MEASUREMENTS and match.quantity not in CHLORIDES
    return replace(match, exact=False, one_of_many=True) if reading else None


def _restated(header: str, layout: Layout) -> Match | None:
    for name, unit in [*_splits(header), (squash(header), "")]:
        if (not unit or unit_factor(unit, "%")) and (restatement := restatement_of(name)):
            return Match(layout["mass_loss_pct"], unit, one_of_many=True, restatement=restatement)
    return None


def _corrosion_rate(header: str, layout: Layout) -> Match | None:
    """Only its unit tells it from a mass loss, which often goes by the same name."""
    current = layout["corrosion_current_ua_cm2"]
    units = (unit for name, unit in _splits(header) if name in ("corrosionrate", "부식속도"))
    return next((Match(current, unit) for unit in units if unit_factor(unit, current.unit)), None)


def _with_brackets(header: str, layout: Layout) -> Match:
    parts = BRACKETS.fullmatch(header)
    match = recognise(parts[1], layout) if parts else Match()
    if not parts or not match.quantity:
        return Match()
    remark = parts[2].strip()
    if not match.quantity.unit:
        # A hint, as in "Date (yyyy-mm-dd)"; but "Bar (mm²)" is another quantity.
        return match if not is_unit(remark) or remark in ("mm", "year", "년") else Match()
    if recognise(remark, layout).quantity == match.quantity:
        return match
    # Whatever the brackets hold is offered as the unit, and refused there if it is none.
    return with_unit(match, remark)


def with_unit(match: Match, unit: str) -> Match:
    """Adds a unit that is stated apart from the name."""
    quantity = match.quantity
    if not quantity or not quantity.numeric or not squash(unit) + unit.strip(" -–()[]"):
        return match
    factor = unit_factor(unit, quantity.unit)
    if not quantity.unit and factor is None:
        return match
    if factor is None:
        cause = message(
            "column.wrong_unit",
            "{unit} is not a unit like {expected}",
            unit=repr(unit),
            expected=quantity.unit,
        )
    elif match.unit and unit_factor(match.unit, quantity.unit) != factor:
        cause = message(
            "column.two_units", "both {own} and {unit} are given as its unit", own=match.unit, unit=unit
        )
    else:
        return replace(match, unit=unit.strip(" ()[]"), cause="")
    advice = ask_unit(ANY_HEADER, quantity.unit)
    return replace(match, unit=unit.strip(" ()[]"), cause=with_advice(cause, advice))


def _option(given: dict[str, str], header: str) -> str | None:
    if header in given:
        return given[header]
    words = squash(header)
    return next((value for key, value in given.items() if words and squash(key) == words), None)


def is_ignored(header: str, options: ReadOptions) -> bool:
    return _option(dict(options.columns), header) == ""


def unit_given(header: str, quantity: Quantity, options: ReadOptions) -> str:
    return _option(dict(options.units), header) or options.units.get(quantity.name, "")


def is_assigned(header: str, options: ReadOptions) -> bool:
    return _option(dict(options.columns), header) is not None


def understand(header: str, layout: Layout, options: ReadOptions, unit_below: str = "") -> Match:
    """The header, the unit under it and the options together."""
    chosen = _option(dict(options.columns), header)
    if chosen == "":
        return Match()
    match = recognise(header, layout)
    if chosen and (assigned := recognise(chosen, layout)).quantity:
        quantity = assigned.quantity
        # The longest ending that is a unit, so that N/mm² is not taken for mm², nor minus mV for mV.
        endings = _splits(_NEGATED.sub("minus ", header))[::-1]
        stated = next((unit for _, unit in endings if unit_factor(unit, quantity.unit)), "")
        if (parts := BRACKETS.fullmatch(header)) and _MULTIPLE.search(parts[2]) and not is_unit(parts[2]):
            stated = ""
        elif match.quantity == quantity and not match.cause:
            stated = match.unit
        elif quantity.unit == "%" and "pct" in squash(header):
            stated = "%"
        restatement = match.restatement if match.quantity == quantity else None
        match = Match(quantity, stated, exact=True, one_of_many=True, restatement=restatement)
    elif chosen:
        return Match(
            cause=message(
                "column.assigned_to_unknown",
                "it is to be read as {chosen}, which is not a column of {layout}",
                chosen=repr(chosen),
                layout=layout.name,
            )
        )
    if not match.quantity:
        return match
    names = match.quantity.name, stem(match.quantity)
    if unit := _option(dict(options.units), header):
        return with_unit(replace(match, unit="", cause=""), unit)
    match = match if match.cause else with_unit(match, unit_below)
    if not match.unit:
        unit = options.units.get(names[0]) or options.units.get(names[1], "")
        return with_unit(match, unit)
    return match


def near_miss(header: str, layout: Layout) -> Quantity | None:
    """The quantity that an unknown header misspells, or names with a word such as "max"."""
    names = _names(layout)
    header = header[:120]
    for name, unit in [(squash(header), ""), *_splits(header)]:
        if unit and not is_unit(unit):
            continue
        bare = _QUALIFIERS.sub("", name)
        close = [bare] if bare in names and len(bare) > 1 else difflib.get_close_matches(name, names, 1, 0.86)
        if not close and len(name) > 3:
            close = [known for known in names if _one_slip_apart(name, known)]
        if close:
            return names[close[0]]
    close = difflib.get_close_matches(header.casefold(), layout.names, 1, 0.9)
    return layout[close[0]] if close else None


def _one_slip_apart(typed: str, known: str) -> bool:
    """Two neighbours swapped, which difflib counts heavily in a short word."""
    return len(typed) == len(known) and any(
        typed[:i] + typed[i + 1] + typed[i] + typed[i + 2 :] == known for i in range(len(typed) - 1)
    )


def units_in(header: str) -> list[str]:
    """Each ending that is a unit, the longest last."""
    return [unit for _, unit in _splits(header[-120:]) if is_unit(unit)]
