"""`holdfast assess` on 40 members, over the time that Python takes to import pandas.

python -m benchmarks.startup [REPEATS]
"""

import datetime
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.portfolios import generate

MEMBERS = 40
_COMMAND = "import sys; from config.cli import main; sys.exit(main())"


def _processor_time() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def _timed(arguments: list[str], environment: dict[str, str]) -> tuple[float, float]:
    """Gives the wall time and the processor time of a new Python."""
    wall, processor = time.perf_counter(), _processor_time()
    subprocess.run([sys.executable, "-c", *arguments], env=environment, check=True, capture_output=True)
    return time.perf_counter() - wall, _processor_time() - processor


def main(repeats: int = 7) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, portfolio = Path(name), generate(MEMBERS, datetime.date.today())
        files = {table: str(folder / f"{table}.csv") for table in ("members", "inspections", "structures")}
        for table, path in files.items():
            getattr(portfolio, table).to_csv(path, index=False)
        assess = [_COMMAND, "assess", files["members"], files["inspections"]]
        assess += ["--structures", files["structures"], "--out", str(folder / "results.csv")]
        # An installed package is compiled already, so the first round compiles, and the least time counts.
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": name}
        rounds = [
            (*_timed(assess, environment), *_timed(["import pandas"], environment))
            for _ in range(1 + repeats)
        ]
    wall, processor, floor_wall, floor_processor = map(min, zip(*rounds, strict=True))
    for clock, ours, floor in (("Wall", wall, floor_wall), ("Processor", processor, floor_processor)):
        print(f"{clock} time: assess {ours:.2f} s, import pandas {floor:.2f} s, ratio {ours / floor:.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
