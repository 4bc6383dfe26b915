"""Descriptions in the service: their members, their overrides, and the ratings that follow."""

import datetime
import io

import pandas as pd
import pytest

from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.inputs.structures import STRUCTURES
from assessment.tables import check_frame
from inventory.forms.description import DescriptionForm
from inventory.models import Inspection, Job, Member, Run, Section, Structure
from inventory.models.ratings import Description, Rating
from inventory.ratings.making import current_ratings
from inventory.records.assets import retire_members, save_members, save_structures
from inventory.records.changes import changing
from inventory.records.descriptions import descriptions_at, save_descriptions
from inventory.records.entries import save_entries
from inventory.runs.sheets import sheet_of
from tests.support import uploads
from tests.support.callers import Caller
from tests.support.documents import pages_of
from tests.support.drawings import BRIDGE, FLOOR, TOP_BARS
from workers.handlers.ratings import give_up
from workers.jobs import drain

SMALL = BRIDGE | {"girder_count": 4}
G2 = {"structure": "Bridge 9", "member": "S1-G2"}
SAVES = {
    "descriptions": save_descriptions,
    "members": save_members,
    "inspections": save_entries,
    "structures": save_structures,
}


@pytest.fixture
def save(organisation):
    def save(layout, *rows):
        table = check_frame(list(rows), layout)
        with changing(organisation, None, "Test") as edit:
            SAVES[layout.name](edit, table)
        return table

    return save


@pytest.fixture
def engineer(client, person):
    membership = person("engineer")
    client.force_login(membership.user)
    return membership


def girder(key="S1-G2"):
    return Member.objects.get(key=key)


def rating():
    drain()
    return current_ratings().get()


def reading(**values):
    return G2 | {"date": datetime.date(2025, 6, 1)} | values


def test_a_description_is_rated_and_an_inspection_lowers_it(save, client, engineer):
    save(DESCRIPTIONS, SMALL)
    built = rating()
    assert (built.basis, built.member) == ("as-built", "S1-G2")
    assert built.factor == pytest.approx(0.970883, 0.002)
    assert girder().standing.result.rating_factor == pytest.approx(built.factor)
    save(INSPECTIONS, reading(mass_loss_pct=28))
    address = f"/structures/{built.structure_id}/rating/"
    assert "The records have changed" in client.get(address).text
    today = rating()
    assert today.factor < 0.72 * built.factor
    assert (today.basis, today.as_built_factor) == ("inspected", built.factor)
    assert Rating.objects.get(pk=built.pk).summary is None
    page = client.get(address).text
    assert "Post a limit of" in page
    assert "licensed engineer" in page
    assert "The records have changed" not in page
    assert "Needed today" in client.get("/ratings/").text
    assert "Post a limit of" in " ".join(" ".join(pages_of(client.get(f"{address}file/").getvalue())).split())
    assert "S1-G2,HL-93,inventory,flexure" in client.get(f"{address}file/?csv").getvalue().decode()


def test_entries_that_come_together_are_rated_once_and_on_the_last(save):
    save(DESCRIPTIONS, SMALL)
    for loss in (10, 28):
        save(INSPECTIONS, reading(mass_loss_pct=loss))
    drain()
    only = Rating.objects.get()
    assert only.run == Run.objects.latest("pk")
    assert only.factor < 0.72 * only.as_built_factor


@pytest.mark.parametrize(
    ("layout", "row"),
    [
        (INSPECTIONS, reading(structure="Offices", member="S1-G1", mass_loss_pct=30)),
        (DESCRIPTIONS, FLOOR | {"notes": "Changes no member"}),
        (MEMBERS, {"structure": "Offices", "member": "Added"}),
    ],
)
def test_a_rating_is_out_of_date_everywhere_until_it_is_made_again(save, client, engineer, layout, row):
    def marked():
        pages = [client.get(page).text for page in ("/ratings/", address)]
        name = client.get(f"{address}rating/file/?csv")["Content-Disposition"]
        return {
            *("out of date<" in page for page in pages),
            "out-of-date" in name,
            api.rows("ratings/")[0]["stale"],
        }

    save(DESCRIPTIONS, FLOOR)
    api, address = Caller(engineer), f"/structures/{rating().structure_id}/"
    assert marked() == {False}
    save(layout, row)
    assert marked() == {True}
    assert "Not likely" not in client.get("/ratings/").text
    drain()
    assert marked() == {False}


def test_an_edit_follows_through_and_keeps_overrides_and_inspections(save, organisation):
    save(DESCRIPTIONS, SMALL | {"fy_mpa": ""})
    first = organisation.revision
    save(MEMBERS, G2 | {"bar_count": 7, "notes": "One bar is missing"})
    save(INSPECTIONS, reading(mass_loss_pct=3, section="0.3L"))
    before = Section.objects.get(member=girder(), key="0.3L").dead_moment_knm
    save(DESCRIPTIONS, SMALL | {"fy_mpa": "", "spans_m": "12", "bar_count": 9, "height_mm": 1100})
    assert (girder().bar_count, girder().height_mm, girder().notes) == (7, 1100, "One bar is missing")
    assert girder("S1-G3").bar_count == 9
    assert Section.objects.get(member=girder(), key="0.3L").dead_moment_knm > before * (12 / 11) ** 2
    assert Inspection.objects.get(retired_in=None).member == girder()
    assert descriptions_at(girder().structure_id, first)[0]["spans_m"] == "11"
    assert rating().member == "S1-G2"
    origins = {each.label: each.origin for each in sheet_of(girder().standing.result).inputs}
    assert origins["Bar count"] == "Entered by an engineer"
    assert origins["Height"] == "The description"
    assert origins["Yield strength"].startswith("Assumed")
    assert "HL-93" in origins["Live load moment"]
    assert "1.75 × live" in origins["Design moment"]


