"""Rows of totals and averages, whose label stands where an id belongs."""

import re
import unicodedata

import numpy as np

from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Layout
from assessment.messages import Message, message
from assessment.tables.cells import Block, Findings, as_text, counted, quoted
from assessment.tables.detect.sheets import quantities_in
from assessment.tables.options import ReadOptions

_SUMS = (
    r"(?:(?:grand|sub|sous)[ -]?)?tota(?:ls?|le|les|ux|al)|(?:gesamt|zwischen)?(?:summe|ergebnis)|gesamt"
    r"|average|(?:총 *)?합 *계|[소총누] *계|총 *합|평 *균|[合小总總総] *[計计]|平 *均|итого|всего"
)
_ALONE = re.compile(
    rf"\W*(?:{_SUMS}|sum|suma|somme|razem|avg|mean|median|count|overall|max(?:imum)?|min(?:imum)?|σ"
    r"|mittel(?:wert)?|moyenne|promedio|계|計|전 *체|최 *[대소]값?|평균값)(?: *[:=(].*|\W*)"
)
_WITH_GROUP = re.compile(rf"(?:{_SUMS})[ :].*|.*[ (](?:{_SUMS}|계|요약)\W*(?:[:(].*)?")
"""As a spreadsheet labels subtotals: "Level 2 Total"."""
_DESCRIBING = ("kind", "bar", "defect")
"""No row of totals has one of these."""


def _is_total(cell: str, own_id: str) -> bool:
    """A structure may well be called "Total Refinery"."""
    label = unicodedata.normalize("NFKC", as_text(cell)).casefold()
    return bool(_ALONE.fullmatch(label) or (own_id == "member" and _WITH_GROUP.fullmatch(label)))


def without_totals(block: Block, layout: Layout, options: ReadOptions, findings: Findings) -> Block:
    """A row that also describes a member may be one, so it is refused and not skipped."""
    if "structure" not in layout.names:
        return block
    names = quantities_in(block.headers, layout, options)
    own_id = "member" if "member" in layout.names else "structure"
    position = next((i for i, name in names.items() if name == own_id), None)
    if position is None:
        return block
    header, ids = block.headers[position], block.columns[position]
    texts = {cell for cell in ids.tolist() if isinstance(cell, str)}
    labels = {text for text in texts if _is_total(text, own_id)}
    if not labels:
        return block
    totals = np.fromiter((isinstance(cell, str) and cell in labels for cell in ids), bool, len(ids))
    described = np.zeros(len(ids), bool)
    for column in (block.columns[i] for i, name in names.items() if name in _DESCRIBING):
        described |= column != ""
    for mask, found, explain in (
        (totals & ~described, findings.warnings, _skipped_totals),
        (totals & described, findings.problems, _refused_totals),
    ):
        if mask.any():
            cause = explain(ids[mask][0], int(mask.sum()))
            found.append(Problem(cause, "", block.sheet, int(block.rows[mask][0]), header))
    return block.with_rows(~totals)


def _skipped_totals(label: str, count: int) -> Message:
    return message(
        "sheet.totals_skipped",
        "skipped: {label} labels a row of totals ({rows})",
        label=quoted(label),
        rows=counted(count),
    )


def _refused_totals(label: str, count: int) -> Message:
    return message(
        "sheet.totals_refused",
        "{label} looks like a row of totals ({rows}); delete or rename it",
        label=quoted(label),
        rows=counted(count),
    )
