"""Restarts services in a moment, as copies of a process that has already imported their code."""

import json
import os
import signal
import subprocess
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from typing import Any

from config.cli import main

_PRELOADED = ("config.urls", "config.serving", "workers.app", "celery.apps.worker", "celery.apps.beat")


class Forker:
    """Asks a process of its own to start `holdfast` commands, each in a new process group."""

    def __init__(self, environment: dict[str, str], log: os.PathLike[str]) -> None:
        command = [sys.executable, "-m", __name__, os.fspath(log)]
        self._process = subprocess.Popen(
            command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
        )

    def _ask(self, order: Any) -> int:
        assert self._process.stdin and self._process.stdout
        print(json.dumps(order), file=self._process.stdin)
        return int(self._process.stdout.readline())

    def start(self, arguments: list[str]) -> int:
        return self._ask(arguments)

    def kill(self, group: int) -> None:
        self._ask(group)

    def close(self) -> None:
        self._process.communicate()


def _start(arguments: list[str], log: str) -> int:
    if group := os.fork():
        os.setpgid(group, group)
        return group
    os.setpgid(0, 0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for stream in (1, 2):
        os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT), stream)
    try:
        main(arguments)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(1)


def _kill(group: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)
    os.waitpid(group, 0)


def _obey(log: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    import_module("django").setup()
    for name in _PRELOADED:
        import_module(name)
    import_module("workers.app").load_handlers()
    running = set()
    for order in map(json.loads, sys.stdin):
        if isinstance(order, list):
            running.add(group := _start(order, log))
        else:
            running.remove(group := order)
            _kill(group)
        print(group, flush=True)
    for group in running:
        _kill(group)


if __name__ == "__main__":
    _obey(sys.argv[1])
