"""Words and figures in the reader's language and units. Every template has these without loading them."""

from typing import Any

from django import template

from assessment.formatting import defect_label
from assessment.inputs.labels import label_with_unit, value_with_unit
from assessment.inputs.quantity import Quantity
from assessment.messages import Figure
from inventory.languages.speaking import current_voice, say

register = template.Library()
register.filter(say)
register.simple_tag(current_voice)


@register.filter
def term(english: str) -> str:
    """Translates a declared phrase, such as a label or a choice. It is not for a user's own text."""
    return current_voice().words(str(english))


@register.filter
def terms(listed: str) -> str:
    """Translates a result column that lists declared phrases, such as `unchecked`."""
    return ", ".join(map(term, listed.split(", ")))


@register.filter
def defect_labels(listed: str) -> str:
    return ", ".join(term(defect_label(kind).lower()) for kind in listed.split(", "))


@register.filter
def amount(value: float | None, unit: str) -> str:
    """Writes a number that is stored in this SI unit."""
    return "" if value is None or value != value else current_voice().figure(Figure(value, unit))


@register.filter
def value_of(value: Any, quantity: Quantity) -> str:
    return value_with_unit(quantity, value, current_voice())


@register.filter
def label(quantity: Quantity) -> str:
    return label_with_unit(quantity, current_voice())


@register.filter
def unit(si_unit: str) -> str:
    return current_voice().unit(si_unit)
