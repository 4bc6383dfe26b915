"""The part of an assessment report that lists each structure's lowest rating factor."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import pandas as pd

from assessment.capacity.crossing import SIGNATURE
from assessment.capacity.wording import factor_words
from assessment.messages import Term, message, phrase, whole
from assessment.report import document as d

LISTED = 50
_MEANING = phrase(
    "A factor of 1 or more means that the design load is carried with the code's margin. A member has no "
    "factor if it has no live load, or damage that must first be measured. A structure's rating summary "
    "gives every vehicle and any posting."
)


@dataclass
class RatedStructure:
    factor: float = float("inf")
    member: str = ""
    uninspected: int = 0
    """Counts its rated members that nobody has measured."""


@dataclass
class LowestRatings:
    by_structure: dict[str, RatedStructure] = field(default_factory=dict)
    unrated: dict[str, int] = field(default_factory=dict)

    def add(self, results: pd.DataFrame) -> None:
        results = results[results["status"] != "n/a"]
        rated = results["rating_factor"].notna()
        for name, count in results.loc[~rated, "structure"].value_counts().items():
            self.unrated[str(name)] = self.unrated.get(str(name), 0) + count
        rows = results.loc[rated, ["structure", "member", "rating_factor", "corrosion_source"]]
        for name, member, factor, source in rows.itertuples(index=False):
            kept = self.by_structure.setdefault(name, RatedStructure())
            kept.factor, kept.member = min((kept.factor, kept.member), (factor, member))
            kept.uninspected += source == "none"


def _row(name: str, rated: RatedStructure, unrated: int) -> tuple:
    clean = "incomplete" if unrated else "watch" if rated.uninspected else "pass"
    factor = d.status("fail" if rated.factor < 1 else clean, factor_words(rated.factor))
    return name, factor, rated.member, whole(rated.uninspected), whole(unrated)


def ratings_listing(ratings: LowestRatings) -> Iterator[d.Block]:
    if not ratings.by_structure:
        return
    lowest = sorted(ratings.by_structure.items(), key=lambda item: (item[1].factor, item[0]))
    yield d.heading(phrase("Load ratings, lowest first"))
    yield d.line(Term(_MEANING), " ", SIGNATURE)
    if len(lowest) > LISTED:
        extent = message(
            "ratings.extent",
            "The first {listed} of {count} are listed.",
            listed=LISTED,
            count=whole(len(lowest)),
        )
        yield d.line(extent)
    counts = phrase("Members rated as built"), phrase("Members with no factor")
    columns = {
        phrase("Structure"): 5,
        phrase("Rating factor"): 2.4,
        phrase("Member"): 3,
        **dict.fromkeys(counts, 3),
    }
    yield d.table(
        columns, (_row(name, rated, ratings.unrated.get(name, 0)) for name, rated in lowest[:LISTED]), counts
    )
