"""A deployment of one size: its database, a Redis, a web server and workers, all on loopback."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psycopg
import requests
from django.conf import settings
from django.db import ProgrammingError, connection
from django.test import Client
from psycopg import sql

from benchmarks.scale.loading import load
from benchmarks.timing import seconds
from inventory.db.migrating import migrate
from inventory.models import Job, Membership, Standing, Token

_MARK = "Synthetic portfolio of the Holdfast benchmark"
_HOLDFAST = (sys.executable, "-m", "config")


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def wait_for(condition: Callable[[], Any], pause: float = 0.05, limit: float = 3600) -> Any:
    """The condition's first true value."""
    deadline = time.monotonic() + limit
    while time.monotonic() < deadline:
        with suppress(requests.ConnectionError):
            if value := condition():
                return value
        time.sleep(pause)
    raise TimeoutError(f"still waiting after {limit} s")


def _peak_megabytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) * 1024 / 1e6


class Site(ExitStack):
    """The database is named after that of DATABASE_URL and the size. One that was kept is used again."""

    def __init__(self, size: int, keep: bool) -> None:
        super().__init__()
        self.size, self.keep, self.server = size, keep, os.environ["DATABASE_URL"]
        address = urlsplit(self.server)
        self.database = f"{address.path.strip('/')}_holdfast_{size}"
        self.database_url = f"{address.scheme}://{address.netloc}/{self.database}?{address.query}".rstrip("?")
        self.url, self.http = f"http://127.0.0.1:{_free_port()}", requests.Session()
        self.http.trust_env = False

    def __enter__(self) -> "Site":
        try:
            self._open_database()
            self._start()
        except BaseException:
            self.close()
            raise
        return self

    def use(self) -> Membership:
        """Points this process's ORM at the site's database, and gives its owner."""
        self._connect()
        return Membership.objects.select_related("organisation", "user").get(user__username="benchmark")

    def _connect(self) -> None:
        connection.close()
        connection.settings_dict["NAME"] = self.database

    def _administer(self, statement: str) -> None:
        with psycopg.connect(self.server, autocommit=True) as admin:
            admin.execute(sql.SQL(statement).format(sql.Identifier(self.database)))

    def _open_database(self) -> None:
        with psycopg.connect(self.server) as admin:
            comment = "SELECT shobj_description(oid, 'pg_database') FROM pg_database WHERE datname = %s"
            found = admin.execute(comment, [self.database]).fetchone()
        if found and found[0] != _MARK:
            raise SystemExit(f"the database {self.database} exists, and is not the benchmark's")
        if not found:
            self._administer("CREATE DATABASE {}")
            self._administer(f"COMMENT ON DATABASE {{}} IS '{_MARK}'")
        if not self.keep:
            self.callback(self._administer, "DROP DATABASE {} WITH (FORCE)")
        self._connect()
        migrate()
        if not Membership.objects.exists():
            print(f"{self.size:,} members loaded in {seconds(lambda: load(self.size)):.0f} s")
            self.settle()

    def _start(self) -> None:
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="holdfast-benchmark-")))
        port, owner = str(_free_port()), self.use()
        self.env = {name: value for name, value in os.environ.items() if name != "EMAIL_URL"} | {
            "DATABASE_URL": self.database_url,
            "REDIS_URL": f"redis://127.0.0.1:{port}/0",
            "PYTHONPATH": str(Path(__file__).parents[2]),
            "OPENBLAS_NUM_THREADS": "1",
            "HOLDFAST_DATA_DIR": str(self.folder),
            "HOLDFAST_SECRET_KEY": settings.SECRET_KEY,
            "HOLDFAST_AUTO_FORECAST": "0",
            "HOLDFAST_API_RATE": "1000000/minute",
            "HOLDFAST_HTTPS": "0",
            "HOLDFAST_LOG_LEVEL": "INFO",
        }
        self.enter_context(self._process("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""))
        self.enter_context(self._process(*_HOLDFAST, "serve", "--port", self.url.rpartition(":")[2]))
        browser = Client()
        browser.force_login(owner.user, settings.AUTHENTICATION_BACKENDS[-1])
        self.http.cookies.update({name: cookie.value for name, cookie in browser.cookies.items()})
        self.http.headers["Authorization"] = f"Bearer {Token.issue(owner, 'Benchmark')}"
        wait_for(lambda: self.call("runs/"), limit=120)
        if not Standing.objects.exists():
            with self.workers(2):
                taken = seconds(lambda: self.finished("runs", self.call("runs/", json={})))
            print(f"{self.size:,} members assessed for the first time in {taken:.1f} s, by two workers")
            self.settle()

    @contextmanager
    def _process(self, *command: str) -> Iterator[int]:
        with (self.folder / "log.txt").open("a") as log:
            process = subprocess.Popen(
                command, env=self.env, cwd=self.folder, stdout=log, stderr=log, start_new_session=True
            )
        try:
            yield process.pid
        finally:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    @contextmanager
    def workers(self, count: int) -> Iterator[Callable[[], list[float]]]:
        """Workers of one process each, started and idle. Gives a way to ask for their peak memory in MB."""
        with ExitStack() as stack:
            command = (*_HOLDFAST, "worker", "--concurrency", "1")
            parents = [stack.enter_context(self._process(*command)) for _ in range(count)]
            lists = [Path(f"/proc/{pid}/task/{pid}/children") for pid in parents]
            children = [int(wait_for(listed.read_text, limit=120)) for listed in lists]
            self.use()
            time.sleep(2)
            self.idle()
            yield lambda: [_peak_megabytes(pid) for pid in children]

    def idle(self) -> None:
        wait_for(lambda: not Job.objects.exists())

    def settle(self) -> None:
        """What autovacuum and the checkpointer do between runs, done now so that it is not timed."""
        self.use()
        connection.cursor().execute("VACUUM ANALYZE")
        # Only a superuser may ask for one.
        with suppress(ProgrammingError):
            connection.cursor().execute("CHECKPOINT")

    def call(self, path: str, **posted: Any) -> Any:
        response = self.http.request("POST" if posted else "GET", f"{self.url}/api/v1/{path}", **posted)
        if not response.ok:
            raise RuntimeError(f"{path}: {response.status_code} {response.text[:500]}")
        return response.json()

    def finished(self, resource: str, row: dict[str, Any], pause: float = 0.1) -> dict[str, Any]:
        def ended() -> Any:
            now = self.call(f"{resource}/{row['id']}/")
            return now if now["state"] in ("done", "failed") else None

        found: dict[str, Any] = wait_for(ended, pause)
        if found["state"] != "done":
            raise RuntimeError(f"{resource}: {found}")
        return found

    def logged(self) -> list[dict[str, Any]]:
        lines = (self.folder / "log.txt").read_text().splitlines()
        return [json.loads(line) for line in lines if line.startswith("{")]