def test_cut_off_and_pier_sections_follow_a_change_to_their_member(save, client, engineer):
    def section(key):
        row = Section.objects.get(member=girder(), key=key)
        return row.bar, row.bar_count, row.stirrup_spacing_mm, row.effective_depth_mm

    bridge = SMALL | TOP_BARS | {"spans_m": "11 11", "cutoff_bar_count": 4, "cutoff_m": 1.5}
    save(DESCRIPTIONS, bridge)
    drawn = section("0.0L"), section("1.0L")
    assert drawn == (("32", 4, 150, 975), ("32", 8, 150, 982))
    content = "structure,member,bar,bar_count,stirrup_spacing_mm,cover_mm\nBridge 9,S1-G2,Ø25,6,300,60\n"
    session = uploads.load(client, content, "members")
    assert (section("0.0L"), section("1.0L")) == (("25", 3, 300, 975), ("32", 8, 300, 972))
    uploads.withdraw(client, session)
    assert (section("0.0L"), section("1.0L")) == drawn
    save(MEMBERS, G2 | {"bar_count": 6})
    save(DESCRIPTIONS, bridge | {"cutoff_bar_count": 6})
    assert section("0.0L") == ("32", 1, 150, 975)
    with pytest.raises(InputError, match="an engineer changed"):
        save(MEMBERS, G2 | {"bar": "3Ø32+2Ø25", "bar_count": None, "bar_layers": None})


def test_a_member_that_leaves_the_description_stays_if_it_has_been_inspected(save):
    save(DESCRIPTIONS, SMALL | {"spans_m": "11 11"})
    save(INSPECTIONS, reading(member="S2-G2", mass_loss_pct=3))
    (warning,) = save(DESCRIPTIONS, SMALL).warnings
    assert "S2-G2" in warning.cause
    assert list(
        Member.objects.filter(retired=False, key__startswith="S2").values_list("key", "live_moment_knm")
    ) == [("S2-G2", None)]
    assert {row["status"] for row in rating().summary["vehicles"]} <= {"watch", "fail"}
    save(DESCRIPTIONS, SMALL | {"spans_m": "11 11"})
    assert not Member.objects.filter(retired=True).exists()
    assert not Section.objects.filter(retired=True).exists()
    assert girder("S2-G2").live_moment_knm == girder().live_moment_knm


def test_a_member_that_an_engineer_retired_stays_retired(save, organisation):
    save(DESCRIPTIONS, SMALL)
    with changing(organisation, None, "Test") as edit:
        retire_members(edit, Member.objects.filter(key="S1-G4"))
    save(DESCRIPTIONS, SMALL | {"spans_m": "12"})
    assert girder("S1-G4").retired
    assert "not rated" in str(rating().summary["remarks"])


def test_an_edit_that_an_override_or_a_reading_rules_out_changes_nothing(save):
    save(DESCRIPTIONS, SMALL)
    save(MEMBERS, G2 | {"bar_count": 18})
    with pytest.raises(InputError, match="an engineer changed"):
        save(DESCRIPTIONS, SMALL | {"width_mm": 300})
    save(INSPECTIONS, reading(residual_diameter_mm=31))
    with pytest.raises(InputError, match="in the reading of 2025-06-01"):
        save(DESCRIPTIONS, SMALL | {"bar": "Ø20"})
    assert (Description.objects.get().bar, girder().width_mm) == ("32", 450)


def test_an_upload_is_recognised_and_can_be_withdrawn(client, engineer, reference):
    content = "\n".join((reference / "bridges.csv").read_text("utf-8").splitlines()[:2])
    first = uploads.load(client, content, kind="")
    assert first.kind == "descriptions"
    second = uploads.load(client, content.replace(",11,", ",12,"), "descriptions")
    assert girder().length_mm == 12_000
    assert ",t-beam," in pd.read_excel(io.BytesIO(client.get("/export/descriptions/").getvalue())).to_csv()
    uploads.withdraw(client, second)
    assert girder().length_mm == 11_000
    uploads.withdraw(client, first)
    assert not Member.objects.filter(retired=False).exists()
    assert not current_ratings().exists()


