"""What a rating factor means for a vehicle, in an owner's words."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from assessment.capacity.ratings import INCOMPLETE, TRUCK_LEVELS
from assessment.drawings.loadings import KOREAN_CLASSES
from assessment.formatting import rounded_down
from assessment.loads.units import TONNE
from assessment.messages import Figure, message
from assessment.rating.lrfr import CLOSING_LOAD

SIGNATURE = message(
    "rating.signature",
    "This is not a load rating of record until a licensed engineer has checked it and signed it. "
    "Do not post, open or close a structure on it alone.",
)


class Advice(NamedTuple):
    status: str
    """One of the verdicts."""
    said: str


def _tonnes(weight: float) -> Figure:
    return Figure(rounded_down(weight, 1), "t", spec=".1f")


def _short(row: Mapping[str, Any], truck: bool) -> str:
    if not truck:
        share = Figure(rounded_down(100 * row["rating_factor"], 0), "%", spec=".0f")
        return message(
            "crossing.share", "It carries {share} of this load with the code's margin.", share=share
        )
    posting = row["posting_load_tonnes"]
    if posting < CLOSING_LOAD / TONNE or row["safe_load_tonnes"] < CLOSING_LOAD / TONNE:
        return message("crossing.barred", "May not cross, at any weight.")
    if math.isnan(posting):
        safe = _tonnes(row["safe_load_tonnes"])
        return message(
            "crossing.safe_load", "May not cross fully laden. Its safe weight is {safe}.", safe=safe
        )
    return message(
        "crossing.posted", "May not cross fully laden. Post a limit of {limit}.", limit=_tonnes(posting)
    )


def advice(row: Mapping[str, Any], unsettled: bool, gaps: bool, uninspected: bool, doubted: bool) -> Advice:
    """`row` is the one with the vehicle's least factor. The rest are true of any member of the structure.

    `doubted` says that the vehicle would not be carried on the worst readings on file.
    """
    truck = row["level"] in TRUCK_LEVELS or row["vehicle"] in KOREAN_CLASSES
    if row["rating_factor"] < 1:
        if row["basis"] != INCOMPLETE:
            return Advice("fail", _short(row, truck))
        until = message(
            "crossing.until_measured",
            "Provisional, and measuring the damage may lower it: {said}",
            said=_short(row, truck),
        )
        return Advice("incomplete", until)
    if unsettled:
        return Advice(
            "incomplete", message("crossing.unsettled", "Not cleared until the damage is measured.")
        )
    said = (
        message("crossing.may", "May cross.")
        if truck
        else message("crossing.carries", "It carries this load.")
    )
    if doubted:
        return Advice(
            "watch",
            message("crossing.doubted", "{said} Worse readings on file would not allow it.", said=said),
        )
    if gaps:
        return Advice("watch", message("crossing.gaps", "{said} Some checks were not rated.", said=said))
    if uninspected:
        return Advice(
            "watch", message("crossing.as_built", "{said} Unmeasured bars are taken as sound.", said=said)
        )
    return Advice("pass", said)
