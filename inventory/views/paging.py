"""Pages of a list, without counting it."""

from typing import Any, NamedTuple

from django.http import HttpRequest

SIZE = 100


class Page(NamedTuple):
    rows: list[Any]
    previous: int | None
    next: int | None


def _number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 13 else 0


def numbers_in(request: HttpRequest, name: str) -> list[int]:
    """Gives each whole number that the query string has under this name."""
    return list(filter(None, map(_number, request.GET.getlist(name))))


def number_in(request: HttpRequest, name: str) -> int:
    """Gives a whole number from the query string, or 0 if there is none."""
    return _number(request.GET.get(name, ""))


def paged(request: HttpRequest, rows: Any) -> Page:
    number = max(number_in(request, "page"), 1)
    found = list(rows[(number - 1) * SIZE : number * SIZE + 1])
    return Page(found[:SIZE], number - 1 or None, number + 1 if len(found) > SIZE else None)
