import re

import hypothesis
import pytest
import schemathesis
from django.contrib.staticfiles import finders
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from inventory.models import Token

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/results/" in (tmp_path / "schema.yml").read_text()


def test_the_docs_page_has_only_local_assets_and_no_inline_script(client, db):
    page = client.get("/api/docs/").text
    assets = [link for link in re.findall(r'(?:src|href)="([^"]+)"', page) if "/api/docs/" not in link]
    assert assets
    assert all(finders.find(link.removeprefix("/static/")) for link in assets)
    assert "<script>" not in page


@pytest.fixture
def application(monkeypatch):
    """Without closing the connection that holds the test's transaction."""
    monkeypatch.setattr(connection, "close_if_unusable_or_obsolete", lambda: None)
    return get_wsgi_application()


@pytest.mark.slow
def test_generated_requests_give_no_server_error_and_no_mismatch(api, planned, person, application):
    schema = schemathesis.openapi.from_wsgi("/api/schema/", application)
    headers = {"Authorization": f"Bearer {Token.issue(person('owner'), 'generated')}"}
    operations = [found.ok() for found in schema.get_all_operations()]
    assert len(operations) > 30

    def attempt(operation, mode):
        listed = api.get(operation.path.partition("{id}")[0]).json() if "{id}" in operation.path else {}

        @hypothesis.settings(
            max_examples=4,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(operation.as_strategy(generation_mode=mode))
        def call(case):
            if listed.get("results"):
                case.path_parameters["id"] = listed["results"][0]["id"]
            case.call_and_validate(headers=headers, checks=CHECKS)

        call()

    for operation in sorted(operations, key=lambda operation: operation.method.lower() == "delete"):
        attempt(operation, GenerationMode.POSITIVE)
        if operation.body:
            attempt(operation, GenerationMode.NEGATIVE)
