"""Walks the pages that an owner reads."""

import html
import re
from collections import Counter
from urllib.parse import urljoin, urlsplit

import pytest
from django.urls import resolve, reverse

from assessment.inputs.members import MEMBERS
from assessment.tables import check_frame
from inventory.demo.loading import demo_organisation
from inventory.models import Member, Standing, Structure
from inventory.records.assets import save_members
from inventory.records.changes import changing
from workers.jobs import drain

EVERY_ONE = ("member", "member-forecast", "flag")
FOR_OWNERS = {
    *EVERY_ONE, "portfolio", "members", "structure", "member-details", "member-readings", "member-history",
    "flags", "forecast", "to-inspect", "plan", "reports", "report", "runs", "run", "ratings", "rating",
    "what-if", "member-edit", "structure-edit", "schedule",
}  # fmt: skip
JARGON = re.compile(r"(?<![\w/])[a-z]+_\w+|\b(?i:priors?|posterior|doubt|percentile|quantile|median)\b|&\w+;")
PRIMARY = re.compile(r'class="button primary"|<button(?![^>]*(?:plain|hidden))')


def main_of(response):
    return response.text.partition("<main")[2]


def words_of(response):
    return html.unescape(re.sub(r"<[^>]*>", " ", main_of(response)))


def walk(client):
    """Follows the links from the first page, to a few pages of each kind."""
    waiting, seen, visits = ["/"], {"/"}, Counter()
    while waiting:
        address = waiting.pop()
        route = resolve(address).url_name
        if route in FOR_OWNERS and visits[route] < (12 if route in EVERY_ONE else 3):
            visits[route] += 1
            response = client.get(address)
            assert response.status_code == 200, address
            yield route, address, response
            links = re.findall(r'<a [^>]*?href="([^"]*)"', response.text)
            found = {urlsplit(urljoin(address, link)).path for link in links} - seen
            seen |= found
            waiting += sorted(found)


@pytest.mark.slow
@pytest.mark.any_database
def test_the_demos_pages_have_no_column_name_or_jargon_and_one_primary_action(client, person, no_charts):
    client.force_login(person("owner", demo_organisation()).user)
    drain()
    routes, faults = set(), {}
    for route, address, response in walk(client):
        routes.add(route)
        if jargon := JARGON.findall(words_of(response)):
            faults[address] = jargon
        elif len(PRIMARY.findall(main_of(response))) > 1:
            faults[address] = "several primary actions"
    assert faults == {}
    assert routes == FOR_OWNERS


def test_the_passing_tile_names_what_passing_members_were_not_checked_for(client, owner):
    passing = Standing.objects.filter(result__status="pass", result__unchecked__contains="shear").first()
    for page in ("/", "/members/", reverse("structure", args=[passing.structure_id])):
        assert re.search(r"some not checked for [\w, ]*shear", client.get(page).text), page


def test_every_tab_of_a_member_shows_its_verdict(client, owner):
    member = Standing.objects.filter(result__status="fail").first().member
    for route in ("member", "member-details", "member-readings", "member-forecast", "member-history"):
        address = reverse(route, args=[member.pk])
        heading, _, rest = client.get(address).text.partition('class="tabs')
        assert 'class="status fail"' in heading
        assert re.findall(r'href="([^"]*)" aria-current="page"', rest) == [address]


def test_details_tell_an_inherited_value_from_a_members_own(client, owner):
    member = Member.objects.filter(year_built=None).first()
    Structure.objects.update(year_built=1961)
    words = " ".join(words_of(client.get(reverse("member-details", args=[member.pk]))).split())
    assert "Year built 1961 (inherited)" in words
    assert f"Cover {member.cover_mm:g} mm" in words


def test_a_new_organisation_is_led_to_its_first_report(client, person, organisation):
    def done():
        return [step.done for step in client.get("/").context["steps"]]

    client.force_login(person("engineer").user)
    assert done() == [False, False, False]
    with changing(organisation, None, "One") as edit:
        save_members(edit, check_frame([{"structure": "A", "member": "B1"}], MEMBERS))
    assert done() == [True, False, False]
    client.post(
        reverse("inspect", args=[Member.objects.get().pk]), {"date": "2026-01-05", "mass_loss_pct": 2}
    )
    assert done() == [True, True, False]
    client.post(reverse("report-now"))
    assert done() == []
