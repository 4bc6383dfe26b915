"""The parts of pages that show a register's facts and the suggested grades."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django import template

from assessment.inputs.register_facts import COMPONENTS, DESCRIPTION, EDITION, RATING
from assessment.inputs.structures import STRUCTURES
from assessment.report.grades import CAUTION
from assessment.screening.elements import elements_in
from assessment.screening.ranking import OUT_OF_SCOPE, PRIORITIES
from inventory.models import Member, Structure
from inventory.models.registers import HISTORY, Screening
from inventory.records.editions import history_of
from inventory.records.grades import grades_of
from inventory.records.screening import with_reasons
from inventory.templatetags.voice import value_of

register = template.Library()

_FACTS = (*DESCRIPTION, *RATING, STRUCTURES["condition_grade"], *COMPONENTS, *EDITION)
_STYLES = {"high": "fail", "medium": "watch"}


@register.inclusion_tag("inventory/screening/priority.html")
def priority(name: str) -> dict[str, str]:
    return {"words": PRIORITIES[name], "style": _STYLES.get(name, "")}


@register.inclusion_tag("inventory/screening/counts.html")
def priority_tiles(counts: Counter[str]) -> dict[str, Any]:
    return {"counts": [(name, counts[name]) for name in PRIORITIES]}


@register.inclusion_tag("inventory/screening/standing.html")
def register_standing(structure: Structure) -> dict[str, Any]:
    ranks = with_reasons(list(Screening.objects.filter(pk=structure.pk)))
    return {"ranks": ranks, "structure": structure, "out_of_scope": structure.material in OUT_OF_SCOPE}


@register.inclusion_tag("inventory/screening/record.html")
def register_record(structure: Structure) -> dict[str, Any]:
    facts = ((q.label, value_of(getattr(structure, q.name), q)) for q in _FACTS)
    history = history_of(structure)
    columns = [q for q in HISTORY if any(value_of(row[q.name], q) for row in history)]
    return {
        "facts": [(label, value) for label, value in facts if value],
        "labels": [q.label for q in columns],
        "history": [[value_of(row[q.name], q) for q in columns] for row in history],
        "elements": elements_in(structure.element_states),
        "year": structure.elements_year,
    }


@register.inclusion_tag("inventory/grades.html")
def suggested_grades(structure: Structure, members: Member | Sequence[Member]) -> dict[str, Any]:
    alone = isinstance(members, Member)
    ids = [members.pk] if isinstance(members, Member) else [member.pk for member in members]
    grades = grades_of(structure.organisation, ids).to_dict("index") if ids else {}
    rows = [(pk, grades[pk]) for pk in ids if pk in grades]
    return {"rows": rows, "structure": structure, "alone": alone, "caution": CAUTION}
