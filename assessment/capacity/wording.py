"""The sentences that sum up a structure's rating, on a page and in a report."""

from collections.abc import Mapping
from typing import Any

from assessment.capacity.ratings import AS_BUILT, INCOMPLETE
from assessment.capacity.summary import Summary
from assessment.drawings.loadings import LEGAL, OPERATING
from assessment.formatting import rounded_down
from assessment.messages import Figure, Term, message


def factor_words(factor: float | None) -> str:
    return "–" if factor is None else f"{rounded_down(factor):.2f}"


def status_of(row: Mapping[str, Any]) -> str:
    """Gives the verdict whose colour a factor takes. Only a whole, inspected rating is a pass."""
    if row["factor"] is None or row["basis"] == INCOMPLETE:
        return "incomplete"
    return (
        "fail" if row["factor"] < 1 else "watch" if row["basis"] == AS_BUILT or row.get("partial") else "pass"
    )


def place_words(row: Mapping[str, Any]) -> str:
    values = {"check": Term(row["check"]), "member": row["member"]}
    if row["section"]:
        return message(
            "rating.at_section", "{check} of {member} at {section}", section=row["section"], **values
        )
    return message("rating.at_member", "{check} of {member}", **values)


def headline(summary: Summary) -> str:
    if (row := summary.governing) is None:
        return message("rating.nothing", "Nothing could be rated.")
    values = {
        "factor": factor_words(row["factor"]),
        "vehicle": Term(row["vehicle"]),
        "level": Term(row["level"]),
        "place": place_words(row),
    }
    if summary.basis == INCOMPLETE:
        return message(
            "rating.headline_unsettled",
            "The rating is not settled until the damage is measured. On what is known, the factor for "
            "{vehicle} ({level}) is {factor}, set by {place}.",
            **values,
        )
    if summary.basis == AS_BUILT:
        return message(
            "rating.headline_as_built",
            "As built, the rating factor for {vehicle} ({level}) is {factor}, set by {place}. "
            "No inspection has measured the bars.",
            **values,
        )
    return message(
        "rating.headline",
        "The rating factor for {vehicle} ({level}) is {factor} today, set by {place}. "
        "As built it was {built}.",
        built=factor_words(row["as_built_factor"]),
        **values,
    )


def korean_words(summary: Summary) -> str:
    """It is blank under any other method."""
    row = summary.governing
    if row is None or not row["safety_grade"]:
        return ""
    graded = message(
        "rating.grade",
        "The safety factor (안전율) is {safety}, which is grade {grade}.",
        safety=factor_words(row["safety_factor"]),
        grade=row["safety_grade"],
    )
    if row["carrying_capacity"] is None:
        return graded
    capacity = Figure(rounded_down(row["carrying_capacity"], 1), spec=".1f")
    return message(
        "rating.class",
        "The carrying capacity (내하력) is DB-{capacity}. {graded}",
        capacity=capacity,
        graded=graded,
    )


def is_restricted(summary: Summary) -> bool:
    """The legal trucks decide, or else the operating level, or else the design load."""
    by_level = ([row for row in summary.vehicles if row["level"] == level] for level in (LEGAL, OPERATING))
    deciding = next(filter(None, by_level), [summary.governing] if summary.governing else [])
    return any(row["factor"] < 1 for row in deciding)


def outlook_words(summary: Summary) -> str:
    said = _restriction_words(summary)
    if not said or is_restricted(summary) or not any(row["basis"] == AS_BUILT for row in summary.members):
        return said
    return message(
        "outlook.from_priors",
        "{said} The forecast of unmeasured bars rests on their age and exposure alone.",
        said=said,
    )


def _restriction_words(summary: Summary) -> str:
    if (outlook := summary.outlook) is None:
        return ""
    legal = [row for row in summary.vehicles if row["level"] == LEGAL]
    need = (
        message("outlook.posting", "A posting") if legal else message("outlook.limit", "A limit on the load")
    )
    if summary.basis == INCOMPLETE:
        return message("outlook.unsettled", "The forecast cannot be relied on until the damage is measured.")
    if is_restricted(summary):
        return message("outlook.now", "{need} is needed today.", need=need)
    early, likely, late, last = *(outlook[f"year_{chance}"] for chance in (10, 50, 90)), outlook["years"][-1]
    if early is None:
        return message("outlook.unlikely", "{need} is unlikely to be needed by {last}.", need=need, last=last)
    if likely == outlook["years"][0]:
        return message("outlook.already", "{need} may be needed already: measure the bars.", need=need)
    if likely is None:
        return message(
            "outlook.possible",
            "{need} has a one in ten chance of being needed by {early}, and is not likely by {last}.",
            need=need,
            early=early,
            last=last,
        )
    values = {"need": need, "early": early, "likely": likely}
    if late is None:
        return message(
            "outlook.likely", "{need} becomes likely in {likely}, and possible from {early}.", **values
        )
    return message(
        "outlook.range",
        "{need} becomes likely in {likely}, and most probably from {early} to {late}.",
        late=late,
        **values,
    )
