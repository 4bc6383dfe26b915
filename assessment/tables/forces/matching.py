"""Finds the member of the schedule that each row of forces belongs to."""

import re

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem, give, with_advice
from assessment.messages import message
from assessment.tables.forces.combinations import some_of
from assessment.tables.table import Table
from assessment.units import Array

_IDS = ["structure", "member", "storey", "unique_name"]


def _loose(text: str) -> str:
    return " ".join(re.split(r"[\s_/:@-]+", text.casefold()))


def owners_of(rows: pd.DataFrame, members: pd.DataFrame, table: Table) -> Array:
    """Gives each row's position in `members`, or -1. Adds to the table's problems and warnings."""
    known: dict[str, list[int]] = {}
    structures, ids = members["structure"].tolist(), members["member"].tolist()
    for position, name in enumerate(ids):
        known.setdefault(_loose(name), []).append(position)
    distinct = rows[_IDS].drop_duplicates()
    owners: list[int] = []
    unknown: list[str] = []
    shared: list[str] = []
    for structure, label, storey, unique_name in distinct.itertuples(index=False):
        names = [f"{storey} {label}", f"{label} {storey}"] * bool(storey) + [label, unique_name]
        fitting = (
            [i for i in known.get(_loose(name), ()) if structure in ("", structures[i])] for name in names
        )
        found = next(filter(None, fitting), [])
        found = [i for i in found if ids[i] in names] or found
        if len(found) != 1:
            (shared if found else unknown).append(f"{storey} {label}".strip())
        owners.append(found[0] if len(found) == 1 else -1)
    _report(table, members, np.array(owners, int), unknown, shared)
    return rows[_IDS].merge(distinct.assign(owner=owners), "left", on=_IDS)["owner"].to_numpy(int)


def _report(
    table: Table, members: pd.DataFrame, owners: Array, unknown: list[str], shared: list[str]
) -> None:
    matched = members.iloc[np.unique(owners[owners >= 0])]
    stated = (table.frame["structure"] != "").all()
    if shared or (not stated and matched["structure"].nunique() > 1):
        cause = message("forces.which_structure", "these ids fit the members of more than one structure")
        advice = message(
            "forces.which_structure.advice", "{set_value}", set_value=give("values", "structure", "ID")
        )
        table.problems.append(Problem(with_advice(cause, advice), table.file))
    if unknown:
        cause = message(
            "forces.unknown_members",
            "the schedule lacks {count:,} of these members, whose forces are left out: {names}",
            count=len(unknown),
            names=some_of(unknown),
        )
        (table.warnings if len(matched) else table.problems).append(Problem(cause, table.file))
    others = members[members["structure"].isin(matched["structure"]) & ~members.index.isin(matched.index)]
    if left := others["member"][others["kind"] != "ancillary"].tolist():
        cause = message(
            "forces.members_without",
            "the file has no forces for {count:,} of the schedule's members: {names}",
            count=len(left),
            names=some_of(left),
        )
        table.warnings.append(Problem(cause, table.file))
