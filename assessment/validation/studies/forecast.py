"""Forecasts simulated beams whose true year of falling below code is known."""

import datetime
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.forecast.outlook import TODAY, forecast_records
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.member.checks.catalogue import FAILABLE
from assessment.member.checks.running import failing_loss
from assessment.member.gathering import gather
from assessment.member.properties.geometry import build_members
from assessment.member.records import Records
from assessment.tables import check_frame
from assessment.units import Array
from assessment.validation.study import Context, Study

BUILT, AS_OF, HORIZON, COUNT = 2000, datetime.date(2020, 1, 1), 200, 1000
BEAM = {
    "kind": "beam", "exposure": "XD3", "year_built": BUILT, "width_mm": 400, "height_mm": 650, "cover_mm": 50,
    "bar": "20", "bar_count": 5, "fck_mpa": 30, "fy_mpa": 400, "anchorage_mm": 3000, "service_moment_knm": 60,
    "design_moment_knm": 220, "crack_limit_mm": 0.4,
}  # fmt: skip
INSPECTED = {0: (), 1: (2008,), 2: (2008, 2012), 4: (2008, 2012, 2016, 2020)}


class Score(NamedTuple):
    members: int
    held: float
    """The share of true years in the 10-90 % band. One at an end counts for its share that is inside."""
    early: float
    held_whole: float
    """With the years at the ends counted in full."""
    width: float
    warned: float


def _true_years(records: Records, start: Array, rate: Array, random: np.random.Generator) -> Array:
    count = len(start)
    cover, strength = 50 * random.lognormal(0, 0.16, count), 30 * random.lognormal(0, 0.15, count)
    columns = dict(MEMBERS.filled(records.members)) | {
        "adopt_core": np.full(count, "yes", object),
        "cover_mm": cover,
    }
    with np.errstate(all="ignore"):
        built = build_members(columns, cover, strength, np.full(count, np.nan))
    built = replace(built, bond_deviate=random.normal(size=count), bar_deviate=random.normal(size=count))
    limit = np.fmin.reduce([failing_loss(built, check) for check in FAILABLE])
    years = np.where(limit == 0, 0, np.floor(start + 10 * (1 - np.sqrt(1 - limit / 100)) / rate))
    return np.where(years <= AS_OF.year + HORIZON, np.maximum(years, AS_OF.year), np.inf)


def _corrosion(rate_factor: float, count: int) -> tuple[Array, Array, list[np.random.Generator]]:
    """Gives the true starts and rates, and the generators of the other truths and of the errors."""
    truth, _ = generators = np.random.default_rng(1).spawn(2)
    # Fick's law with ageing reaches 0.6 of 3 % at 50 mm in 10.6 years; XD3 has 0.03 mm a year, CoV 0.6.
    start = BUILT + 10.6 * truth.lognormal(0, 1, count)
    rate = rate_factor * 0.03 / 1.36**0.5 * truth.lognormal(0, np.log(1.36) ** 0.5, count)
    return start, rate, generators


def simulated_tables(years: tuple[int, ...], count: int, rate_factor: float = 1) -> dict[str, pd.DataFrame]:
    """Beams with a bar weighed in each of the years, as a user would import them."""
    start, rate, (_, errors) = _corrosion(rate_factor, count)
    names = pd.DataFrame({"structure": "S", "member": [f"M{i}" for i in range(count)]})
    readings = []
    for year in years:
        depth = (rate * np.maximum(year - start, 0) + 0.02) * errors.lognormal(0, 0.15, count) - 0.02
        loss = 100 * (1 - (1 - np.clip(depth, 0, 10) / 10) ** 2)
        readings.append(names.assign(date=f"{year}-01-01", mass_loss_pct=loss.round(4)))
    tables = {"members": names.assign(**BEAM, code=np.resize(["aci", "ec2", "kds"], count))}
    return tables | {"inspections": pd.concat(readings, ignore_index=True)} if readings else tables


def simulate(years: tuple[int, ...], rate_factor: float = 1, count: int = COUNT) -> tuple[Records, Array]:
    """The records of those beams, and the true year in which each fails."""
    tables = simulated_tables(years, count, rate_factor)
    records = gather(
        check_frame(tables["members"], MEMBERS),
        check_frame(tables["inspections"], INSPECTIONS) if years else None,
    )
    start, rate, (truth, _) = _corrosion(rate_factor, count)
    return records, _true_years(records, start, rate, truth)


def score(records: Records, true_years: Array) -> Score:
    """Of the members that do not fail today, since a band of one year would flatter the width."""
    forecast = forecast_records(records, AS_OF, HORIZON)
    kept = (forecast.members["basis"] != TODAY).to_numpy()
    rows, true, beyond = forecast.members[kept], true_years[kept], AS_OF.year + HORIZON + 1
    low, high = (rows[name].to_numpy(float, na_value=beyond) for name in ("year_10", "year_90"))
    true = np.minimum(true, beyond).astype(int)
    # The true year spans the probabilities from the end of the year before to its own end.
    reached = np.pad(forecast.below[kept, 0], ((0, 0), (1, 1)), constant_values=(0, 1))
    before, after = (reached[np.arange(len(true)), true - AS_OF.year + step] for step in (0, 1))
    early, by_end = (
        np.clip((end - before) / np.maximum(after - before, 1e-9), 0, 1).mean() for end in (0.1, 0.9)
    )
    whole = ((low <= true) & (true <= high)).mean()
    return Score(len(rows), by_end - early, early, whole, (high - low).mean(), rows["contradicted"].mean())


def _row(inspections: int, rate_factor: int) -> str:
    found = score(*simulate(INSPECTED[inspections], rate_factor))
    shares = (f"{100 * share:.1f} %" for share in (found.held, found.early, found.held_whole, found.warned))
    rate = "As the prior" if rate_factor == 1 else "Twice the prior"
    return f"| {rate} | {inspections} | {found.members:,} | {found.width:.0f} | {' | '.join(shares)} |"


def study(context: Context) -> Study:
    cases = [*((inspections, 1) for inspections in INSPECTED), (0, 2), (4, 2)]
    table = "\n".join(_row(*case) for case in cases)
    text = f"""\
**This is simulation, not field evidence.** The truth is drawn from the forecast's own priors, spreads and
errors, so it tests the arithmetic and not the assumptions.

{COUNT:,} beams in XD3, built in {BUILT} and checked to three codes, each draw a start and rate of corrosion, a cover,
a strength and the errors of the bond and bar models. A bar is weighed in up to four years from 2008 to
{AS_OF.year}, when the forecast is made. Beams that then fail their assessment are left out. The 10-90 % band should
hold 80 % of the true years, give or take 1.3 for a sample of this size. The band is in whole years, so a true year
at one of its ends counts for the share of that year's probability that lies inside. Counting such years in full
overstates the coverage, most where the chance of being below code already exceeds 10 %.

| True rate | Inspections | Beams | Mean width (years) | Within the band | Earlier than the band | Within, ends in full | Warned of a contradiction |
|---|---|---|---|---|---|---|---|
{table}

Inspections narrow the band only so far: weighing a bar says nothing of the cover, the strength or the models'
errors, and a bar that has not begun to corrode says nothing of the rate. When the true rate is twice the
prior's, the band errs on the unsafe side. Inspections mend part of that, and the warning does not catch it,
because twice the rate is well within the prior's spread.
"""  # noqa: E501
    untested = "The forecast has been compared with simulated members only, and with no real member's life."
    return Study("Forecast", text, untested=(untested,))
