import csv
import datetime
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from assessment.charts.plot import Line, bars, plot, ticks
from assessment.inputs.members import MEMBERS
from assessment.tables import check_frame
from inventory.charts.member import member_charts
from inventory.forms.quantities import values_of
from inventory.models import Change, Flag, Member, Result, Run, Standing, Structure, Tally
from inventory.records.assets import save_members
from inventory.records.changes import changing
from workers.jobs import drain


def passing():
    return Standing.objects.filter(result__status="pass").order_by("pk").first().member


def form_of(member, /, **changes):
    return {name: value for name, value in values_of(member, MEMBERS).items() if value is not None} | changes


def test_a_changed_member_is_not_shown_as_passing_until_it_is_reassessed(client, owner):
    member = passing()
    client.post(reverse("member-edit", args=[member.pk]), form_of(member, anchorage_mm=100))
    pages = [
        reverse("member", args=[member.pk]),
        reverse("structure", args=[member.structure_id]),
        "/members/",
    ]
    assert all("being reassessed" in client.get(page).text for page in pages)
    exported = csv.DictReader(io.StringIO(client.get(pages[1], {"csv": 1}).getvalue().decode("utf-8-sig")))
    row = next(row for row in exported if row["member"] == member.key)
    assert (row["status"], row["out_of_date"]) == ("out of date", "yes")
    drain()
    assert not any("being reassessed" in client.get(page).text for page in pages)


@pytest.mark.parametrize(
    ("fault", "said"),
    [({"state": "failed"}, "A run failed"), ({"engine_version": "0.3.0"}, "earlier release")],
)
def test_counts_say_when_they_are_out_of_date(client, owner, fault, said):
    pages = ["/", "/members/", reverse("structure", args=[passing().structure_id])]
    assert not any(said in client.get(page).text for page in pages)
    Run.objects.update(**fault)
    assert all(said in client.get(page).text for page in pages)


def test_the_repair_form_shows_the_state_that_it_will_store(client, owner):
    flag = Flag.objects.first()
    address = reverse("repair-add", args=[flag.member_id])
    for page, state in (
        (address, "done"),
        (f"{address}?state=planned", "planned"),
        (f"/flags/{flag.pk}/", "done"),
    ):
        shown = client.get(page).text
        assert f'<option value="{state}" selected>' in shown
        assert "default: done" not in shown


def test_a_new_member_is_listed_first_as_not_assessed(client, owner):
    like = passing()
    client.post(reverse("member-add", args=[like.structure_id]), form_of(like, member="<b>N1"))
    response = client.get(reverse("structure", args=[like.structure_id]))
    assert response.context["rows"][0] == (Member.objects.get(key="<b>N1"), None)
    assert "not assessed" in response.text
    assert "<b>N1" not in response.text


def test_adding_never_overwrites(client, owner):
    member = passing()
    data = form_of(member, member=member.key, anchorage_mm=100)
    assert "already in use" in client.post(reverse("member-add", args=[member.structure_id]), data).text
    assert "already in use" in client.post("/structures/add/", {"structure": member.structure.key}).text
    assert Member.objects.get(pk=member.pk).anchorage_mm == member.anchorage_mm


def test_a_structure_is_added_edited_and_retired(client, owner):
    client.post("/structures/add/", {"structure": "New", "latitude": "37.5", "longitude": "127"})
    (mark,) = client.get("/").context["positions"]["marks"]
    pk = mark["structure"].pk
    client.post(f"/structures/{pk}/edit/", {"name": "Quay"})
    assert "Quay" in client.get("/").text
    client.post(f"/structures/{pk}/retire/")
    assert "Quay" not in client.get("/").text
    assert "Retired structure New" in client.get("/audit/").text


def test_a_replacement_and_its_withdrawal(client, owner):
    member = Flag.objects.filter(cause="corrosion").first().member
    data = {"date": owner.organisation.today(), "kind": "replacement"}
    client.post(reverse("repair-add", args=[member.pk]), data)
    drain()
    assert Standing.objects.get(member=member).result.mass_loss_pct == 0
    client.post(reverse("repair-withdraw", args=[member.repairs.get().pk]))
    drain()
    assert Standing.objects.get(member=member).result.status == "fail"


def test_a_retired_member_has_no_verdict(client, owner):
    member = passing()
    response = client.post(reverse("member-retire", args=[member.pk]), follow=True)
    assert response.context["result"] is None
    assert "Retired" in response.text


def test_what_if_recomputes_and_stores_nothing(client, owner):
    member, before = passing(), (Change.objects.count(), Result.objects.count())

    def rows(**changes):
        response = client.post(reverse("what-if", args=[member.pk]), form_of(member, **changes))
        return {label: values for label, _, values in response.context.get("rows") or []}

    assert all(now == then for now, then in rows().values())
    assert rows(anchorage_mm=100)["Verdict"] == ["pass", "fail"]
    assert float(rows(mass_loss=40)["Mass loss"][1]) == 40
    assert not rows(cover_mm=-5)
    assert (Change.objects.count(), Result.objects.count()) == before


def test_what_if_gives_the_sound_bars_utilisation(client, owner):
    member = Member.objects.get(structure__key="Bridge 1", key="G6")
    data = form_of(member, anchorage_mm=458, mass_loss=0)
    rows = client.post(reverse("what-if", args=[member.pk]), data).context["rows"]
    found = {label: values[1] for label, _, values in rows}
    assert float(found["Anchorage utilisation"]) == pytest.approx(916.039 / 458, rel=1e-3)


