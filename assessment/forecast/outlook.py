"""The probability of being below code in each year, for each member and check."""

import datetime
import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from assessment.corrosion.loss import penetration
from assessment.forecast.resistance import failing_depths
from assessment.forecast.sections import Outlooks, fold_outlooks
from assessment.forecast.simulation import DECISION_YEARS, LEVELS, Simulation
from assessment.member.checks.catalogue import FAILABLE
from assessment.member.checks.flexure import FLEXURE
from assessment.member.criticality import criticality
from assessment.member.evidence.condition import Condition, condition_of
from assessment.member.evidence.history import day_numbers
from assessment.member.folding import fold_sections
from assessment.member.records import Records
from assessment.member.sections import expand_sections, first_sections
from assessment.member.verdict import build_results, outcomes
from assessment.messages import phrase
from assessment.units import DAYS_PER_YEAR, Array, Mask, Millimetres, Percent, Years

ANY = "any"
CHECKS = (ANY, *FAILABLE)
BASES = ("today", "readings", "priors", "none")
"""What a forecast rests on: a failure today, measured section loss, the priors, or nothing."""
TODAY, READINGS, PRIORS, NO_FORECAST = BASES
_CHUNK = 500
_UNSIMULATED = {
    "failing_loss_pct": np.nan, "chance": np.nan, "doubt": np.nan, "doubt_removed": np.nan, "measure": "",
    "wait": np.nan, "contradicted": False, "remarks": "", "messages": "",
}  # fmt: skip


@dataclass(frozen=True)
class Forecast:
    """The arrays follow the order of the members, and are NaN where there is no forecast."""

    table: pd.DataFrame
    """A row for each member (check `any`), then one for each check that applies to it."""
    members: pd.DataFrame
    """The rows of check `any`, with what the decisions need."""
    years: Array
    status: Array
    """Today's, by member and each of CHECKS."""
    below: Array
    """The probability of being below code, by member, each of CHECKS and year."""
    losses: Percent
    """The mass loss, by member, each of LEVELS and year."""
    relapse: Array
    """The probability of being below code again, by member and years after the year of a repair."""


def first_years(below: Array, years: Array) -> dict[str, Array]:
    """In which each row of probabilities reaches each of LEVELS; NaN if it does not."""
    reached = {name: below >= level for name, level in LEVELS.items()}
    return {name: np.where(at.any(axis=1), years[at.argmax(axis=1)], np.nan) for name, at in reached.items()}


def _without_scatter(condition: Condition, depths: Millimetres, ends: Years) -> Array:
    """Today's loss carried forward at today's rate, as an assessment on a later date would."""
    corrosion = condition.corrosion
    today = penetration(corrosion.mass_loss, condition.members.bar_diameter)
    growth = np.outer(corrosion.rate, ends)[:, None]
    below = (growth > 0) & (today[:, None, None] + growth >= depths)
    return np.concatenate([below.any(axis=1, keepdims=True), below], axis=1).astype(float)


def _statuses(condition: Condition, results: pd.DataFrame, scatter: bool) -> tuple[Array, Mask]:
    """Today's statuses, and which of them have a probability to give."""
    status = results[["status", *(f"{check}_status" for check in FAILABLE)]].to_numpy(dtype=object, copy=True)
    unmeasured = (results["corrosion_status"] == "incomplete").to_numpy()
    # With no design action, flexure still fails once enough strength is lost.
    undemanded = np.outer(~condition.members.loaded, np.array(CHECKS) == FLEXURE.name)
    undemanded &= (
        results["moment_resistance_knm"].notna() & ~(results["flexure_utilisation"] > 1)
    ).to_numpy()[:, None]
    lacking = (status[:, 0] == "incomplete") & ((status == "incomplete") & ~undemanded)[:, 1:].any(axis=1)
    # Without scatter there are no priors, and an unmeasured member would seem to last for ever.
    blind = lacking | (unmeasured & (not scatter)) | condition.ancillary
    sound = np.isin(status, ("pass", "watch"))
    known = (status == "fail") | ((sound | undemanded) & ~blind[:, None])
    known[:, 0] |= ~blind
    status[sound & (blind | unmeasured)[:, None]] = "incomplete"
    return status, known


def _table(
    results: pd.DataFrame, status: Array, basis: Array, below: Array, notes: Array, years: Array
) -> pd.DataFrame:
    row, check = np.nonzero((status != "n/a") | (np.array(CHECKS) == ANY))
    below = below[row, check]
    utilisation = results[["utilisation", *(f"{name}_utilisation" for name in FAILABLE)]].to_numpy()
    columns = {
        "structure": results["structure"].to_numpy()[row],
        "member": results["member"].to_numpy()[row],
        "check": np.array(CHECKS, object)[check],
        "status": status[row, check],
        "basis": basis[row, check],
        "utilisation": utilisation[row, check],
        **{name: pd.array(first, "Int64") for name, first in first_years(below, years).items()},
        "notes": notes[row, check],
    }
    return pd.DataFrame(columns | {f"p_{year}": values for year, values in zip(years, below.T, strict=True)})


