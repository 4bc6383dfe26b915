"""Imports of inspections into PostgreSQL, against `pandas.read_csv` and a bare COPY of the same file.

DATABASE_URL names an empty database. An import is timed from the upload's bytes to its commit: keeping the
original, reading, checking against the schedule and the readings on file, and storing. The reassessment that
it asks for is not done. The floor copies into a table with no key, index or constraint, and commits too.
"""

import argparse
import io
import multiprocessing
import os
import re
from pathlib import Path
from statistics import median

import django
import numpy as np
import pandas as pd

from benchmarks.timing import seconds

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
django.setup()

from django.contrib.auth.models import User  # noqa: E402
from django.core.files.uploadedfile import SimpleUploadedFile  # noqa: E402
from django.db import connection  # noqa: E402

from assessment.tables import ReadOptions  # noqa: E402
from inventory.db.migrating import migrate  # noqa: E402
from inventory.importing import sessions  # noqa: E402
from inventory.models import Job, Membership, Organisation  # noqa: E402
from workers.jobs import perform  # noqa: E402

_PLACES = ("midspan soffit", "north support", "south support", "web, east face")
_NOTES = ("", "", "", "Rust staining near the drain", "Hollow when tapped, 0.2 m²", 'Marked "R" in paint')


def schedule(count: int) -> pd.DataFrame:
    number = pd.RangeIndex(count)
    names = {"structure": "Bridge " + (number // 100).astype(str), "member": "G" + (number % 100).astype(str)}
    return pd.DataFrame(names).assign(kind="beam", width_mm=400, height_mm=900, cover_mm=40, bar="D25")


def survey(rows: int, year: int) -> pd.DataFrame:
    """A season's work: four places on each member, with the gaps and remarks of a real sheet."""
    random, member = np.random.default_rng(year), np.arange(rows) // len(_PLACES)

    def sometimes(share: float, values: np.ndarray, digits: int) -> np.ndarray:
        return np.where(random.random(rows) < share, values.round(digits), np.nan)

    return (
        schedule(member[-1] + 1)
        .loc[member, ["structure", "member"]]
        .assign(
            date=np.datetime64(f"{year}-03-01") + member // 100 % 240,
            location=np.resize(_PLACES, rows),
            crack_width_mm=sometimes(0.7, random.exponential(0.12, rows), 2),
            cover_mm=sometimes(0.9, random.normal(40, 5, rows), 1),
            half_cell_mv=sometimes(0.8, random.normal(-220, 90, rows), 0),
            carbonation_mm=sometimes(0.4, random.gamma(4, 3, rows), 1),
            mass_loss_pct=sometimes(0.2, random.exponential(2, rows), 2),
            inspector="Team " + pd.Index(member // 100 % 12).astype(str),
            notes=random.choice(_NOTES, rows),
        )
    )


def narrow(rows: int, year: int) -> pd.DataFrame:
    """The worst case: one number for each member, so the floor is least and the schedule longest."""
    loss = np.random.default_rng(year).exponential(1.5, rows).round(2)
    return schedule(rows)[["structure", "member"]].assign(
        date=np.datetime64(f"{year}-05-01"), mass_loss_pct=loss
    )


SHAPES = {"survey": survey, "narrow": narrow}


def owner_of(name: str) -> Membership:
    owner: Membership = Membership.objects.create(
        organisation=Organisation.objects.create(name=name),
        user=User.objects.create(username=name),
        role="owner",
    )
    return owner


def imported(by: Membership, kind: str, content: bytes) -> float:
    def work() -> None:
        upload = SimpleUploadedFile("file.csv", content)
        session = sessions.start(by, kind, upload, ReadOptions(), dry_run=False)
        perform(Job.objects.get(kind="import"))
        session.refresh_from_db()
        assert session.state == "done", session.problems[:3]

    taken = seconds(work)
    Job.objects.all().delete()
    return taken


def floor(frame: pd.DataFrame, content: bytes) -> float:
    types = {"f": "float8", "M": "date"}
    columns = ", ".join(f"{name} {types.get(frame[name].dtype.kind, 'text')}" for name in frame)

    def work() -> None:
        pd.read_csv(io.BytesIO(content))
        with cursor.copy("COPY bare FROM STDIN CSV HEADER") as copy:
            copy.write(content)

    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TABLE bare ({columns})")
        taken = seconds(work)
        cursor.execute("DROP TABLE bare")
    return taken


def measure(shape: str, rows: int, rounds: int) -> None:
    """Each round is another year's file for the same members, so the records on file grow."""
    by, times = owner_of(f"{shape}-{rows}"), []
    members = schedule(rows if shape == "narrow" else -(-rows // len(_PLACES)))
    imported(by, "members", members.to_csv(index=False).encode())
    for year in range(2025 - rounds, 2025):
        # As autovacuum would have by the next upload.
        connection.cursor().execute("VACUUM ANALYZE")
        frame = SHAPES[shape](rows, year)
        content = frame.to_csv(index=False).encode()
        times.append((floor(frame, content), imported(by, "inspections", content)))
    least, taken = map(median, zip(*times, strict=True))
    print(
        f"{shape}: {rows:,} rows, {len(content) / 1e6:.0f} MB, {len(members):,} members: {taken:.2f} s, "
        f"floor {least:.3f} s, {taken / least:.1f} times (medians of {rounds})"
    )


def _as_worker() -> str:
    taken = seconds(lambda: perform(Job.objects.get(kind="import")))
    peak = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return f"{taken:.1f} s, and a peak of {int(peak) / 1000:,.0f} MB"


def measure_memory(rows: int) -> None:
    """In a process that does nothing else. Linux only."""
    by, content = owner_of(f"memory-{rows}"), survey(rows, 2024).to_csv(index=False).encode()
    imported(by, "members", schedule(-(-rows // len(_PLACES))).to_csv(index=False).encode())
    for name, dry_run in (("Preview", True), ("Commit", False), ("The same rows again", False)):
        # Another byte, so that the rows are compared and not just the file's hash.
        content += b"\n"
        session = sessions.start(
            by, "inspections", SimpleUploadedFile("f.csv", content), ReadOptions(), dry_run
        )
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            cost = pool.apply(_as_worker)
        session.refresh_from_db()
        print(f"{name}: {len(content) / 1e6:.0f} MB, {session.summary['created']:,} new rows: {cost}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--shapes", choices=SHAPES, nargs="+", default=list(SHAPES))
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--memory", type=int, metavar="ROWS", help="instead, the worker's peak memory")
    given = parser.parse_args()
    migrate()
    if connection.vendor != "postgresql" or Organisation.objects.exists():
        parser.error("DATABASE_URL must name an empty PostgreSQL database")
    if given.memory:
        measure_memory(given.memory)
    for rows in () if given.memory else given.rows:
        for shape in given.shapes:
            measure(shape, rows, given.rounds)