def test_the_export_has_the_rows_of_the_view(client, owner):
    structure = Flag.objects.first().member.structure
    response = client.get(
        reverse("structure", args=[structure.pk]), {"status": "fail", "sort": "id", "csv": 1}
    )
    rows = list(csv.DictReader(io.StringIO(b"".join(response.streaming_content).decode("utf-8-sig"))))
    failing = structure.members.filter(standing__result__status="fail").order_by("key")
    assert [(row["member"], row["status"]) for row in rows] == [(member.key, "fail") for member in failing]


def test_a_run_for_another_date_has_its_own_page(client, owner):
    standings = set(Standing.objects.values_list("result"))
    address = client.post("/reassess/", {"as_of": "2060-01-01"}).url
    assert "<progress" in client.get(address).text
    drain()
    response = client.get(address)
    assert "not the current verdicts" in response.text
    assert len(response.context["page"].rows) == Member.objects.count()
    assert set(Standing.objects.values_list("result")) == standings
    client.post("/reassess/", {"as_of": "9999-01-01"})
    assert Run.objects.latest("pk").as_of.year == 2060


def test_an_accepted_flag_returns_when_the_acceptance_expires(client, owner):
    flag, today = Flag.objects.first(), owner.organisation.today()

    def listed(name):
        return flag in client.get("/flags/", {"list": name}).context["page"].rows

    refused = client.post(f"/flags/{flag.pk}/accept/", {"reason": "Propped", "until": today})
    assert "not in the future" in refused.text
    assert 'value="Propped"' in refused.text
    client.post(f"/flags/{flag.pk}/accept/", {"reason": "Propped", "until": today + datetime.timedelta(9)})
    assert (listed("to do"), listed("accepted")) == (False, True)
    assert Standing.objects.get(member=flag.member).result.status == "fail"
    Flag.objects.update(accepted_until=today - datetime.timedelta(1))
    assert (listed("to do"), listed("accepted")) == (True, False)


def test_a_search_lists_the_worst_first_however_many_match(client, owner, monkeypatch):
    for member in Member.objects.order_by("pk")[::2]:
        Member.objects.filter(pk=member.pk).update(key=f"Span {member.key}")
    ranks = Standing.objects.filter(member__key__startswith="Span").values_list(
        "severity", "utilisation", "pk"
    )
    expected = [pk for _, _, pk in sorted(ranks, key=lambda rank: (-rank[0], -rank[1], rank[2]))]
    assert len(expected) == 20
    for most in (5, 50):
        monkeypatch.setattr("inventory.views.condition._MOST_SORTED", most)
        assert [member.pk for member, _ in client.get("/members/?q=span").context["rows"]] == expected


def test_queries_do_not_grow_with_the_members(client, owner):
    member = Flag.objects.first().member
    pages = [
        "/",
        "/members/",
        "/flags/",
        f"/structures/{member.structure_id}/?grid=1",
        f"/members/{member.pk}/",
    ]

    def count(address):
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        return len(queries)

    def counts_with(more):
        row = values_of(member, MEMBERS) | {"structure": member.structure.key, "anchorage_mm": 100}
        with changing(owner.organisation, None, "More") as edit:
            save_members(edit, check_frame([row | {"member": f"N{n}"} for n in range(more)], MEMBERS))
        drain()
        return list(map(count, pages))

    assert counts_with(1) == counts_with(150)


def test_a_member_with_almost_no_inputs_has_a_page(client, owner):
    client.post(reverse("member-add", args=[passing().structure_id]), {"member": "Bare"})
    drain()
    pk = Member.objects.get(key="Bare").pk
    assert client.get(reverse("member", args=[pk])).context["result"].status == "incomplete"
    assert (
        client.post(reverse("what-if", args=[pk]), {"mass_loss": 5}).context["rows"][0][2][1] == "incomplete"
    )


def test_the_section_is_to_scale(portfolio):
    member = Member.objects.filter(bar_count__gt=1, flange_width_mm=None).first()
    drawing = member_charts(member.standing.result)[0]
    across, down = (max(values) - min(values) for values in zip(*drawing.outline, strict=True))
    assert across / down == pytest.approx(member.width_mm / member.height_mm, rel=0.01)
    assert len(drawing.bars) == member.bar_count


def test_chart_layout():
    assert ticks(0, 43).tolist() == [0, 10, 20, 30, 40, 50]
    assert ticks(0, 0, 1).tolist() == [0, 1]
    chart = plot("", "", ("", ""), [Line("", "main", [0, 5, 7, 10], [0, 50, float("nan"), 100])])
    assert chart.lines[0]["points"] == [(46, 186), (196, 104), (346, 22)]
    assert [row["share"] for row in bars("", "mm", ("Allowed", 0.3), ("Measured", 0.6)).rows] == [50, 100]


def test_overdue_structures_are_those_with_a_member_past_its_interval_or_never_inspected(client, owner):
    today = owner.organisation.today()
    for number, (days, months, never) in enumerate(
        [(700, None, 0), (740, None, 0), (740, 36, 0), (1, None, 1)], 1
    ):
        Structure.objects.filter(key=f"Bridge {number}").update(inspection_interval_months=months)
        Tally.objects.filter(structure__key=f"Bridge {number}").update(
            inspected_on=today - datetime.timedelta(days), uninspected=never
        )
    assert {row.key for row in client.get("/?overdue=1").context["page"].rows} == {"Bridge 2", "Bridge 4"}
    assert client.get("/").text.count(">overdue<") == client.get("/").text.count(">1 never<") == 1
    assert [row.key for row in client.get("/?overdue=1&q=dge 4").context["page"].rows] == ["Bridge 4"]
