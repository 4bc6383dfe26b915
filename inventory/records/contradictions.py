"""New values of a member that its readings on file rule out."""

import pandas as pd
from django.db.models import Exists, OuterRef

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.problems import Problem
from assessment.inputs.repair_work import DONE
from assessment.messages import message
from assessment.tables import Table, check_frame, check_readings
from inventory.db import bulk
from inventory.models import Inspection, Repair, Section

_AGAINST = {"residual_diameter_mm": "bar", "cover_mm": "height_mm", "date": "year_built"}


def contradicted(table: Table, after: pd.DataFrame, differs: pd.DataFrame) -> list[Problem]:
    """Finds the new values that a reading rules out.

    A bar thinner than its measured diameter, for one, would count as having lost nothing.
    """
    # The room for cover depends on the bar and the height together.
    sized = differs["bar"] | differs["height_mm"]
    changed = differs[["year_built"]].assign(bar=sized, height_mm=sized)
    members = after[["structure", "member", "id"]].join(after[list(changed)].where(changed))
    members = members[changed.any(axis=1) & after["id"].notna()]
    live = Inspection.objects.filter(bulk.among("member", members["id"]), retired_in=None)
    replaced = Repair.objects.filter(
        member=OuterRef("member"),
        retired_in=None,
        kind="replacement",
        state__in=DONE,
        date__gt=OuterRef("date"),
    )
    own_bars = Section.objects.filter(member=OuterRef("member"), key=OuterRef("section"), retired=False)
    live = live.exclude(Exists(replaced)).exclude(Exists(own_bars.exclude(bar="")))
    readings = bulk.read_frame(live, [INSPECTIONS[name] for name in _AGAINST], owner="member_id")
    if readings.empty:
        return []
    found = pd.Index(members["id"]).get_indexer(readings.pop("owner"))
    names = {name: members[name].to_numpy()[found] for name in ("structure", "member")}
    as_table = check_frame(readings.assign(**names), INSPECTIONS, strict=False)
    causes: dict[str, dict[int, str]] = {column: {} for column in _AGAINST.values()}
    for problem in check_readings(as_table, members, found):
        if problem.row:
            causes[_AGAINST[problem.column]][members.index[found[problem.row - 1]]] = message(
                "record.contradicts_reading",
                "in the reading of {date}, {cause}; if the reading is wrong, correct or withdraw it first",
                date=format(readings["date"][problem.row - 1], "%Y-%m-%d"),
                cause=problem.cause,
            )
    return [
        problem
        for column, by_row in causes.items()
        for problem in table.problem(after.index.isin(list(by_row)), column, by_row.__getitem__)
    ]
