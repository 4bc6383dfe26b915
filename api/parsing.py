"""JSON that a database can hold."""

import json
import math
import re
from typing import Any

from django.core.exceptions import RequestDataTooBig
from rest_framework.exceptions import NotAcceptable
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser

from api.errors import refusal

MOST_BYTES = 2_000_000
_DEEPEST = 20
_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")


def check_storable(value: Any, column: str = "", depth: int = 0) -> None:
    if depth > _DEEPEST:
        raise refusal("the body is nested too deeply")
    if isinstance(value, dict):
        for name, inner in value.items():
            check_storable(name)
            check_storable(inner, name, depth + 1)
    elif isinstance(value, list):
        for inner in value:
            check_storable(inner, column, depth + 1)
    elif isinstance(value, str) and _NOT_TEXT.search(value):
        raise refusal("text cannot hold a NUL or half of a surrogate pair", column)
    elif isinstance(value, float) and not math.isfinite(value):
        raise refusal("a number must be finite; send null for a blank", column)
    elif isinstance(value, int) and abs(value) >= 2**63:
        raise refusal("the number is too large", column)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            check_storable(name)
            raise refusal("the field is given twice", name)
        found[name] = value
    return found


class Lenient(DefaultContentNegotiation):
    """A download has one form, so a client that asks for that form is not refused for not asking for JSON."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> tuple[Any, str]:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except NotAcceptable:
            return renderers[0], renderers[0].media_type


class Json(JSONParser):
    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        content = stream.read(MOST_BYTES + 1)
        if len(content) > MOST_BYTES:
            raise RequestDataTooBig
        try:
            data = json.loads(content, object_pairs_hook=_object)
        except (ValueError, RecursionError) as error:
            raise refusal(f"the body cannot be read as JSON: {error}") from None
        check_storable(data)
        return data
