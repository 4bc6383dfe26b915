"""Fixtures for calling the API and the pages."""

import pytest
from django.core.cache import cache
from django.test import Client
from rest_framework.test import APIClient

from inventory.models import Token


@pytest.fixture(autouse=True)
def _fresh_counts():
    cache.clear()


class Caller(APIClient):
    def __init__(self, membership):
        super().__init__(headers={"Authorization": f"Bearer {Token.issue(membership, 'test')}"})
        self.default_format = "json"

    def generic(self, method, path, *arguments, **options):
        return super().generic(
            method, path if path.startswith(("/", "http")) else f"/api/v1/{path}", *arguments, **options
        )

    def rows(self, path):
        """Every row of a list, by its `next` links."""
        rows = []
        while path:
            response = self.get(path)
            assert response.status_code == 200, response.content
            rows += response.json()["results"]
            path = response.json()["next"]
        return rows


def client_of(membership):
    """Calls both the pages and the API as this person, or as nobody."""
    if not membership:
        return Client()
    client = Client(headers={"Authorization": f"Bearer {Token.issue(membership, 'test')}"})
    client.force_login(membership.user)
    return client


@pytest.fixture
def api(portfolio, person):
    return Caller(person("engineer"))


@pytest.fixture
def owner(client, portfolio, person):
    """The membership that `client` is logged in with."""
    membership = person("owner")
    client.force_login(membership.user)
    return membership
