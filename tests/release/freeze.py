"""Writes `frozen/` from the release that it runs in. Copy this folder into a checkout of 0.3.0, and run

python -m tests.release.freeze
"""

import ast
import enum
import inspect
import json
import re
import sys
import tempfile
import textwrap
import zipfile
from importlib import import_module
from pathlib import Path

import django
import time_machine
from django.apps import apps
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection

from tests.release.installation import NOON, Owner
from tests.release.support import BACKUP, FROZEN, PACKAGES, ROOT, python

DOCUMENTED = {
    "config.cli": "main",
    "config.wsgi": "application",
    "inventory.models": "Change Flag Inspection Job Member Membership Organisation Repair Result Role Run "
    "Snapshot Standing Structure Tally",
    "inventory.models.base": "Owned",
    "inventory.models.forecasts": "ForecastSum MemberForecast",
    "inventory.models.imports": "Import",
    "inventory.models.reports": "Mail Report",
    "inventory.records.assets": "save_members",
    "inventory.records.changes": "changing",
    "inventory.records.loading": "load_records",
    "inventory.runs.requesting": "run_finished",
    "inventory.views.access": "page",
    "workers.app": "app",
    "workers.jobs": "Handler finishing",
}
"""The names outside `assessment` that the docs give, or that a documented hook needs."""
TABLES = {
    "forecast-runs": "forecastrun", "forecasts": "member", "people": "membership",
    "planned-repairs": "plannedrepair",
}  # fmt: skip
WORDS = {
    "/export/*/": [
        f"/export/{kind}/?format={form}"
        for kind in ("members", "inspections", "repairs", "structures")
        for form in ("csv", "xlsx")
    ],
    "/api/v1/calc/*/": ["/api/v1/calc/han-lee/"],
    "/reports/*/report.*": [f"/reports/{pk}/report.{form}" for pk in (1, 2) for form in ("pdf", "xlsx")],
}
ANSWERS = (
    "results/", "results/?run=1", "flags/", "inspections/", "repairs/", "members/", "forecasts/", "outlook/",
    "plan/", "planned-repairs/", *(f"forecasts/{pk}/" for pk in range(1, 41, 3)),
)  # fmt: skip


def wrapped(words):
    return textwrap.wrap(" ".join(words), 108, break_long_words=False, break_on_hyphens=False)


