"""An input is one declaration."""

import subprocess
import sys
from pathlib import Path

from tests.support.paths import ROOT


def test_a_new_reading_reaches_the_reader_the_forms_and_the_workbook():
    # Layouts are read as modules load, so this needs a process of its own. Its tables come from the models.
    checks = Path(__file__).with_name("with_a_new_reading.py")
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "tests.support.new_reading",
        "--no-migrations",
        checks,
    ]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "3 passed" in done.stdout
