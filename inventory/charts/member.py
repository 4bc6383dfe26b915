"""The charts of a stored result."""

import math
from typing import Any

from assessment.charts.member import Chart, charts_of, charts_of_sections
from assessment.member.records import Records
from assessment.member.results import RESULTS
from assessment.member.sections import expand_sections
from assessment.member.verdict import assess_sections
from assessment.sheet.sections import section_table
from inventory.forms.quantities import values_of
from inventory.languages.speaking import current_voice
from inventory.models import Result
from inventory.records.loading import load_records


def _records(result: Result) -> Records:
    return load_records(result.organisation_id, [result.member_id], result.run.revision)


def _charts(records: Records, result: Result) -> list[Chart]:
    row = {name: math.nan if value is None else value for name, value in values_of(result, RESULTS).items()}
    return list(charts_of(records, result.run.as_of, row, current_voice()).values())


def member_charts(result: Result) -> list[Chart]:
    """Makes a member's charts from the records that gave this result."""
    return _charts(_records(result), result)


def member_figures(result: Result) -> dict[str, Any]:
    """Gives a member's page its `charts`, and for several sections their `elevation` and `table`."""
    expanded, as_of = expand_sections(_records(result)), result.run.as_of
    if len(expanded.members) == 1:
        return {"charts": _charts(expanded, result)}
    results = assess_sections(expanded, as_of).results
    charts = charts_of_sections(expanded, as_of, results, current_voice())
    elevation, table = charts.pop("elevation"), section_table(expanded.members, results)
    return {"charts": list(charts.values()), "elevation": elevation, "table": table}
