"""Which defects a cell describes. What is not understood is never taken for a clean look."""

import difflib
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from assessment.inputs.defects import COMPONENT, DEFECT
from assessment.messages import Column, message
from assessment.tables.cells import means_blank, quoted
from assessment.tables.surveys.figures import Width, count_in, says_many, widths_in
from assessment.tables.surveys.repair_marks import MARK_AT_END
from assessment.tables.surveys.vocabulary import CLEAN, GRAVE, SPELLINGS, Word, words_in

CRACKS = ("crack", "rust-crack")
_DAMAGE = {*DEFECT.choices, "exposed", "broken", "corroded"} - {"none"}
_PARTS = set(COMPONENT.choices) - {"concrete"}
_LENGTHWISE = message(
    "survey.lengthwise_crack", "a longitudinal crack is taken as opened by rust; write crack if it is not"
)
_ADVICE = message(
    "survey.defect_words",
    'write one or more of {choices}; "other: ..." keeps words that change no number',
    choices=list(DEFECT.choices),
)


@dataclass(frozen=True)
class Finding:
    defect: str
    component: str = ""
    repaired: bool = False


@dataclass
class Description:
    findings: list[Finding] = field(default_factory=list)
    widths: list[Width] = field(default_factory=list)
    broken_bars: int = 0
    many_broken: bool = False
    """The words say "all" or "several" in place of a count."""
    doubts: list[str] = field(default_factory=list)


def describe(cell: str, ancillary: bool = False) -> Description:
    """Raises ValueError. No check reads an `ancillary` row, so any words will do there."""
    text = re.sub(r"[^\S\n]+|_", " ", unicodedata.normalize("NFKC", cell).casefold()).strip()
    if CLEAN.fullmatch(text.rstrip(".")):
        return Description([Finding("none")])
    if means_blank(text):
        return Description()
    if re.match(r"(?:other|기타) ?:", text) and not _DAMAGE & {w.kind for w in words_in(text)} - {"other"}:
        return Description([Finding("other")])
    text, repaired = _without_mark(text)
    words = words_in(text)
    kept, denied = _without_denied(words)
    said = _findings(kept, repaired)
    if ancillary:
        return Description(said.findings or [Finding("other")] * (not denied), said.widths)
    defects = list(dict.fromkeys(finding.defect for finding in said.findings))
    _refuse_unclear(cell, set(defects), kept, denied)
    said.doubts += _doubts(defects, kept, denied)
    return said


def defects_in(text: str) -> set[str]:
    """Gives those that any text names, and neither denies nor marks as repaired."""
    text, repaired = _without_mark(unicodedata.normalize("NFKC", text[:4000]).casefold())
    words, _ = _without_denied(words_in(text))
    return {finding.defect for finding in _findings(words, repaired).findings if not finding.repaired}


def _without_mark(text: str) -> tuple[str, bool]:
    """As in "spall (repaired)" and "repaired crack", but not "spall, not repaired"."""
    if whole := re.fullmatch(r"repaired (spalls?|cracks?|delamination)", text):
        return whole[1], True
    if mark := MARK_AT_END.search(text):
        rest = text[: mark.start()]
        words = words_in(rest)
        if words and words[-1].kind in {*_DAMAGE, "bar", "size"} and not rest.endswith("미"):
            return rest, True
    return text, False


def _without_denied(words: list[Word]) -> tuple[list[Word], bool]:
    """A denial reaches only the damage next to it, and a list that ends in "or"."""
    letters = {"no": "N", "absent": "A", "denial": "X", "or": "o", "comma": ","}
    letters |= dict.fromkeys(_DAMAGE, "D") | dict.fromkeys(("bar", "stirrup", "concrete", "lengthwise"), "s")
    # "No cover" is damage, and denies none.
    by_text = {"none": "A", "nil": "A", "cover": "."}
    shape = "".join(by_text.get(word.text) or letters.get(word.kind, ".") for word in words)
    one = "s*Ds*"
    denials = re.finditer(rf"N{one}(?:(?:,{one})*,?o{one})*|(?:{one}o)*{one}A|X", shape)
    gone = {position for denial in denials for position in range(*denial.span())}
    return [word for position, word in enumerate(words) if position not in gone], bool(gone)


