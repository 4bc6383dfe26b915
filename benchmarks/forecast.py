"""Time and memory to forecast synthetic beams over 100 years.

python -m benchmarks.forecast [MEMBERS [PROCESSES]], by default 10,000 on two processes.
"""

import resource
import sys
import time

from assessment.forecast.outlook import TODAY, forecast_records
from assessment.forecast.resistance import SAMPLES
from assessment.forecast.simulation import PATHS
from assessment.validation.studies.forecast import AS_OF, INSPECTED, simulate

YEARS = 100


def main(count: int = 10_000, processes: int = 2) -> None:
    records, _ = simulate(INSPECTED[4], count=count)
    start, cpu = time.perf_counter(), time.process_time()
    members = forecast_records(records, AS_OF, YEARS, processes=processes).members
    wall, cpu = time.perf_counter() - start, time.process_time() - cpu
    own, children = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    print(
        f"{count:,} members ({(members['basis'] == TODAY).sum():,} failing today), four inspections each, "
        f"{YEARS} years, {PATHS:,} paths and {SAMPLES} samples of resistance, {processes} processes:\n"
        f"{wall:.1f} s, {cpu + children.ru_utime + children.ru_stime:.1f} s of CPU, "
        f"{1000 * (cpu + children.ru_utime + children.ru_stime) / count:.1f} ms of it a member, "
        f"{max(own.ru_maxrss, children.ru_maxrss) / 1024:.0f} MB in the largest process"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]))
