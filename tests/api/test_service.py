import errno
import os

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from inventory.models import (
    Flag,
    Inspection,
    Member,
    Result,
    Section,
    Structure,
    Token,
)
from inventory.models.imports import Import, Photo
from tests.support.analysis import ANSWERS, BEAM, export
from tests.support.callers import client_of
from tests.support.uploads import member, png
from workers.jobs import drain

API = "/api/v1"
HEADER = "structure,member,date,mass_loss_pct\n"


@pytest.fixture
def owner(portfolio, person):
    return client_of(person("owner"))


def upload(client, content, kind="inspections", name="file.csv", **more):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    started = client.post(f"{API}/imports/", {"kind": kind, "file": file, **more})
    assert started.status_code == 201, started.content
    drain()
    return client.get(f"{API}/imports/{started.json()['id']}/").json()


def test_an_import_is_previewed_committed_once_and_withdrawn(owner):
    text = HEADER + "Bridge 1,G6,2026-09-01,30\n"
    preview = upload(owner, text, dry_run="true")
    assert (preview["state"], preview["summary"]["created"], Inspection.objects.count()) == ("done", 1, 40)
    owner.post(f"{API}/imports/{preview['id']}/commit/")
    again = upload(owner, text)
    assert (Inspection.objects.count(), member().standing.result.status) == (41, "fail")
    assert Inspection.objects.latest("pk").source_row == 2
    assert owner.get(f"{API}/imports/{preview['id']}/original/").getvalue() == text.encode()
    for session in (preview, again):
        assert owner.post(f"{API}/imports/{session['id']}/withdraw/").status_code == 200
    drain()
    assert member().standing.result.status == "pass"


def test_a_bad_file_lists_everything_and_stores_nothing(owner):
    refused = upload(
        owner, HEADER + "Bridge 1,G6,2026-09-01,3\nBridge 1,G66,2026-09-01,3\nBridge 1,G6,2026-09-02,300\n"
    )
    assert [(p["row"], p["column"]) for p in refused["problems"]] == [(3, "member"), (4, "mass_loss_pct")]
    assert (refused["state"], Inspection.objects.count()) == ("failed", 40)
    assert owner.get(f"{API}/imports/{refused['id']}/marked/").getvalue().startswith(b"PK")
    assert b"G66" in owner.get(f"/imports/{refused['id']}/").content


def test_withdrawing_a_schedule_restores_and_retires(owner):
    stored = upload(owner, "structure,member,anchorage_mm\nBridge 1,G6,500\nNew,007,900\n", "members")
    assert (stored["summary"]["updated"], stored["summary"]["created"], member().anchorage_mm) == (1, 1, 500)
    assert owner.post(f"{API}/imports/{stored['id']}/withdraw/").status_code == 200
    assert (
        member().anchorage_mm,
        Member.objects.get(key="007").retired,
        Structure.objects.get(key="New").retired,
    ) == (1520, True, True)


def test_forces_are_posted_with_their_answers_and_a_dry_run_recalls_them(owner):
    upload(owner, f"{','.join(BEAM)}\n{','.join(map(str, BEAM.values()))}\n", "members")
    forces = export([("ULS1", 3, 40, 10, 600), ("SLS", 3, 0, 5, 90)])
    asked = upload(owner, forces, "")
    assert (asked["kind"], asked["state"], Section.objects.count()) == ("forces", "failed", 0)
    assert "which sign" in " ".join(problem["cause"] for problem in asked["problems"])

    assert upload(owner, forces, "", **ANSWERS | {"compression": "positive"})["state"] == "done"
    case = Section.objects.get()
    assert (case.design_moment_knm, case.design_axial_kn, case.service_moment_knm) == (600, -40, 90)
    assert case.member.standing.result.status == "fail"

    again = upload(owner, forces.replace("600", "200"), "forces", dry_run="true")
    assert (again["problems"], again["remembered"]) == ([], sorted(ANSWERS))
    owner.post(f"{API}/imports/{again['id']}/commit/")
    drain()
    assert Section.objects.values_list("design_moment_knm", "design_axial_kn").get() == (200, -40)
    unclear = {"file": SimpleUploadedFile("f.csv", forces.encode()), "compression": "down"}
    assert owner.post(f"{API}/imports/", unclear).status_code == 400


def test_a_corrected_mapping_is_remembered(owner):
    text = "structure,member,date,Riss\nBridge 1,G6,2026-09-0{},0.02\n"
    first = upload(owner, text.format(1), dry_run="true")["id"]
    owner.post(f"/imports/{first}/", {"action": "read", "quantity-3": "crack_width_mm", "unit-3": "cm"})
    drain()
    owner.post(f"/imports/{first}/", {"action": "commit"})
    drain()
    assert Inspection.objects.latest("pk").crack_width_mm == pytest.approx(0.2)
    second = upload(owner, text.format(2), dry_run="true")
    assert (second["state"], second["remembered"]) == ("done", ["Riss"])
    assert "Crack width 0.2 mm" in second["summary"]["examples"][0]["details"]


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_every_export_imports_again_unchanged(owner, form):
    body = {
        "structure": "Bridge 1",
        "member": "G6",
        "date": "2026-09-01",
        "mass_loss_pct": 1 / 3,
        "notes": "=1+1 균열",
    }
    for kind in ("inspections", "repairs"):
        assert owner.post(f"{API}/{kind}/", body, "application/json").status_code == 201
    for kind, rows in (("structures", 4), ("members", 40), ("inspections", 41), ("repairs", 1)):
        again = upload(owner, owner.get(f"/export/{kind}/?format={form}").getvalue(), kind, f"{kind}.{form}")
        assert again["summary"].get("unchanged") == rows, again


