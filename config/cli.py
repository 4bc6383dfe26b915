"""The `holdfast` command: the commands that work on files, and every Django management command."""

import gc
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from assessment import commands
from assessment.version import VERSION

_USAGE = """\
usage: holdfast COMMAND [options]

On files, with no database:
  assess      Assess members from a schedule and inspections
  forecast    Forecast when members will fall below code
  rate        Rate bridges and floors for live load
  calc        Run one model on a table of cases
  columns     Print the reference of every column
  validate    Write the validation page

The service:
  serve       Serve the pages and the API; --demo adds a synthetic portfolio
  worker      Run a worker, for a deployment with Redis
  scheduler   Run the scheduler, for a deployment with Redis
  adduser     Create a user, and print an API token
  backup      Save the database and files to one archive
  restore     Load such an archive

holdfast COMMAND --help explains one, and holdfast help lists Django's commands too."""


@contextmanager
def _loading() -> Iterator[None]:
    """Keeps modules from the garbage collector, whose searches of them take a fifth of a short command."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Hangul ids must not crash a terminal that cannot show them.
            stream.reconfigure(errors="backslashreplace")
    if not argv or argv[0] in ("-h", "--help"):
        print(_USAGE)
        return 0
    if argv[0] == "--version":
        print(VERSION)
        return 0
    if argv[0] in commands.REGISTRY.names():
        with _loading():
            command = commands.REGISTRY.load(argv[0])
        if command:
            return int(command.main(argv[1:]))

    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    execute_from_command_line(["holdfast", *argv])
    return 0
