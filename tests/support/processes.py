"""Real Holdfast processes, with a database and a Redis of their own."""

import contextlib
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
import uuid
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
import requests

from tests.support.clock import PATIENCE_SECONDS, STARTUP_FOLDER, running_from_start
from tests.support.migrated import copy_migrated
from tests.support.paths import ROOT


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, seconds=PATIENCE_SECONDS, pause=0.1):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with contextlib.suppress(requests.ConnectionError):
            if value := condition():
                return value
        time.sleep(pause)
    raise TimeoutError(f"{condition} did not come true in {seconds} s")


def needs(present, reason):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


class Site:
    def __init__(self, folder, real_clock=False):
        self.folder, self.port, self.processes, self.passwords = folder, free_port(), [], {}
        self.url = f"http://127.0.0.1:{self.port}"
        own = ("HOLDFAST_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "DJANGO_")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(own)} | {
            "PYTHONPATH": str(ROOT),
            "HOLDFAST_DATA_DIR": str(folder / "data"),
            "HOLDFAST_AUTO_FORECAST": "0",
            "HOLDFAST_TICK_SECONDS": "0.5",
            "HOLDFAST_JOB_LEASE_SECONDS": "4",
        }
        if not real_clock:
            self.env |= running_from_start() | {"PYTHONPATH": f"{ROOT}{os.pathsep}{STARTUP_FOLDER}"}

    def spawn(self, *command):
        with (self.folder / "log.txt").open("a") as log:
            process = subprocess.Popen(
                command, env=self.env, cwd=self.folder, stdout=log, stderr=log, start_new_session=True
            )
        self.processes.append(process)
        return process

    def _skip_migrating(self, command):
        """The first start on an empty database is tested on PostgreSQL, and by restoring."""
        database = Path(self.env["HOLDFAST_DATA_DIR"]) / "holdfast.sqlite3"
        if command in ("adduser", "serve") and "DATABASE_URL" not in self.env and not database.exists():
            copy_migrated(database)

    def start(self, *arguments):
        self._skip_migrating(arguments[0])
        return self.spawn(sys.executable, "-m", "config", *arguments)

    def run(self, *arguments):
        self._skip_migrating(arguments[0])
        done = subprocess.run(
            [sys.executable, "-m", "config", *arguments], env=self.env, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def serve(self, *arguments):
        process = self.start("serve", "--port", str(self.port), *arguments)
        wait_for(lambda: process.poll() is not None or requests.get(f"{self.url}/healthz").ok)
        assert process.poll() is None, self.log()
        return process

    def start_redis(self):
        needs(shutil.which("redis-server"), "redis-server is not installed")
        port = urlsplit(self.env.setdefault("REDIS_URL", f"redis://127.0.0.1:{free_port()}/0")).port
        return self.spawn("redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "")

    def add_user(self, name, role="owner", org="Roads"):
        """Gives a session on the API with the new user's token, and keeps their password."""
        printed = self.run("adduser", name, "--org", org, "--role", role)
        self.passwords[name] = re.search(r"Password: (\S+)", printed)[1]
        session = requests.Session()
        session.headers["Authorization"] = f"Bearer {printed.split()[-1]}"
        return session

    def log(self):
        return (self.folder / "log.txt").read_text()

    def kill(self, process):
        """kill -9 of the process and its children."""
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        self.processes.remove(process)

    def close(self):
        for process in list(self.processes):
            self.kill(process)


@pytest.fixture
def site(tmp_path):
    """On SQLite, with no services."""
    with contextlib.closing(Site(tmp_path)) as made:
        yield made


@pytest.fixture
def postgres_url():
    """An empty database on the server of DATABASE_URL, whose owner is no superuser, as on a hosted server."""
    server = os.environ.get("HOLDFAST_TEST_POSTGRES") or os.environ.get("DATABASE_URL", "")
    needs(server.startswith("postgres"), "set HOLDFAST_TEST_POSTGRES to a PostgreSQL URL")
    name, address = f"holdfast_test_{uuid.uuid4().hex}", urlsplit(server)
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE ROLE {name} LOGIN PASSWORD '{name}'")
        admin.execute(f"CREATE DATABASE {name} OWNER {name}")
        host = address.netloc.rpartition("@")[2] or "127.0.0.1"
        yield f"{address.scheme}://{name}:{name}@{host}/{name}"
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
        admin.execute(f"DROP ROLE {name}")
