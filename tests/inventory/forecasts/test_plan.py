"""The plan in the service."""

import csv

import pytest

from assessment.commands.forecast import main
from assessment.inputs.members import MEMBERS
from assessment.tables import check_frame
from inventory.models.forecasts import PlannedRepair
from inventory.records.assets import save_members
from inventory.records.changes import changing
from tests.support.forecasts import BEAM, of, table
from workers.jobs import drain


@pytest.fixture
def engineer(engineer, forecast):
    """Three more members fail alike, and the budget of 100 buys one repair a year at 70."""
    rows = [
        BEAM | {"structure": "A", "member": f"G{number}", "design_moment_knm": 2000} for number in (8, 9, 10)
    ]
    with changing(forecast, None, "Three more") as edit:
        save_members(edit, check_frame(rows, MEMBERS))
    drain()
    return engineer


def test_a_recorded_repair_uses_this_years_money_here_and_on_files(forecast, client, engineer, tmp_path):
    year = forecast.today().year
    done = {"structure": "A", "member": "bad", "kind": "replacement"}
    for date in (f"{year - 1}-12-31", str(forecast.today())):
        engineer.post("repairs/", done | {"date": date})
    drain()
    planned = {row["member"]: row["year"] for row in engineer.rows("planned-repairs/")}
    assert [planned[name] for name in ("G10", "G8", "G9")] == [year + 1, year + 2, year + 3]
    assert f"recorded in {year} have used 70 of" in client.get("/forecast/plan/").text
    years = table(client.get("/forecast/plan/", {"csv": "years"}))
    assert [(float(row["spent"]), float(row["cost"])) for row in years[:2]] == [(70, 0), (0, 70)]

    paths = {kind: tmp_path / f"{kind}.csv" for kind in ("members", "inspections", "repairs", "out")}
    for kind in list(paths)[:3]:
        paths[kind].write_bytes(client.get(f"/export/{kind}/?format=csv").getvalue())
    members, inspections, repairs, out = map(str, paths.values())
    money = ["--budget", "100", "--cost", "70", "--as-of", str(forecast.today()), "--processes", "1"]
    assert main([members, inspections, "--repairs", repairs, "--to-repair", out, *money]) == 0
    rows = csv.DictReader(paths["out"].read_text().splitlines())
    assert {row["member"]: int(row["planned_year"]) for row in rows if row["planned_year"]} == planned


def test_a_member_that_finds_no_money_is_named(client, engineer):
    def bad():
        rows = table(client.get("/forecast/", {"csv": 1}))
        assert [int(row["rank"]) for row in rows] == list(range(1, len(rows) + 1))
        listed = next(row for row in rows if row["member"] == "bad")
        return (
            listed["planned_year"],
            listed["unfunded"],
            engineer.rows("forecasts/?member=bad")[0]["planned_year"],
        )

    year = PlannedRepair.objects.get(member__key="bad").year
    assert bad() == (str(year), "", year)
    engineer.put("plan/", {"budget": 50, "repair_cost": 70})
    drain()
    assert bad() == ("", "yes", None)
    assert "has no money for its repair" in client.get(f"/members/{of('bad').pk}/forecast/").text
    assert ">no funds<" in client.get("/forecast/").text


def test_a_patch_that_states_no_loss_clears_no_flag(forecast, engineer):
    def states():
        drain()
        return {row["state"] for row in engineer.rows("flags/?member=bad")}

    names, today = {"structure": "A", "member": "bad"}, forecast.today()
    (reading,) = engineer.rows("inspections/?member=bad")
    engineer.patch(f"inspections/{reading['id']}/", {"date": "2020-01-01"})
    engineer.post("repairs/", names | {"date": str(today)})
    assert states() == {"open"}
    engineer.post("inspections/", names | {"date": str(today), "mass_loss_pct": 0})
    assert states() == {"cleared"}
