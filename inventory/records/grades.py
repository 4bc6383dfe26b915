"""The suggested grades of stored members."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from assessment.report.grades import suggested_grades
from inventory.db import bulk
from inventory.models import Organisation, Structure
from inventory.records.loading import load_records

_PART = 5000


def grades_of(organisation: Organisation, member_ids: Sequence[int]) -> pd.DataFrame:
    """Gives the grades, indexed by member. One that nobody has looked at has no row."""
    records = load_records(organisation.pk, member_ids, organisation.revision)
    parents = Structure.objects.filter(bulk.among("pk", records.members["structure_id"]), kind="building")
    return suggested_grades(records, organisation.today(), set(parents.values_list("key", flat=True)))


def graded_parts(organisation: Organisation, members: Any) -> Iterator[pd.DataFrame]:
    ids = list(members.order_by("pk").values_list("pk", flat=True))
    return (grades_of(organisation, part) for part in (bulk.batches(ids, _PART) if ids else [ids]))
