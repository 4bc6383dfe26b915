"""The charts of a stored result."""

import math

from assessment.charts.member import Chart, charts_of
from assessment.member.results import RESULTS
from inventory.forms.quantities import values_of
from inventory.models import Result
from inventory.records.loading import load_records


def member_charts(result: Result) -> list[Chart]:
    """Makes a member's charts from the records that gave this result."""
    row = {name: math.nan if value is None else value for name, value in values_of(result, RESULTS).items()}
    records = load_records(result.organisation_id, [result.member_id], result.run.revision)
    return list(charts_of(records, result.run.as_of, row).values())