def write(name, outline):
    lines = [line for title, body in outline.items() for line in (title, *(f"  {one}" for one in body))]
    (FROZEN / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def call_form(function):
    words = []
    for one in inspect.signature(function).parameters.values():
        if one.kind is one.KEYWORD_ONLY and not {"*", "*args"} & set(words):
            words.append("*")
        starred = {one.VAR_POSITIONAL: "*args", one.VAR_KEYWORD: "**kwargs"}
        words.append(starred.get(one.kind) or one.name + "=" * (one.default is not one.empty))
    return f"({', '.join(words)})"


def public_names(module):
    """Those that the module defines or exports, and not those that it only imports."""
    names = list(getattr(module, "__all__", ()))
    for node in ast.parse(Path(module.__file__).read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        else:
            parts = [part for part in ast.walk(node) if isinstance(part, ast.Name)]
            names += [part.id for part in parts if isinstance(part.ctx, ast.Store)]
    return [name for name in dict.fromkeys(names) if name[0] != "_" and hasattr(module, name)]


def class_lines(name, cls):
    is_tuple = hasattr(cls, "_fields")
    plain = issubclass(cls, enum.Enum) or not (is_tuple or inspect.isfunction(cls.__init__))
    form = "" if plain else call_form(cls)
    yield f"{'tuple' if is_tuple else 'class'} {name}{form}"
    members = {}
    for base in cls.__mro__:
        if base.__module__.startswith("assessment"):
            assigned = re.findall(r"self\.(\w+)(?=[\w., ]*(?::[^=\n]+)? = )", inspect.getsource(base))
            members |= dict.fromkeys([*inspect.get_annotations(base), *vars(base), *assigned])
    public = [member for member in members if member[0] != "_" and member not in getattr(cls, "_fields", ())]
    methods = [one for one in public if is_function(getattr(cls, one, None)) and f"{one}=" not in form]
    fields = getattr(cls, "__dataclass_fields__", {})
    yield from wrapped(f"{name}.{one}" for one in public if one not in methods and one not in fields)
    yield from (f"{name}.{one}{call_form(getattr(cls, one))}" for one in methods)


def is_function(value):
    return callable(value) and (inspect.isfunction(inspect.unwrap(value)) or inspect.ismethod(value))


def module_lines(module):
    ours = module.__name__.startswith("assessment")
    values, lines = [], []
    for name in public_names(module) if ours else DOCUMENTED.get(module.__name__, "").split():
        value = getattr(module, name)
        if inspect.isclass(value) and value.__module__.startswith(("assessment", "workers")):
            lines += class_lines(name, value)
        elif is_function(value):
            lines.append(name + call_form(value))
        else:
            values.append(name)
    return wrapped(values) + lines


def freeze_names():
    files = sorted(file.relative_to(ROOT) for package in PACKAGES for file in (ROOT / package).rglob("*.py"))
    paths = [".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files]
    write("names.txt", {path: module_lines(import_module(path)) for path in paths if "__main__" not in path})


def freeze_interfaces():
    from tests.release.interfaces import interfaces
    from workers.jobs import _handlers

    docs = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("docs/*.md"))
    read = re.findall(r'(?:setting|env\.\w+)\("(\w+)"', (ROOT / "config" / "settings.py").read_text())
    found = interfaces() | {"settings": [name for name in read if name in docs], "job kinds": _handlers()}
    write("interfaces.txt", {name: wrapped(words) for name, words in found.items()})


def addresses_of(route):
    """Fills a route with the ids of a few rows, from the oldest to the newest."""
    if route in WORDS or "*" not in route:
        return WORDS.get(route, [route])
    word = route.partition("/*")[0].rpartition("/")[2]
    if route.count("*") > 1:
        return []
    model = apps.get_model("inventory", TABLES.get(word, word.removesuffix("s")))
    ids = list(model.objects.order_by("pk").values_list("pk", flat=True))
    most = 1 if "pdf" in route else 10 if word == "imports" or route == "/members/*/" else 2
    if len(ids) > most:
        ids = [ids[(len(ids) - 1) * step // max(most - 1, 1)] for step in range(most)]
    return [route.replace("*", str(pk)) for pk in ids]


def observed(owner):
    from tests.release.interfaces import routes

    statuses = owner.visit(address for route in routes() for address in addresses_of(route))
    assert max(statuses.values()) < 500, statuses
    return {
        "open": [address for address, status in statuses.items() if status == 200],
        "answers": {route: owner.read(route) for route in ANSWERS},
        "files": sorted(path.name for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()),
    }


def add_what_the_backup_lacks(owner):
    def upload(name, row, **options):
        file = SimpleUploadedFile(name, f"structure,member,date,mass_loss_pct\n{row}\n".encode())
        return owner.send("imports/", kind="inspections", file=file, **options)["id"]

    owner.send("repairs/", structure="Bridge 1", member="G3", date="2026-10-01", kind="replacement")
    mistaken = upload("withdrawn.csv", "Bridge 2,G1,2026-11-04,30")
    upload("refused.csv", "Bridge 2,G1,2026-11-04,130")
    owner.work()
    owner.send(f"imports/{mistaken}/withdraw/")
    owner.send("flags/1/comment/", text="Synthetic comment")
    owner.work()
    owner.send("reports/")
    upload("previewed.csv", "Bridge 2,G2,2026-11-05,4.5", dry_run=True)
    owner.work()
    upload("waiting.csv", "Bridge 2,G3,2026-11-06,2", dry_run=True)
    owner.send("runs/", structure="Bridge 3")


def freeze_installation():
    with (
        time_machine.travel(NOON.replace(hour=9), tick=False) as clock,
        zipfile.ZipFile(FROZEN / "installation.zip", "w", zipfile.ZIP_LZMA) as archive,
    ):
        call_command("restore", BACKUP)
        owner = Owner("another-synthetic", clock)
        archive.writestr("restore.json", json.dumps(observed(owner)))
        add_what_the_backup_lacks(owner)
        archive.writestr("upgrade.json", json.dumps(observed(owner)))
        owner.logout()
        apps.get_model("auth.User").objects.update(password="!synthetic")
        apps.get_model("inventory.Token").objects.update(revoked_at=NOON.replace(hour=10))
        connection.cursor().execute("VACUUM")
        connection.close()
        for path in [settings.DATA_DIR / "holdfast.sqlite3", *settings.MEDIA_ROOT.rglob("*")]:
            archive.write(path, Path("data") / path.relative_to(settings.DATA_DIR))


if __name__ == "__main__":
    if sys.argv[1:] == ["here"]:
        django.setup()
        freeze_names()
        freeze_interfaces()
        freeze_installation()
    else:
        with tempfile.TemporaryDirectory() as data:
            python("-m", "tests.release.freeze", "here", data=data)
