"""The editions of a register: which of them stands, and the history that they make."""

from typing import Any

import pandas as pd

from assessment.inputs.problems import Problem
from assessment.inputs.register_facts import CONDITION_NAMES, HISTORY_NAMES
from assessment.messages import message
from assessment.screening.condition import record_date
from assessment.screening.editions import combined, filled, in_doubt, superseded
from assessment.tables import Table
from inventory.db import bulk
from inventory.models import Structure
from inventory.models.base import stored
from inventory.models.registers import Edition
from inventory.records.changes import Edit


def later_standing(
    table: Table, before: pd.DataFrame, after: pd.DataFrame
) -> tuple[pd.DataFrame, list[Problem]]:
    """Gives the rows to store where a file is another edition of what is on file, and warnings about them."""
    types = {quantity.name: quantity.dtype for quantity in stored(table.layout.quantities)}
    redated = (record_date(table.frame) - record_date(before)).abs() > pd.Timedelta(0)
    editions = before["id"].notna() & (redated | any(block.published for block in table.blocks))
    if not editions.any():
        return after, []
    given = table.frame.assign(year_built=after["year_built"])[editions][list(types)].astype(types)
    on_file = before[editions][list(types)].astype(types)
    after = after.astype(types)
    after.loc[editions, list(types)] = combined(given, on_file).astype(types)

    def warned(mask: pd.Series, cause: str) -> list[Problem]:
        first = table.frame.index.isin(mask.index[mask][:1])
        return table.problem(first, "structure", cause)

    doubted = in_doubt(given, on_file)
    earlier = superseded(given, on_file) & ~doubted
    history = message(
        "register.earlier_edition",
        "the record on file is later and stands; this one is history, and only fills blanks ({count})",
        count=int(earlier.sum()),
    )
    doubt = message(
        "register.undated_edition",
        "no date tells whether this or the record on file is later, so the worse condition stands ({count})",
        count=int(doubted.sum()),
    )
    return after, warned(earlier, history) + warned(doubted, doubt)


def save_editions(edit: Edit, editions: pd.DataFrame, ids: pd.Series) -> None:
    """`ids` gives the number of each structure by its key."""
    rows = editions[filled(editions[CONDITION_NAMES]).any(axis=1)]
    owners = rows["structure"].map(ids)
    keys = {"organisation_id": edit.organisation.pk, "structure_id": owners, "added_in": edit.revision}
    bulk.insert_frame(Edition, rows[HISTORY_NAMES].assign(**keys))
    edit.rescreened.update(owners.tolist())


def retire_editions(edit: Edit, revision: int) -> None:
    editions = Edition.objects.filter(organisation=edit.organisation, added_in=revision)
    edit.rescreened.update(editions.values_list("structure_id", flat=True))
    editions.update(retired_in=edit.revision)


def history_of(structure: Structure) -> list[dict[str, Any]]:
    """Gives the latest first. A record that several uploads have is given once."""
    rows = Edition.objects.filter(structure=structure, retired_in=None).values(*HISTORY_NAMES).distinct()
    return sorted(
        rows,
        key=lambda row: (
            str(row["last_inspected"] or row["edition_date"] or ""),
            str(row["edition_date"] or ""),
        ),
        reverse=True,
    )
