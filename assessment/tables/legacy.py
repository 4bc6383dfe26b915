"""What only programs written for release 0.3.0, and the problems that it stored, still need.

That release gave advice as plain text, with each option spelt as its flag.
"""

import re
from collections.abc import Callable
from typing import Any

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.messages import Message, Option
from assessment.tables.voices import PARAMETERS

_QUANTITIES = (*MEMBERS.quantities, *INSPECTIONS.quantities)
HIGH_IS_WORSE = frozenset(quantity.name for quantity in _QUANTITIES if quantity.worse == "high")
LOW_IS_WORSE = frozenset(quantity.name for quantity in _QUANTITIES if quantity.worse == "low")

Voice = Callable[[str, str | None, str], str]
"""Words an option, given its name in `ReadOptions`, the header or quantity that it is for, and its value."""

_OPTION = re.compile(
    r'(?<![^ ])--(?:(?P<map>column|unit|value) "(?P<key>.*?)=(?P<entry>[^="]*)"(?![^ ,;])'
    r'|(?P<text>decimal|date-order|electrode|encoding|sheet) (?:"(?P<quoted>.*?)"(?![^ ,;])|(?P<word>\w+))'
    r"|(?P<switch>add-members))",
    re.DOTALL,
)


def _option(found: re.Match[str]) -> Option:
    if found["map"]:
        return Option(found["map"] + "s", found["key"], found["entry"])
    if found["switch"]:
        return Option(found["switch"].replace("-", "_"))
    return Option(found["text"].replace("-", "_"), None, found["word"] or found["quoted"])


def reworded(message: str, voice: Voice) -> str:
    def reword(found: re.Match[str]) -> str:
        option = _option(found)
        return voice(option.name, option.key, "true" if found["switch"] else option.value)

    return _OPTION.sub(reword, message)


def parse_advice(text: str) -> Message:
    """Recovers the options of a cause that was stored as plain text."""
    values: dict[str, Any] = {}
    start = 0
    for index, found in enumerate(_OPTION.finditer(text)):
        before = text[start : found.start()]
        values[f"text_{index}"] = before.removesuffix("give ")
        values[f"option_{index}"] = _option(found)._replace(leads=before.endswith("give "))
        start = found.end()
    values["rest"] = text[start:]
    return Message("text", "".join(f"{{{name}}}" for name in values), values)


def as_parameter(option: str, key: str | None, value: str) -> str:
    """Spells an option as the API takes it."""
    return PARAMETERS.setting(Option(option, key, value))


def without_options(message: str) -> str:
    """Cuts off the advice, for a form or a JSON body, which takes no options."""
    found = _OPTION.search(message)
    return (message[: found.start()].rpartition("; ")[0] or message) if found else message
