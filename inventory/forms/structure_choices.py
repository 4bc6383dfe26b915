"""Lets a person pick a structure by its name."""

from django.db.models import F

from inventory.models import Structure

_MOST_LISTED = 2000


def structure_choices(organisation_id: int, chosen: str | None = None) -> list[tuple[str, str]]:
    """Lists ids with their labels, in the order of the labels.

    A register may hold more than a list can show. Structures with members then come before the rest, and
    `chosen` is always there.
    """
    rows = Structure.objects.filter(organisation=organisation_id).values_list("key", "name")
    likeliest = rows.filter(retired=False).order_by(F("tally__pk").asc(nulls_last=True), "pk")
    names = dict([*likeliest[:_MOST_LISTED], *rows.filter(key=chosen or "")])
    labels = {key: f"{name} ({key})" if name and name != key else key for key, name in names.items()}
    return sorted(labels.items(), key=lambda choice: choice[1].casefold())
