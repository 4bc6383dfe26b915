"""Uploading through the pages, as a browser does."""

import io
import re

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from inventory.importing.options_form import columns_shown
from inventory.models import Member
from inventory.models.imports import Import
from workers.jobs import drain


def png(name="crack.png"):
    Image.new("RGB", (8, 8)).save(image := io.BytesIO(), "PNG")
    return SimpleUploadedFile(name, image.getvalue())


def preview(client, content, kind="inspections"):
    file = SimpleUploadedFile("file", content.encode() if isinstance(content, str) else content)
    client.post("/imports/", {"kind": kind, "file": file})
    drain()
    return Import.objects.latest("pk")


def act(client, session, action, **changes):
    """Sends the columns as the page shows them. `unit_3` changes the field `unit-3`."""
    fields = {"action": action, "settings-sent": "1"}
    for column in columns_shown(session):
        fields[f"quantity-{column['index']}"] = column["quantity"] or "?" * column["faulted"]
        fields[f"unit-{column['index']}"] = column["unit"]
    fields |= {re.sub(r"_(?=\d+$)", "-", name): value for name, value in changes.items()}
    client.post(f"/imports/{session.pk}/", fields)
    drain()
    session.refresh_from_db()
    return session


def load(client, content, kind="inspections", **settled):
    session = preview(client, content, kind)
    if settled:
        act(client, session, "read", **settled)
    assert act(client, session, "commit", **settled).stage == "stored", session.problems
    return session


def withdraw(client, session):
    """Gives the page that follows."""
    page = client.post(f"/imports/{session.pk}/", {"action": "withdraw"}, follow=True).text
    drain()
    session.refresh_from_db()
    return page


def said(findings):
    return " ".join(finding["cause"] for finding in findings)


def member(key="G6", structure="Bridge 1"):
    return Member.objects.get(structure__key=structure, key=key)


def status(key="G6", structure="Bridge 1"):
    drain()
    return member(key, structure).standing.result.status
