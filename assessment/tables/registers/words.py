"""The material and the type of a bridge, from the words that registers use for them."""

import re

import pandas as pd

from assessment.tables.cells import squash

_MATERIALS = {
    "prestressed": r"prestress|pretension|posttension|psc|pcs|^ipc|^pc|^ps$|프리스트레스",
    "steel": r"steel(?!reinforced|fib)|^st(?:b|i|plate)|스틸|강(?:박스|판|합성|교|상판|재)",
    "timber": r"timber|wood|목교|목재",
    "masonry": r"masonry|stone|brick|석교",
    "concrete": r"conc|reinforced|(?<![ap])rc|콘크리트|^ra$|^(?:문형)?라멘교?$|^[슬스][래라]브교?$",
    "other": r"alumin|iron|^other$",
}
_TYPES = {
    "culvert": r"culvert|암거|^(?:rc|\d연conc)?box교?$",
    "frame": r"frame|rahmen|라멘|(?:^|연속)ra$",
    "cable": r"suspension|stayed|cable|현수|사장",
    "truss": r"truss|트러스",
    "arch": r"arch|아치",
    "box-girder": r"box|박스|^(?:stb|pscb)$",
    "t-beam": r"^(?:rc)?t(?:ee)?(?:beam|girder|형|빔)|teebeam|conct|rct",
    "slab": r"slab|[슬스][래라]브|rcs|^pscs$",
    "girder": r"girder|beam|stringer|거더|빔|i형|판형|^ps?ci",
    "other": r"^other$",
}


def _classified(texts: pd.Series, patterns: dict[str, str]) -> pd.Series:
    def first_match(text: str) -> str:
        return next((name for name, pattern in patterns.items() if re.search(pattern, squash(text))), "")

    return texts.map({text: first_match(text) for text in texts.unique()}).astype(object)


def materials(texts: pd.Series) -> pd.Series:
    """Words that name no material for certain give a blank."""
    return _classified(texts, _MATERIALS)


def types(texts: pd.Series) -> pd.Series:
    return _classified(texts, _TYPES)
