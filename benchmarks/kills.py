"""Kills the services of a busy deployment at random, and counts what is lost.

It starts a PostgreSQL and a Redis of its own, as the fault tests do, and so needs the `test` extra.
"""

import argparse
import contextlib
import datetime
import random
import tempfile
import threading
import time
from collections import Counter
from itertools import count
from pathlib import Path

import pandas as pd
import requests

from benchmarks.device import Device
from benchmarks.forking import Forker
from benchmarks.portfolios import described_bridges, generate
from tests.support.owner import Owner
from tests.support.processes import wait_for
from tests.support.stack import SERVICES, Stack

_VICTIMS = {"worker": 45, "web": 20, "postgres": 15, "redis": 10, "scheduler": 10}
_MEMBERS, _BRIDGES, _ROWS = 1000, 3, 20
_CLAIMED = "SELECT 1 FROM inventory_job WHERE attempts > 0 AND error = '' AND available_at > now() + '2 s'"
_OFTEN_STOPPED = "SELECT 1 FROM inventory_job WHERE attempts > 5"
"""A job that is stopped eight times is given up by design, so such a one is allowed to finish."""
_FAULTS = {
    "Imports that did not finish": "SELECT count(*) FROM inventory_import WHERE state != 'done'",
    "Runs that did not finish": "SELECT count(*) FROM inventory_run WHERE state != 'done'",
    "Reports that did not finish": "SELECT count(*) FROM inventory_report WHERE state != 'done'",
    "Ratings that failed": "SELECT count(*) FROM inventory_rating WHERE error != ''",
    "Runs with results missing or doubled": """
        SELECT count(*) FROM inventory_run r
        WHERE member_count != (SELECT count(*) FROM inventory_result WHERE run_id = r.id)""",
    "Flags that were opened or cleared twice in a row": """
        SELECT count(*) FROM (
            SELECT kind, lag(kind) OVER (PARTITION BY flag_id ORDER BY id) AS earlier FROM inventory_flagevent
        ) events WHERE kind = earlier""",
}
_STANDINGS = """
    SELECT s.member_id, r.status, r.utilisation, r.mass_loss_pct, r.flags, ARRAY(
        SELECT check_name FROM inventory_flag WHERE member_id = s.member_id AND state = 'open' ORDER BY 1)
    FROM inventory_standing s JOIN inventory_result r ON r.id = s.result_id ORDER BY 1"""
_RATINGS = """
    SELECT DISTINCT ON (structure_id) structure_id, basis, factor, member, restricted
    FROM inventory_rating ORDER BY structure_id, revision DESC, run_id DESC"""
_RATED_MEMBERS = "SELECT DISTINCT member_id FROM inventory_section ORDER BY 1"