def _is_clean(word: Word) -> bool:
    return word.text in ("none", "nil")


def _clauses(words: list[Word]) -> Iterator[tuple[list[Word], bool]]:
    """Each with whether it follows the last comma or stop."""
    last = max((i for i, word in enumerate(words) if word.kind in ("stop", "comma")), default=-1)
    clause: list[Word] = []
    for position, word in enumerate([*words, Word("stop", "")]):
        if word.kind in ("stop", "comma", "and", "or"):
            yield clause, position > last
            clause = []
        else:
            clause.append(word)


def _component(kinds: list[str]) -> str:
    """Only where the part is the subject: a spall "near the drain" is the member's own."""
    parts = _PARTS.intersection(kinds)
    if len(parts) != 1 or {"place", "unknown", "concrete"} & set(kinds):
        return ""
    part = parts.pop()
    # A drain, a joint or a bearing has no cover to lose, so it only says where the member lost some.
    foreign = {"bar", "stirrup", "exposed", "exposed-bar", "broken-bar"}
    foreign |= set() if part == "surfacing" else {"spall", "delamination", "rust-stain"}
    return part if part == "railing" or not foreign & set(kinds) else ""


def _defect(kind: str, clause: list[str], cell: set[str], of_part: bool) -> str:
    """Some words take their meaning from their subject: broken concrete is a spall."""
    steel = bool({"bar", "stirrup"} & cell)
    if kind == "exposed":
        return "exposed-bar"
    if kind == "corroded":
        return "exposed-bar" if steel else "other" if of_part else "rust-stain"
    if kind in ("broken", "broken-bar") and "stirrup" in clause and "bar" not in clause:
        return "exposed-bar"
    if kind == "broken":
        of_bars = "bar" in clause or ("bar" in cell and set(clause) <= {"broken", "count"})
        return "broken-bar" if of_bars else "other" if of_part else "spall"
    return "rust-crack" if kind == "crack" and "lengthwise" in clause else kind


def _findings(words: list[Word], repaired: bool) -> Description:
    said, cell = Description(), {word.kind for word in words}
    subject: list[str] = []
    of_bars: list[Word] = []
    for clause, is_last in _clauses(words):
        kinds = [word.kind for word in clause]
        component = _component(kinds)
        # 파손 is said of concrete, unless bars are named with it.
        context = cell - {"bar"} if Word("broken", "파손") in clause else cell
        defects = [
            _defect(kind, kinds, context, bool(component))
            for kind in kinds
            if kind in _DAMAGE or kind == "none"
        ]
        if "bar" in kinds and "exposed" in kinds and Word("broken", "파손") in clause:
            defects = ["spall" if defect == "broken-bar" else defect for defect in defects]
        defects += ["none" for word in clause if _is_clean(word)]
        # In "spall at crack (repaired)" the mark may be the crack's alone.
        closed = repaired and is_last and not ("place" in kinds and len(set(defects)) > 1)
        said.findings += [Finding(defect, component, closed) for defect in defects]
        # A clause may lean on an earlier one: "crack, 2 mm wide", "3 bars exposed and broken".
        subject = defects or subject
        of_bars = clause if "bar" in kinds or count_in(clause) else of_bars + clause
        if "broken-bar" in defects:
            said.broken_bars += count_in(of_bars)
            said.many_broken |= says_many(of_bars) and not count_in(of_bars)
        for crack in (crack for crack in CRACKS if crack in subject):
            said.widths += widths_in(clause, crack)
        if "stirrup" in kinds and {"broken", "broken-bar"} & set(kinds):
            said.doubts.append(
                message(
                    "survey.broken_stirrup",
                    "a broken stirrup is taken as an exposed bar; give its {column} too",
                    column=Column("stirrup_loss_pct"),
                )
            )
        if "crack" in kinds and "lengthwise" in kinds and not component:
            said.doubts.append(_LENGTHWISE)
    said.findings = list(dict.fromkeys(said.findings))
    return said


