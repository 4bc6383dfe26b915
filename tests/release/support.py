"""Where the frozen files are, and how a test starts a Holdfast of its own."""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
ROOT, FROZEN = HERE.parents[1], HERE / "frozen"
BACKUP = ROOT / "tests" / "stored" / "0.3.0.zip"
PACKAGES = ("api", "assessment", "config", "inventory", "workers")


def python(*arguments, data, source=ROOT):
    """Runs Python on the packages in `source` and on SQLite in the folder `data`, and gives its output."""
    own = ("HOLDFAST_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "DJANGO_")
    env = {name: value for name, value in os.environ.items() if not name.startswith(own)} | {
        "PYTHONPATH": str(source),
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "HOLDFAST_DATA_DIR": str(data),
        "HOLDFAST_TIME_ZONE": "UTC",
        "HOLDFAST_JOB_LEASE_SECONDS": "3600",
    }
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, env=env, cwd=source, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def outline(name):
    """Reads a frozen file as {line: [the indented lines below it]}."""
    found = {}
    for line in (FROZEN / name).read_text(encoding="utf-8").splitlines():
        if line.startswith(" "):
            found[next(reversed(found))].append(line.strip())
        else:
            found[line] = []
    return found