class _QuickStack(Stack):
    """Importing the code again after each kill would take most of a trial."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder, real_clock=True)
        self.env["HOLDFAST_CHUNK_SIZE"] = "200"
        super().up("redis")
        self._forker, self._groups = Forker(self.env, folder / "log.txt"), dict[str, int]()

    def up(self, *names: str) -> None:
        for name in names:
            if name == "redis":
                super().up(name)
            else:
                self._groups[name] = self._forker.start(self._local(SERVICES[name]["command"])[3:])

    def down(self, *names: str) -> None:
        for name in names:
            if name == "redis":
                super().down(name)
            else:
                self._forker.kill(self._groups.pop(name))

    def close(self) -> None:
        self._forker.close()
        super().close()


def _keep_busy(owner: Owner, names: pd.DataFrame, acknowledged: list[str], stop: threading.Event) -> None:
    """Uploads readings, with a whole run or a report now and then. A call that fails is not repeated."""
    for number in count():
        if stop.wait(3):
            return
        rows = names.sample(_ROWS, random_state=number).assign(date=datetime.date.today(), notes=f"#{number}")
        with contextlib.suppress(requests.RequestException, AssertionError):
            owner.upload("inspections", rows.assign(mass_loss_pct=number % 17).to_csv(index=False))
            acknowledged.append(f"#{number}")
            if number % 15 == 0:
                owner.post("runs/" if number % 60 else "reports/")


def _kill_and_restart(stack: Stack, victim: str) -> None:
    if victim == "postgres":
        stack.postgres.crash()
        stack.postgres.start()
        return
    stack.down(victim)
    killed = stack.ask("SELECT now()")[0][0]
    stack.up(victim)
    if victim == "web":
        wait_for(lambda: requests.get(f"{stack.url}/healthz").ok)
    elif victim == "worker":
        wait_for(
            lambda: stack.ask(f"SELECT 1 FROM inventory_pulse WHERE name = 'worker' AND seen_at > '{killed}'")
        )


def _wait_until_idle(stack: Stack) -> None:
    wait_for(lambda: not stack.ask("SELECT 1 FROM inventory_job"), 3600, 1)


def _count_losses(stack: Stack, owner: Owner, acknowledged: list[str], device: Device) -> dict[str, int]:
    _wait_until_idle(stack)
    stored, entries = (
        dict(
            stack.ask(f"SELECT notes, count(*) FROM inventory_inspection WHERE notes ~ '^{mark}' GROUP BY 1")
        )
        for mark in "#@"
    )
    losses = {
        "Acknowledged uploads lost": sum(name not in stored for name in acknowledged),
        "Uploads stored in part or twice": sum(rows != _ROWS for rows in stored.values()),
        "Offline entries refused": device.refused,
        "Offline entries lost or stored twice": sum(entries.get(name) != 1 for name in device.stored),
        **{label: stack.ask(query)[0][0] for label, query in _FAULTS.items()},
    }
    compared = {"Members whose result or flags": _STANDINGS, "Structures whose ratings": _RATINGS}
    disturbed = {subject: stack.ask(query) for subject, query in compared.items()}
    owner.finished("runs", owner.post("runs/")["id"])
    _wait_until_idle(stack)
    for subject, query in compared.items():
        differing = sum(row not in disturbed[subject] for row in stack.ask(query))
        losses[f"{subject} differ from an undisturbed run's"] = differing
    return losses


def main(kills: int, seed: int, stack: Stack) -> bool:
    stack.up("web", "worker", "scheduler")
    wait_for(lambda: stack.healthy("web"))
    owner, portfolio = Owner(stack), generate(_MEMBERS, datetime.date.today(), seed)
    bridges = described_bridges(_BRIDGES, datetime.date.today(), seed)
    for kind, table in (*portfolio._asdict().items(), *bridges.items()):
        owner.finished("imports", owner.upload(kind, table.to_csv(index=False)))

    acknowledged: list[str] = []
    stop, chance, victims, in_mid_job = threading.Event(), random.Random(seed), Counter[str](), 0
    names = portfolio.members[["structure", "member"]]
    device, rated = Device(stack), [member for (member,) in stack.ask(_RATED_MEMBERS)]
    clients = [
        threading.Thread(target=_keep_busy, args=(owner, names, acknowledged, stop), daemon=True),
        threading.Thread(target=device.go_round, args=(rated, stop), daemon=True),
    ]
    for client in clients:
        client.start()
    for victim in chance.choices(list(_VICTIMS), list(_VICTIMS.values()), k=kills):
        time.sleep(chance.uniform(0.1, 2))
        wait_for(lambda: not stack.ask(_OFTEN_STOPPED))
        in_mid_job += bool(stack.ask(_CLAIMED))
        victims[victim] += 1
        _kill_and_restart(stack, victim)
        if victims.total() % 100 == 0:
            print(f"{victims.total()} kills so far", flush=True)
    stop.set()
    for client in clients:
        client.join()

    losses = _count_losses(stack, owner, acknowledged, device)
    runs, reports, ratings = (
        stack.ask(f"SELECT count(*) FROM inventory_{table}")[0][0] for table in ("run", "report", "rating")
    )
    print(f"{kills} kills ({', '.join(f'{n} {name}' for name, n in victims.most_common())})")
    print(f"{in_mid_job} of them while a job was under lease")
    print(f"{len(acknowledged)} acknowledged uploads, {runs} runs, {reports} reports, {ratings} ratings")
    print(f"{len(device.stored)} offline entries, with {device.resent} attempts that had to be repeated")
    for label, number in losses.items():
        print(f"{number:>6}  {label}")
    return not any(losses.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.closing(_QuickStack(Path(folder))) as deployment,
    ):
        raise SystemExit(not main(options.kills, options.seed, deployment))
