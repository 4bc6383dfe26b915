"""What goes in through a frame comes out the same, read by the ORM and by a frame."""

import datetime

import numpy as np
import pandas as pd
import pytest
from django.db import DataError, IntegrityError, connection, transaction

from assessment.inputs.inspections import INSPECTIONS
from inventory.db import bulk
from inventory.models import FlagEvent, Inspection, Member, Structure

TEXTS = ["", "a\tb", "a\r\nb\n", "\\N", "\\.", "NULL", "\"q\" 'r' {s,t}", "%s %b %", "균열 🧱", " ", "c:\\"]
FLOATS = [0.1 + 0.2, np.nan, 5e-324, 1.7976931348623157e308, -1 / 3, 0, np.inf, 1e22, np.nan, 2**53 + 2, 1]
DATES = pd.to_datetime(["1600-02-29", "1969-12-31", "1999-12-31", *["2026-12-01"] * 8]).as_unit("s")
READ = [INSPECTIONS[name] for name in ("date", "mass_loss_pct", "cover_mm", "notes", "location")]


@pytest.fixture
def rows(organisation):
    structure = Structure.objects.create(organisation=organisation, key="S", revision=1)
    member = Member.objects.create(organisation=organisation, structure=structure, key="M", revision=1)
    frame = pd.DataFrame({"date": DATES, "mass_loss_pct": FLOATS, "cover_mm": np.nan, "notes": TEXTS})
    frame = frame.assign(location="", source_row=[np.nan, *range(10)], added_in=2**53 + 1)
    bulk.insert_frame(Inspection, frame.assign(organisation_id=organisation.pk, member_id=member.pk))
    return frame


def on_file(name):
    return list(Inspection.objects.order_by("pk").values_list(name, flat=True))


def or_none(numbers):
    return [None if np.isnan(number) else number for number in numbers]


def test_inserted_values_are_stored_exactly(rows):
    assert on_file("notes") == TEXTS
    assert on_file("mass_loss_pct") == or_none(FLOATS)
    assert on_file("date") == list(DATES.date)
    assert on_file("source_row") == [None, *range(10)]
    assert set(on_file("added_in")) == {2**53 + 1}
    assert (set(on_file("cover_mm")), set(on_file("location"))) == ({None}, {""})


def test_a_frame_reads_back_exactly_and_in_the_order_asked(rows):
    found = bulk.read_frame(Inspection.objects.order_by("-pk"), READ, added_in="added_in")
    expected = rows[list(found)][::-1].reset_index(drop=True).astype({"notes": object, "location": object})
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


@pytest.mark.parametrize("text", TEXTS)
def test_users_text_in_a_filter_stays_text(rows, text):
    assert bulk.read_frame(Inspection.objects.filter(notes=text), READ)["notes"].tolist() == [text]


@pytest.mark.parametrize("ids", [[], [-1]])
def test_no_rows_keep_their_types(rows, ids):
    found = bulk.read_frame(Inspection.objects.filter(pk__in=ids), READ)
    assert found.empty
    assert [str(dtype) for dtype in found.dtypes] == [quantity.dtype for quantity in READ]


def test_an_update_changes_only_the_rows_named(rows):
    ids = np.array(on_file("pk"), float)
    changes = pd.DataFrame({"id": ids, "notes": TEXTS[::-1], "mass_loss_pct": FLOATS[::-1], "date": DATES[0]})
    bulk.update_frame(Inspection, changes.drop(index=4).iloc[::-1])
    notes, losses = TEXTS[::-1], or_none(FLOATS[::-1])
    notes[4], losses[4] = TEXTS[4], FLOATS[4]
    assert (on_file("notes"), on_file("mass_loss_pct")) == (notes, losses)
    assert on_file("date").count(datetime.date(1600, 2, 29)) == 10


def test_moments_keep_their_microseconds(organisation):
    moment = datetime.datetime(2026, 3, 1, 8, 0, 0, 7, datetime.timezone(datetime.timedelta(hours=9)))
    event = {"organisation_id": organisation.pk, "flag_id": 1, "kind": "opened", "created_at": moment}
    bulk.insert_frame(FlagEvent, pd.DataFrame([event]))
    assert FlagEvent.objects.get().created_at == moment


def test_a_null_is_not_taken_for_empty_text(rows):
    with pytest.raises(IntegrityError), transaction.atomic():
        bulk.update_frame(Inspection, pd.DataFrame({"id": on_file("pk")[:2], "notes": ["", None]}))


def test_an_integer_too_large_for_its_column_is_refused(rows):
    change = pd.DataFrame({"id": on_file("pk")[:1], "source_row": 2**32 + 5})
    if connection.vendor == "postgresql":
        with pytest.raises(DataError, match="out of range"):
            bulk.update_frame(Inspection, change)
        with pytest.raises(DataError, match="out of range"):
            bulk.insert_frame(Inspection, rows.assign(source_row=2**32 + 5))
    else:
        bulk.update_frame(Inspection, change)
        assert on_file("source_row")[0] == 2**32 + 5


@pytest.mark.parametrize("positions", [[], [3], [2, 3, 4], [7, 1, 1, 4]])
def test_among_finds_just_those_ids(rows, positions):
    ids = [on_file("pk")[position] for position in positions]
    assert set(Inspection.objects.filter(bulk.among("pk", ids)).values_list("pk", flat=True)) == set(ids)
