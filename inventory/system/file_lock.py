"""A lock between the processes that share a data folder."""

import contextlib
import sqlite3
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def file_lock(path: Path) -> Iterator[None]:
    """Holds a lock between processes.

    It is an SQLite file, which works on every system and which a killed process gives up.
    """
    with contextlib.closing(sqlite3.connect(path, timeout=3600)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield
