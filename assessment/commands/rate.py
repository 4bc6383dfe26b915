"""Rate bridges and floors from their descriptions, or members whose dead and live effects are given apart."""

import argparse
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from assessment import portfolio_files
from assessment.capacity.crossing import SIGNATURE
from assessment.capacity.outlook import Outlook, outlooks
from assessment.capacity.portfolio import described_records, in_batches
from assessment.capacity.ratings import INCOMPLETE, NOT_RATED, RATINGS
from assessment.capacity.summary import Summary, summaries
from assessment.capacity.wording import headline, korean_words, outlook_words
from assessment.drawings.generation import Described
from assessment.forecast.simulation import LEVELS
from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.labels import LabelVoice
from assessment.inputs.load_effects import METHODS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.member.records import Records
from assessment.messages import joined, message, phrase, render
from assessment.tables import ReadOptions, read_table, write_table
from assessment.tables.recognition import layout_of
from assessment.terminal import check_outputs, progress_bars, refusing_bad_input, voice_from, warn

_LISTED = 10
StartBar = Callable[[str], Callable[[float], None]]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="holdfast rate", description=__doc__)
    for flag, holds in (
        ("--out", "a row for each member, vehicle, level and check: .csv, .xlsx or .json"),
        ("--forecast", "each structure's rating in the years to come"),
        ("--report", "the rating summaries, as PDF"),
        ("--members-out", "the members that the descriptions generate"),
        ("--sections-out", "their further sections"),
    ):
        parser.add_argument(flag, type=Path, metavar="FILE", help=holds)
    parser.add_argument("--method", choices=list(METHODS), default="", help="for rows that name none")
    portfolio_files.add_arguments(parser, "BRIDGES", "the descriptions, or a member schedule")
    return parser


def _with_method(frame: pd.DataFrame, method: str) -> pd.DataFrame:
    return frame.assign(rated_by=frame["rated_by"].mask(frame["rated_by"] == "", method))


def _read(arguments: argparse.Namespace, start_bar: StartBar) -> tuple[Records, list[Described]]:
    options = ReadOptions.from_arguments(arguments)
    try:
        is_schedule = layout_of(arguments.members, options) is MEMBERS
    except InputError:
        is_schedule = False
    if is_schedule:
        records = portfolio_files.read_records(arguments, start_bar)
        members = _with_method(records.members, arguments.method)
        return Records(members, records.inspections, records.repairs, records.sections), []
    if arguments.sections:
        cause = message(
            "rate.own_sections", "descriptions generate their own sections; these go with a schedule"
        )
        raise InputError([Problem(cause, str(arguments.sections))])
    if arguments.forces:
        cause = message("rate.own_forces", "descriptions generate their own forces; these go with a schedule")
        raise InputError([Problem(cause, str(arguments.forces))])
    paths = arguments.members, arguments.inspections, arguments.repairs, arguments.structures
    descriptions, *others = (
        path and read_table(path, layout, options, strict=False)
        for path, layout in zip(paths, (DESCRIPTIONS, INSPECTIONS, REPAIRS, STRUCTURES), strict=True)
    )
    descriptions.frame = _with_method(descriptions.frame, arguments.method)
    settings = {"bond_model": arguments.bond_model, "anchorage_basis": arguments.anchorage_basis}
    inspections, repairs, structures = others
    try:
        return described_records(
            descriptions, inspections, repairs, structures, settings, start_bar("Analysing")
        )
    finally:
        for table in (descriptions, *others):
            warn([] if table is None else table.warnings, voice_from(arguments))


def _forecast_rows(structure: str, outlook: Outlook) -> pd.DataFrame:
    chances = [name.removeprefix("year_") for name in LEVELS]
    series = {
        f"{name}_{chance}": factors
        for name, by_level in (("rating_factor", outlook.design), ("posting_factor", outlook.deciding))
        for chance, factors in zip(chances, by_level, strict=True)
    }
    years = {
        f"posting_{name}": pd.array([year] * len(outlook.years), "Int64")
        for name, year in outlook.restriction_years.items()
    }
    return pd.DataFrame({"structure": structure, "year": outlook.years, **series, **years})


def _summarise(table: pd.DataFrame, found: list[Summary], arguments: argparse.Namespace) -> None:
    voice = voice_from(arguments)
    for summary in found[:_LISTED]:
        findings = joined((headline(summary), korean_words(summary), outlook_words(summary)))
        print(f"{summary.structure}:", render(findings, voice))
        for said in (*summary.remarks, *summary.assumptions * (len(found) == 1)):
            print(f"  {render(said, voice)}")
    structures = table["structure"]
    counts = {
        phrase("Structures"): structures,
        phrase("With a factor under 1"): structures[table["rating_factor"] < 1],
        phrase("With damage to measure"): structures[table["basis"] == INCOMPLETE],
        phrase("With a check that is not rated"): structures[table["basis"] == NOT_RATED],
        phrase("With assumed strengths or simple spans"): structures[table["assumed"] != ""],
    }
    totals = (f"{voice.words(label)}: {names.nunique():,}" for label, names in counts.items())
    saved = message(
        "terminal.ratings",
        "Ratings are in {path}" if arguments.out else "--out FILE saves every rating.",
        path=arguments.out,
    )
    print("", *totals, "", render(SIGNATURE, voice), render(saved, voice), sep="\n")


def _run(arguments: argparse.Namespace) -> int:
    inputs = portfolio_files.input_paths(arguments)
    outputs = (
        arguments.out,
        arguments.forecast,
        arguments.report,
        arguments.members_out,
        arguments.sections_out,
    )
    check_outputs(outputs, inputs)
    tables, forecasts, found = [], [], list[Summary]()
    with progress_bars(inputs) as start_bar:
        records, described = _read(arguments, start_bar)
        if records.members.empty:
            raise InputError(
                [Problem(message("rate.empty", "there is nothing to rate"), str(arguments.members))]
            )
        start_bar("Rating")
        for ratings, some in in_batches(records, described, arguments.as_of):
            tables.append(ratings.table[RATINGS.names])
            ahead = outlooks(ratings) if arguments.forecast or arguments.report else {}
            forecasts += [_forecast_rows(*each) for each in ahead.items()]
            if arguments.report or not found:
                found += summaries(ratings, some, ahead, None if arguments.report else _LISTED)
        table = pd.concat(tables, ignore_index=True)
        for frame, path in (
            (table, arguments.out),
            (
                pd.concat(forecasts) if forecasts else pd.DataFrame(columns=["structure", "year"]),
                arguments.forecast,
            ),
            (records.members[MEMBERS.names], arguments.members_out),
            (records.sections[SECTIONS.names], arguments.sections_out),
        ):
            if path:
                write_table(frame, path)
        if arguments.report and found:
            # Imported here so that a rating with no report does not load the typesetter.
            from assessment.report.rating import rating_pdf

            source = message(
                "report.from_files", "Made from {files}.", files=[path.name for path in inputs if path]
            )
            voice = LabelVoice(arguments.language, arguments.unit_system)
            subject = found[0].structure if len(found) == 1 else arguments.members.name
            arguments.report.write_bytes(rating_pdf(found, subject, source, voice=voice))
    _summarise(table, found, arguments)
    return 0


def main(argv: list[str]) -> int:
    arguments = _parser().parse_intermixed_args(argv)
    return refusing_bad_input(lambda: _run(arguments), voice_from(arguments))
