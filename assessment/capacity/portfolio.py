"""Rates the structures of some tables, a batch at a time so that memory grows only with the tables."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from assessment.capacity.ratings import Ratings
from assessment.drawings.generation import Described, generate
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.inputs.sections import SECTIONS
from assessment.member.gathering import gather
from assessment.member.records import Records
from assessment.tables import Table

BATCH = 100
"""In structures."""


def described_records(
    descriptions: Table,
    inspections: Table | None = None,
    repairs: Table | None = None,
    structures: Table | None = None,
    settings: Mapping[str, object] | None = None,
    advance: Callable[[float], None] = lambda share: None,
) -> tuple[Records, list[Described]]:
    """Raises InputError with the tables' problems."""
    descriptions.raise_problems()
    parts, problems = [], []
    for start in range(0, max(len(descriptions), 1), BATCH):
        parts.append(generate(descriptions.frame[start : start + BATCH].to_dict("records")))
        problems += parts[-1].problems(descriptions, start)
        advance(start / max(len(descriptions), 1))
    if problems:
        raise InputError(problems)
    members = pd.concat([part.members for part in parts], ignore_index=True)
    sections = pd.concat([part.sections for part in parts], ignore_index=True)
    placed = any(
        (table.frame["section"] != "").any() for table in (inspections, repairs) if table is not None
    )
    named = Table.of(SECTIONS, sections) if placed else None
    records = gather(Table.of(MEMBERS, members), inspections, repairs, structures, settings, sections=named)
    records = replace(records, sections=Records.by_name(records.members, sections=sections).sections)
    return records, [one for part in parts for one in part.described]


def in_batches(
    records: Records, described: Sequence[Described], as_of: datetime.date
) -> Iterator[tuple[Ratings, list[Described]]]:
    """Gives the ratings of each batch of whole structures, with their descriptions."""
    number, names = pd.factorize(records.members["structure"])
    by_structure = defaultdict(list)
    for one in described:
        by_structure[one.drawing.row["structure"]].append(one)
    for start in range(0, len(names), BATCH):
        some = [one for name in names[start : start + BATCH] for one in by_structure[name]]
        labels = records.members.index[(number >= start) & (number < start + BATCH)]
        yield Ratings.of(records.only(labels), some, as_of), some
