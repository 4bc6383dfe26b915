"""Says, for a calculation sheet, which of a generated member's inputs were derived, assumed or changed."""

from collections.abc import Callable, Mapping
from typing import Any

from assessment.drawings.generation import generate
from assessment.drawings.origins import origin_of
from assessment.inputs.inheritance import as_members
from assessment.inputs.structures import INHERITED
from assessment.messages import phrase
from inventory.models import Member
from inventory.records.descriptions import descriptions_at
from inventory.records.overrides import filled_values, overridden

Origins = Callable[[Mapping[str, Any]], dict[str, str]]


def generated_origins(member: Member, revision: int) -> Origins | None:
    """Gives the origins of the columns of each of its sections, or None if the member was entered by hand."""
    if not (descriptions := descriptions_at(member.structure_id, revision)):
        return None
    generated = generate(descriptions)
    drawing = next((one.drawing for one in generated.described if member.key in one.members), None)
    if drawing is None:
        return None
    own, further = (frame[frame["member"] == member.key] for frame in (generated.members, generated.sections))
    rows = [*own.to_dict("records"), *as_members(further, own.iloc[[0] * len(further)]).to_dict("records")]
    by_section = {row["section_name"]: filled_values(row) for row in rows}

    def origins(row: Mapping[str, Any]) -> dict[str, str]:
        was = by_section.get(row["section_name"], {})
        inherited = {q.name for q in INHERITED if q.name not in was}
        changed = overridden(was, filled_values(dict(row))) - inherited
        derived = {name: origin_of(drawing, name) for name in was}
        return derived | dict.fromkeys(changed, phrase("Entered by an engineer"))

    return origins
