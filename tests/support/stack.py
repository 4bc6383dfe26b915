"""The compose file's services as local processes, on a PostgreSQL and a Redis that can be killed."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import psycopg
import yaml

from tests.support.clock import PATIENCE_SECONDS
from tests.support.paths import ROOT
from tests.support.processes import Site, free_port, needs, wait_for

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


class Postgres:
    def __init__(self):
        found = [shutil.which("pg_ctl"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"))]
        needs(any(found), "PostgreSQL's server is not installed")
        self.pg_ctl, self.folder, port = next(filter(None, found)), tempfile.mkdtemp(), free_port()
        self.url = f"postgres://holdfast@127.0.0.1:{port}/postgres"
        self.options = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
        # It refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        self._control("initdb", "-o", "--username holdfast --auth trust --encoding UTF8 --no-sync")
        self.start()

    def _control(self, *arguments):
        command = [
            self.pg_ctl,
            "--silent",
            f"--timeout={PATIENCE_SECONDS}",
            "-D",
            f"{self.folder}/data",
            *arguments,
        ]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def start(self):
        self._control("start", "-l", f"{self.folder}/log", "-o", self.options)

    def crash(self):
        """With no checkpoint, so that it must recover from its log."""
        self._control("stop", "--mode", "immediate")

    def close(self):
        with contextlib.suppress(subprocess.CalledProcessError):
            self.crash()
        shutil.rmtree(self.folder)


class Stack(Site):
    def __init__(self, folder, real_clock=False):
        super().__init__(folder, real_clock)
        self.postgres = Postgres()
        self.env["DATABASE_URL"] = self.postgres.url
        self.running = {}

    def _local(self, command):
        """Only the addresses differ, and `holdfast` is this checkout."""
        program = {"holdfast": [sys.executable, "-m", "config"], "python": [sys.executable]}[command[0]]
        return program + [
            w.replace("8000", str(self.port)).replace("0.0.0.0", "127.0.0.1") for w in command[1:]
        ]

    def up(self, *names):
        for name in names:
            redis = name == "redis"
            self.running[name] = (
                self.start_redis() if redis else self.spawn(*self._local(SERVICES[name]["command"]))
            )

    def down(self, *names):
        for name in names:
            self.kill(self.running.pop(name))

    def healthy(self, name):
        command = self._local(SERVICES[name]["healthcheck"]["test"][1:])
        return subprocess.run(command, env=self.env, capture_output=True).returncode == 0

    def ask(self, query):
        with psycopg.connect(self.postgres.url) as connection:
            return connection.execute(query).fetchall()

    @contextlib.contextmanager
    def holding(self, table):
        """Stops whoever writes to the table in mid-transaction. Gives a function that waits until one is."""
        with contextlib.closing(psycopg.connect(self.postgres.url)) as connection:
            connection.execute(f"LOCK TABLE {table} IN SHARE MODE")
            waiting = f"SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '{table}'::regclass"
            yield lambda: wait_for(lambda: self.ask(waiting))

    def close(self):
        super().close()
        self.postgres.close()
