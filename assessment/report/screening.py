"""The part of a report about structures that have a register's record, but no members."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import pandas as pd

from assessment.messages import Message, message, phrase
from assessment.report import document as d
from assessment.screening.ranking import PRIORITIES, reasons

COLUMNS = ["structure", "name", "priority", "material", "structure_type", "year_built", "condition_grade"]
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


def ranked_table(structures: pd.DataFrame) -> pd.DataFrame:
    """Gives structures that have their `priority` as a table to export, with the reasons in words."""
    return structures[COLUMNS].assign(reasons=[" ".join(said) for said in reasons(structures)])


@dataclass
class Screened:
    counts: Counter[str] = field(default_factory=Counter)
    """By priority."""
    first: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The `ranked_table` of the neediest, in order."""

    def __bool__(self) -> bool:
        return self.counts.total() > 0

    def headline(self) -> Message:
        return message(
            "screening.headline",
            "Structures with no members, and so not assessed: {count:,}. "
            "By their register, {high:,} of them should be looked at first.",
            count=self.counts.total(),
            high=self.counts["high"],
        )

    def tiles(self) -> d.Block:
        counts = (
            (f"{self.counts[key]:,}", d.styled("strong", words), _MEANINGS[key])
            for key, words in PRIORITIES.items()
        )
        return d.tiles(*counts)

    def listing(self) -> Iterator[d.Block]:
        if not self:
            return
        rows = self.first.head(LISTED).to_dict("records")
        yield d.heading(phrase("Structures not yet assessed, in order of need"))
        yield d.line(_METHOD)
        if self.counts.total() > len(rows):
            yield d.line(
                message(
                    "screening.extent",
                    "The first {listed} of {count:,} are listed. The workbook lists more.",
                    listed=len(rows),
                    count=self.counts.total(),
                )
            )
        yield d.table(
            {phrase("Structure"): 5, phrase("Priority"): 2.4, phrase("Why"): 9},
            (
                (
                    d.lines(d.styled("strong", row["name"]), d.styled("soft", row["structure"])),
                    PRIORITIES[row["priority"]],
                    row["reasons"],
                )
                for row in rows
            ),
        )
