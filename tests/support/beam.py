"""One beam, with helpers that assess it and make its calculation sheet."""

import datetime
import math
import re

import numpy as np

from assessment import assess
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.member.gathering import gather
from assessment.sheet.build import calculation_sheet
from assessment.tables import check_frame

NAMES = {"structure": "S", "member": "M"}
BEAM = NAMES | {
    "kind": "beam",
    "code": "aci",
    "exposure": "XC4",
    "width_mm": 400,
    "height_mm": 650,
    "cover_mm": 40,
    "bar": "20",
    "bar_count": 5,
    "fck_mpa": 30,
    "fy_mpa": 400,
    "anchorage_mm": 3000,
    "service_moment_knm": 100,
}
AREA, DAY = 500 * math.pi, "2024-01-01"


def result(*readings, repairs=None, **changes):
    inspections = [NAMES | {"date": DAY} | reading for reading in readings] or None
    return assess([BEAM | changes], inspections, DAY, repairs=repairs).results.iloc[0]


SOUND, EARLIER = {"mass_loss_pct": 0}, {"date": "2020-01-01"}


def sheet(*readings, **changes):
    inspections = check_frame([NAMES | {"date": DAY} | reading for reading in readings], INSPECTIONS)
    records = gather(check_frame([BEAM | changes], MEMBERS), inspections)
    return calculation_sheet(records, datetime.date.fromisoformat(DAY))


def calculator(line):
    """Works out one line of a calculation sheet, as its checker would."""
    line = re.sub(
        r"×10([⁰¹²³⁴⁵⁶⁷⁸⁹]+)",
        lambda found: "e" + found[1].translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")),
        line,
    )
    line = re.sub(r"(?<=\d) (N·mm|N/mm|mm/year|1/mm|mm[²³⁴]?|MPa|N|%|years|days|°)", "", line)
    for printed, typed in (
        ("×", "*"),
        ("−", "-"),
        ("^", "**"),
        ("√", "sqrt"),
        ("π", "pi"),
        ("ln(", "log("),
        (";", ","),
        ("→", ","),
    ):
        line = line.replace(printed, typed)
    return eval(
        line, vars(math) | {"interpolate": lambda x, *points: np.interp(x, points[::2], points[1::2])}
    )
