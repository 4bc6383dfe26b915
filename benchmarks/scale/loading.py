"""Puts a synthetic portfolio straight into the database, as its imports would have left it."""

from typing import Any

import pandas as pd
from django.contrib.auth.models import User
from django.db import connection, transaction

from benchmarks.portfolios import Portfolio, generate
from inventory.db import bulk
from inventory.models import Change, Inspection, Member, Membership, Organisation, Repair, Structure

_AT_ONCE = 100_000


def _insert(model: Any, rows: pd.DataFrame, organisation: Organisation) -> pd.Series:
    """The new rows' ids."""
    last = model.objects.order_by("pk").values_list("pk", flat=True).last() or 0
    bulk.insert_frame(model, rows.assign(organisation_id=organisation.pk, revision=1))
    return bulk.read_frame(model.objects.filter(pk__gt=last).order_by("pk"), id="id")["id"]


def _add(organisation: Organisation, portfolio: Portfolio) -> None:
    structures, members, inspections, repairs = portfolio
    parents = _insert(Structure, structures.rename(columns={"structure": "key"}), organisation)
    owners = members["structure"].map(parents.set_axis(structures["structure"]))
    rows = members.drop(columns="structure").rename(columns={"member": "key"}).assign(structure_id=owners)
    names = ["structure", "member"]
    ids = members[names].assign(member_id=_insert(Member, rows, organisation))
    for model, entries in ((Inspection, inspections), (Repair, repairs)):
        rows = entries.merge(ids, "left", on=names).drop(columns=names)
        bulk.insert_frame(model, rows.assign(organisation_id=organisation.pk, added_in=1))


def _start_history(model: Any) -> None:
    names = bulk.quoted(field.column for field in model._meta.concrete_fields)
    connection.cursor().execute(
        f"INSERT INTO {model.history.model._meta.db_table} ({names}, history_date, history_type) "
        f"SELECT {names}, now(), '+' FROM {model._meta.db_table}"
    )


@transaction.atomic
def load(count: int) -> None:
    organisation = Organisation.objects.create(name="Benchmark (synthetic)", revision=1)
    owner = User.objects.create(username="benchmark")
    Membership.objects.create(organisation=organisation, user=owner, role="owner")
    Change.objects.create(organisation=organisation, revision=1, description="Synthetic portfolio")
    # Checking the references row by row at the end would hold them all in the server's memory.
    connection.cursor().execute("SET CONSTRAINTS ALL IMMEDIATE")
    for seed, start in enumerate(range(0, count, _AT_ONCE)):
        _add(organisation, generate(min(_AT_ONCE, count - start), organisation.today(), seed))
    for model in (Structure, Member):
        _start_history(model)
