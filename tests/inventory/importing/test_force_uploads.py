"""Forces from an analysis program, through the upload page."""

import pytest

from inventory.models import Section
from tests.support.analysis import ANSWERS, BEAM, export
from tests.support.uploads import act, load, preview, said, status, withdraw

pytestmark = pytest.mark.usefixtures("owner")


def test_forces_are_asked_about_once_and_replace_the_last(client):
    load(client, f"{','.join(BEAM)}\n{','.join(map(str, BEAM.values()))}\n", "members")
    session = preview(client, export([("ULS1", 3, -1, 10, 600), ("SLS", 3, 0, 5, 90)]), "")
    assert session.kind == "forces"
    assert "which sign" in said(session.problems)
    assert "Combinations for strength" in client.get(f"/imports/{session.pk}/").text
    act(client, session, "read", **ANSWERS)
    assert act(client, session, "commit", **ANSWERS).stage == "stored"
    assert status("B1", "A") == "fail"

    again = preview(client, export([("ULS1", 3, -1, 10, 200), ("SLS", 3, 0, 5, 90)]), "forces")
    assert (again.problems, again.remembered) == ([], sorted(ANSWERS))
    assert act(client, again, "commit", **ANSWERS).stage == "stored"
    assert Section.objects.get().design_moment_knm == 200
    assert status("B1", "A") != "fail"
    assert client.get(f"/members/{Section.objects.get().member_id}/").status_code == 200
    withdraw(client, again)
    assert status("B1", "A") == "fail"
