"""Assess members from files, with no database."""

import argparse
import datetime
from collections.abc import Callable
from pathlib import Path

import pandas as pd
from rich.console import Console
from rich.table import Table
from rich.text import Text

from assessment import portfolio_files
from assessment.actions.advice import actions_of
from assessment.formatting import ratio, verdict_words
from assessment.inputs.labels import LabelVoice
from assessment.member.coverage import count_unchecked, unchecked_summary
from assessment.member.criticality import gravest_first
from assessment.member.records import Records
from assessment.member.remarks import first_reasons, reasons_of
from assessment.member.results import Assessment
from assessment.member.status import STATUSES
from assessment.member.verdict import assess_records
from assessment.messages import Voice, message, phrase, plural, render
from assessment.tables import write_table
from assessment.terminal import check_outputs, progress_bars, refusing_bad_input, voice_from

_CHUNK = 50_000
_LISTED = 15
_HEADINGS = (
    phrase("Structure"),
    phrase("Member"),
    phrase("Util."),
    phrase("Cause"),
    phrase("Act"),
    phrase("Why it fails"),
)
_COLOURS = {"fail": "bold red", "incomplete": "magenta", "watch": "yellow", "pass": "green"}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="holdfast assess", description=__doc__)
    parser.add_argument("--out", type=Path, metavar="FILE", help="the results: .csv, .xlsx or .json")
    parser.add_argument("--report", type=Path, metavar="FILE", help="a report, as a PDF marked as a draft")
    parser.add_argument("--title", default="Portfolio", help="what the report is of")
    parser.add_argument(
        "--fail-on",
        choices=("fail", "incomplete", "watch"),
        help="exit with 1 if a member has this verdict or a worse one",
    )
    portfolio_files.add_arguments(parser)
    return parser


def _assess(records: Records, arguments: argparse.Namespace, advance: Callable[[float], None]) -> Assessment:
    index, parts = records.members.index, []
    for start in range(0, max(len(index), 1), _CHUNK):
        parts.append(assess_records(records.only(index[start : start + _CHUNK]), arguments.as_of))
        advance(start / max(len(index), 1))
    return Assessment.joined(parts)


def _headline(results: pd.DataFrame, as_of: datetime.date, voice: Voice) -> Text:
    counts = results["status"].value_counts()
    colours = _COLOURS | ({"n/a": ""} if counts.get("n/a") else {})
    verdicts = (
        Text(f"{counts.get(status, 0):,} {voice.words(verdict_words(status))}", colour)
        for status, colour in colours.items()
    )
    total = plural(
        "terminal.members",
        "{count} member as of {date}:",
        "{count} members as of {date}:",
        len(results),
        date=as_of,
    )
    return Text(f"{render(total, voice)} ") + Text(", ").join(verdicts)


def _failures(assessment: Assessment, worst: pd.DataFrame, voice: Voice) -> Table:
    table = Table(box=None, pad_edge=False)
    for heading in _HEADINGS:
        table.add_column(
            voice.words(heading), justify="right" if heading == "Util." else "left", overflow="fold"
        )
    for label, row in worst.iterrows():
        reasons = "\n".join(
            render(reason, voice) for reason in reasons_of(assessment.explained.loc[label].to_dict()).values()
        )
        used, urgency = ratio(row["utilisation"]), voice.words(actions_of(row.to_dict())[0].urgency.label)
        cells = (row["structure"], row["member"], used, voice.words(row["cause"]), urgency.lower(), reasons)
        table.add_row(*map(Text, cells))
    return table


def _summarise(assessment: Assessment, arguments: argparse.Namespace) -> None:
    console, results = Console(highlight=False, markup=False, emoji=False), assessment.results
    voice = voice_from(arguments)
    console.print(_headline(results, arguments.as_of, voice))
    if uncovered := unchecked_summary(count_unchecked(results)):
        console.print(render(uncovered, voice))
    if damaged := int((results["defects"] != "").sum()):
        said = plural(
            "terminal.damaged",
            "Defects are open in {count} member.",
            "Defects are open in {count} members.",
            damaged,
        )
        console.print(render(said, voice))

    failing = results[results["status"] == "fail"]
    if len(failing):
        console.print("", _failures(assessment, gravest_first(failing).head(_LISTED), voice), sep="\n")
    if len(failing) > _LISTED:
        said = message("terminal.more", "... and {count:,} more that fail.", count=len(failing) - _LISTED)
        console.print(render(said, voice))

    if gaps := first_reasons(assessment.explained[results["status"] == "incomplete"]):
        console.print(f"\n{voice.words(phrase('Incomplete'))}:")
        for reason, count in gaps.most_common(5):
            console.print(f"{count:>7,}  {render(reason, voice)}")
    saved = message(
        "terminal.results",
        "Results are in {path}" if arguments.out else "--out FILE saves every result.",
        path=arguments.out,
    )
    console.print(f"\n{render(saved, voice)}", soft_wrap=True)


def _run(arguments: argparse.Namespace) -> int:
    inputs = portfolio_files.input_paths(arguments)
    check_outputs([arguments.out, arguments.report], inputs)
    with progress_bars(inputs) as start_bar:
        records = portfolio_files.read_records(arguments, start_bar)
        assessment = _assess(records, arguments, start_bar("Assessing"))
        if arguments.out:
            start_bar("Writing results")
            write_table(assessment.results, arguments.out)
        if arguments.report:
            # Imported here so that an assessment with no report does not load the typesetter.
            from assessment.report.portfolio import portfolio_report

            start_bar("Writing the report")
            files = [path.name for path in inputs if path]
            source = message("report.from_files", "Made from {files}.", files=files)
            names = portfolio_files.structure_names(arguments)
            report = portfolio_report(
                assessment,
                arguments.as_of,
                records,
                arguments.title,
                source,
                names,
                voice=LabelVoice(arguments.language, arguments.unit_system),
            )
            arguments.report.write_bytes(report)
    _summarise(assessment, arguments)
    unwanted = STATUSES[STATUSES.index(arguments.fail_on) :] if arguments.fail_on else ()
    return int(assessment.results["status"].isin(unwanted).any())


def main(argv: list[str]) -> int:
    arguments = _parser().parse_intermixed_args(argv)
    return refusing_bad_input(lambda: _run(arguments), voice_from(arguments))
