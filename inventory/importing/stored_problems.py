"""How an import keeps its problems: each cause in English, and as data that a page can word again."""

import json
from typing import Any

from assessment.inputs.problems import Problem
from assessment.messages import Message, from_data, to_data
from assessment.tables.legacy import parse_advice


def storable(value: Any) -> Any:
    """Removes what a file may hold and PostgreSQL cannot store: NUL, and halves of surrogate pairs."""
    if isinstance(value, dict):
        return {name: storable(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return [storable(inner) for inner in value]
    return value.replace("\0", "").encode(errors="replace").decode() if isinstance(value, str) else value


def _is_json(data: Any) -> bool:
    """A cell may hold 1e999, and JSON has no infinity. Such a cause is kept in English alone."""
    try:
        json.dumps(data, allow_nan=False)
    except ValueError:
        return False
    return True


def to_stored(problem: Problem) -> dict[str, Any]:
    stored = dict(vars(problem))
    if isinstance(problem.cause, Message) and _is_json(data := to_data(problem.cause)):
        stored["message"] = data
    return storable(stored)


def from_stored(stored: dict[str, Any]) -> Problem:
    """Gives the problem back with its data. Release 0.3.0 stored only the English."""
    place = {name: value for name, value in stored.items() if name not in ("cause", "message")}
    cause = from_data(stored["message"]) if "message" in stored else parse_advice(stored["cause"])
    return Problem(cause, **place)
