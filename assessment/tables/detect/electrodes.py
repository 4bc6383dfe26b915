"""The reference electrode of half-cell readings, where a header or a title names it."""

import re
from typing import Any

from assessment.inputs.inspections import ELECTRODE
from assessment.inputs.problems import Problem
from assessment.tables.cells import Block, Findings, squash
from assessment.tables.options import ReadOptions

_WORD = re.compile(
    r"(?:(?<![a-z])vs\.?[ _]*)?(?<![a-z])(cse|sce|she|cu/cuso[4₄]|calomel|ag/agcl)(?![a-z])", re.IGNORECASE
)
_KNOWN = {squash(word): name for name, words in ELECTRODE.choices.items() for word in (name, *words)}


def without_electrode(header: str) -> str:
    bare, count = _WORD.subn("", header)
    return re.sub(r"[ _,]+(?=\)|$)", "", re.sub(r"\(\W*\)", "", bare)) if count else header


def _named_in(text: str) -> list[str]:
    return list(dict.fromkeys(_KNOWN.get(squash(word), word) for word in _WORD.findall(text)))


def electrode_of(block: Block, header: str, options: ReadOptions, findings: Findings) -> Any:
    """For the readings that name none: the header's, the stated one, the option's, or else a title's.

    A title comes last, since it may only quote the limits of a standard.
    """
    own, titled = _named_in(header), _named_in(block.caption)
    if len(own) == 1 and own[0] in ELECTRODE.choices:
        return own[0]
    stated, given = block.values.get("electrode"), options.electrode or options.values.get("electrode")
    if stated and (not given or squash(str(stated)) in _KNOWN):
        return stated
    if given:
        if others := sorted(set(titled) & set(ELECTRODE.choices) - {_KNOWN.get(squash(given))}):
            cause = f"the electrode is taken as {given}, though the sheet mentions {others[0]}"
            findings.warnings.append(Problem(cause, sheet=block.sheet, row=block.header_row))
        return given
    named = own or titled
    if len(named) > 1 or not set(named) <= set(ELECTRODE.choices):
        cause = (
            f"{' or '.join(named)} does not settle the reference electrode; add a column electrode; "
            f"or give --electrode NAME with whichever of {', '.join(ELECTRODE.choices)} was used"
        )
        findings.problems.append(Problem(cause, sheet=block.sheet, row=block.header_row))
    return named[0] if len(named) == 1 and named[0] in ELECTRODE.choices else ""
