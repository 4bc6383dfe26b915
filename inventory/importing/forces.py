"""An upload of forces from an analysis program, which is stored as the load cases of sections."""

import pandas as pd

from assessment.tables import ReadOptions, Table
from assessment.tables.forces.sections import load_cases
from inventory.models import Structure
from inventory.models.imports import Import
from inventory.records.assets import stored_sections
from inventory.records.sections import live_members

ANSWERS = ("strength", "service", "compression")
"""The options that only forces need."""


def _recall_answers(session: Import) -> None:
    stored = Import.objects.filter(
        organisation=session.organisation_id, kind=session.kind, change__isnull=False, withdrawal=None
    )
    earlier = stored.order_by("pk").values_list("options", flat=True).last() or {}
    recalled = {name: earlier[name] for name in ANSWERS if name in earlier and name not in session.options}
    session.options |= recalled
    session.remembered = sorted({*session.remembered, *recalled})


def as_sections(session: Import, table: Table, recall: bool) -> Table:
    if recall:
        _recall_answers(session)
    organisation, structures = session.organisation, table.frame["structure"]
    if (structures == "").any():
        live = Structure.objects.filter(organisation=organisation, retired=False)
        structures = pd.Series(list(live.values_list("key", flat=True)), dtype="str")
    members, sections = live_members(organisation, structures), stored_sections(organisation, structures)
    return load_cases(table, members, sections, ReadOptions.from_json(session.options))
