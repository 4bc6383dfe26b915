"""A girder with three sections: its own row at midspan, a hogging support and a lap."""

from assessment import assess
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import SECTIONS
from assessment.member.gathering import gather
from assessment.tables import check_frame
from tests.support.beam import BEAM, DAY, NAMES

STIRRUPS = {"stirrup_bar": "10", "stirrup_spacing_mm": 200}
GIRDER = BEAM | STIRRUPS | {"design_moment_knm": 200, "section_name": "mid", "length_mm": 12000}
PIER = NAMES | {
    "section": "pier", "role": "support", "position_mm": 12000, "bar": "25", "bar_count": 4, **STIRRUPS,
    "anchorage_mm": 3000, "service_moment_knm": 120, "design_moment_knm": 300, "design_shear_kn": 200,
}  # fmt: skip
LAP = NAMES | {"section": "splice", "role": "lap", "position_mm": 3000, "anchorage_mm": 1500}


def dated(rows):
    return [NAMES | {"date": DAY} | row for row in rows] or None


def assessed(*readings, sections=(PIER, LAP), repairs=(), **changes):
    return assess(
        [GIRDER | changes], dated(readings), DAY, sections=list(sections) or None, repairs=dated(repairs)
    )


def girder(*readings, **changes):
    return assessed(*readings, **changes).results.iloc[0]


def records(*readings, sections=(PIER, LAP), **changes):
    return gather(
        check_frame([GIRDER | changes], MEMBERS),
        check_frame(dated(readings), INSPECTIONS),
        sections=check_frame(list(sections), SECTIONS) if sections else None,
    )
