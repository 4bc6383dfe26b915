"""Times one worker on a portfolio of bridges with sections and ratings.

python -m benchmarks.rating_jobs [BRIDGES], by default 100. It starts its own services.
"""

import contextlib
import datetime
import sys
import tempfile
from pathlib import Path

from benchmarks.portfolios import described_bridges
from tests.support.owner import Owner
from tests.support.processes import wait_for
from tests.support.stack import Stack

_TIMES = """
    SELECT r.member_count, count(*) FILTER (WHERE g.factor IS NOT NULL),
        r.finished_at - r.created_at, max(g.created_at) - r.finished_at
    FROM inventory_run r JOIN inventory_rating g ON g.run_id = r.id WHERE r.id = {:d} GROUP BY r.id"""


def main(stack: Stack, bridges: int = 100) -> None:
    def idle() -> None:
        wait_for(lambda: not stack.ask("SELECT 1 FROM inventory_job"), 3600, 1)

    stack.env["HOLDFAST_AUTO_FORECAST"] = "0"
    stack.up("redis", "web")
    wait_for(lambda: stack.healthy("web"))
    stack.start("worker", "--concurrency", "1")
    owner = Owner(stack)
    for kind, table in described_bridges(bridges, datetime.date.today()).items():
        owner.finished("imports", owner.upload(kind, table.to_csv(index=False)))
    idle()
    run = owner.post("runs/")["id"]
    idle()
    members, rated, *stages = stack.ask(_TIMES.format(run))[0]
    sections = members + stack.ask("SELECT count(*) FROM inventory_section")[0][0]
    assessing, rating = (stage.total_seconds() for stage in stages)
    print(f"{bridges:,} bridges, with {members:,} members and {sections:,} sections")
    print(f"Reassessed in {assessing:.1f} s, or {1000 * assessing / sections:.2f} ms a section")
    print(f"{rated:,} rated in a further {rating:.1f} s, or {rating / bridges:.2f} s a bridge")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.closing(Stack(Path(folder), real_clock=True)) as deployment,
    ):
        main(deployment, *map(int, sys.argv[1:2]))
