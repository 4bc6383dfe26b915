"""A small portfolio with a forecast and a plan: one member fails, one is worn, two lack something."""

import csv
import io

import pytest

from assessment.forecast.plan import Budget
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.tables import check_frame
from inventory.forecasts.requesting import request_forecast, set_budget
from inventory.models.forecasts import MemberForecast
from inventory.records.assets import save_members
from inventory.records.changes import changing
from inventory.records.entries import save_entries
from tests.support.callers import Caller
from workers.jobs import claim, drain, perform

BEAM = {
    "kind": "beam", "code": "aci", "exposure": "XD3", "year_built": 2000, "width_mm": 400, "height_mm": 650,
    "cover_mm": 50, "bar": "20", "bar_count": 5, "fck_mpa": 30, "fy_mpa": 400, "anchorage_mm": 3000,
    "service_moment_knm": 60, "design_moment_knm": 220,
}  # fmt: skip
MEMBER_ROWS = [
    BEAM | {"structure": "A", "member": "bad"},
    BEAM | {"structure": "A", "member": "worn"},
    BEAM | {"structure": "B", "member": "<unseen>"},
    BEAM | {"structure": "B", "member": "blank", "fy_mpa": None},
]


def weigh(organisation, **losses):
    rows = [
        {"structure": "A", "member": name, "date": organisation.today(), "mass_loss_pct": loss}
        for name, loss in losses.items()
    ]
    with changing(organisation, None, "Weighed") as edit:
        save_entries(edit, check_frame(rows, INSPECTIONS))


def _assess(organisation):
    with changing(organisation, None, "Schedule") as edit:
        save_members(edit, check_frame(MEMBER_ROWS, MEMBERS))
    weigh(organisation, bad=60, worn=3)
    drain()


@pytest.fixture
def assessed(organisation, replay):
    replay(_assess, organisation)
    return organisation


def _plan(organisation):
    request_forecast(organisation)
    set_budget(organisation, None, Budget(100, 70))
    drain()


@pytest.fixture
def forecast(assessed, replay):
    replay(_plan, assessed)
    return assessed


@pytest.fixture
def engineer(forecast, client, person, settings):
    """The API, with `client` logged in too, and forecasts that follow their runs."""
    settings.AUTO_FORECAST, membership = True, person("engineer")
    client.force_login(membership.user)
    return Caller(membership)


def table(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


def of(name):
    return MemberForecast.objects.get(member__key=name)


def until(kind):
    """Performs jobs up to the first of a kind, which is left claimed."""
    while (job := claim()).kind != kind:
        perform(job)
    return job
