"""What a result lacks, as a list of things to supply, each with the field that takes it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from assessment.inputs.members import MEMBERS
from assessment.member.checks.catalogue import ALL_CHECKS
from assessment.member.remarks import BLANK, INCOMPLETE, Remark, gist, in_place_of_gist
from assessment.messages import Column, Message, Term, joined, message

MEMBER, SECTION, INSPECTION = "members", "sections", "inspections"
_FIELDS = {
    "undescribed": (MEMBER, "width_mm"),
    "no-demand": (MEMBER, "design_moment_knm"),
    "anchorage-needed": (MEMBER, "anchorage_mm"),
    "service-moment-allowed": (MEMBER, "service_moment_knm"),
    "never-measured": (INSPECTION, "mass_loss_pct"),
    "unmeasured-since-repair": (INSPECTION, "mass_loss_pct"),
    "measure-bars": (INSPECTION, "mass_loss_pct"),
    "deciding-loss": (INSPECTION, "mass_loss_pct"),
    "fails-as-before-repair": (INSPECTION, "mass_loss_pct"),
    "measure-crack": (INSPECTION, "crack_width_mm"),
    "record-face": (INSPECTION, "face"),
    "record-position": (INSPECTION, "in_anchorage"),
    "record-length": (INSPECTION, "defect_length_mm"),
    "record-unbonded-length": (INSPECTION, "defect_length_mm"),
}
"""By the id of a message that names no column itself, the table and column that would settle it."""
_ASIDES = {"flexure-fully-anchored", "flexure-with-bond", "shear-fully-anchored", "shear-with-bond"}
"""These say how a check was made without an input that another message asks for."""


class Item(NamedTuple):
    text: Message
    table: str = ""
    column: str = ""
    """These two are blank where no one field would settle it."""


def _field(said: Message) -> tuple[str, str]:
    for value in said.values.values():
        if isinstance(value, Column):
            return MEMBER if value.name in MEMBERS.names else INSPECTION, value.name
    return _FIELDS.get(said.id, ("", ""))


def _request(said: Message) -> Message:
    if said.id == "undescribed":
        return message("checklist.describe", "Describe the member: its size and bars are not on file.")
    if said.id in ("never-measured", "unmeasured-since-repair"):
        return message("checklist.inspect", "Inspect the member, and record what its bars have lost.")
    return message("checklist.give", "Give {column}.", **said.values) if said.id == "blank" else said


def item_for(reason: str) -> Item:
    """Turns a reason for being incomplete into something to supply."""
    said = gist(reason)
    table, column = _field(said)
    of_some_sections = table == MEMBER and said != reason
    return Item(in_place_of_gist(reason, _request(said)), SECTION if of_some_sections else table, column)


def missing_inputs(remarks: Iterable[Remark]) -> list[Item]:
    """Lists what keeps a member's checks incomplete, with one item for all that is said of a field."""
    reasons = [remark.message for remark in remarks if remark.kind in (BLANK, INCOMPLETE)]
    asking = [reason for reason in reasons if gist(reason).id not in _ASIDES]
    by_field = defaultdict(list)
    for item in map(item_for, asking or reasons):
        by_field[item.table, item.column or item.text].append(item)
    return [items[0]._replace(text=joined(item.text for item in items)) for items in by_field.values()]


def further_inputs(unchecked: str) -> list[Item]:
    """Lists the inputs that would start the checks which a result names as not made."""
    return [
        Item(
            message(
                "checklist.start",
                "Give {column} to have {check} checked.",
                column=Column(check.started_by),
                check=Term(check.label.lower()),
            ),
            MEMBER,
            check.started_by,
        )
        for check in ALL_CHECKS
        if check.started_by and check.label.lower() in unchecked.split(", ")
    ]