def _refuse_unclear(cell: str, defects: set[str], words: list[Word], denied: bool) -> None:
    """Raises ValueError for words that could hide a worse defect than those that were understood."""
    if "none" in defects and len(defects) > 1:
        raise ValueError(
            message(
                "survey.none_and_some",
                "{cell} says both that nothing was found and that something was",
                cell=quoted(cell),
            )
        )
    for word in (word.text for word in words if word.kind == "unknown"):
        close = difflib.get_close_matches(word, SPELLINGS, 1, 0.8)
        if close and word[0] == close[0][0] and close[0] not in defects:
            raise ValueError(
                message(
                    "survey.misspelt",
                    "{word} is not understood; did you mean {close}?",
                    word=quoted(word),
                    close=repr(close[0]),
                )
            )
    unknown, harmless = _not_understood(words), defects <= {"none", "other", "efflorescence", "crack"}
    of_steel = any(word.kind in ("bar", "stirrup") for word in words) and (unknown or "crack" not in defects)
    grave = harmless and (of_steel or GRAVE.search(unknown))
    if grave or (unknown and defects <= {"none"}) or not (defects or denied):
        raise ValueError(
            message(
                "survey.not_a_defect",
                "{cell} is not understood as a defect; {advice}",
                cell=quoted(cell),
                advice=_ADVICE,
            )
        )


def _not_understood(words: list[Word]) -> str:
    return " ".join(
        word.text for word in words if word.kind in ("unknown", "no", "absent") and not _is_clean(word)
    )


def _doubts(defects: list[str], words: list[Word], denied: bool) -> Iterator[str]:
    if not defects:
        yield message(
            "survey.partial_denial",
            "it rules out only some defects, so it is a note; write none if nothing was found",
        )
    elif unknown := _not_understood(words):
        yield message(
            "survey.partly_understood",
            "read as {read}; {unknown} is not understood, and is only a note",
            read=defects,
            unknown=quoted(unknown),
        )
    elif denied and any(word.text == "및" for word in words):
        yield message(
            "survey.last_absent",
            "only the last defect is taken as absent; give the others a row of their own",
        )


def with_crack_type(said: Description, crack_type: Description) -> Description:
    """A column of crack types says which kind the row's crack is."""
    typed = any(finding.defect == "rust-crack" for finding in crack_type.findings)
    own = [replace(f, defect="rust-crack") if typed and f.defect == "crack" else f for f in said.findings]
    named = {finding.defect for finding in own}
    named |= {"crack"} if "rust-crack" in named else set()
    more = [finding for finding in crack_type.findings if finding.defect not in named]
    widths = [width._replace(crack="rust-crack") if typed else width for width in said.widths]
    findings = list(dict.fromkeys(own + more))
    return replace(said, findings=findings, widths=widths, doubts=said.doubts + crack_type.doubts)


def describe_crack_type(cell: str) -> Description:
    """Its cells leave the word "crack" out: "flexural", "corrosion", "along the bar"."""
    text = unicodedata.normalize("NFKC", cell).casefold()
    if means_blank(text):
        return Description()
    words, denied = _without_denied(words_in(text))
    if denied and not words and re.match("no crack|균열", text):
        return Description()
    kinds = {word.kind for word in words}
    along_bars = "bar" in kinds and re.search("along|parallel|방향", text)
    rusty = along_bars or {"corroded", "rust-crack", "rust-stain"} & kinds
    others = kinds & _DAMAGE - {*CRACKS, "corroded", "other"}
    said = Description([Finding("rust-crack" if rusty or "lengthwise" in kinds else "crack")])
    if others and not kinds & set(CRACKS):
        return describe(cell)
    said.findings += [Finding(_defect(kind, [kind], kinds, False)) for kind in sorted(others)]
    if "lengthwise" in kinds and not rusty:
        said.doubts.append(_LENGTHWISE)
    elif "unknown" in kinds and not rusty:
        said.doubts.append(
            message(
                "survey.unknown_crack_type",
                "this type is not understood, so the width is taken as that of a load crack",
            )
        )
    return said
