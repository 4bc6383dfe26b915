"""What a file gives in several columns: a member's type and position, or a row's defects."""

import datetime
import re
from dataclasses import dataclass
from typing import Any

from assessment.inputs.defects import DEFECT
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.quantity import Layout
from assessment.messages import message
from assessment.tables.cells import Block, Broken, Cells, as_text, means_blank, objects, squash
from assessment.tables.columns.headers import is_assigned, understand
from assessment.tables.detect.appearance import POSITION
from assessment.tables.options import ReadOptions
from assessment.tables.parse.values import DITTOS
from assessment.tables.surveys.member_types import is_type


@dataclass(frozen=True)
class Joined:
    block: Block
    """With the whole id in the first of its columns, and without the others."""
    positions: list[int]
    """Of those columns in the file's block. Empty if one column has the id."""


def _id_columns(block: Block, layout: Layout, options: ReadOptions) -> list[int]:
    if "member" not in layout.names:
        return []
    meanings = [understand(header, layout, options).quantity for header in block.headers]
    ids = [i for i, quantity in enumerate(meanings) if quantity and quantity.name == "member"]
    chosen = [i for i in ids if is_assigned(block.headers[i], options)]
    places = [
        i
        for i, header in enumerate(block.headers)
        if squash(header) == POSITION and (i in ids or not is_assigned(header, options))
    ]
    names = [i for i in ids if i not in places]
    if len(chosen) > 1:
        return sorted(chosen, key=places.__contains__)
    if len(names) != 1 or not places:
        return []
    # A schedule whose members have ids of their own keeps them.
    typed = any(map(is_type, set(map(as_text, block.columns[names[0]]))))
    return [names[0], places[0]] if typed or "date" in layout.names else []


def _whole(cells: tuple[Any, ...], placed: set[str]) -> Any:
    texts = list(map(as_text, cells))
    for cell, text in zip(cells, texts, strict=True):
        if isinstance(cell, Broken | datetime.date | datetime.time) or text in DITTOS:
            return cell
    whole = " ".join(filter(None, texts))
    if whole and (not texts[0] or (not all(texts) and texts[0] in placed)):
        return Broken(
            whole,
            message(
                "survey.partial_id",
                "{whole} is only a part of the member's id; fill in its other column",
                whole=repr(whole),
            ),
        )
    return whole


def join_defects(block: Block, options: ReadOptions) -> Block:
    """Adds the words of "Defect 2", and of any further column that is read as defects, to the first."""

    def holds_defects(header: str) -> bool:
        plain = header if is_assigned(header, options) else re.sub(r"[ _#]*\d$", "", header)
        return understand(plain, INSPECTIONS, options).quantity is DEFECT

    positions = [i for i, header in enumerate(block.headers) if holds_defects(header)]
    # "Defect 1" alone may as well be a label or a count, and "Damage" beside "Defect" a grade.
    plain = [i for i in positions if not is_assigned(h := block.headers[i], options) and not h[-1].isdigit()]
    if len(positions) < 2 or len(plain) > 1:
        return block

    def together(first: Any, *others: Any) -> Any:
        further = [text for text in map(as_text, others) if not means_blank(text)]
        if not further or isinstance(first, Broken):
            return first
        return "; ".join(further if means_blank(as_text(first)) else [as_text(first), *further])

    joined = _as_one(block, positions, objects(map(together, *(block.columns[i] for i in positions))))
    if not is_assigned(first := block.headers[positions[0]], options):
        joined.headers[positions[0]] = re.sub(r"[ _#]*\d$", "", first)
    return joined


def _as_one(block: Block, positions: list[int], cells: Cells) -> Block:
    return block.with_columns({positions[0]: cells}, without=positions[1:])


def join_ids(block: Block, layout: Layout, options: ReadOptions) -> Joined:
    if not (positions := _id_columns(block, layout, options)):
        return Joined(block, [])
    parts = list(zip(*(block.columns[position].tolist() for position in positions), strict=True))
    distinct = set(parts)
    # Where a type has positions, a blank one is a merged cell that has lost its value.
    placed = {as_text(cells[0]) for cells in distinct if as_text(cells[1]) and is_type(as_text(cells[0]))}
    ids = {cells: _whole(cells, placed) for cells in distinct}
    return Joined(_as_one(block, positions, objects(ids[cells] for cells in parts)), positions)
