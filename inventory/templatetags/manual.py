"""The link from a page to its topic in the manual."""

from django import template
from django.urls import reverse

from inventory.manual.topics import TOPICS

register = template.Library()


@register.filter
def help_address(route: str) -> str:
    """Gives nothing for a route that has no topic."""
    return reverse("manual") + TOPICS[route] if route in TOPICS else ""
