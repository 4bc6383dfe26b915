"""Run one model on a table of cases."""

import argparse
import sys
from difflib import get_close_matches
from pathlib import Path

from rich.console import Console
from rich.table import Table

from assessment.calc.model import Model, all_models
from assessment.calc.running import beside_inputs, cases_of, outputs_of
from assessment.inputs.describing import allowed
from assessment.inputs.problems import InputError, Problem, has_id
from assessment.messages import message
from assessment.tables import ReadOptions, read_table, write_table
from assessment.tables.columns.unknown import UNKNOWN_HEADER
from assessment.terminal import check_outputs, progress_bars, refusing_bad_input, warn

_BESIDE = ("expected_", "published_", "tested_")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="holdfast calc", description=__doc__)
    parser.add_argument("model", metavar="MODEL", nargs="?", help="without it, the models are listed")
    parser.add_argument(
        "cases", type=Path, metavar="CASES", nargs="?", help="without it, the model's columns are listed"
    )
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help=".csv, .xlsx or .json; default: CSV on standard output"
    )
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help=".png, .svg or .pdf, for a model that draws"
    )
    ReadOptions.add_arguments(parser)
    return parser


def _print(headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> None:
    table = Table(*headings, box=None, pad_edge=False)
    table.columns[0].no_wrap = True
    for row in rows:
        table.add_row(*row)
    Console(highlight=False, markup=False, emoji=False).print(table)


def _describe(model: Model) -> None:
    print(f"{model.name}: {model.summary}\n")
    _print(
        ("Input", "Values", "Meaning"), [(q.name, allowed(q), f"{q.label}. {q.help}") for q in model.inputs]
    )
    print()
    _print(("Output", "Meaning"), [(q.name, f"{q.label}. {q.help}") for q in model.outputs])


def _is_worth_saying(warning: Problem) -> bool:
    """Unknown columns pass through to the output, so they need no warning."""
    return not has_id(warning.cause, *UNKNOWN_HEADER) and not warning.column.startswith(_BESIDE)


def _calculate(model: Model, arguments: argparse.Namespace) -> None:
    check_outputs([arguments.out, arguments.plot], [arguments.cases])
    if arguments.plot and not model.plot:
        raise InputError([Problem(message("command.no_plot", "{model} draws no plot", model=model.name))])
    if arguments.plot and arguments.plot.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(
            [Problem(message("command.plot_format", "a plot is .png, .svg or .pdf"), str(arguments.plot))]
        )
    with progress_bars([arguments.cases]) as start_bar:
        options = ReadOptions.from_arguments(arguments)
        table = read_table(arguments.cases, model.layout, options, progress=start_bar("Reading cases"))
        warn(filter(_is_worth_saying, table.warnings))
        start_bar("Calculating")
        cases = cases_of(model, table)
        outputs = outputs_of(model, cases)
    write_table(
        beside_inputs(
            model, table, outputs, typed=bool(arguments.out) and arguments.out.suffix.lower() != ".csv"
        ),
        arguments.out or sys.stdout.buffer,
        None if arguments.out else "csv",
    )
    if arguments.plot and model.plot and len(cases):
        model.plot(cases, outputs).savefig(arguments.plot, dpi=150)
    if arguments.out:
        print(f"{model.name}: {len(outputs):,} row{'s' * (len(outputs) != 1)} written to {arguments.out}")


def _run(arguments: argparse.Namespace) -> int:
    models = all_models()
    if not arguments.model:
        _print(("Model", "Gives"), [(model.name, model.summary) for model in models.values()])
        print("\nholdfast calc MODEL lists a model's columns.")
    elif arguments.model not in models:
        near = get_close_matches(arguments.model, models, 1)
        hint = (
            message("command.near_model", "did you mean {near}?", near=near[0])
            if near
            else message("command.list_models", "holdfast calc lists them")
        )
        raise InputError(
            [
                Problem(
                    message(
                        "command.unknown_model",
                        "there is no model {model}; {hint}",
                        model=repr(arguments.model),
                        hint=hint,
                    )
                )
            ]
        )
    elif not arguments.cases:
        _describe(models[arguments.model])
    else:
        _calculate(models[arguments.model], arguments)
    return 0


def main(argv: list[str]) -> int:
    arguments = _parser().parse_intermixed_args(argv)
    return refusing_bad_input(lambda: _run(arguments))
