"""A register alone ranks a portfolio, and its later edition stands."""

import io
import itertools

import pandas as pd
import pytest

from inventory.models import Organisation, Role, Structure, Token
from inventory.models.registers import Screening
from inventory.records.editions import history_of
from inventory.reports.requesting import request_report
from inventory.system import files
from tests.support.uploads import load, preview, said, withdraw
from workers.jobs import drain

HEAD = (
    "STATE_CODE_001,STRUCTURE_NUMBER_008,STRUCTURE_KIND_043A,DECK_COND_058,CULVERT_COND_062,"
    "DATE_OF_INSPECT_090\n"
)
OLD, MIDDLE = HEAD + "39,1,1,N,8,505\n", HEAD + "39,1,1,7,N,518\n"
NEW = '[{"BL01": 39, "BID01": "1", "BC01": "4", "Inspections": [{"BIE02": "20240501"}]}]'
UNDATED = '[{"BL01": 39, "BID01": "1", "BC01": "3"}]'
KEY = "NBI-39-000000000000001"


@pytest.fixture
def newcomer(client, person):
    membership = person(Role.OWNER, Organisation.objects.create(name="County"))
    client.force_login(membership.user)
    return membership


def bridge():
    return Structure.objects.get(key=KEY)


@pytest.mark.parametrize("order", list(itertools.permutations((OLD, MIDDLE, NEW))), ids=range(6))
def test_the_later_edition_stands_in_any_order(client, newcomer, order):
    for edition in order:
        load(client, edition, kind="")
    found = bridge()
    assert (found.condition_grade, found.culvert_condition, found.material) == ("Poor", None, "concrete")
    assert [row["last_inspected"].year for row in history_of(found)] == [2024, 2018, 2005]
    assert (found.screening.priority, found.screening.condition_fall) == ("high", 3)


@pytest.mark.parametrize("order", [(MIDDLE, UNDATED), (UNDATED, MIDDLE)], ids=range(2))
def test_with_no_date_to_tell_the_worse_stands(client, newcomer, order):
    last = [load(client, edition, kind="") for edition in order][-1]
    assert bridge().deck_condition == 3
    assert "the worse condition stands" in said(last.warnings)


def test_withdrawing_puts_back_the_rank_and_the_history(client, newcomer):
    first, second, third = (load(client, edition, kind="") for edition in (MIDDLE, NEW, OLD))
    withdraw(client, third)
    assert (bridge().screening.priority, len(history_of(bridge()))) == ("high", 2)
    withdraw(client, second)
    assert (bridge().deck_condition, bridge().screening.priority, len(history_of(bridge()))) == (7, "low", 1)
    withdraw(client, first)
    assert not Screening.objects.exists()


def test_a_structure_is_ranked_only_while_it_has_no_members(client, newcomer):
    load(client, NEW, kind="")
    schedule = load(client, f"structure,member,width_mm\n{KEY},G1,300\n", kind="")
    assert not Screening.objects.exists()
    assert "register: Poor" in client.get("/").text
    load(client, f"structure,member,date,crack_width_mm\n{KEY},G1,2024-01-01,0.6\n", kind="")
    assert "<b>CS2</b>" in client.get(f"/structures/{bridge().pk}/").text
    exported = pd.read_csv(io.BytesIO(b"".join(client.get("/grades/").streaming_content)))
    assert exported[["condition_state", "korean_grade", "basis"]].to_numpy().tolist() == [
        [2, "d", "indicative"]
    ]
    client.post(f"/members/{bridge().members.get().pk}/retire/")
    assert (schedule.kind, bridge().screening.priority) == ("members", "high")


def test_an_inspector_cannot_load_a_register_by_not_naming_it(client, person):
    client.force_login(person(Role.INSPECTOR).user)
    assert "your role may not import" in said(preview(client, NEW, kind="").problems)


def test_poor_concrete_bridges_come_first(client, newcomer, public_data):
    path = public_data / "nbi-dc-2019.txt"
    load(client, path.read_bytes(), kind="")
    published = pd.read_csv(path, dtype=str)
    poor = published[(published.BRIDGE_CONDITION == "P") & published.STRUCTURE_KIND_043A.isin(list("1256"))]
    expected = {f"NBI-11-{number.strip().zfill(15)}" for number in poor.STRUCTURE_NUMBER_008}
    page = client.get("/")
    assert {rank.structure.key for rank, _ in page.context["ranks"][: len(expected)]} == expected
    assert '<span class="status fail">below code' not in page.text

    report = request_report(newcomer.organisation, newcomer.user)
    drain()
    report.refresh_from_db()
    listed = pd.read_excel(files.path_of(report.xlsx_sha256), "Screening", engine="calamine")
    assert set(listed.Structure[: len(expected)]) == expected
    steel = listed[listed.Material == "steel"]
    assert (len(listed), set(steel.Priority)) == (len(published), {"Out of scope"})


def test_a_table_with_no_ids_loads_through_the_page_and_can_be_edited(client, newcomer):
    table = "Location,County,Date inspected,SD FO status\nMill Run,Lee,2015-10-27,SD\n"
    load(client, table, kind="")
    load(client, table.replace("2015", "2013").replace("SD\n", "N\n"), kind="")
    found = Structure.objects.get(key="Mill Run / Lee")
    assert found.screening.priority == "high"
    api = {"headers": {"Authorization": f"Bearer {Token.issue(newcomer, 'test')}"}}
    change = {"rated_poor": "no", "last_inspected": "2014-01-01"}
    client.patch(f"/api/v1/structures/{found.pk}/", change, "application/json", **api)
    (rank,) = client.get("/api/v1/screening/", **api).json()["results"]
    assert (rank["structure"], rank["priority"]) == (found.key, "low")
