"""The FHWA's element data: a row for each element of a bridge, with its quantity in each condition state."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.messages import message
from assessment.screening.elements import Element, material_of, written
from assessment.tables.cells import Block, Findings, Sheet
from assessment.tables.registers import federal
from assessment.tables.registers.common import block_from, numbers, records_of, warn

_STATES = ["CS1", "CS2", "CS3", "CS4"]
FIELDS = ["STATE", "STRUCNUM", "EN", "EPN", "TOTALQTY", *_STATES]
RECORD = "FHWAED"


def _key(header: str) -> str:
    return header.upper() if header.upper() in FIELDS else ""


def is_header(headers: list[str]) -> bool:
    return {"STATE", "STRUCNUM", "EN", *_STATES} <= set(map(_key, headers))


def year_in(file_name: str) -> str:
    """The data has no date, but the FHWA names each file for its year."""
    years = set(re.findall(r"(?<!\d)20[1-9]\d(?!\d)", re.split(r"[/\\]", file_name)[-1]))
    return years.pop() if len(years) == 1 else ""


def summed(owners: pd.Series, quantities: pd.DataFrame) -> dict[str, str]:
    """Writes each bridge's elements. `quantities` has an element's number, and then its four states."""
    totals = quantities.iloc[:, 1:].groupby([owners, quantities.iloc[:, 0]]).sum()
    found = defaultdict(list)
    for (owner, number), states in zip(totals.index, np.ceil(totals.to_numpy()).tolist(), strict=True):
        found[owner].append(Element(int(number), tuple(map(int, states))))
    return {owner: written(elements) for owner, elements in found.items()}


def read(sheet: Sheet, header_row: int, findings: Findings) -> Block:
    records = records_of(sheet, header_row, _key, findings).reindex(columns=FIELDS, fill_value="")
    ids = federal.bridge_ids(records.STATE, records.STRUCNUM, sheet, ("STATE", "STRUCNUM"), findings)
    quantities = records[["EN"]].join(records[_STATES].replace("", "0")).apply(numbers).astype(float)
    sound = (quantities >= 0) & (quantities < 1e12)
    for name in quantities:
        cause = message("register.element_quantity", "a number of 0 or more is required")
        findings.problems += [
            Problem(cause, sheet=sheet.name, row=row, column=name) for row in records.index[~sound[name]]
        ]
    uneven = (quantities[_STATES].sum(axis=1) - numbers(records.TOTALQTY)).abs() > 1
    cause = message("register.element_total", "the four states do not add up to the element's total")
    warn(findings, sheet, records.index[uneven], cause)
    usable = sound.all(axis=1)
    bridges = ids.drop_duplicates()
    states = bridges.map(summed(ids[usable], quantities[usable])).astype(object).fillna("")
    table = pd.DataFrame(
        {"structure": bridges, "material": states.map(material_of), "element_states": states}
    )
    return block_from(sheet, table.assign(kind="bridge", source_register="elements"))
