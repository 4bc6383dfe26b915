"""Every command, flag, route, field, column, setting and kind of job of release 0.3.0 is still there."""

import json
import logging

import pytest

from inventory.models import Job, Organisation
from tests.release.interfaces import interfaces
from tests.release.support import outline, python
from workers.jobs import drain

RELEASED = {name: " ".join(lines).split() for name, lines in outline("interfaces.txt").items()}
SETTINGS, JOB_KINDS = RELEASED.pop("settings"), RELEASED.pop("job kinds")

WATCH_THE_ENVIRONMENT = """
import json, os
asked, look_up = set(), type(os.environ).__getitem__
type(os.environ).__getitem__ = lambda self, name: asked.add(name) or look_up(self, name)
import config.settings
print(json.dumps(sorted(asked)))
"""


@pytest.fixture(scope="module")
def today():
    return interfaces()


def test_nothing_that_was_offered_is_gone(today):
    assert RELEASED.keys() - today.keys() == set()
    offered = {name: words for name, words in RELEASED.items() if not name.startswith("required by")}
    gone = [f"{name}: {word}" for name, words in offered.items() for word in words if word not in today[name]]
    assert gone == []


def test_nothing_more_is_required(today):
    required = {name: words for name, words in RELEASED.items() if name.startswith("required by")}
    added = [f"{name}: {word}" for name in required for word in today[name] if word not in required[name]]
    assert added == []


def test_columns_keep_their_order(today):
    for name, columns in RELEASED.items():
        if name.startswith("columns of"):
            assert [column for column in today[name] if column in columns] == columns, name


def test_every_documented_setting_is_read(tmp_path):
    assert set(SETTINGS) - set(json.loads(python("-c", WATCH_THE_ENVIRONMENT, data=tmp_path))) == set()


@pytest.mark.django_db
def test_a_worker_knows_every_kind_of_job_that_may_be_waiting(caplog):
    """A job whose subject is gone is struck off by its handler. One with no handler is not."""
    organisation = Organisation.objects.create(name="Roads")
    for kind in JOB_KINDS:
        Job.objects.create(organisation=organisation, kind=kind, subject=10**9, priority=1)
    drain()
    assert not Job.objects.exists()
    assert [record for record in caplog.records if record.levelno >= logging.WARNING] == []
