"""The part of a report about structures that have a register's record, but no members."""

from collections.abc import Iterator
from typing import Any

from assessment.messages import Term, message, phrase
from assessment.report import document as d
from assessment.report.screening import Screened
from assessment.screening.ranking import PRIORITIES

LISTED = 50
_MEANINGS = {
    "high": phrase("Poor, closed, or rated under its design load."),
    "medium": phrase("Fair, declining, posted, lightly designed or not analysed."),
    "low": phrase("The register raises no concern. This is not a pass."),
    "out-of-scope": phrase("Steel, timber or masonry, whatever its condition."),
}
_METHOD = phrase(
    "A register has no sections or bars, so it can rank a structure but cannot check it. The order is "
    "Holdfast's own: a poor condition comes first, and then the owner's load rating, posting, element "
    "states, decline over the years and design load. Traffic, span and type decide between equals. "
    "None of these structures counts as passing."
)


def screened_tiles(screened: Screened) -> d.Block:
    counts = (
        (f"{screened.counts[key]:,}", d.styled("strong", Term(words)), Term(_MEANINGS[key]))
        for key, words in PRIORITIES.items()
    )
    return d.tiles(*counts)


def _row(structure: dict[Any, Any]) -> tuple[Any, ...]:
    name, key, priority = structure["name"], structure["structure"], Term(PRIORITIES[structure["priority"]])
    names = d.lines(d.styled("strong", name or key), name and d.styled("soft", key))
    return (
        names,
        d.styled("strong", priority) if structure["priority"] == "high" else priority,
        structure["reasons"],
    )


def screened_listing(screened: Screened) -> Iterator[d.Block]:
    if not screened:
        return
    rows = screened.first.head(LISTED).to_dict("records")
    yield d.heading(phrase("Structures not yet assessed, in order of need"))
    yield d.line(Term(_METHOD))
    if outside := screened.counts["out-of-scope"]:
        caution = message(
            "screening.not_concrete",
            "Structures that are not of concrete: {count:,}. They come last even if they are poor or closed, "
            "so review their condition separately.",
            count=outside,
        )
        yield d.styled("notice", caution)
    if screened.counts.total() > len(rows):
        yield d.line(
            message(
                "screening.extent",
                "The first {listed} of {count:,} are listed. The workbook lists more.",
                listed=len(rows),
                count=screened.counts.total(),
            )
        )
    yield d.table({phrase("Structure"): 5, phrase("Priority"): 2.4, phrase("Why"): 9}, map(_row, rows))
