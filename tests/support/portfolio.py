"""Fixtures for tests of the service. `drain()` does the workers' jobs in the test's own process."""

import pytest
from django.contrib.auth.models import User

from assessment.forecast.plan import Budget
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.tables import read_table
from inventory.forecasts.requesting import request_forecast, set_budget
from inventory.models import Membership, Organisation
from inventory.records.assets import save_members
from inventory.records.changes import changing
from inventory.records.entries import save_entries
from workers.jobs import drain


@pytest.fixture
def organisation(db):
    return Organisation.objects.create(name="Roads")


@pytest.fixture
def person(organisation):
    """Makes the membership of a new user with a role."""

    def make(role, of=organisation):
        name = f"{role}{User.objects.count()}"
        user = User.objects.create_user(name, f"{name}@example.org", "a test password")
        return Membership.objects.create(organisation=of, user=user, role=role)

    return make


@pytest.fixture
def portfolio(organisation, reference):
    """The organisation, with the reference members and inspections, assessed."""
    with changing(organisation, None, "Reference") as edit:
        save_members(edit, read_table(reference / "members.csv", MEMBERS))
        save_entries(edit, read_table(reference / "inspections.csv", INSPECTIONS))
    drain()
    return organisation


@pytest.fixture
def planned(portfolio):
    """The portfolio, with forecasts and a plan of two repairs a year."""
    request_forecast(portfolio)
    set_budget(portfolio, None, Budget(50, 20))
    drain()
    return portfolio