def _forecast_batch(records: Records, as_of: datetime.date, horizon: int, scatter: bool) -> Forecast:
    expanded = expand_sections(records)
    condition, starts, simulation = condition_of(expanded, as_of), first_sections(expanded), None
    assessment, m = build_results(condition, outcomes(condition)), condition.members
    status, known = _statuses(condition, assessment.results, scatter)

    years = as_of.year + np.arange(max(horizon, DECISION_YEARS) + 1)
    days = (years - 1969).astype("datetime64[Y]").astype("datetime64[D]").astype(int) - 1 - day_numbers(as_of)
    depths = failing_depths(condition, known[:, 1:], scatter)
    losses = np.full((len(m), len(LEVELS), len(years)), np.nan)
    relapse, facts = np.zeros((len(m), len(years))), [_UNSIMULATED] * len(m)
    if scatter:
        below, simulation = (
            np.full((*status.shape, len(years)), np.nan),
            Simulation(condition, days / DAYS_PER_YEAR),
        )
        # A measured crack can fail a member whose bars are not described.
        rows = np.flatnonzero(known[:, 0] & np.isfinite(m.cover + m.bar_diameter))
        for row, made in zip(
            rows, simulation.of_each(rows, depths, status[:, 0] == "incomplete"), strict=True
        ):
            below[row], losses[row], relapse[row], facts[row] = made
    else:
        below = _without_scatter(condition, depths, days / DAYS_PER_YEAR)
    sections = Outlooks(status, known, below, losses, relapse, facts)
    status, known, below, losses, relapse, facts = fold_outlooks(sections, starts, depths, simulation)
    results, failing = fold_sections(expanded, assessment).explained, status == "fail"
    unmeasured = ~np.logical_and.reduceat(condition.corrosion.known, starts)
    asked = slice(horizon + 1)
    years, losses, relapse = years[asked], losses[..., asked], relapse[:, asked]
    below = below[..., asked].round(4)
    below[failing], below[~known] = 1, np.nan
    blind = np.isnan(below[..., 0])

    found = pd.DataFrame(facts, columns=list(_UNSIMULATED)).astype({"contradicted": bool, "wait": float})
    flags, reasons = (results[name].to_numpy(dtype=object)[:, None] for name in ("flags", "notes"))
    remarks = found.pop("remarks").to_numpy(dtype=object)[:, None]
    remarks_after = np.where(remarks == "", "", ". " + remarks)
    notes = np.select(
        [failing, blind], ["Below code today. " + flags + remarks_after, "No forecast. " + reasons], remarks
    )
    basis = np.select([failing, blind, unmeasured[:, None]], [TODAY, NO_FORECAST, PRIORS], READINGS)
    table = _table(results, status, basis.astype(object), below, notes, years)

    found.loc[blind[:, 0], "messages"] = results["messages"].to_numpy()[blind[:, 0]]
    found.loc[blind[:, 0] & ~condition.ancillary[starts], ["measure", "wait"]] = (
        phrase("what the notes name"),
        0,
    )
    found.loc[failing[:, 0], ["chance", "doubt", "doubt_removed"]] = 1, 0, 0
    found.loc[failing[:, 0], ["measure", "wait", "contradicted"]] = "", np.nan, False
    found = found.assign(
        criticality=criticality(results),
        kind=condition.columns["kind"][starts],
        inspect_by=(as_of.year + found.pop("wait")).astype("Int64"),
    )
    members = table[table["check"] == ANY].reset_index(drop=True).join(found.round(4))
    return Forecast(table, members, years, status, below, losses, relapse.round(4))


def _each(work: Callable[[Records], Forecast], batches: list[Records], processes: int) -> Iterator[Forecast]:
    if min(processes, len(batches)) == 1:
        yield from map(work, batches)
        return
    # Forking would copy the locks of the progress bar's thread.
    with ProcessPoolExecutor(min(processes, len(batches)), multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(work, batches)


def forecast_records(
    records: Records,
    as_of: datetime.date,
    horizon: int = 50,
    scatter: bool = True,
    advance: Callable[[float], None] = lambda share: None,
    processes: int = 1,
) -> Forecast:
    """Forecast checked records to the end of the year that is `horizon` years after that of `as_of`."""
    index, parts = records.members.index, []
    batches = [records.only(index[start : start + _CHUNK]) for start in range(0, max(len(index), 1), _CHUNK)]
    for part in _each(
        partial(_forecast_batch, as_of=as_of, horizon=horizon, scatter=scatter), batches, processes
    ):
        parts.append(part)
        advance(len(parts) / len(batches))
    return Forecast(
        pd.concat([part.table for part in parts], ignore_index=True),
        pd.concat([part.members for part in parts], ignore_index=True),
        parts[0].years,
        *(
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("status", "below", "losses", "relapse")
        ),
    )
