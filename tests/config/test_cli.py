import subprocess
import sys

from tests.support.processes import ROOT

SCRIPT = """
import sys
from config.cli import main
main(sys.argv[1:])
print("Loaded:", *sorted({"django", "matplotlib", "scipy", "typst", "xlsxwriter"} & set(sys.modules)))
"""


def test_assessing_files_loads_no_library_that_only_other_work_needs(reference):
    command = [
        sys.executable,
        "-c",
        SCRIPT,
        "assess",
        reference / "members.csv",
        reference / "inspections.csv",
    ]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout.startswith("40 members")
    assert done.stdout.splitlines()[-1] == "Loaded:"
