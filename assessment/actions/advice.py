"""Turns a result into actions, from its statuses and the ids of its messages, and never from their words."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from assessment.actions.checklist import Item, further_inputs, missing_inputs
from assessment.actions.urgency import Urgency, urgency_of
from assessment.inputs.defects import SIGNS_OF_CORROSION
from assessment.member.checks.catalogue import ALL_CHECKS, BY_NAME, FAILABLE
from assessment.member.checks.check import Check, Consequence
from assessment.member.remarks import FLAG, WATCH, Remark, gist, in_place_of_gist, remarks_of
from assessment.messages import Message, Term, as_message, joined, message, phrase

_CAUSES = {
    "corrosion": phrase("The cause is corrosion or damage: the sound member would pass."),
    "as-built": phrase("It would fall short even without corrosion."),
    "observed": phrase("This was measured on site."),
}
_MAY_BE_WEAK = {
    "measure-bars", "fails-as-before-repair", "no-demand", "shear-needs-moment", "opposite-face-bare",
    "record-face", "record-position", "record-length", "record-unbonded-length",
}  # fmt: skip
"""The reasons for being incomplete that come from a sign of weakness, and not from a gap in the records."""
_STRENGTH = tuple(c.name for c in ALL_CHECKS if c.can_fail and c.consequence >= Consequence.DUCTILE)


class Action(NamedTuple):
    kind: str
    """A failing check's name, `incomplete`, `watch`, or a kind of defect such as `cover` or `defects`."""
    urgency: Urgency
    what: Term
    why: tuple[Message, ...]
    remedy: Term
    is_repair: bool = False
    """It is building work, which a unit cost may price. Measuring and watching are not."""
    consequence: Consequence = Consequence.NONE


def _reasons(flag: str) -> tuple[Message, ...]:
    said = gist(flag)
    if said.id != "flag":
        return (as_message(flag),)
    reason, clause, cause = (said.values[name] for name in ("reason", "clause", "cause"))
    cited = message("action.reason", "{reason} ({clause}).", reason=reason, clause=clause)
    return in_place_of_gist(flag, cited), joined([Term(_CAUSES[cause.words])])


def _failure(check: Check, utilisation: float, why: tuple[Message, ...]) -> Action:
    urgency = urgency_of(check.consequence, utilisation)
    return Action(check.name, urgency, Term(check.failure), why, Term(check.remedy), True, check.consequence)


@lru_cache(maxsize=4096)
def _incomplete(remarks: tuple[Remark, ...], may_be_weak: bool) -> Action:
    ids = {gist(remark.message).id for remark in remarks}
    urgency = Urgency.MONTHS if may_be_weak or ids & _MAY_BE_WEAK else Urgency.YEAR
    if "measure-bars" in ids:
        what = phrase("There are signs of corrosion, and the bars have not been measured")
        remedy = phrase("Expose and measure the bars, and supply anything else that is missing.")
    else:
        what = phrase("It could not be fully checked")
        remedy = phrase("Supply what is missing, from the drawings or from a visit.")
    why = tuple(item.text for item in missing_inputs(remarks))
    return Action("incomplete", urgency, Term(what), why, Term(remedy))


def _for_defect(kind: str, urgency: Urgency, what: str, remedy: str, is_repair: bool = False) -> Action:
    return Action(kind, urgency, Term(what), (), Term(remedy), is_repair)


_COVER = _for_defect(
    "cover",
    Urgency.YEAR,
    phrase("The cover is stained with rust, loose or lost"),
    phrase("Remove loose concrete, measure and clean the bars, and patch the cover."),
    is_repair=True,
)
_ROUTINE = _for_defect(
    "defects",
    Urgency.ROUTINE,
    phrase("Defects are open"),
    phrase("See whether they have grown, and mend them in routine maintenance."),
)
_SHEAR_CRACK = _for_defect(
    "shear-crack",
    Urgency.MONTHS,
    phrase("A crack is described as a shear or diagonal one"),
    phrase("Have an engineer judge it, since a small width does not clear it."),
)
_BY_DEFECT = {
    "broken-bar": _for_defect(
        "broken-bar",
        Urgency.MONTHS,
        phrase("A bar is broken"),
        phrase("Find why it broke, check the bars beside it, and splice or replace it."),
        is_repair=True,
    ),
    "other": _for_defect(
        "other",
        Urgency.YEAR,
        phrase("There is damage that no check allows for"),
        phrase("Have an engineer judge it, at once if it comes from impact, fire or movement."),
    ),
    **dict.fromkeys(SIGNS_OF_CORROSION, _COVER),
}
"""For a structural member. Any other defect is routine."""


def _of_defects(defects: set[str], structural: bool) -> list[Action]:
    table = _BY_DEFECT if structural else {}
    actions = {action.kind: action for name, action in table.items() if name in defects}
    # Patching the cover mends the lesser defects with it.
    if defects - table.keys() and _COVER.kind not in actions:
        actions[_ROUTINE.kind] = _ROUTINE
    return list(actions.values())


@lru_cache(maxsize=4096)
def _remarks(messages: str, flags: str, notes: str) -> tuple[Remark, ...]:
    """Reads stored messages once for the many members that share them."""
    return tuple(remarks_of({"messages": messages, "flags": flags, "notes": notes}))


def _remarks_in(result: Mapping[str, Any]) -> tuple[Remark, ...]:
    return _remarks(result.get("messages", ""), result["flags"], result["notes"])


def actions_of(result: Mapping[str, Any]) -> list[Action]:
    """Lists what to do about one row of results, the most urgent first, and then the gravest."""
    remarks, status, actions = _remarks_in(result), result["status"], []
    for name in FAILABLE:
        if result[f"{name}_status"] == "fail":
            flags = (remark.message for remark in remarks if (remark.kind, remark.check) == (FLAG, name))
            why = tuple(dict.fromkeys(said for flag in flags for said in _reasons(flag)))
            actions.append(_failure(BY_NAME[name], result[f"{name}_utilisation"], why))
    defects = {name.strip() for name in result["defects"].split(",") if name}
    if any(result[f"{name}_status"] == "incomplete" for name in BY_NAME):
        undecided = (name for name in _STRENGTH if result[f"{name}_status"] == "incomplete")
        fails_at_worst = any((result[f"{name}_utilisation"] or 0) > 1 for name in undecided)
        actions.append(_incomplete(remarks, fails_at_worst or not defects.isdisjoint(SIGNS_OF_CORROSION)))
    actions += _of_defects(defects, status != "n/a")
    watched = [remark.message for remark in remarks if remark.kind == WATCH]
    why = tuple(as_message(said) for said in watched if gist(said).id != _SHEAR_CRACK.kind)
    if shear_cracked := len(why) < len(watched):
        actions.append(_SHEAR_CRACK)
    if status == "watch" and (why or not shear_cracked):
        what = Term(phrase("No check fails, but there is a reason to watch it"))
        remedy = Term(phrase("Repeat the readings at the same places, and compare them with the last."))
        actions.append(Action("watch", Urgency.ROUTINE, what, why, remedy))
    return sorted(actions, key=lambda action: (action.urgency, -action.consequence))


def checklist_of(result: Mapping[str, Any]) -> list[Item]:
    """Lists the inputs that a result lacks, and then those that would widen what it covers."""
    missing = missing_inputs(_remarks_in(result))
    asked = {item.column for item in missing}
    undescribed = any(gist(remark.message).id == "undescribed" for remark in _remarks_in(result))
    further = [] if undescribed or result["status"] == "n/a" else further_inputs(result["unchecked"])
    return missing + [item for item in further if item.column not in asked]
