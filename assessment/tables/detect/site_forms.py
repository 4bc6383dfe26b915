"""Forms that inspection sheets take on site, brought to one row for each reading."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.inputs.inspections import CHLORIDES, INSPECTIONS
from assessment.inputs.problems import Problem, give, has_id, with_advice
from assessment.messages import message
from assessment.tables.cells import Block, Cells, Findings, as_text, counted, objects, squash
from assessment.tables.columns.electrode_words import without_electrode
from assessment.tables.columns.headers import is_assigned, is_ignored, understand
from assessment.tables.columns.units import convert, unit_factor
from assessment.tables.detect.appearance import POSITION
from assessment.tables.detect.electrodes import electrode_of
from assessment.tables.options import ReadOptions

_DEPTH = re.compile(
    r"(?:(?<![a-z])at[ _]*|@ *|깊이 *)?(?<![a-z\d.])(\d+(?:[.,]\d+)?)"
    r"(?:[ _]*(?:[-–~_ ]|to)[ _]*(\d+(?:[.,]\d+)?))?"
    r"[ _]*(mm|cm|in)(?![a-z])",
    re.IGNORECASE,
)
_IDENTITY = ("structure", "member", "date", "section", "component", "location", "inspector")
"""What says where and when a core was taken, and so holds at each of its depths."""


def _name(header: str, options: ReadOptions) -> str:
    quantity = understand(header, INSPECTIONS, options).quantity
    return quantity.name if quantity else ""


def arrange(block: Block, options: ReadOptions, findings: Findings) -> Block:
    block = _with_electrode(_one_row_per_depth(block, options), options, findings)
    return _visited(block, options, findings)


def _visited(block: Block, options: ReadOptions, findings: Findings) -> Block:
    """Without the members of a pre-filled workbook that nobody inspected."""
    names = [_name(header, options) for header in block.headers]
    if not {"structure", "member"} & set(names) or set(names) <= {"structure", "member"}:
        return block
    bare = np.arange(len(block.rows))
    for name, cells in zip(names, block.columns, strict=True):
        if name not in ("structure", "member", *block.values):
            bare = bare[cells[bare] == ""]
    if not len(bare):
        return block
    cause = message("sheet.unused_rows", "skipped: no date and no readings ({rows})", rows=counted(len(bare)))
    findings.warnings.append(Problem(cause, sheet=block.sheet, row=int(block.rows[bare[0]])))
    return block.with_rows(~np.isin(np.arange(len(block.rows)), bare))


def _with_electrode(block: Block, options: ReadOptions, findings: Findings) -> Block:
    """From a header such as "Potential (mV vs SCE)", a title or the options, for readings that name none."""
    headers, columns, said = list(block.headers), list(block.columns), ""
    for position, header in enumerate(headers):
        bare = header if is_assigned(header, options) else without_electrode(header)
        if _name(bare, options) == "half_cell_mv":
            headers[position], said = bare, f"{said} {header} {block.units.get(position, '')}"
    block = replace(block, headers=headers, columns=columns)
    names = [_name(header, options) for header in headers]
    if "half_cell_mv" not in names:
        return block
    measured = np.any([c != "" for n, c in zip(names, columns, strict=True) if n == "half_cell_mv"], axis=0)
    named = columns[names.index("electrode")] if "electrode" in names else np.full(len(measured), "", object)
    if not (unnamed := measured & (named == "")).any():
        return block
    own = Findings()
    electrode = electrode_of(block, said, options, own)
    findings.add(own)
    if not (electrode or own.problems):
        cause = with_advice(
            message(
                "sheet.electrode_assumed",
                "no electrode is named, so copper sulphate is assumed ({rows})",
                rows=counted(int(unnamed.sum())),
            ),
            message(
                "sheet.electrode_assumed.advice",
                "{set_electrode} with the one that was used, such as cse or sce",
                set_electrode=give("electrode", value="NAME"),
            ),
        )
        findings.warnings.append(Problem(cause, sheet=block.sheet, row=int(block.rows[unnamed][0])))
        return block
    if "electrode" in names:
        columns[names.index("electrode")] = np.where(unnamed, electrode, named)
    else:
        headers.append("electrode")
        columns.append(np.where(unnamed, electrode, named))
    return block


def _slice(header: str, options: ReadOptions) -> tuple[str, float] | None:
    """The header of a chloride column without its depth, and the middle of that depth in mm."""
    depth = _DEPTH.search(header)
    if not depth or is_ignored(header, options):
        return None
    ends = [float(end.replace(",", ".")) for end in depth.groups()[:2] if end]
    rest = re.sub(r"\([^\w%]*\)", "", header.replace(depth[0], " ")).strip(" _,")
    rest = options.columns.get(header) or re.sub(r"[ _]{2,}", "_" if "_" in rest else " ", rest)
    match = understand(rest, INSPECTIONS, options)
    if match.quantity not in CHLORIDES and not has_id(match.cause, "column.chloride_basis"):
        return None
    return rest, convert(sum(ends) / len(ends), unit_factor(depth[3], "mm") or 1)


def _one_row_per_depth(block: Block, options: ReadOptions) -> Block:
    slices = {i: found for i, header in enumerate(block.headers) if (found := _slice(header, options))}
    if not slices:
        return block
    contents = np.column_stack([block.columns[position] for position in slices])
    taken = contents != ""
    taken[:, 0] |= ~taken.any(axis=1)
    source, which = np.nonzero(taken)
    further = np.diff(source, prepend=-1) == 0
    values = contents[source, which]

    wide = replace(block, headers=[], columns=[], rows=block.rows[source], units={})
    identity = {}

    def add(header: str, cells: Cells, position: int = -1) -> None:
        wide.units[len(wide.headers)] = block.units.get(position, "")
        wide.headers.append(header)
        wide.columns.append(cells)

    for position, (header, cells) in enumerate(zip(block.headers, block.columns, strict=True)):
        if _name(header, options) in _IDENTITY or squash(header) == POSITION:
            identity[header] = list(map(as_text, cells))
            add(header, cells[source], position)
        elif position not in slices:
            # The row's other readings are not repeated at each depth.
            add(header, np.where(further, "", cells[source].astype(object)), position)
    kinds = [(header, block.units.get(position, "")) for position, (header, _) in slices.items()]
    for kind in dict.fromkeys(kinds):
        own = np.array([kind == other for other in kinds])[which]
        add(kind[0], np.where(own, values, ""), list(slices)[kinds.index(kind)])
    depths = np.array([depth for _, depth in slices.values()])
    add("chloride_depth_mm", np.where(values != "", depths[which], np.nan))
    located = any(_name(header, options) == "location" for header in identity)
    if not located and (visits := pd.DataFrame(identity)).duplicated().any():
        # Two cores of one visit would otherwise run together as one profile. The names outlast added rows.
        earlier = visits.groupby(list(visits), sort=False).cumcount().to_numpy()[source]
        add("location", objects(f"Core {count + 1}" if count else "" for count in earlier.tolist()))
    return wide
