"""A reassessment of the whole portfolio, from the request to stored results and flags, and its floor."""

import datetime
import os
import re
import subprocess
from collections import Counter
from typing import NamedTuple

from django.db.models import F

from benchmarks.scale.site import Site
from inventory.models import Flag, Result, Standing

_INPUTS = ("inventory_structure", "inventory_member", "inventory_inspection", "inventory_repair")
_STAGES = {"run": "split", "run-end": "sum up"}


class Timing(NamedTuple):
    seconds: float
    stages: Counter[str]
    """Summed over the workers."""
    megabytes: list[float]
    run: int


def _floor(site: Site, run: int, form: str) -> tuple[float, float]:
    """COPY of the inputs out, and of the run's results into an empty table like theirs.

    It goes through psql, since Python's own cost for each row would be most of a floor taken with psycopg.
    """
    table, file = Result._meta.db_table, site.folder / "results.copy"
    script = (
        f"\\copy (SELECT * FROM {table} WHERE run_id = {run}) TO '{file}' (FORMAT {form})",
        f"DROP TABLE IF EXISTS floor; CREATE TABLE floor (LIKE {table} INCLUDING ALL);",
        "\\timing on",
        *(f"\\copy {name} TO '{os.devnull}' (FORMAT {form})" for name in _INPUTS),
        f"\\copy floor FROM '{file}' (FORMAT {form})",
        "\\timing off",
        "DROP TABLE floor;",
    )
    command = ["psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", site.database_url]
    done = subprocess.run(
        command,
        input="\n".join(script),
        capture_output=True,
        text=True,
        check=True,
        env={**os.environ, "LC_ALL": "C"},
    )
    *out, into = (float(taken) / 1000 for taken in re.findall(r"Time: ([\d.]+) ms", done.stdout))
    return sum(out), into


def _age() -> None:
    """As if the last run had been some days ago: an update that changes no figure is cheaper than most."""
    corroding = Result.objects.filter(corrosion_rate_mm_year__gt=0).values("pk")
    for model in (Standing, Flag):
        model.objects.filter(result__in=corroding).update(utilisation=F("utilisation") * 0.9999)


def _reassess(site: Site, workers: int) -> Timing:
    site.use()
    _age()
    site.settle()
    with site.workers(workers) as peaks:
        run = site.finished("runs", site.call("runs/", json={}), pause=0.5)
        site.idle()
        megabytes = peaks()
    if run["members_done"] != site.size or Result.objects.filter(run=run["id"]).count() != site.size:
        raise RuntimeError(f"the run left members out: {run}")
    stages: Counter[str] = Counter()
    for line in site.logged():
        if line.get("run_id") == run["id"]:
            stages.update(line.get("stages", {}))
            if line.get("job") in _STAGES and "seconds" in line:
                stages.update({_STAGES[line["job"]]: line["seconds"]})
    start, end = (datetime.datetime.fromisoformat(run[name]) for name in ("created_at", "finished_at"))
    return Timing((end - start).total_seconds(), stages, megabytes, run["id"])


def time_runs(site: Site, repeats: int) -> dict[int, float]:
    """The least time with one worker and with two."""
    print(f"\nReassessment of {site.size:,} members, least of {repeats}")
    best = {}
    for workers in (1, 2):
        timings = [_reassess(site, workers) for _ in range(repeats)]
        timing = min(timings, key=lambda one: one.seconds)
        best[workers] = timing.seconds
        print(f"  {workers} worker(s): {timing.seconds:.1f} s")
        print("    " + ", ".join(f"{stage} {spent:.2f} s" for stage, spent in timing.stages.items()))
        peaks = max((one.megabytes for one in timings), key=max)
        print(f"    peak memory {' and '.join(f'{peak:.0f} MB' for peak in peaks)} (target: under 500 MB)")
    print(f"  the second worker gains {best[1] / best[2]:.2f} times")
    for form in ("text", "binary"):
        out, into = min((_floor(site, timing.run, form) for _ in range(repeats)), key=sum)
        print(
            f"  floor in {form}: {out + into:.2f} s ({out:.2f} s out, {into:.2f} s in); "
            f"one worker takes {best[1] / (out + into):.1f} times as long, two {best[2] / (out + into):.1f} "
            "(target: at most 4)"
        )
    return best
