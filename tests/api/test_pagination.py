from django.db import connection
from django.test.utils import CaptureQueriesContext

from api import pagination
from inventory.models import Member, Result, Run, Standing

LISTS = ("structures", "members", "inspections", "runs", "results", "flags")


def test_small_pages_give_each_row_once_despite_ties_and_blanks(api):
    some = list(Result.objects.values_list("pk", flat=True))[::2]
    Standing.objects.filter(result__in=some).update(utilisation=0)
    Result.objects.filter(pk__in=some).update(bond_mpa=None)
    run = Run.objects.get().pk
    sorts = ("ordering=-bond_mpa", "ordering=status,bond_mpa,-member", f"run={run}&ordering=bond_mpa")
    for address in [*(f"{name}/?" for name in LISTS), *(f"results/?{sort}&" for sort in sorts)]:
        whole = api.get(f"{address}page_size=5000").json()
        assert api.rows(f"{address}page_size=13") == whole["results"], address
        assert whole["count"] == len(whole["results"]) > 0
        assert api.get(f"{address}page_size=3&page=2").json()["results"] == whole["results"][3:6]


def test_retiring_a_row_already_read_skips_no_other(api):
    ids = list(Member.objects.order_by("pk").values_list("pk", flat=True))
    first = api.get("members/?page_size=20").json()
    api.delete(f"members/{ids[0]}/")
    assert [row["id"] for row in first["results"] + api.rows(first["next"])] == ids


def test_queries_do_not_grow_with_the_page(api):
    for name in LISTS:
        for size in (1, 100):
            with CaptureQueriesContext(connection) as queries:
                assert api.get(f"{name}/?page_size={size}").status_code == 200
            assert len(queries) <= {"results": 10, "flags": 5}.get(name, 4), name


def test_a_long_list_is_counted_again_only_after_a_change(api, monkeypatch):
    monkeypatch.setattr(pagination, "COUNTED_EVERY_TIME", 5)
    members = Member.objects.count()
    assert api.get("members/?page_size=1").data["count"] == members
    assert api.get("members/?structure=Bridge 1&page_size=1").data["count"] == 10
    with CaptureQueriesContext(connection) as queries:
        assert api.get("members/?page_size=1").data["count"] == members
    assert not any("COUNT" in query["sql"] for query in queries)
    api.post("members/", {"structure": "Bridge 1", "member": "New"})
    assert api.get("members/?page_size=1").data["count"] == members + 1


def test_short_cuts_through_an_index_give_what_the_results_say(api):
    everything = api.rows("results/")
    ratios = sorted((row["utilisation"] for row in everything), reverse=True)
    assert ratios[0] > 1.2 > 1 > ratios[-1]
    for scope in ("", f"run={Run.objects.get().pk}&"):
        ordered = api.rows(f"results/?{scope}ordering=-utilisation&page_size=13")
        assert [row["utilisation"] for row in ordered] == ratios
        for least in (0, 0.8, 1, 1.2):
            found = {row["id"] for row in api.rows(f"results/?{scope}min_utilisation={least}")}
            assert found == {row["id"] for row in everything if row["utilisation"] >= least}


def test_a_page_past_the_end_of_nothing_is_empty(api):
    assert api.get("members/?structure=Absent&page=2").data["count"] == 0


def test_links_start_with_the_public_address(api, settings):
    settings.SITE_URL = "https://holdfast.example.org"
    page = api.get("members/?page=2&page_size=3").json()
    for link in (page["next"], page["previous"], api.get("").json()["members"]):
        assert link.startswith("https://holdfast.example.org/api/v1/members/")
