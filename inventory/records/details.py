"""What is on file about a member, as its page lists it."""

from typing import Any, NamedTuple

from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout, Quantity
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import INHERITED
from inventory.models import Member, Section
from inventory.models.base import stored


class Detail(NamedTuple):
    quantity: Quantity
    value: Any
    inherited: bool


class Part(NamedTuple):
    section: Section | None
    """None for the member's own row."""
    groups: dict[str, list[Detail]]


def _filled(layout: Layout, record: Any, *parents: Any) -> dict[str, list[Detail]]:
    groups: dict[str, list[Detail]] = {}
    for quantity in stored(layout.quantities):
        for source in (record, *parents) if quantity.name in (q.name for q in INHERITED) else (record,):
            if (value := getattr(source, quantity.name, None)) not in (None, ""):
                detail = Detail(quantity, value, inherited=source is not record)
                groups.setdefault(quantity.group or quantity.label, []).append(detail)
                break
    return groups


def details_of(member: Member) -> list[Part]:
    """Lists the values that are not blank under the form's headings, for the member and each section."""
    own = _filled(MEMBERS, member, member.structure, member.organisation)
    sections = member.sections.filter(retired=False).order_by("position_mm", "pk")
    return [Part(None, own), *(Part(section, _filled(SECTIONS, section)) for section in sections)]