def test_the_form_starts_from_the_register_and_places_a_fault(save, client, engineer):
    facts = {"material": "concrete", "structure_type": "t-beam", "span_count": 3, "max_span_m": 15}
    save(STRUCTURES, {"structure": "Bridge 9", "total_length_m": 39, "superstructure_condition": 4, **facts})
    number = Structure.objects.get().pk
    address = f"/descriptions/add/?structure={number}"
    assert address in client.get(f"/structures/{number}/").text
    assert 'value="12 15 12"' in client.get(address).text
    assert "bar_count" in client.post(address, SMALL | {"bar_count": 30}).context["form"].errors
    assert client.post(address, SMALL).url == f"/structures/{number}/rating/"
    assert "described already" in client.post(address, SMALL).text
    drain()
    assert "a condition of 4" in client.get(f"/structures/{number}/rating/").text


def test_an_engineer_adopts_the_strength_of_cores(save, client, engineer):
    save(DESCRIPTIONS, FLOOR | {"fck_mpa": 20})
    cores = [26, 27, 28, 29, 30, 30, 31, 33]
    save(
        INSPECTIONS,
        *(
            reading(structure="Offices", member="S1-G1", location=str(n), core_strength_mpa=core)
            for n, core in enumerate(cores)
        ),
    )
    assert "24.5 MPa" in client.get(f"/structures/{rating().structure_id}/rating/").text
    client.post(f"/descriptions/{Description.objects.get().pk}/adopt-cores/", {"strength": "24.5"})
    assert girder("S1-G1").fck_mpa == 24.5


def test_the_api_describes_edits_and_rates(engineer):
    api = Caller(engineer)
    made = api.post("descriptions/", FLOOR)
    assert made.status_code == 201, made.content
    address = f"descriptions/{made.json()['id']}/"
    drain()
    (office,) = api.rows("ratings/")
    assert api.patch(address, {"occupancy": "assembly"}).status_code == 200
    assert api.patch(address, {"spans_m": "four"}).status_code == 400
    assert api.put(address, api.get(address).json()).status_code == 200
    drain()
    (hall,) = api.rows("ratings/?structure=Offices")
    assert hall["rating_factor"] == pytest.approx(office["rating_factor"] * 3 / 5, 1e-3)
    assert {row["check"] for row in api.get(f"ratings/{hall['id']}/summary/").json()["rows"]} == {
        "flexure",
        "shear",
        "anchorage",
    }
    assert len(api.get(f"ratings/{hall['id']}/history/").json()) == 2
    assert api.delete(address).status_code == 204
    assert rating().basis == "not rated"


def test_a_failed_rating_replaces_the_last_one(save, client, engineer):
    save(DESCRIPTIONS, FLOOR)
    number = rating().structure_id
    save(DESCRIPTIONS, FLOOR | {"spans_m": "5"})
    give_up(Job(arguments={"structure": number}, error="Out of memory"), Run.objects.latest("pk"))
    assert current_ratings().get().factor is None
    assert "stopped with an error" in client.get(f"/structures/{number}/rating/").text


def test_a_reader_in_us_units_types_spans_in_feet():
    form = DescriptionForm({"shown_in": "us", **SMALL, "spans_m": "40 50"}, {}, asks_id=True)
    assert form.is_valid()
    assert form.row()["spans_m"] == "40 50 ft"


@pytest.mark.parametrize(("typed", "saved"), [("39.37 49.21", "12 15"), ("39.37 50", "39.37 50 ft")])
def test_metric_spans_are_shown_in_feet_and_change_only_if_they_are_edited(typed, saved):
    stored = {"spans_m": "12 15", "axle_spacings_m": "3.048-6.096"}
    form = DescriptionForm({"shown_in": "us", **SMALL, "spans_m": typed}, stored, asks_id=True)
    assert form.is_valid()
    assert (form.initial["axle_spacings_m"], form.row()["spans_m"]) == ("10-20", saved)


US_SLAB = {"shown_in": "us", **FLOOR}


def test_a_reader_in_us_units_describes_a_foot_of_slab():
    typed = {"added_dead_kn_m": "0.025", "bar_count": "1.5", "moment_distribution": "0.1"}
    form = DescriptionForm(US_SLAB | typed, {}, asks_id=True)
    assert form.is_valid()
    # 25 psf is 1.197 kPa, and a bar at every 8 in is one at every 203.2 mm.
    assert [form.row()[name] for name in typed] == pytest.approx([1.197, 1000 / 203.2, 0.3281], rel=1e-3)
    assert form.row()["surfacing_kn_m"] is None


@pytest.mark.parametrize(("deck", "saved"), [("floor-slab", 1.2), ("floor-beam", 1.2 * 0.3048)])
def test_a_slabs_load_is_shown_for_a_foot_and_saved_as_it_reads(deck, saved):
    stored = {"deck": "floor-slab", "added_dead_kn_m": 1.2}
    form = DescriptionForm(US_SLAB | {"deck": deck, "added_dead_kn_m": "0.0251"}, stored, asks_id=True)
    assert form.is_valid()
    assert form.row()["added_dead_kn_m"] == saved


@pytest.mark.parametrize(("name", "typed"), [("surfacing_kn_m", "2 kN/m"), ("bar", "2#8")])
def test_what_could_be_for_a_metre_of_slab_is_refused_in_us_units(name, typed):
    assert list(DescriptionForm(US_SLAB | {name: typed}, {}, asks_id=True).errors) == [name]
