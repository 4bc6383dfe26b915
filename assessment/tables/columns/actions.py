"""Whether an unknown column may hold an action: a moment, an axial force, a shear force or a load."""

import re
from collections.abc import Collection

from assessment.inputs.problems import give, with_advice
from assessment.messages import Column, Message, Option, message
from assessment.tables.columns.clues import Clues
from assessment.tables.columns.units import unit_factor

_INDEX = r"[xyz]?(?:u|ed|sd|d|f|s|k|a|serv?|sls|uls|ult|dl|ll)?(?:max|min|top|bot|pos|neg|[xyz\d*]){0,3}"
_KINDS = {
    "moment": (
        rf"(?!max)m{_INDEX}",
        r"moment|bending|hogging|sagging|\bbm\b|모멘트|휨|弯矩|彎矩|モーメント|момент",
    ),
    "axial": (
        rf"[pn]{_INDEX}",
        r"axial|axil|thrust|normal ?(?:force|kraft)|effort normal|compression|tension"
        r"|축 ?(?:방향 ?)?(?:력|하중)|압축력|인장력|[轴軸]力",
    ),
    "other": (
        rf"v{_INDEX}|[tq](?:u|ed|sd)|f[xyz]",
        r"shear|torsion|torque|querkraft|tranchant|cortante|\bforces?\b|reaction|전단력|비틀림|반력|剪力|せん断力",
    ),
}
"""The symbols and the words of each."""
_LOAD = re.compile(r"load|\budl\b|^[wqg][ukd]$|하중|荷[载重]|\wlast\b")
_RESISTANCE = re.compile(
    r"capacit|resist|strength|nominal|allowable|cracking|weight|[φϕø]|\bphi|^[mnpv][ ,]*(?:rd|rk|n|r|c|cr)\b"
    r"|강도|내력|저항|허용|공칭|균열|중량|자중"
)
_DEMAND = re.compile(r"required|소요|\b[pnmv] ?(?:u|ed)\b")
_NO_FORCE = re.compile(
    r"ratio|factor\b|case|comb|class|rating|\bbars?\b|links?|legs|steel|reinf|inertia|check|철근|조합|비$"
    r"|\b(?:no|nr|id|qty|count|number|item|level|floor|storey|span|grid|year|rev|revision|sheet)\b|#|번호|순번|연번|층|수량"
)
"""Words that, where the column has no unit of its own, tell it from a force."""
_FACTORED = re.compile(r"^[pnm] ?,?(?:u|ed|sd|d|f|\*)\b|factored|ultimate|design|\buls\b|계수|설계")
_SERVICE = re.compile(r"^[pnm] ?,?(?:s|ser|serv|k|a)\b|service|unfactored|\bsls\b|사용")


def _kind(clues: Clues, fed: Collection[str]) -> str:
    words = clues.words
    if not any(digits.strip("0.,") for digits in clues.numbers):
        return ""
    if (_RESISTANCE.search(words) and not _DEMAND.search(words)) or (
        not clues.units and _NO_FORCE.search(words)
    ):
        return ""
    if clues.units and not clues.has_unit("kN", "kN·m"):
        # With a design moment at hand, the loads behind it are only a record.
        load = clues.has_unit("kN/m", "MPa") and _LOAD.search(words) and "design_moment_knm" not in fed
        return "other" if load or (clues.has_unit("kN/m") and _named_kind(clues)) else ""
    if clues.symbol.casefold() == "n" and not clues.units and all(len(d) < 3 for d in clues.numbers):
        return ""  # A count.
    if any(unit_factor(unit, "kN·m") for unit in clues.units) and _named_kind(clues) != "other":
        return "moment"
    return _named_kind(clues) or ("other" if clues.has_unit("kN", "kN·m") or _LOAD.search(words) else "")


def _named_kind(clues: Clues) -> str:
    symbols = clues.symbol.casefold(), *clues.words.split()[-1:], *clues.words.split()[:1]
    for kind, (symbol, words) in _KINDS.items():
        if any(re.fullmatch(symbol, text) for text in symbols) or re.search(words, clues.words):
            return kind
    return ""


def is_missing_force(clues: Clues, fed: Collection[str]) -> bool:
    """Says whether an unknown column of a table of forces may hold one that no other column gives."""
    could_be = {
        "axial": {"axial_kn"},
        "other": {"axial_kn", "shear_kn"},
        "moment": {"minor_moment_knm"} if clues.units else set(),
    }
    return not could_be.get(_kind(clues, fed), set()) <= set(fed)


def why_an_action(header: str, clues: Clues, fed: Collection[str]) -> str:
    """Gives the refusal of a schedule's column, or a blank if it is no action."""
    kind = _kind(clues, fed)
    if not kind:
        return ""
    if kind == "other":
        return with_advice(
            message(
                "column.may_be_force",
                "this may be a force or a load, and only moment, shear and axial force are checked",
            ),
            message(
                "column.may_be_force.advice",
                "{read_as} if it is one of those, or {ignore} to leave it out of the assessment",
                read_as=give("columns", header, "QUANTITY"),
                ignore=Option("columns", header),
            ),
        )
    ending = "moment_knm" if kind == "moment" else "axial_kn"
    design, service = f"design_{ending}", f"service_{ending}"
    name = ""
    if _SERVICE.search(clues.words):
        name = service
    elif _FACTORED.search(clues.words):
        name = design
    if (name or design) in fed:
        return _another_action(header, kind)
    read: Option | Message = give("columns", header, name or "QUANTITY")
    if not name:
        read = message(
            "column.factored_or_not",
            "{read} ({design} if factored, {service} if not)",
            read=read,
            design=Column(design),
            service=Column(service),
        )
    if kind == "moment":
        return with_advice(
            message("column.may_be_moment", "not a known header, but it may be a moment"),
            message(
                "column.may_be_moment.advice",
                "{choice} to read it, or {ignore} to leave it out of the assessment",
                ignore=Option("columns", header),
                choice=read,
            ),
        )
    return _unclear_sign(header, clues, read)


def _unclear_sign(header: str, clues: Clues, read: Option | Message) -> Message:
    unit = next((unit for unit in clues.units if unit_factor(unit, "kN")), "UNIT")
    return with_advice(
        message(
            "column.axial_sign",
            "this may be an axial force, but its sign is not clear: is tension or compression "
            "positive? Holdfast takes tension as positive",
        ),
        message(
            "column.axial_sign.advice",
            "{choice} if the file does too, and add {set_unit} if its compression is positive; or "
            "{ignore} to leave it out of the assessment",
            set_unit=Option("units", header, f"-{unit}"),
            ignore=give("columns", header),
            choice=read,
        ),
    )


def _another_action(header: str, kind: str) -> Message:
    if kind == "moment":
        cause = message(
            "column.another_moment",
            "this may be another moment, and a row is checked for one; give each case a row and "
            "an id of its own",
        )
    else:
        cause = message(
            "column.another_axial_force",
            "this may be another axial force, and a row is checked for one; give each case a row "
            "and an id of its own",
        )
    return with_advice(
        cause,
        message(
            "column.leave_out.advice",
            "or {ignore} to leave it out of the assessment",
            ignore=give("columns", header),
        ),
    )
