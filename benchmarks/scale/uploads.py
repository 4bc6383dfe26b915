"""How long an inspector waits, from sending a file to its members' new results."""

import datetime
import random
import statistics
import time
from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.scale.site import Site, wait_for
from benchmarks.timing import seconds
from inventory.models import Job, Member, State
from inventory.models.forecasts import ForecastRun

_ROWS, _MOST_UPLOADS = 50, 5


def _files(site: Site, today: datetime.date) -> Iterator[bytes]:
    draws = np.random.default_rng(0)
    for number in count():
        members = Member.objects.filter(pk__gt=draws.integers(max(site.size - _ROWS, 1))).order_by("pk")
        rows = pd.DataFrame(
            members.values_list("structure__key", "key")[:_ROWS], columns=["structure", "member"]
        )
        # The note keeps a file from being taken for one that an earlier benchmark sent.
        rows = rows.assign(date=today, notes=f"Upload {number} at {time.time()}")
        yield (
            rows.assign(mass_loss_pct=draws.exponential(2, len(rows)).round(2)).to_csv(index=False).encode()
        )


def _upload(site: Site, content: bytes) -> None:
    sent = site.call("imports/", data={"kind": "inspections"}, files={"file": ("visit.csv", content)})
    site.finished("runs", {"id": site.finished("imports", sent)["run"]})


def _report(during: str, waits: list[float]) -> None:
    figures = f"median {statistics.median(waits):.1f} s, longest {max(waits):.1f} s" if waits else "no time"
    print(f"  {during}: {figures} ({len(waits)} uploads)")


def _during(site: Site, files: Iterator[bytes], chunks: Any) -> list[float]:
    """Uploads one file after another, each while some of those jobs are still waiting."""
    wait_for(chunks.exists, limit=60)
    waits: list[float] = []
    while chunks.count() > 1 and len(waits) < _MOST_UPLOADS:
        # So that an upload arrives at any point of a chunk, and not only as one starts.
        time.sleep(random.random())
        waits.append(seconds(partial(_upload, site, next(files))))
    return waits


def time_uploads(site: Site) -> None:
    print(f"\nAn upload of {_ROWS} readings to {site.size:,} members, until it is assessed, with one worker")
    files = _files(site, site.use().organisation.today())
    with site.workers(1):
        _report("idle", [seconds(partial(_upload, site, next(files))) for _ in range(_MOST_UPLOADS)])
        run = site.call("runs/", json={})
        _report("during a run", _during(site, files, Job.objects.filter(kind="run-chunk", subject=run["id"])))
        site.finished("runs", run)
        forecast = site.call("forecast-runs/", json={})["id"]
        chunks = Job.objects.filter(kind="forecast-chunk", subject=forecast)
        _report("during a forecast", _during(site, files, chunks))
    # The rest of the forecast would take far longer than everything else here.
    chunks.delete()
    ForecastRun.objects.filter(pk=forecast).update(state=State.FAILED, error="Stopped by the benchmark.")
