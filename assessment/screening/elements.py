"""AASHTO bridge elements, and their quantities in the four condition states."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from assessment.messages import phrase

_PRIMARY = {
    ("concrete", ""): (12, 16, 205, 210, 215, 220, 227, 234),
    ("concrete", "slab"): (38,),
    ("concrete", "box-girder"): (105,),
    ("concrete", "girder"): (110, 116, 155),
    ("concrete", "arch"): (144,),
    ("concrete", "culvert"): (241,),
    ("prestressed", ""): (13, 15, 204, 226, 233),
    ("prestressed", "slab"): (39,),
    ("prestressed", "box-girder"): (104,),
    ("prestressed", "girder"): (109, 115, 154),
    ("prestressed", "arch"): (143,),
    ("prestressed", "culvert"): (245,),
    ("steel", "girder"): (102, 107, 113, 120, 141, 240),
    ("timber", "girder"): (54, 111, 117, 135, 146, 242),
}
"""Elements that carry load, by material and type. Decks and substructures have no type."""
CONCRETE = {
    n for (material, _), ns in _PRIMARY.items() if material in ("concrete", "prestressed") for n in ns
}
_SPANNING = {n: material for (material, spans), ns in _PRIMARY.items() if spans for n in ns}
NAMES = {
    12: phrase("deck"), 16: phrase("top flange"), 38: phrase("slab"), 105: phrase("box girder"),
    109: phrase("prestressed girder"), 110: phrase("girder"), 144: phrase("arch"), 205: phrase("column"),
    210: phrase("pier wall"), 215: phrase("abutment"), 220: phrase("footing"), 227: phrase("pile"),
    234: phrase("pier cap"), 241: phrase("culvert"), 331: phrase("railing"), 510: phrase("wearing surface"),
}  # fmt: skip
_WRITTEN = re.compile(r"(\d{1,5}): *(\d{1,12})/(\d{1,12})/(\d{1,12})/(\d{1,12})")


class Element(NamedTuple):
    number: int
    states: tuple[int, ...]

    @property
    def name(self) -> str:
        return NAMES.get(self.number, "")

    def share_from(self, state: int) -> float:
        """Gives the percentage of its quantity that is in this state or a worse one."""
        return 100 * sum(self.states[state - 1 :]) / (sum(self.states) or 1)


def written(elements: Iterable[Element]) -> str:
    return "; ".join(f"{number}: {'/'.join(map(str, states))}" for number, states in elements)


def elements_in(text: str) -> list[Element]:
    return [Element(int(number), tuple(map(int, states))) for number, *states in _WRITTEN.findall(text)]


def material_of(text: str) -> str:
    """Gives the material of the spans, where all the elements that span agree on it."""
    found = {_SPANNING[each.number] for each in elements_in(text) if each.number in _SPANNING}
    return found.pop() if len(found) == 1 else ""
