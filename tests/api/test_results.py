import pandas as pd
import pytest

from assessment.member.results import RESULTS
from assessment.member.status import STATUSES
from inventory.models import Flag
from workers.jobs import drain

G1 = {"structure": "Bridge 1", "member": "G1"}


def test_a_run_gives_the_reference_results_under_the_files_names(api, reference):
    run = api.post("runs/", {"as_of": "2026-12-01"}).json()
    assert run["state"] == "queued"
    drain()
    assert api.get(f"runs/{run['id']}/").data["state"] == "done"
    found = pd.DataFrame(api.rows(f"results/?run={run['id']}")).set_index(["structure", "member"])
    added = {"id", "structure_id", "member_id", "run", "as_of", "stale"}
    assert {*found, "structure", "member"} == {*RESULTS.names, *added}
    expected = pd.read_csv(reference / "expected-results.csv", index_col=["structure", "member"])
    assert found["ld_required_mm"][expected.index].tolist() == pytest.approx(
        expected["ld_required_mm"].tolist(), rel=1e-3
    )


def test_a_run_takes_a_structure_by_id_or_number_or_no_body(api):
    number = api.rows("structures/?structure=Bridge 2")[0]["id"]
    for body in ({"structure": "Bridge 2"}, {"structure": number}, {"structure_id": number}):
        assert api.post("runs/", body).data["structure"] == "Bridge 2"
    assert api.post("runs/").data["structure"] is None
    for body in ({"structure": "Bridge 99"}, {"asof": "2020-01-01"}, {"as_of": "0001-01-01"}):
        assert api.post("runs/", body).status_code == 400


def test_current_results_come_worst_first_and_can_be_filtered(api):
    rows = api.rows("results/")
    order = [(STATUSES.index(row["status"]), row["utilisation"] or 0) for row in rows]
    assert order == sorted(order, reverse=True)
    for name, value in (("status", "fail"), ("crack_status", "pass"), ("structure", "Bridge 2")):
        assert api.rows(f"results/?{name}={value}") == [row for row in rows if row[name] == value] != []


@pytest.mark.parametrize("change", ["member", "structure", "inspection", "withdrawal"])
def test_a_result_is_stale_until_it_is_reassessed(api, change):
    address = "results/?structure=Bridge 1&member=G1"
    (old,) = api.rows(address)
    api.patch(f"structures/{old['structure_id']}/", {"name": "A name enters no check"})
    assert not api.rows(address)[0]["stale"]
    match change:
        case "member":
            api.patch(f"members/{old['member_id']}/", {"cover_mm": 45})
        case "structure":
            api.patch(f"structures/{old['structure_id']}/", {"crack_limit_mm": 0.1})
        case "inspection":
            api.post("inspections/", G1 | {"date": "2025-01-01", "mass_loss_pct": 20})
        case "withdrawal":
            api.delete(f"inspections/{api.rows('inspections/?structure=Bridge 1&member=G1')[0]['id']}/")
    assert api.rows(address)[0]["stale"]
    assert not any(row["stale"] for row in api.rows("results/?structure=Bridge 2"))
    drain()
    assert not api.rows(address)[0]["stale"]
    assert api.get(f"results/{old['id']}/").data["stale"]
    sheet = api.get(f"results/{old['id']}/sheet/").json()
    assert sheet["differing"] == []
    assert sheet["result"]["ld_required_mm"] == pytest.approx(old["ld_required_mm"])


def test_work_on_a_flag_is_logged_and_leaves_it_open(api, person):
    flag, colleague = api.rows("flags/?check=anchorage&state=open")[0], person("viewer")
    assert flag["demand"] > flag["capacity"]
    steps = {
        "acknowledge": {},
        "assign": {"assignee": str(colleague)},
        "comment": {"text": "Seen"},
        "accept": {"reason": "Propped", "until": "2199-01-01"},
        "repair": {"date": "2025-01-01", "kind": "replacement"},
    }
    for step, body in steps.items():
        assert api.post(f"flags/{flag['id']}/{step}/", body | {"colour": "red"}).status_code == 400
        assert api.post(f"flags/{flag['id']}/{step}/", body).data["state"] == "open"
    kinds = [event["kind"] for event in api.rows(f"flags/{flag['id']}/events/?page_size=2")]
    assert kinds == ["opened", "acknowledged", "assigned", "commented", "accepted", "repaired"]
    for query in (f"assignee={colleague}", "acknowledged=true"):
        assert [row["id"] for row in api.rows(f"flags/?{query}")] == [flag["id"]]
    assert len(api.rows(f"repairs/?member_id={flag['member_id']}")) == 1


def test_open_flags_come_before_cleared_ones(api):
    worst = [row["id"] for row in api.rows("flags/")]
    Flag.objects.filter(pk__in=worst[:4]).update(state="cleared")
    assert [row["id"] for row in api.rows("flags/?page_size=3")] == worst[4:] + worst[:4]
