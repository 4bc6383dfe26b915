"""Stores one chunk of a run: its results and, where they are the newest, its standings and flags."""

from collections.abc import Sequence

import pandas as pd
from django.db import connection

from assessment.inputs.inspections import MEASUREMENTS
from assessment.member.criticality import criticality
from assessment.member.records import OWNER, Records
from assessment.member.results import Assessment
from assessment.member.status import STATUSES
from inventory.db import bulk
from inventory.models import Member, Result, Run, Standing
from inventory.runs.flagging import clear_retired, update_flags

# Rows are locked in the members' order, so that overlapping runs wait for each other and do not deadlock.
_ADVANCE = """
INSERT INTO inventory_standing AS s
    (member_id, organisation_id, structure_id, result_id, run_id, revision, severity,
    utilisation, inspected_on, criticality, unchecked)
SELECT r.member_id, r.organisation_id, m.structure_id, r.id, r.run_id, %s, r.severity,
    COALESCE(r.utilisation, 0), r.inspected_on, r.criticality, r.unchecked
FROM inventory_result r JOIN inventory_member m ON m.id = r.member_id
WHERE r.run_id = %s AND r.member_id BETWEEN %s AND %s AND m.id BETWEEN %s AND %s AND NOT m.retired
ORDER BY r.member_id
ON CONFLICT (member_id) DO UPDATE SET
    result_id = excluded.result_id, run_id = excluded.run_id, revision = excluded.revision,
    severity = excluded.severity, utilisation = excluded.utilisation, inspected_on = excluded.inspected_on,
    criticality = excluded.criticality, unchecked = excluded.unchecked
WHERE (s.revision, s.run_id) < (excluded.revision, excluded.run_id)
RETURNING member_id, result_id
"""


def store_chunk(run: Run, member_ids: Sequence[int], records: Records, assessment: Assessment) -> None:
    """Stores one chunk of a run's results.

    `member_ids` must be sorted, and no other chunk of the run may have an id within their range.
    """
    results = assessment.results
    entries = records.inspections
    # A date alone, as filled down a site workbook, is no inspection.
    measured = entries[[q.name for q in MEASUREMENTS]].notna().any(axis=1)
    found = measured | (entries["defect"] != "") | (entries["notes"] != "")
    past = entries.loc[found & (entries["date"] <= pd.Timestamp(run.as_of)), [OWNER, "date"]]
    rows = assessment.explained.drop(columns=["structure", "member"]).assign(
        organisation_id=run.organisation_id,
        run_id=run.pk,
        member_id=results.index,
        severity=pd.Index(STATUSES).get_indexer(results["status"]),
        criticality=criticality(results),
        inspected_on=past.groupby(OWNER)["date"].max().reindex(results.index),
    )
    bulk.insert_frame(Result, rows)
    if not run.current:
        return
    with connection.cursor() as cursor:
        cursor.execute(_ADVANCE, [run.revision, run.pk, *(member_ids[0], member_ids[-1]) * 2])
        newest = pd.Series(dict(cursor.fetchall()), dtype=int)
    update_flags(run, assessment, newest)
    if absent := sorted(set(member_ids) - set(results.index.tolist())):
        retired = Member.objects.filter(bulk.among("pk", absent), retired=True)
        Standing.objects.filter(member__in=retired).delete()
        clear_retired(run, retired)
