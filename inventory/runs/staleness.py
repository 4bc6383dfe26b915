"""Which results no longer follow from what is on file."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

from django.db.models import Max
from django.db.models.functions import Coalesce

from assessment.inputs.structures import INHERITED
from assessment.version import VERSION
from inventory.models import Inspection, Organisation, Repair, Result, Run, Section, State, Structure

LOOKUPS = (
    "pk",
    "member_id",
    "member__revision",
    "member__structure_id",
    "run__revision",
    "run__engine_version",
)
"""What tells whether a result, or a forecast, is stale."""


def values_at(rows: Iterable[Any], lookups: Iterable[str]) -> list[Any]:
    """Gives from model instances what `values_list` would give from a queryset."""
    return list(map(attrgetter(*(lookup.replace("__", ".") for lookup in lookups)), rows))


def _inherited_revisions(structure_ids: set[int]) -> dict[int, int]:
    """Gives, for each structure, the revision that last changed what its members inherit."""
    versions = Structure.history.filter(id__in=structure_ids).order_by("history_id")
    last: dict[int, int] = {}
    before: dict[int, list[Any]] = {}
    for pk, revision, *values in versions.values_list("id", "revision", *(q.name for q in INHERITED)):
        if before.get(pk, values) != values:
            last[pk] = revision
        before[pk] = values
    return last


def stale_among(organisation: Organisation, rows: Sequence[Any]) -> set[int]:
    """Gives the ids of the rows whose inputs or engine have changed. The rows are tuples of LOOKUPS."""
    changed = {member: revision for _, member, revision, *_ in rows}
    for model in (Inspection, Repair):
        entries = model.objects.filter(member__in=list(changed)).values_list("member")
        for member, revision in entries.annotate(latest=Max(Coalesce("retired_in", "added_in"))):
            changed[member] = max(changed[member], revision)
    for member, revision in Section.objects.filter(member__in=list(changed)).values_list(
        "member", "revision"
    ):
        changed[member] = max(changed[member], revision)

    # A change to the settings matters only if it asked for a run.
    runs = Run.objects.filter(organisation=organisation, trigger=Run.Trigger.CHANGE)
    owed = runs.exclude(state=State.DONE).values("revision")
    settings = organisation.history.filter(revision__in=owed).aggregate(last=Max("revision", default=0))
    inherited = _inherited_revisions({structure for _, _, _, structure, *_ in rows})
    return {
        pk
        for pk, member, _, structure, revision, engine in rows
        if max(changed[member], settings["last"], inherited.get(structure, 0)) > revision or engine != VERSION
    }


def stale_results(organisation: Organisation, results: Sequence[Result]) -> set[int]:
    """Gives the ids of the stale results. Load the results with their member and run."""
    return stale_among(organisation, values_at(results, LOOKUPS))
