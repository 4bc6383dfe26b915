"""An import's problems keep their data, and those of release 0.3.0 can still be settled."""

import pytest

from assessment.inputs.problems import has_id
from inventory.importing.stored_problems import from_stored
from inventory.models.imports import Import
from tests.support.uploads import act, preview

pytestmark = pytest.mark.usefixtures("owner")
DOUBTFUL = b"structure,member,date,Cover\nBridge 1,G6,03/04/2020,4\n"


def test_a_stored_problem_keeps_its_message_and_the_api_shows_only_its_words(client, api):
    session = preview(client, DOUBTFUL)
    assert any(has_id(from_stored(stored).cause, "cell.no_unit") for stored in session.problems)
    assert set(api.rows("imports/")[0]["problems"][0]) == {"cause", "file", "sheet", "row", "column"}


def test_problems_stored_as_plain_text_are_shown_and_settled(client):
    session = preview(client, DOUBTFUL)
    plain = [{name: stored[name] for name in stored if name != "message"} for stored in session.problems]
    Import.objects.filter(pk=session.pk).update(problems=plain)
    shown = client.get(f"/imports/{session.pk}/").text
    assert "set “Order of dates” to “day, month, year” for 2020-04-03" in shown
    assert "set its “Unit” with the unit that was used" in shown
    assert act(client, session, "read", date_order="dmy", unit_3="cm").problems == []


def test_an_infinite_number_is_refused_like_any_other(client):
    session = preview(client, b"structure,member,date,cover_mm\nBridge 1,G6,2020-01-01,1e999\n")
    assert session.problems[0]["cause"] == "inf mm is outside the possible range, 0 to 300 mm"
