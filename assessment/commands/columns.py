"""Print the reference of every column, as Markdown."""

import argparse

from assessment.capacity.ratings import RATINGS
from assessment.inputs.describing import allowed
from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.forces import FORCES
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.member.results import RESULTS

_OPENING = """\
# Columns

`holdfast columns` prints this page. A column's suffix is its unit, and [other units convert](files.md).
A value outside its range is refused. A blank that a check needs makes the member `incomplete`.
"""


def reference() -> str:
    lines = [_OPENING]
    for layout in (
        MEMBERS,
        SECTIONS,
        FORCES,
        INSPECTIONS,
        REPAIRS,
        STRUCTURES,
        DESCRIPTIONS,
        RESULTS,
        RATINGS,
    ):
        lines += [f"## {layout.name.capitalize()}\n", "| Column | Values | Meaning |", "|---|---|---|"]
        lines += [
            f"| `{q.name}` | {allowed(q)} | {f'{q.label}. {q.help}'.strip()} |" for q in layout.quantities
        ]
        lines.append("")
    return "\n".join(lines)


def main(argv: list[str]) -> int:
    argparse.ArgumentParser(prog="holdfast columns", description=__doc__).parse_args(argv)
    print(reference(), end="")
    return 0
