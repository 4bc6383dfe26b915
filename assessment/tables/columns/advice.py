"""Rewords a message's advice for those who have no command line.

The reader names each option as its flag, in the message's last clause: `; give --unit "Cover=cm"`.
"""

import json
import re
from collections.abc import Callable
from dataclasses import replace

from assessment.inputs.problems import Problem

Voice = Callable[[str, str | None, str], str]
"""Words an option, given its name in `ReadOptions`, the header or quantity that it is for, and its value."""

_OPTION = re.compile(
    r'(?<![^ ])--(?:(?P<map>column|unit|value) "(?P<key>.*?)=(?P<entry>[^="]*)"(?![^ ,;])'
    r'|(?P<text>decimal|date-order|electrode|encoding|sheet) (?:"(?P<quoted>.*?)"(?![^ ,;])|(?P<word>\w+))'
    r"|(?P<switch>add-members))",
    re.DOTALL,
)


def reworded(message: str, voice: Voice) -> str:
    def reword(found: re.Match[str]) -> str:
        if found["map"]:
            return voice(found["map"] + "s", found["key"], found["entry"])
        if found["switch"]:
            return voice(found["switch"].replace("-", "_"), None, "true")
        return voice(found["text"].replace("-", "_"), None, found["word"] or found["quoted"])

    return _OPTION.sub(reword, message)


def option_key(header: str) -> str:
    """The header on one line, without what a shell or NAME=VALUE takes for its own. It still matches."""
    return " ".join(re.sub(r'["$`\\!=]', " ", header).split()).lstrip("-")


def pasteable(problem: Problem) -> Problem:
    """With each option's header spelt so that it can be pasted into a shell."""

    def respelt(found: re.Match[str]) -> str:
        return f'--{found["map"]} "{option_key(found["key"])}={found["entry"]}"' if found["map"] else found[0]

    return replace(problem, cause=_OPTION.sub(respelt, problem.cause)) if "--" in problem.cause else problem


def as_parameter(option: str, key: str | None, value: str) -> str:
    """As the API takes it."""
    return f"{option}={value if key is None else json.dumps({key: value}, ensure_ascii=False)}"


def without_options(message: str) -> str:
    """For a form or a JSON body, which takes none."""
    found = _OPTION.search(message)
    return (message[: found.start()].rpartition("; ")[0] or message) if found else message
