"""Saving and retiring the descriptions of bridges and floors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.drawings.following import FOLLOWED
from assessment.drawings.generation import Generated, generate
from assessment.inputs.descriptions import BRIDGES, DESCRIPTIONS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.structures import STRUCTURES
from assessment.messages import message
from assessment.tables import Table, check_frame
from inventory.db import bulk
from inventory.forms.quantities import values_of
from inventory.models import Organisation
from inventory.models.base import stored
from inventory.models.ratings import Description
from inventory.records.assets import (
    Plan,
    apply_plan,
    by_key,
    plan_against,
    retire,
    save_structures,
    stored_structures,
)
from inventory.records.changes import Edit
from inventory.records.loading import versions_at
from inventory.records.overrides import follow_descriptions

_BATCH = 100
_COLUMNS = stored(DESCRIPTIONS.quantities)


def _stored(organisation: Organisation, structures: pd.Series) -> pd.DataFrame:
    rows = Description.objects.filter(organisation=organisation)
    return by_key(rows, "structure__key__in", structures, _COLUMNS, structure="structure__key")


def _generated(rows: pd.DataFrame) -> Iterator[tuple[int, Generated]]:
    for start in range(0, len(rows), _BATCH):
        yield start, generate(rows[start : start + _BATCH].to_dict("records"))


def plan_descriptions(organisation: Organisation, table: Table) -> Plan:
    plan = plan_against(table, _stored(organisation, table.frame["structure"]))
    if plan.problems:
        return plan
    return replace(
        plan,
        problems=[each for start, some in _generated(plan.after) for each in some.problems(table, start)],
    )


def _bring_into_service(edit: Edit, rows: pd.DataFrame) -> set[str]:
    """Adds the structures that are new, and gives the keys of those that were retired."""
    rows = rows.drop_duplicates("structure")
    on_file = stored_structures(edit.organisation, rows["structure"])
    new = rows[~rows["structure"].isin(on_file["structure"])]
    facts = new[["structure", "code", "exposure", "year_built"]].assign(
        kind=np.where(new["deck"].isin(BRIDGES), "bridge", "building")
    )
    retired = on_file.loc[on_file["retired"].astype(bool), ["structure"]]
    for frame in (facts, retired):
        if len(frame):
            save_structures(edit, check_frame(frame.reset_index(drop=True), STRUCTURES))
    return set(retired["structure"])


def save_descriptions(edit: Edit, table: Table) -> Plan:
    """Generates their members and sections too. Raises InputError with the table's problems."""
    plan = plan_against(table, _stored(edit.organisation, table.frame["structure"]))
    if plan.problems:
        raise InputError(plan.problems)
    revived, keys = _bring_into_service(edit, plan.after), plan.after["structure"]
    structures = keys.map(stored_structures(edit.organisation, keys).set_index("structure")["id"])
    apply_plan(edit, Description, plan, key=plan.after["part"], structure_id=structures)
    key = list(DESCRIPTIONS.key)
    rows = (
        plan.after[key]
        .merge(_stored(edit.organisation, keys), "left", on=key)
        .assign(structure_id=structures)
    )
    problems, positions = list[Problem](), np.arange(len(table))
    for start, generated in _generated(rows):
        if not generated.faults and not problems:
            faults, kept = follow_descriptions(edit, rows[start : start + _BATCH], generated, revived)
            generated = replace(generated, faults=faults)
            for origin, member in kept:
                said = message(
                    "description.member_kept",
                    "{member} is no longer in the description. It keeps its inspections and has no "
                    "loads: retire it if it is gone.",
                    member=member,
                )
                table.warnings += table.problem(positions == start + origin, "structure", said)
        problems += generated.problems(table, start)
    if problems:
        raise InputError(problems)
    return plan


def follow_members(edit: Edit, table: Table, plan: Plan) -> None:
    """Carries changes of generated members to their sections. Raises InputError on the members' rows."""
    changed = plan.updated & plan.differs[list(FOLLOWED)].any(axis=1).to_numpy()
    if not changed.any():
        return
    rows = _stored(edit.organisation, plan.after["structure"][changed])
    rows = rows[~rows["retired"].astype(bool)].reset_index(drop=True)
    if rows.empty:
        return
    try:
        save_descriptions(edit, Table.of(DESCRIPTIONS, rows[DESCRIPTIONS.names]))
    except InputError as error:
        fault = error.problems[0]
        theirs = changed & (plan.after["structure"] == rows["structure"][(fault.row or 1) - 1])
        column = fault.column if fault.column in FOLLOWED else "member"
        raise InputError(table.problem(theirs, column, fault.cause)) from None


def retire_descriptions(edit: Edit, descriptions: Any, blank: bool = False) -> None:
    """Takes a queryset out of service, with each generated member that has no inspection, repair or photo."""
    descriptions = descriptions.filter(organisation=edit.organisation, retired=False)
    rows = bulk.read_frame(descriptions, id="id", structure="structure__key", structure_id="structure_id")
    if len(rows):
        follow_descriptions(edit, rows, None, set())
        # The part is its name, which it must keep to be found again.
        values = tuple(q for q in DESCRIPTIONS.quantities if q.name != "part")
        retire(edit, descriptions, replace(DESCRIPTIONS, quantities=values), blank)


def row_of(description: Description) -> dict[str, Any]:
    return values_of(description, DESCRIPTIONS) | {"structure": description.structure.key}


def descriptions_at(structure_id: int, revision: int) -> Sequence[dict[str, Any]]:
    """Gives a structure's descriptions as rows of a checked table, as they stood at a revision."""
    ids = list(Description.objects.filter(structure=structure_id).values_list("pk", flat=True))
    if not ids:
        return []
    rows = versions_at(Description, ids, revision, _COLUMNS, structure="structure__key", retired="retired")
    return rows[~rows["retired"].astype(bool)].to_dict("records")
