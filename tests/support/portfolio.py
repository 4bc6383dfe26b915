"""Fixtures for tests of the service. `drain()` does the workers' jobs in the test's own process."""

import pytest
from django.contrib.auth.models import User

from assessment.forecast.plan import Budget
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.tables import read_table
from inventory.forecasts.requesting import request_forecast, set_budget
from inventory.models import Member, Membership, Organisation
from inventory.records.assets import save_members
from inventory.records.changes import changing
from inventory.records.entries import save_entries
from tests.support.paths import REFERENCE
from workers.jobs import drain


def _add_organisation():
    Organisation.objects.create(name="Roads")


@pytest.fixture
def organisation(replay):
    # PostgreSQL would give it a new id in each test, and then no later step could be replayed.
    replay(_add_organisation)
    return Organisation.objects.get(name="Roads")


@pytest.fixture
def person(organisation):
    """Makes the membership of a new user with a role."""

    def make(role, of=organisation):
        name = f"{role}{User.objects.count()}"
        user = User.objects.create_user(name, f"{name}@example.org", "a test password")
        return Membership.objects.create(organisation=of, user=user, role=role)

    return make


def _assess_reference(organisation):
    with changing(organisation, None, "Reference") as edit:
        save_members(edit, read_table(REFERENCE / "members.csv", MEMBERS))
        save_entries(edit, read_table(REFERENCE / "inspections.csv", INSPECTIONS))
    drain()


@pytest.fixture
def portfolio(organisation, replay):
    """The organisation, with the reference members and inspections, assessed."""
    replay(_assess_reference, organisation)
    return organisation


def _plan(organisation):
    request_forecast(organisation)
    set_budget(organisation, None, Budget(50, 20))
    drain()


@pytest.fixture
def planned(portfolio, replay):
    """The portfolio, with forecasts and a plan of two repairs a year."""
    replay(_plan, portfolio)
    return portfolio


@pytest.fixture
def g6(portfolio):
    """A girder that passes as it is."""
    return Member.objects.get(structure__key="Bridge 1", key="G6")


@pytest.fixture
def no_charts(monkeypatch):
    """They take most of a small report's time."""
    monkeypatch.setattr("assessment.report.portfolio._CHARTED", 0)
