"""Forecast when members will fall below code, from files, with no database."""

import argparse
import math
import os
from pathlib import Path

import pandas as pd

from assessment import portfolio_files
from assessment.forecast.decisions import inspection_list, repair_list
from assessment.forecast.outlook import NO_FORECAST, PRIORS, Forecast, forecast_records
from assessment.forecast.plan import MONEY, Budget, booked_by, plan_repairs, spent_by
from assessment.inputs.members import MEMBERS
from assessment.messages import Term, Voice, message, plural, render
from assessment.tables import write_table
from assessment.terminal import check_outputs, progress_bars, refusing_bad_input, voice_from

_LONGEST_HORIZON = 200
_MOST_PROCESSES = 8
_OUTPUTS = ("out", "to_repair", "to_inspect", "plan")


def _horizon(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= _LONGEST_HORIZON):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to {_LONGEST_HORIZON}")
    return int(text)


def _processes(text: str) -> int:
    if not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _money(text: str) -> float:
    try:
        amount = float(text)
    except ValueError:
        amount = math.nan
    if not MONEY[0] <= amount <= MONEY[1]:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not an amount from {MONEY[0]} to {MONEY[1]:g}, with no currency or thousands mark"
        )
    return amount


def _cost(text: str) -> tuple[str, float]:
    kind, _, amount = text.rpartition("=")
    if kind and kind not in (kinds := MEMBERS["kind"].choices):
        raise argparse.ArgumentTypeError(f"{kind!r} is not one of {', '.join(kinds)}")
    return kind, _money(amount)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="holdfast forecast", description=__doc__)
    add = parser.add_argument
    add("--out", type=Path, metavar="FILE", help="the forecast: .csv, .xlsx or .json")
    add("--horizon", type=_horizon, default=50, metavar="YEARS", help="default: 50")
    add("--no-scatter", action="store_true", help="carry the loss forward as `assess --as-of` does")
    add("--to-repair", type=Path, metavar="FILE", help="a ranked list of members to repair")
    add("--to-inspect", type=Path, metavar="FILE", help="a ranked list of members to inspect")
    add("--budget", type=_money, metavar="AMOUNT", help="for repairs, each year")
    add(
        "--cost",
        type=_cost,
        action="append",
        default=[],
        metavar="[KIND=]AMOUNT",
        help="of repairing one member; repeat it for each kind that costs otherwise",
    )
    add("--plan", type=Path, metavar="FILE", help="what the budget buys by year, against doing nothing")
    cores = min(os.cpu_count() or 1, _MOST_PROCESSES)
    add("--processes", type=_processes, default=cores, metavar="N", help=f"default: {cores}")
    portfolio_files.add_arguments(parser)
    return parser


def _summarise(forecast: Forecast, arguments: argparse.Namespace) -> None:
    members = forecast.members
    failing = members["status"] == "fail"
    last, later = arguments.as_of.year + arguments.horizon, members[~failing]
    voice = voice_from(arguments)
    total = plural(
        "terminal.members",
        "{count} member as of {date}:",
        "{count} members as of {date}:",
        len(members),
        date=arguments.as_of,
    )
    print(render(total, voice))
    for rows, words in (
        (failing, Term("below code today")),
        (
            later["year_50"].notna(),
            message(
                "terminal.later",
                "more with at least an even chance of falling below code by {year}",
                year=last,
            ),
        ),
        (members["basis"] == PRIORS, Term("incomplete, and forecast from the priors")),
        (members["basis"] == NO_FORECAST, Term("incomplete, with no forecast")),
        (members["contradicted"], Term("with readings that contradict the model")),
    ):
        print(f"{rows.sum():>7,}  {render(words, voice)}")
    saved = message(
        "terminal.forecast",
        "The forecast is in {path}" if arguments.out else "--out FILE saves the forecast.",
        path=arguments.out,
    )
    print(render(saved, voice))


def _summarise_plan(plan: pd.DataFrame, planned: pd.DataFrame, voice: Voice) -> None:
    last = plan.iloc[-1]
    spent = message(
        "terminal.plan",
        "By {year:.0f} the plan repairs {repairs:,} for {cost:,.2f}, and leaves {unfunded:,} unfunded.",
        year=last["year"],
        repairs=plan["repairs"].sum(),
        cost=plan["cost"].sum(),
        unfunded=planned["planned_year"].isna().sum(),
    )
    gained = message(
        "terminal.gain",
        "{planned:,.1f} are then expected below code, against {idle:,.1f} if nothing is done.",
        planned=last["below_code_with_plan"],
        idle=last["below_code_doing_nothing"],
    )
    print(render(spent, voice), render(gained, voice), sep="\n")


def _run(arguments: argparse.Namespace, budget: Budget | None) -> int:
    inputs, as_of = portfolio_files.input_paths(arguments), arguments.as_of
    check_outputs([getattr(arguments, name) for name in _OUTPUTS], inputs)
    with progress_bars(inputs) as start_bar:
        records = portfolio_files.read_records(arguments, start_bar)
        forecast = forecast_records(
            records,
            as_of,
            arguments.horizon,
            not arguments.no_scatter,
            start_bar("Forecasting"),
            arguments.processes,
        )
    plan, planned = None, None
    if budget:
        spent, booked = spent_by(as_of, records, budget), booked_by(records, budget)
        plan, planned = plan_repairs(forecast, budget, spent, booked)
    tables = forecast.table, repair_list(forecast, planned), inspection_list(forecast, as_of.year), plan
    for name, table in zip(_OUTPUTS, tables, strict=True):
        if path := getattr(arguments, name):
            write_table(table, path)
    _summarise(forecast, arguments)
    if budget:
        _summarise_plan(plan, planned, voice_from(arguments))
    return 0


def _budget(parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> Budget | None:
    if not (arguments.budget or arguments.cost or arguments.plan):
        return None
    costs = dict(arguments.cost)
    if len(costs) < len(arguments.cost):
        parser.error("--cost is given twice for the same kind")
    if not arguments.budget or "" not in costs:
        parser.error(
            "a plan needs --budget AMOUNT, and --cost AMOUNT for the kinds with no cost of their own"
        )
    if arguments.no_scatter:
        parser.error("a plan needs the probabilities, so leave out --no-scatter")
    return Budget(arguments.budget, costs.pop(""), costs)


def main(argv: list[str]) -> int:
    parser = _parser()
    arguments = parser.parse_intermixed_args(argv)
    outputs = [path for name in _OUTPUTS if (path := getattr(arguments, name))]
    if any(path.suffix.lower() not in (".csv", ".xlsx", ".json") for path in outputs):
        parser.error("the name of an output must end in .csv, .xlsx or .json")
    budget = _budget(parser, arguments)
    return refusing_bad_input(lambda: _run(arguments, budget), voice_from(arguments))
