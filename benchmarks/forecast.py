"""Processor time to forecast a member over 100 years, beside that of release 0.3.0.

python -m benchmarks.forecast [MEMBERS [ROUNDS]], by default 500 and 3. It needs the repository's history.
The two releases read the same files and take turns, so that a busy machine slows both alike.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from assessment.validation.studies.forecast import AS_OF, INSPECTED, simulated_tables
from benchmarks.portfolios import generate

RELEASE, COMMIT = "0.3.0", "421f62a"
YEARS = 100
ROOT = Path(__file__).resolve().parents[1]


def _portfolios(count: int) -> dict[str, dict[str, pd.DataFrame]]:
    """The earlier release has no check of shear, so it does less work on the mixed portfolio."""
    mixed = generate(count, AS_OF)
    inherited = mixed.structures[["structure", "code", "exposure", "year_built"]]
    return {
        "beams": simulated_tables(INSPECTED[4], count),
        "mixed": {
            "members": mixed.members.merge(inherited),
            "inspections": mixed.inspections,
            "repairs": mixed.repairs,
        },
    }


def _extract_release(folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", COMMIT, "assessment"], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)


@contextmanager
def _timer(release: Path, tables: Path) -> Iterator[Callable[[str], float]]:
    """Gives a function that times the forecast of a portfolio, in a process that runs this release."""
    script = Path(__file__).resolve().with_name("forecast_timer.py")
    with subprocess.Popen(
        [sys.executable, "-P", script, tables, str(AS_OF), str(YEARS)],
        cwd=release,
        env=os.environ | {"PYTHONPATH": str(release), "OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:

        def seconds(name: str) -> float:
            assert process.stdin
            assert process.stdout
            print(name, file=process.stdin, flush=True)
            return float(process.stdout.readline() or sys.exit(f"The release in {release} stopped."))

        yield seconds


def main(count: int = 500, rounds: int = 3) -> None:
    portfolios = _portfolios(count)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        _extract_release(folder)
        for name, tables in portfolios.items():
            for kind, table in tables.items():
                if len(table):
                    table.to_csv(folder / f"{name}-{kind}.csv", index=False)
        print(f"{count:,} members, {YEARS} years, processor time for each member over {rounds} rounds")
        with _timer(folder, folder) as earlier, _timer(ROOT, folder) as present:
            for name in portfolios:
                times = [(earlier(name), present(name)) for _ in range(rounds)]
                then, now = (1000 * statistics.mean(each) / count for each in zip(*times, strict=True))
                ratios = [after / before for before, after in times]
                print(
                    f"{name}: {now:.2f} ms, against {then:.2f} ms in {RELEASE}. "
                    f"Ratio {now / then:.3f} ({min(ratios):.3f} to {max(ratios):.3f} by round)"
                )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]))
