"""Every test starts at the same moment, so neither today's date nor a busy machine can change its result."""

import datetime
import time
from pathlib import Path

import pytest
from django.utils import timezone

START = datetime.datetime(2026, 12, 19, 12, tzinfo=datetime.UTC)
PATIENCE_SECONDS = 400
"""How long a test waits for another process. It only ends a test that would otherwise hang."""
STARTUP_FOLDER = Path(__file__).parent / "clock_for_processes"


class _StandsForDatetime(type):
    """Django's templates ask whether a value is a datetime before they show it in the reader's zone."""

    def __instancecheck__(cls, value):
        return isinstance(value, datetime.datetime)


@pytest.fixture(autouse=True)
def _own_clock(time_machine, monkeypatch):
    """Time stands still, but each reading by Django is a microsecond later, so events keep their order."""

    class Stepping(metaclass=_StandsForDatetime):
        @classmethod
        def now(cls, tz=None):
            time_machine.shift(datetime.timedelta(microseconds=1))
            return datetime.datetime.now(tz)

    time_machine.move_to(START.timestamp(), tick=False)
    monkeypatch.setattr(timezone, "datetime", Stepping)


@pytest.fixture
def clock(time_machine):
    """Sets the time, in UTC."""

    def set_to(text):
        time_machine.move_to(datetime.datetime.fromisoformat(text).replace(tzinfo=datetime.UTC).timestamp())

    return set_to


def running_from_start():
    """Gives the environment of processes that share a clock which runs on from START."""
    return {"HOLDFAST_TEST_CLOCK_OFFSET": str(START.timestamp() - time.monotonic())}
