"""Stores the demo through the same checks as any upload."""

import datetime

from django.db import transaction
from django.utils import timezone

from assessment.forecast.plan import Budget
from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.member.verdict import assess_records
from assessment.messages import message
from assessment.tables import check_frame
from inventory.demo import viaduct
from inventory.demo.described import DESCRIBED, readings_of_described
from inventory.demo.history import YEARS, synthetic_tables
from inventory.forecasts.requesting import set_budget
from inventory.models import Organisation, Snapshot
from inventory.models.reports import Schedule
from inventory.models.results import COUNTED
from inventory.records.assets import save_members, save_structures
from inventory.records.changes import changing
from inventory.records.descriptions import save_descriptions
from inventory.records.entries import save_entries
from inventory.records.loading import load_records
from inventory.records.sections import save_sections
from inventory.reports.calendar import around
from inventory.reports.requesting import request_report

NAME = "Demo portfolio (synthetic)"
BUDGET = Budget(120_000, 20_000, {"slab": 12_000, "column": 35_000})


def _fill_trend(organisation: Organisation, member_ids: list[int]) -> None:
    """Stores the verdicts that runs on past dates give, as if the portfolio had been here all along."""
    records = load_records(organisation.pk, member_ids, organisation.revision)
    for halves in range(1, 2 * YEARS - 2):
        date = organisation.today() - datetime.timedelta(days=182 * halves)
        counts = assess_records(records, date).results["status"].value_counts()
        Snapshot.objects.create(
            organisation=organisation,
            date=date,
            **{name: counts.get(status, 0) for name, status in COUNTED.items()},
        )


def _add_schedule(organisation: Organisation) -> None:
    start = organisation.today().replace(day=1)
    schedule = Schedule(organisation=organisation, frequency=Schedule.Frequency.MONTHLY, starts_on=start)
    schedule.next_run_at = around(schedule, timezone.now())[1].at
    schedule.save()
    request_report(organisation, schedule=schedule, period=f"{start:%Y-%m}")


@transaction.atomic
def demo_organisation() -> Organisation:
    """Gives the demo's organisation, which is made on the first call and left as it is afterwards."""
    organisation, created = Organisation.objects.get_or_create(name=NAME)
    if created:
        tables = synthetic_tables(organisation.today())
        viaduct.add_to(tables, organisation.today())
        logged = message("audit.demo", "Synthetic demo data")
        with changing(organisation, None, logged) as edit:
            save_structures(edit, check_frame(tables.structures, STRUCTURES))
            save_members(edit, check_frame(tables.members, MEMBERS))
            save_sections(edit, check_frame(viaduct.SECTION_ROWS, SECTIONS))
            save_descriptions(edit, check_frame(DESCRIBED, DESCRIPTIONS))
            readings = [*tables.inspections, *readings_of_described(organisation.today())]
            save_entries(edit, check_frame(readings, INSPECTIONS))
            save_entries(edit, check_frame(tables.repairs, REPAIRS))
        set_budget(organisation, None, BUDGET)
        _fill_trend(organisation, sorted(edit.touched))
        _add_schedule(organisation)
    return organisation
