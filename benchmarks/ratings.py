"""Time and memory to rate synthetic bridges from a file, as `holdfast rate` does.

python -m benchmarks.ratings [BRIDGES ...] [--continuous SHARE], by default 1,000 and then 10,000 bridges.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

_RATE = "import sys; from assessment.commands.rate import main; sys.exit(main(sys.argv[1:]))"


def _bridges(count: int, continuous: float) -> pd.DataFrame:
    """No two have the same spans, so that nothing can be reused between them."""
    random = np.random.default_rng(15)
    span, three_spans = random.uniform(9, 16, count), random.random(count) < continuous
    spans = [
        f"{0.8 * length:.3f} {length:.3f} {0.8 * length:.3f}" if three else f"{length:.3f}"
        for length, three in zip(span, three_spans, strict=True)
    ]
    columns = {
        "structure": [f"Bridge {number}" for number in range(count)],
        "deck": "t-beam", "code": "aashto", "exposure": "XD1",
        "year_built": random.integers(1950, 1990, count),
        "spans_m": spans, "girder_count": random.integers(4, 7, count), "girder_spacing_mm": 2000,
        "slab_thickness_mm": 180, "kerb_offset_mm": 300, "width_mm": 450, "height_mm": (90 * span).round(),
        "cover_mm": 50, "bar": "Ø32", "bar_count": 8, "bar_layers": 2, "stirrup_bar": "Ø12",
        "stirrup_spacing_mm": 150, "support_anchorage_mm": 900, "pier_bar": "Ø32", "pier_bar_count": 8,
        "pier_bar_layers": 2, "fck_mpa": 25, "fy_mpa": 400, "added_dead_kn_m": 3, "surfacing_kn_m": 3,
    }  # fmt: skip
    return pd.DataFrame(columns)


def _measure(count: int, continuous: float) -> str:
    """Each size runs in a process of its own, so that its memory is its own."""
    with tempfile.TemporaryDirectory() as scratch:
        bridges, readings, out = (Path(scratch) / name for name in ("bridges.csv", "readings.csv", "out.csv"))
        described = _bridges(count, continuous)
        described.to_csv(bridges, index=False)
        inspected = described[["structure"]].assign(member="S1-G2", date="2025-06-01", mass_loss_pct=6)
        inspected.to_csv(readings, index=False)
        start = time.perf_counter()
        arguments = [bridges, readings, "--as-of", "2026-12-01", "--out", out]
        process = subprocess.Popen([sys.executable, "-c", _RATE, *arguments], stdout=subprocess.DEVNULL)
        _, status, used = os.wait4(process.pid, 0)
        wall, cpu = time.perf_counter() - start, used.ru_utime + used.ru_stime
        if status:
            sys.exit("the rating failed")
        with out.open("rb") as file:
            rows = sum(1 for _ in file) - 1
    return (
        f"{count:>6,} bridges, {rows:>9,} ratings: {wall:.1f} s, {cpu:.1f} s of CPU "
        f"({1000 * cpu / count:.0f} ms a bridge), {used.ru_maxrss / 1024:.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", type=int, nargs="*", default=[1000, 10_000], metavar="BRIDGES")
    parser.add_argument("--continuous", type=float, default=0.2, help="the share with three continuous spans")
    arguments = parser.parse_args()
    for count in arguments.sizes:
        print(_measure(count, arguments.continuous), flush=True)


if __name__ == "__main__":
    main()
