"""What a report knows of structures that have a register's record, but no members."""

from collections import Counter
from dataclasses import dataclass, field

import pandas as pd

from assessment.messages import Message, joined, message
from assessment.screening.ranking import reasons

COLUMNS = ["structure", "name", "priority", "material", "structure_type", "year_built", "condition_grade"]


def ranked_table(structures: pd.DataFrame) -> pd.DataFrame:
    """Gives structures that have their `priority` as a table to export, with the reasons in words."""
    said = pd.Series(list(map(joined, reasons(structures))), structures.index, object)
    return structures[COLUMNS].assign(reasons=said)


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
