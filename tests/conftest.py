import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support.migrated import django_db_keepdb as django_db_keepdb
from tests.support.paths import REFERENCE, ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

pytest_plugins = [
    "tests.support.callers",
    "tests.support.clock",
    "tests.support.forecasts",
    "tests.support.portfolio",
    "tests.support.processes",
    "tests.support.replaying",
]


@pytest.fixture(scope="session")
def reference():
    return REFERENCE


@pytest.fixture(scope="session")
def public_data():
    """Other people's measurements, which the project may read but not redistribute."""
    folder = Path(os.environ.get("HOLDFAST_PUBLIC_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no public data at {folder}")
    return folder


def _starts_processes(item):
    # The files of tests/release are never edited, so they cannot carry the marker themselves.
    copies_the_release = item.path.parent.name == "release" and item.path.stem in (
        "test_hooks",
        "test_stored",
    )
    return copies_the_release or {"office", "site", "stack"} & set(item.fixturenames)


def pytest_collection_finish():
    # Nothing that has been imported is garbage, and walking it again and again took 7% of the time.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db"} & set(item.fixturenames):
            item.add_marker("orm")
        if _starts_processes(item):
            item.add_marker("slow")
    yield
    # Workers take whole files in this order. A slow one taken last would leave the other workers idle.
    slow_files = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow_files)
