"""The arguments and files that `holdfast assess` and `holdfast forecast` have in common."""

import argparse
import datetime
from collections.abc import Callable
from functools import partial
from pathlib import Path

from assessment.inputs.common import ANCHORAGE_BASIS, BOND_MODEL
from assessment.inputs.forces import FORCES
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.member.gathering import gather
from assessment.member.records import Records
from assessment.tables import ReadOptions, Table, read_table
from assessment.tables.options import SIGNS
from assessment.tables.schedule_or_survey import schedule_or_survey
from assessment.terminal import add_voice_arguments, voice_from, warn


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date of the form 2026-12-01") from None


def add_arguments(
    parser: argparse.ArgumentParser,
    first: str = "MEMBERS",
    holds: str = "the member schedule, or a survey by itself",
) -> None:
    add = parser.add_argument
    add("members", type=Path, metavar=first, help=holds)
    add("inspections", type=Path, metavar="INSPECTIONS", nargs="?", help="the inspections")
    add("--add-members", action="store_true", help="add members that only the inspections name, undescribed")
    add(
        "--sections", type=Path, metavar="FILE", help="further sections of members, such as supports and laps"
    )
    add("--repairs", type=Path, metavar="FILE", help="repairs, which restart a member's history")
    add(
        "--structures",
        type=Path,
        metavar="FILE",
        help="structures, whose code and exposure fill members' blanks",
    )
    add("--as-of", type=_date, metavar="DATE", default=datetime.date.today(), help="default: today")
    add("--bond-model", choices=list(BOND_MODEL.choices), default="", help="for members that name none")
    add(
        "--anchorage-basis",
        choices=list(ANCHORAGE_BASIS.choices),
        default="",
        help="for members that name none",
    )
    add_voice_arguments(parser)
    add = parser.add_argument_group("forces from an analysis program").add_argument
    add("--forces", type=Path, metavar="FILE", help="a row for each member, station and combination")
    add("--strength", default="", metavar="NAMES", help="the factored combinations, such as 'ULS*,1.4D'")
    add("--service", default="", metavar="NAMES", help="the combinations of sustained service load")
    add("--compression", default="", choices=SIGNS, help="the sign that compression has in the file")
    ReadOptions.add_arguments(parser)


def input_paths(arguments: argparse.Namespace) -> list[Path | None]:
    return [
        arguments.members,
        arguments.inspections,
        arguments.repairs,
        arguments.structures,
        arguments.sections,
        arguments.forces,
    ]


def read_records(
    arguments: argparse.Namespace, start_bar: Callable[[str], Callable[[float], None]]
) -> Records:
    options = ReadOptions.from_arguments(arguments)

    def read(path: Path, layout: Layout) -> Table:
        return read_table(path, layout, options, strict=False, progress=start_bar(f"Reading {layout.name}"))

    inspections: Table | None
    if arguments.inspections:
        members, inspections = read(arguments.members, MEMBERS), read(arguments.inspections, INSPECTIONS)
    else:
        members, inspections = schedule_or_survey(partial(read, arguments.members))
    repairs = arguments.repairs and read(arguments.repairs, REPAIRS)
    structures = arguments.structures and read(arguments.structures, STRUCTURES)
    sections = arguments.sections and read(arguments.sections, SECTIONS)
    forces = arguments.forces and read(arguments.forces, FORCES)
    settings = {"bond_model": arguments.bond_model, "anchorage_basis": arguments.anchorage_basis}
    add_members = options.add_members or not arguments.inspections
    try:
        return gather(
            members, inspections, repairs, structures, settings, add_members, sections, forces, options
        )
    finally:
        for table in (members, inspections, repairs, structures, sections, forces):
            warn([] if table is None else table.warnings, voice_from(arguments))


def structure_names(arguments: argparse.Namespace) -> dict[str, str]:
    if not arguments.structures:
        return {}
    frame = read_table(arguments.structures, STRUCTURES, ReadOptions.from_arguments(arguments)).frame
    return dict(zip(frame["structure"], frame["name"], strict=True))
