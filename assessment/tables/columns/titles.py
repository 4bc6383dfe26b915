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


def _units_stated(caption: str) -> list[str]:
    units = []
    for statement in _STATEMENT.findall(" ".join(unicodedata.normalize("NFKC", caption).split())):
        for word in re.split(r"(?:[ ,;]|\band\b)+", statement):
            # "Unit A" and "Unit S" are parts of a building.
            if not is_unit(word) or (len(word) == 1 and word not in "mNV%"):
                break
            units.append(word.rstrip("."))
    return units


def unit_in_title(caption: str, target: str) -> str:
    """Gives a blank unless the title states exactly one unit of the kind of `target`."""
    fitting = {
        unit_factor(unit, target): unit for unit in _units_stated(caption) if unit_factor(unit, target)
    }
    return next(iter(fitting.values())) if len(fitting) == 1 else ""