def test_registers_load_as_they_are_and_only_once(owner, public_data):
    for name in ("nbi-dc-2019.txt", "korea-bridges-cp949.csv"):
        first, second = (
            upload(owner, (public_data / name).read_bytes(), "structures", name)["summary"] for _ in range(2)
        )
        assert first["created"] == second["unchanged"] > 200


def test_a_full_disk_is_said_and_stores_nothing(owner, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    answer = owner.post(
        f"{API}/imports/", {"kind": "members", "file": SimpleUploadedFile("m.csv", b"structure")}
    )
    assert (answer.status_code, Import.objects.count()) == (507, 0)
    assert "disk is full" in answer.json()["detail"]


def test_edits_and_corrections_through_the_api_reassess(owner):
    assert (
        owner.patch(f"{API}/members/{member().pk}/", {"anchorage_mm": 500}, "application/json").status_code
        == 200
    )
    old = member().inspections.get()
    new = owner.patch(f"{API}/inspections/{old.pk}/", {"mass_loss_pct": 5}, "application/json").json()
    drain()
    (row,) = owner.get(f"{API}/results/?structure=Bridge 1&member=G6").json()["results"]
    assert (new["supersedes_id"], row["status"], row["ld_provided_mm"]) == (old.pk, "fail", 500)
    assert row["mass_loss_pct"] >= 5
    for body in ({"cover_mm": -1}, {"colour": "red"}, {"member": "G7"}):
        assert owner.patch(f"{API}/members/{member().pk}/", body, "application/json").status_code == 400
    first = Result.objects.filter(member=member()).earliest("pk")
    sheet = owner.get(f"/results/{first.pk}/sheet/").content.decode()
    assert "1520 mm" in sheet
    assert "differs from" not in sheet


def test_the_site_form_keeps_what_was_typed_and_stores_once(owner):
    url, typed = (
        f"/members/{member().pk}/inspect/",
        {"date": "2026-09-01", "mass_loss_pct": "400", "notes": "<b>wet</b>"},
    )
    assert "&lt;b&gt;wet" in owner.post(url, typed).content.decode()
    for _ in range(2):
        assert owner.post(url, typed | {"mass_loss_pct": "4", "photos": png()}).status_code == 302
    assert (Inspection.objects.count(), Photo.objects.count()) == (41, 1)


def test_accepting_a_flag_leaves_the_verdict_and_a_repair_clears_it(owner):
    flag = Flag.objects.get(member__structure__key="Bridge 1", member__key="G5", check_name="anchorage")
    owner.post(f"/flags/{flag.pk}/accept/", {"reason": "Propped", "until": "2999-01-01"})
    assert flag.member.standing.result.status == "fail"
    owner.post(f"/flags/{flag.pk}/repair/", {"date": "2026-09-01", "kind": "replacement"})
    drain()
    assert [event.kind for event in flag.events.order_by("pk")] == [
        "opened",
        "accepted",
        "repaired",
        "cleared",
    ]


def test_calc_gives_a_known_length(owner):
    case = {"fck_mpa": 32.8, "bar_diameter_mm": 25, "cover_mm": 44, "mass_loss_pct": 16.8, "fy_mpa": 300}
    (row,) = owner.post(f"{API}/calc/han-lee/", case, "application/json").json()["results"]
    assert row["ld_bond_mm"] == pytest.approx(2071.84, rel=1e-4)


def test_a_revoked_token_is_refused(owner):
    Token.objects.update(revoked_at="2026-01-01T00:00Z")
    assert owner.get(f"{API}/members/").status_code == 401


def test_an_owner_chooses_the_bond_model_and_manages_people(owner):
    chosen = {"bond_model": "stanish", "time_zone": "UTC", "inspection_interval_months": 24}
    assert owner.post("/settings/", chosen | {"action": "save"}).status_code == 302
    drain()
    result = Member.objects.get(structure__key="Bridge 1", key="G1").standing.result
    assert result.bond_retention == pytest.approx(1 - 0.035 * result.mass_loss_pct)
    added = owner.post("/settings/", {"action": "add", "username": "new", "role": "viewer"}).context["added"]
    newcomer = Client(headers={"Authorization": f"Bearer {added['token']}"})
    assert newcomer.get(f"{API}/members/").status_code == 200
    owner.post(f"/people/{Token.objects.latest('pk').membership_id}/", {"role": "none"})
    assert newcomer.get(f"{API}/members/").status_code == 401


def test_a_half_cell_grid_is_mapped_against_copper_sulphate(owner):
    header = "structure,member,date,half_cell_mv,electrode,grid_x_mm,grid_y_mm\n"
    upload(owner, header + "Bridge 1,G6,2026-09-01,-300,sce,0,0\nBridge 1,G6,2026-09-01,-100,sce,50,0\n")
    (drawn,) = owner.get(f"/members/{member().pk}/").context["maps"]
    assert [(cell.column, cell.potential, cell.band) for cell in drawn.cells] == [
        (1, -175, "passive"),
        (0, -375, "active"),
    ]


def test_a_real_half_cell_workbook_asks_for_what_it_does_not_state(owner, public_data):
    asked = upload(owner, (public_data / "half-cell-fhwa.xls").read_bytes(), name="grid.xls", dry_run="true")
    assert "electrode" in " ".join(problem["cause"] for problem in asked["problems"])
    settled = {"electrode": "cse", "half_cell_mv": "mV", "grid": "50 mm", "date": "2026-09-01"}
    owner.post(f"/imports/{asked['id']}/", settled | {"structure": "Bridge 1", "member": "G6"})
    drain()
    owner.post(f"/imports/{asked['id']}/", {"action": "commit"})
    drain()
    maps = owner.get(f"/members/{member().pk}/").context["maps"]
    assert [sorted((drawn.rows, drawn.columns)) for drawn in maps] == [[9, 29]] * 8
