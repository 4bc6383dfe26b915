"""The words for a reference electrode, which may stand in any header of half-cell readings."""

import re

ELECTRODE_WORD = re.compile(
    r"(?:(?<![a-z])vs\.?[ _]*)?(?<![a-z])(cse|sce|she|cu/cuso[4₄]|calomel|ag/agcl)(?![a-z])", re.IGNORECASE
)


def without_electrode(header: str) -> str:
    bare, count = ELECTRODE_WORD.subn("", header)
    return re.sub(r"[ _,]+(?=\)|$)", "", re.sub(r"\(\W*\)", "", bare)) if count else header
