"""Modules written to the table "Adding to it" of release 0.3.0 still load when dropped into the packages."""

import json
import shutil
import zipfile

import pytest

from tests.release.support import FROZEN, PACKAGES, ROOT, python

CODE = """
import numpy as np
from assessment.codes.base import Code
from assessment.section.flexure import Block
from assessment.codes.aci import Aci
from assessment.trace.equation import Clause

class County(Code):
    name, title, aliases = "county", "County rules", ("shire",)
    straight_clause = hook_clause = lap_clause = crack_clause = flexure_clause = Clause("County rules, 1")

    def straight_length(self, m): return 40 * m.bar_diameter
    def hook_length(self, m): return 20 * m.bar_diameter
    def lap_length(self, m): return 60 * m.bar_diameter
    def modulus(self, fck): return 4700 * np.sqrt(fck)
    def tensile_strength(self, fck): return 0.6 * np.sqrt(fck)
    def crack_width(self, m, s): return s.steel_stress / 2000
    def crack_limit(self, m): return np.full(len(m), 0.45)
    def stress_block(self, fck) -> Block: return Aci().stress_block(fck)

class Strict(Aci):
    name, title, aliases = "strict", "Strict rules", ()

    def straight_length(self, m): return 200 * m.bar_diameter

CODES = (County(), Strict())
"""
MODEL = """
from assessment.calc.model import Model
from assessment.inputs.quantity import number, output

inputs, outputs = (number("side_mm", "Side", "mm", 1, 100, required=True),), (output("area", "Area"),)
MODELS = (Model("square", "Area of a square.", inputs, outputs, lambda c: {"area": c["side_mm"] ** 2}),)
"""
STUDY = """
from assessment.validation.study import Study

def study(context):
    return Study("County tests", "None yet.")
"""
TABLE = """
from inventory.models.base import Owned

class Permit(Owned):
    pass
"""
PAGE = """
from django.http import HttpResponse
from django.urls import path
from inventory.models import Member, Role
from inventory.views.access import page

@page(Role.VIEWER)
def count(request, membership):
    return HttpResponse(str(Member.objects.restrict(membership).count()))

urlpatterns = [path("county/", count)]
"""
ROUTE = """
from django.http import JsonResponse
from django.urls import path

urlpatterns = [path("county/", lambda request: JsonResponse({"county": True}))]
"""
JOB = """
from django.dispatch import receiver
from inventory.models import Job, Run
from inventory.runs.requesting import run_finished
from workers.jobs import Handler, finishing

done = []

@receiver(run_finished)
def follow(run, **_):
    Job.enqueue("county", run, {"word": "job"})

def work(job, run):
    with finishing(job):
        done.append(job.arguments["word"])

HANDLERS = {"county": Handler(Run, work, lambda job, run: None)}
DUTIES = (lambda: done.append("duty"),)
"""
DROPPED = {
    "assessment/codes": CODE,
    "assessment/calc/models": MODEL,
    "assessment/validation/studies": STUDY,
    "inventory/models": TABLE,
    "inventory/views": PAGE,
    "api/resources": ROUTE,
    "workers/handlers": JOB,
}
USE = """
import contextlib, json, sys
import django, time_machine
from django.apps import apps
from django.core.management import call_command
from tests.release.installation import NOON, Owner

import assessment
from config.cli import main

beam = dict(
    structure="A", kind="beam", exposure="XC1", width_mm=400, height_mm=650, cover_mm=50, bar="20",
    bar_count=5, fck_mpa=30, fy_mpa=400, anchorage_mm=3000, service_moment_knm=60, design_moment_knm=220,
)
members = [beam | {"member": code, "code": code} for code in ("shire", "strict")]
readings = [dict(structure="A", member=m["member"], date="2026-06-01", mass_loss_pct=0) for m in members]
results = assessment.assess(members, readings, "2026-06-01").results
seen = {"results": json.loads(results.to_json(orient="records", date_format="iso"))}

# The other studies find no measurements in this folder.
with contextlib.suppress(Exception):
    main(["validate", "data", "--out", "validation.md"])
seen["study"] = "assessment.validation.studies.county" in sys.modules

django.setup()
from workers.jobs import do_duties, drain

seen["table"] = apps.get_model("inventory.Permit").__name__
with time_machine.travel(NOON, tick=False) as clock:
    call_command("migrate", verbosity=0)
    owner = Owner("visitor", clock)
    seen["page"], seen["route"] = owner.get("/county/").text, owner.read("county/")
    seen["model"] = owner.send("calc/square/", side_mm=7)["results"][0]["area"]
    drain()
    do_duties()
seen["work"] = sys.modules["workers.handlers.county"].done
print(json.dumps(seen))
"""


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    source = tmp_path_factory.mktemp("extended")
    for package in (*PACKAGES, "tests/release"):
        shutil.copytree(ROOT / package, source / package)
    (source / "tests" / "__init__.py").touch()
    for folder, text in DROPPED.items():
        (source / folder / "county.py").write_text(text)
    # Its waiting run is the one that ends.
    with zipfile.ZipFile(FROZEN / "installation.zip") as archive:
        archive.extractall(source)
    return json.loads(python("-c", USE, data=source / "data", source=source).splitlines()[-1])


def test_a_code_written_for_the_release_assesses_members(seen):
    county, strict = seen["results"]
    assert (county["ld_code_mm"], county["crack_limit_mm"], county["status"]) == (40 * 20, 0.45, "pass")
    assert county["crack_code_mm"] == pytest.approx(county["steel_stress_mpa"] / 2000, rel=1e-3)
    assert (strict["ld_code_mm"], strict["anchorage_status"]) == (200 * 20, "fail")


def test_a_model_a_study_and_a_table_load(seen):
    assert (seen["model"], seen["study"], seen["table"]) == (49, True, "Permit")


def test_a_page_and_an_api_route_are_served(seen):
    assert (seen["page"], seen["route"]) == ("40", {"county": True})


def test_a_handler_hears_of_a_run_and_its_job_and_duty_are_done(seen):
    assert set(seen["work"]) == {"job", "duty"}
