"""Assess members from files, with no database."""

import argparse
from collections.abc import Callable
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from assessment import portfolio_files
from assessment.actions.advice import actions_of
from assessment.member.criticality import gravest_first
from assessment.member.records import Records
from assessment.member.remarks import first_reasons
from assessment.member.results import Assessment
from assessment.member.status import STATUSES
from assessment.member.verdict import assess_records
from assessment.messages import message
from assessment.report.findings import Findings
from assessment.report.wording import counted, coverage
from assessment.tables import write_table
from assessment.terminal import check_outputs, progress_bars, refusing_bad_input

_CHUNK = 50_000
_LISTED = 15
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


def _summarise(assessment: Assessment, arguments: argparse.Namespace) -> None:
    console, results = Console(highlight=False, markup=False, emoji=False), assessment.results
    counts = results["status"].value_counts()
    verdicts = Text(", ").join(
        Text(f"{counts.get(status, 0):,} {status}", colour) for status, colour in _COLOURS.items()
    )
    if ancillary := counts.get("n/a", 0):
        verdicts.append(f", {ancillary:,} not structural")
    console.print(
        Text(f"{len(results):,} member{'s' * (len(results) != 1)} as of {arguments.as_of}: ") + verdicts
    )
    findings = Findings()
    findings.count_unchecked(results)
    if uncovered := coverage(findings):
        console.print(uncovered)
    if damaged := int((results["defects"] != "").sum()):
        console.print(f"Defects are open in {counted(damaged)}.")

    worst = gravest_first(results[results["status"] == "fail"]).head(_LISTED)
    if len(worst):
        table = Table(box=None, pad_edge=False)
        for heading in ("Structure", "Member", "Util.", "Cause", "Act", "Why it fails"):
            table.add_column(heading, justify="right" if heading == "Util." else "left", overflow="fold")
        for label, row in worst.iterrows():
            reasons = "\n".join(assessment.flags.loc[[label], "reason"])
            used, urgency = f"{row['utilisation']:.2f}", actions_of(row.to_dict())[0].urgency.label.lower()
            table.add_row(*map(Text, (row["structure"], row["member"], used, row["cause"], urgency, reasons)))
        console.print("", table, sep="\n")
        if counts["fail"] > _LISTED:
            console.print(f"... and {counts['fail'] - _LISTED:,} more that fail.")

    if gaps := first_reasons(assessment.explained[results["status"] == "incomplete"]):
        console.print("\nIncomplete:")
        for reason, count in gaps.most_common(5):
            console.print(f"{count:>7,}  {reason}")
    console.print(
        f"\nResults are in {arguments.out}" if arguments.out else "\n--out FILE saves every result.",
        soft_wrap=True,
    )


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
            report = portfolio_report(assessment, arguments.as_of, records, arguments.title, source, names)
            arguments.report.write_bytes(report)
    _summarise(assessment, arguments)
    unwanted = STATUSES[STATUSES.index(arguments.fail_on) :] if arguments.fail_on else ()
    return int(assessment.results["status"].isin(unwanted).any())


def main(argv: list[str]) -> int:
    arguments = _parser().parse_intermixed_args(argv)
    return refusing_bad_input(lambda: _run(arguments))
