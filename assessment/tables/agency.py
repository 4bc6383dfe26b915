"""Any other table of structures, which may have words of its own, several editions, or no ids."""

import datetime
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.inputs.register_facts import DATE_NAMES, HISTORY_NAMES
from assessment.inputs.structures import STRUCTURES
from assessment.messages import Column, Option, message
from assessment.screening.condition import record_date
from assessment.tables.cells import Block, Findings, as_text, objects, squash
from assessment.tables.checking import build_table
from assessment.tables.detect.sheets import quantities_in
from assessment.tables.options import ReadOptions
from assessment.tables.registers import elements, words
from assessment.tables.registers.common import told_apart
from assessment.tables.table import Table

MADE_IDS = "{auto}"
"""As the value of `structure`, it asks for ids to be made though a column looks like one."""
_REPEATABLE = replace(STRUCTURES, key=())
_WHEREABOUTS = re.compile(r"county|district|municipality|town|city|route|road|carrie[sd]|crosse[sd]|노선명?")


def _texts(block: Block, position: int) -> pd.Series:
    return pd.Series([" ".join(as_text(cell).split()) for cell in block.columns[position]], dtype="str")


def _warn(findings: Findings, block: Block, cause: str, row: int | None = None, column: str = "") -> None:
    findings.warnings.append(Problem(cause, sheet=block.sheet, row=row, column=column))


def _in_our_words(block: Block, found: dict[str, int], findings: Findings) -> Block:
    columns = list(block.columns)
    for name, classify in (("material", words.materials), ("structure_type", words.types)):
        if name not in found:
            continue
        texts = _texts(block, found[name])
        meant = texts.where(texts.isin(list(STRUCTURES[name].choices)), classify(texts))
        columns[found[name]] = objects(meant)
        for position, text in texts[(meant == "") & (texts != "")].drop_duplicates().head(20).items():
            cause = message(
                "register.unknown_word",
                "{text!r} is none of {choices}, and is left blank",
                text=text[:60],
                choices=list(STRUCTURES[name].choices),
            )
            _warn(findings, block, cause, int(block.rows[position]), block.headers[found[name]])
    return replace(block, columns=columns)


def _may_be_ids(texts: pd.Series) -> bool:
    return bool(texts.is_unique and texts.str.fullmatch(r"(?=.*\d)[\w/-]+").all())


def _with_ids(block: Block, found: dict[str, int], options: ReadOptions, findings: Findings) -> Block:
    """Ids come from what stays the same between editions: the name, the place and the year built."""
    naming = [found[name] for name in ("name", "place") if name in found]
    unused = [i for i, header in enumerate(block.headers) if i not in found.values()]
    asked = options.values.get("structure") == MADE_IDS
    candidates = (i for i in unused if block.headers[i] not in options.columns)
    if not naming or (not asked and any(_may_be_ids(_texts(block, i)) for i in candidates)):
        return block
    traits = [*naming[1:], *(i for i in unused if _WHEREABOUTS.fullmatch(squash(block.headers[i])))]
    traits += [found[name] for name in ("year_built", "latitude", "longitude") if name in found]
    # Every trait is used, so that an id does not change when another row comes or goes.
    ids = _texts(block, naming[0])
    for position in traits:
        ids = (ids + " / " + _texts(block, position)).str.strip(" /")
    ids = ids.str[: int(STRUCTURES["structure"].high or 100) - 8].str.strip()
    order = ids.groupby(ids).cumcount() + 1
    cause = message(
        "register.made_ids",
        "no column gives {column}, so ids are made from {headers}; to use a column instead, give {option}",
        column=Column("structure"),
        headers=[block.headers[i] for i in (naming[0], *traits)],
        option=Option("column", "HEADER", "structure"),
    )
    _warn(findings, block, cause, block.header_row)
    if len(twins := np.flatnonzero((order > 1) & (ids != ""))):
        cause = message(
            "register.twins",
            "rows that agree in all of those are taken as separate structures, numbered in order ({count})",
            count=len(twins),
        )
        _warn(findings, block, cause, int(block.rows[twins[0]]))
    ids = told_apart(ids, [("#" + order.astype("str")).where((order > 1) & (ids != ""), "")])
    return replace(block, headers=[*block.headers, "structure"], columns=[*block.columns, objects(ids)])


def _latest(
    block: Block, options: ReadOptions, file_name: str, today: datetime.date | None, findings: Findings
) -> Block:
    """Rows of one structure that no date tells apart stay, and are refused as duplicates."""
    table = build_table([block], _REPEATABLE, options, file_name, today)
    if table.problems or len(table) != len(block.rows):
        findings.problems += table.problems
        return block
    date = record_date(table.frame)
    earlier = (date < date.groupby(table.frame["structure"]).transform("max")).to_numpy()
    if earlier.any():
        cause = message(
            "register.earlier_rows",
            "a structure is listed again; its latest record stands, and the others are history ({count})",
            count=int(earlier.sum()),
        )
        _warn(findings, block, cause, int(block.rows[earlier][0]))
    return replace(block.with_rows(~earlier), earlier=table.frame[earlier])


def prepared(
    block: Block, options: ReadOptions, file_name: str, today: datetime.date | None, findings: Findings
) -> Block:
    if block.published:
        if "element_states" in block.headers and "elements_year" not in block.headers:
            block.values["elements_year"] = elements.year_in(file_name)
        return block
    found = {name: i for i, name in reversed(quantities_in(block.headers, STRUCTURES, options).items())}
    block = _in_our_words(block, found, findings)
    if "structure" not in found:
        stated = (block.values | dict(options.values)).get("structure", MADE_IDS)
        return _with_ids(block, found, options, findings) if stated == MADE_IDS else block
    dated = any(name in found for name in DATE_NAMES)
    repeated = dated and not _texts(block, found["structure"]).is_unique
    return _latest(block, options, file_name, today, findings) if repeated else block


def editions_of(table: Table) -> pd.DataFrame:
    """Gives every record of the file, with those that a later one has superseded."""
    names = ["structure", *HISTORY_NAMES]
    earlier = [block.earlier for block in table.blocks if block.earlier is not None and len(block.earlier)]
    frames = [STRUCTURES.completed(frame)[names] for frame in (*earlier, table.frame)]
    return pd.concat(frames, ignore_index=True).astype({name: STRUCTURES[name].dtype for name in names})
