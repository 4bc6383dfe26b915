"""Pieces of the pages that show load ratings."""

from typing import Any

from django import template
from django.utils.html import format_html

from assessment.capacity.wording import factor_words, place_words, status_of
from inventory.models import Structure
from inventory.models.ratings import Rating
from inventory.ratings.from_register import can_be_described
from inventory.ratings.making import current_ratings
from inventory.ratings.showing import mark_stale

register = template.Library()
register.filter(factor_words)
register.filter(place_words)


@register.filter
def factor_badge(rated: Rating | dict[str, Any]) -> str:
    row = rated if isinstance(rated, dict) else vars(rated)
    return format_html(
        '<span class="status {}">{}</span>', row.get("status") or status_of(row), factor_words(row["factor"])
    )


@register.inclusion_tag("inventory/rating/standing.html", takes_context=True)
def rating_standing(context: Any, structure: Structure) -> dict[str, Any]:
    rating = current_ratings().filter(structure=structure).defer("summary").first()
    mark_stale([rating] if rating else [])
    offered = not rating and not structure.retired and can_be_described(structure)
    return {"user": context["user"], "structure": structure, "rating": rating, "offered": offered}
