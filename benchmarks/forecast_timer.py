"""Times forecasts for `benchmarks.forecast`, with whichever release is on the path.

It is given a folder of tables, a date, and a horizon. Each line of input names a portfolio in that folder,
and is answered with the seconds of processor time that its forecast took.
"""

import datetime
import sys
import time
from functools import cache
from pathlib import Path

import assessment
from assessment.forecast.outlook import forecast_records
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.member.gathering import gather
from assessment.member.records import Records
from assessment.tables import read_table


def main(folder: Path, as_of: datetime.date, horizon: int) -> None:
    @cache
    def portfolio(name: str) -> Records:
        repairs = folder / f"{name}-repairs.csv"
        records = gather(
            read_table(folder / f"{name}-members.csv", MEMBERS),
            read_table(folder / f"{name}-inspections.csv", INSPECTIONS),
            read_table(repairs, REPAIRS) if repairs.exists() else None,
        )
        # The first forecast also loads modules and fills caches.
        forecast_records(records.only(records.members.index[:3]), as_of, horizon)
        return records

    if not Path(assessment.__file__).resolve().is_relative_to(Path.cwd().resolve()):
        sys.exit(f"{assessment.__file__} is not of the release that was to be timed.")
    for line in sys.stdin:
        records, start = portfolio(line.strip()), time.process_time()
        forecast_records(records, as_of, horizon)
        print(time.process_time() - start, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), datetime.date.fromisoformat(sys.argv[2]), int(sys.argv[3]))
