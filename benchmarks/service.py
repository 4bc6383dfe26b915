"""The service at scale, on PostgreSQL, Redis and real workers. It needs Linux, psql and redis-server.

DATABASE_URL names a PostgreSQL database whose user may create others: one is made for each size.
"""

import argparse
import os
import sys
from contextlib import ExitStack
from functools import cache

from benchmarks.scale.pages import time_pages
from benchmarks.scale.reports import time_reports
from benchmarks.scale.runs import time_runs
from benchmarks.scale.site import Site
from benchmarks.scale.uploads import time_uploads

PARTS = ("runs", "growth", "uploads", "reports", "pages")


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--small", type=int, default=10_000, help="members, for pages")
    parser.add_argument("--members", type=int, default=100_000, help="for runs, growth, uploads and reports")
    parser.add_argument("--large", type=int, default=1_000_000, help="members, for growth and pages")
    parser.add_argument("--repeats", type=int, default=2, help="of each run, other than the large ones")
    parser.add_argument("--requests", type=int, default=40, help="to each page at each size")
    parser.add_argument("--matching", default="", help="only the pages whose path holds this")
    parser.add_argument("--keep", action="store_true", help="leave the databases for the next time")
    options = parser.parse_args()
    if not os.environ.get("DATABASE_URL", "").startswith("postgres"):
        parser.error("DATABASE_URL must name a PostgreSQL database")
    if (
        min(options.small, options.members, options.large) < 1000
        or min(options.repeats, options.requests) < 1
    ):
        parser.error("each size must be at least 1000, and each count at least 1")
    return options


def main(options: argparse.Namespace, stack: ExitStack) -> None:
    @cache
    def site(size: int) -> Site:
        return stack.enter_context(Site(size, options.keep))

    if {"runs", "growth"} & set(options.only):
        base = time_runs(site(options.members), options.repeats)
    if "growth" in options.only:
        for workers, taken in time_runs(site(options.large), 1).items():
            print(
                f"  {options.large / options.members:g} times the members take {taken / base[workers]:.1f} "
                f"times as long with {workers} worker(s) (target: at most 11 for 10)"
            )
    if "uploads" in options.only:
        time_uploads(site(options.members))
    if "reports" in options.only:
        time_reports(site(options.members))
    if "pages" in options.only:
        time_pages(site(options.small), site(options.large), options.requests, options.matching)


if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    with ExitStack() as sites:
        main(_options(), sites)
