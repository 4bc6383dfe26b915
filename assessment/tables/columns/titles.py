"""The units that a title states for the table below it, as in "All dimensions in inches"."""

import re
import unicodedata

from assessment.tables.columns.units import is_unit, unit_factor

_STATEMENT = re.compile(
    r"(?:\bunits?|단 ?위|\b(?:dimensions|measurements|readings|values|sizes|lengths|forces|stresses)"
    r"(?: are)?(?: given| shown)?(?= in\b| ?:))"
    r"(?: are)?(?: in\b(?= \w)| ?[:=])? ?([^()\[\]]{1,60})",
    re.IGNORECASE,
)
_MENTION = re.compile(r"(?:\bin |[(\[:=] ?|[은는] )(?=([^\s,;()\[\]]+))", re.IGNORECASE)
"""A unit that is named for only some of the columns, as in "crack widths in inches"."""
_BRACKETED_IN = re.compile(r"[(\[:]\s?in (?=\w)", re.IGNORECASE)
"""The first word of "(in mm)" is no unit."""


def _units_stated(caption: str) -> list[str]:
    units = []
    for statement in _STATEMENT.findall(caption):
        for word in re.split(r"(?:[ ,;]|\band\b)+", statement):
            # "Unit A" and "Unit S" are parts of a building.
            if not is_unit(word) or (len(word) == 1 and word not in "mNV%"):
                break
            units.append(word.rstrip("."))
    return units


def unit_in_title(caption: str, target: str) -> str:
    """Gives a blank unless the title states exactly one unit of the kind of `target`."""
    caption = " ".join(unicodedata.normalize("NFKC", caption).split())
    fitting = {
        unit_factor(unit, target): unit for unit in _units_stated(caption) if unit_factor(unit, target)
    }
    mentioned = {unit_factor(unit, target) for unit in _MENTION.findall(_BRACKETED_IN.sub("(", caption))}
    return next(iter(fitting.values())) if len(fitting) == 1 and mentioned <= {*fitting, None} else ""
