"""The part of a report about structures that have a register's record, but no members."""

from collections.abc import Iterator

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


def screened_listing(screened: Screened) -> Iterator[d.Block]:
    if not screened:
        return
    rows = screened.first.head(LISTED).to_dict("records")
    yield d.heading(phrase("Structures not yet assessed, in order of need"))
    yield d.line(Term(_METHOD))
    if screened.counts.total() > len(rows):
        yield d.line(
            message(
                "screening.extent",
                "The first {listed} of {count:,} are listed. The workbook lists more.",
                listed=len(rows),
                count=screened.counts.total(),
            )
        )
    yield d.table(
        {phrase("Structure"): 5, phrase("Priority"): 2.4, phrase("Why"): 9},
        (
            (
                d.lines(d.styled("strong", row["name"]), d.styled("soft", row["structure"])),
                Term(PRIORITIES[row["priority"]]),
                row["reasons"],
            )
            for row in rows
        ),
    )
