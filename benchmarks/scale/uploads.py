"""How long an inspector waits, from sending a file to its members' new results."""

import datetime
import statistics
import time
from collections.abc import Iterator
from itertools import count

import numpy as np
import pandas as pd

from benchmarks.scale.site import Site, wait_for
from benchmarks.timing import seconds
from inventory.models import Job, Member

_ROWS, _MOST_UPLOADS = 50, 5


def _files(site: Site, today: datetime.date) -> Iterator[bytes]:
    random = np.random.default_rng(0)
    for number in count():
        members = Member.objects.filter(pk__gt=random.integers(max(site.size - _ROWS, 1))).order_by("pk")
        rows = pd.DataFrame(
            members.values_list("structure__key", "key")[:_ROWS], columns=["structure", "member"]
        )
        # The note keeps a file from being taken for one that an earlier benchmark sent.
        rows = rows.assign(date=today, notes=f"Upload {number} at {time.time()}")
        yield (
            rows.assign(mass_loss_pct=random.exponential(2, len(rows)).round(2)).to_csv(index=False).encode()
        )


def _upload(site: Site, content: bytes) -> None:
    sent = site.call("imports/", data={"kind": "inspections"}, files={"file": ("visit.csv", content)})
    site.finished("runs", {"id": site.finished("imports", sent)["run"]})


def _report(during: str, waits: list[float]) -> None:
    figures = f"median {statistics.median(waits):.1f} s, longest {max(waits):.1f} s" if waits else "no time"
    print(f"  {during}: {figures} ({len(waits)} uploads)")


def _during(site: Site, files: Iterator[bytes], resource: str) -> list[float]:
    """Uploads one file after another, each while that work still has bulk jobs waiting."""
    work = site.call(f"{resource}/", json={})
    own = Job.objects.filter(kind__startswith=resource.removesuffix("s"), subject=work["id"])
    wait_for(lambda: own.count() > 1 or not own.exists())
    waits: list[float] = []
    while own.count() > 1 and len(waits) < _MOST_UPLOADS:
        content = next(files)
        waits.append(seconds(lambda file=content: _upload(site, file)))  # type: ignore[misc]
        time.sleep(0.3)
    site.finished(resource, work)
    return waits


def time_uploads(site: Site) -> None:
    print(f"\nAn upload of {_ROWS} readings to {site.size:,} members, until it is assessed, with one worker")
    files = _files(site, site.use().organisation.today())
    with site.workers(1):
        _report("idle", [seconds(lambda: _upload(site, next(files))) for _ in range(_MOST_UPLOADS)])
        _report("during a run", _during(site, files, "runs"))
