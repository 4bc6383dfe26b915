"""The reference electrode of half-cell readings, where a header or a title names it."""

from typing import Any

from assessment.inputs.inspections import ELECTRODE
from assessment.inputs.problems import Problem, either, give, with_advice
from assessment.messages import message
from assessment.tables.cells import Block, Findings, squash
from assessment.tables.columns.electrode_words import ELECTRODE_WORD
from assessment.tables.options import ReadOptions

_KNOWN = {squash(word): name for name, words in ELECTRODE.choices.items() for word in (name, *words)}


def _named_in(text: str) -> list[str]:
    return list(dict.fromkeys(_KNOWN.get(squash(word), word) for word in ELECTRODE_WORD.findall(text)))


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
            cause = message(
                "sheet.electrode_overruled",
                "the electrode is taken as {given}, though the sheet mentions {others}",
                given=given,
                others=others[0],
            )
            findings.warnings.append(Problem(cause, sheet=block.sheet, row=block.header_row))
        return given
    named = own or titled
    if len(named) > 1 or not set(named) <= set(ELECTRODE.choices):
        cause = with_advice(
            message(
                "sheet.electrode_unclear",
                "{named} does not settle the reference electrode; add a column electrode",
                named=either(named),
            ),
            message(
                "sheet.electrode_unclear.advice",
                "or {set_electrode} with whichever of {choices} was used",
                set_electrode=give("electrode", value="NAME"),
                choices=list(ELECTRODE.choices),
            ),
        )
        findings.problems.append(Problem(cause, sheet=block.sheet, row=block.header_row))
    return named[0] if len(named) == 1 and named[0] in ELECTRODE.choices else ""
