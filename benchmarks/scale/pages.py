"""The 95th percentile of the time that each page and API list takes, over HTTP, at two sizes."""

import time
from typing import Any

import numpy as np

from benchmarks.paths import PATHS
from benchmarks.scale.site import Site
from inventory.db import bulk
from inventory.models import Flag, Member, Run, State


def _subjects(site: Site, count: int) -> list[dict[str, Any]]:
    """Drawn from the whole portfolio, so that a request finds little that the last one left in a cache."""
    today, random = site.use().organisation.today(), np.random.default_rng(0)
    members, flags = (
        random.choice(bulk.read_frame(model.objects.order_by("pk"), id="id")["id"], count).tolist()
        for model in (Member, Flag)
    )
    found = Member.objects.select_related("structure").in_bulk(members)
    run = Run.objects.filter(state=State.DONE, member_count=site.size).latest("pk").pk
    return [
        {"member": pk, "key": found[pk].key, "flag": flag, "run": run, "today": today}
        | {"structure": found[pk].structure_id, "structure_key": found[pk].structure.key}
        for pk, flag in zip(members, flags, strict=True)
    ]


def _milliseconds(site: Site, path: str) -> float:
    start = time.perf_counter()
    response = site.http.get(site.url + path, allow_redirects=False)
    if response.status_code != 200:
        raise RuntimeError(f"{path}: {response.status_code}")
    return 1000 * (time.perf_counter() - start)


def time_pages(small: Site, large: Site, requests: int, matching: str) -> None:
    sites = small, large
    for site in sites:
        site.settle()
    subjects = list(zip(*(_subjects(site, requests + 1) for site in sites), strict=True))
    print(f"\np95 in ms of {requests} requests, and the one before them (target: a ratio of at most 3)")
    print(f"  {'':50}{small.size:>10,}{large.size:>11,}{'ratio':>7}{'first':>7}")
    for path in PATHS:
        if matching in path:
            # The sites take turns, so that any other load on the machine falls on both.
            times = np.array(
                [
                    [_milliseconds(site, path.format(**one)) for site, one in zip(sites, pair, strict=True)]
                    for pair in subjects
                ]
            )
            low, high = np.percentile(times[1:], 95, axis=0)
            print(f"  {path:50}{low:10.0f}{high:11.0f}{high / low:7.1f}{times[0, 1]:7.0f}")
