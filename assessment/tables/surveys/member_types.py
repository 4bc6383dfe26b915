"""What the word for a member's type says about it."""

import re
from functools import lru_cache

from assessment.tables.cells import squash

_KINDS = {
    "beam": "beam|girder|crossbeam|crossgirder|stringer|보|거더|주형|가로보|세로보",
    "slab": "slab|deckslab|decksoffit|슬래브|슬라브|바닥판|바닥판하면|슬래브하면",
    "wall": "wall|wingwall|벽체|날개벽|옹벽",
    "column": "column|기둥",
    # A pier or an abutment may be a column or a wall, and a deck may have ribs.
    "": "pier|abutment|deck|교각|교대|기초",
}
# A bare "joint" may be a half joint, or that of a beam and a column.
_COMPONENTS = {
    "surfacing": "surfacing|pavement|wearingsurface|approach(?!span)|교면포장|포장|접속부|접속도로",
    "joint": "expansionjoints?|movementjoints?|신축이음|신축이음장치|신축이음부",
    "drain": "drains?|drainage|scuppers?|배수시설|배수구|배수관",
    "bearing": "bearings?|받침|받침장치|교량받침|교좌장치",
    "railing": "railings?|handrails?|guardrails?|[kc][eu]rbs?|난간|연석|난간및?연석|방호울타리",
    "fitting": "lighting|signs?|교명주|점검시설|부속시설|가로등",
}
_POSITION = r"(?:(?:span|[a-z]{1,2})?\d++(?:경간)?)*"


def _meaning(member: str, table: dict[str, str]) -> str | None:
    name = squash(member)
    fits = (key for key, words in table.items() if re.fullmatch(f"{_POSITION}(?:{words}){_POSITION}", name))
    return next(fits, None)


@lru_cache(maxsize=4096)
def component_of(member: str) -> str:
    """Of an id that is a type and at most a position. "Bearing wall 2" is no bearing."""
    return _meaning(member, _COMPONENTS) or ""


def kind_of(member: str) -> str:
    """Blank unless the word leaves no doubt."""
    return "ancillary" if component_of(member) else _meaning(member, _KINDS) or ""


def is_type(word: str) -> bool:
    return not re.search(r"\d", word) and bool(component_of(word) or _meaning(word, _KINDS) is not None)
