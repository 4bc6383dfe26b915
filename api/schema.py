"""The refusals that any operation can give, for the OpenAPI schema."""

from typing import Any

_TEXT = {"type": "string"}
_PROBLEM = dict.fromkeys(("cause", "file", "sheet", "column"), _TEXT) | {
    "row": {"type": "integer", "nullable": True}
}
_REFUSAL = {
    "type": "object",
    "required": ["detail"],
    "properties": {
        "detail": _TEXT,
        "problems": {"type": "array", "items": {"type": "object", "properties": _PROBLEM}},
    },
}
_OF_ANY = {
    "400": "Bad input. Nothing was stored.",
    "401": "No token, or one that is unknown, revoked or expired.",
    "403": "Your role may not do this.",
    "404": "There is no such row in your organisation.",
    "429": "Too many calls; see Retry-After.",
}
_OF_WRITES = {
    "413": "The body is too large.",
    "415": "The body's type is not taken.",
    "503": "Busy with other work. Nothing was stored; see Retry-After.",
    "507": "Disk full.",
}
_OF_EDITS = {
    "409": "Somebody else has changed the same field since the `revision` in the body.",
    "412": "The record has changed since the revision in If-Match.",
}


def add_refusals(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    result["components"]["schemas"]["Refusal"] = _REFUSAL
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Refusal"}}}
    for operations in result["paths"].values():
        for method, operation in operations.items():
            refusals = _OF_ANY if method == "get" else _OF_ANY | _OF_WRITES
            if method in ("put", "patch", "delete"):
                refusals = refusals | _OF_EDITS
            for status, meaning in refusals.items():
                operation["responses"].setdefault(status, {"description": meaning, "content": content})
    return result
