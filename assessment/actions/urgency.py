"""How soon to act. The periods are Holdfast's own, and an engineer may set others."""

from enum import IntEnum

from assessment.member.checks.check import Consequence
from assessment.member.thresholds import URGENT_BRITTLE, URGENT_DUCTILE
from assessment.messages import phrase


class Urgency(IntEnum):
    NOW = 0
    MONTHS = 1
    YEAR = 2
    ROUTINE = 3

    @property
    def label(self) -> str:
        return _WORDS[self][0]

    @property
    def meaning(self) -> str:
        return _WORDS[self][1]

    @property
    def status(self) -> str:
        """Gives the verdict whose mark and colour it is shown in, if any."""
        return {Urgency.NOW: "fail", Urgency.MONTHS: "watch"}.get(self, "")


_WORDS = {
    Urgency.NOW: (
        phrase("Now"),
        phrase("Well short of strength. Have an engineer decide this week on load limits or props."),
    ),
    Urgency.MONTHS: (
        phrase("Within 3 months"),
        phrase("Short of strength, or may be. Investigate, and decide on the repair."),
    ),
    Urgency.YEAR: (
        phrase("Within a year"),
        phrase("Wide cracks, damaged cover, or records that are missing."),
    ),
    Urgency.ROUTINE: (
        phrase("Next inspection"),
        phrase("Keep under watch, and mend minor defects in routine maintenance."),
    ),
}
_URGENT_FROM = {Consequence.BRITTLE: URGENT_BRITTLE, Consequence.DUCTILE: URGENT_DUCTILE}


def urgency_of(consequence: Consequence, utilisation: float) -> Urgency:
    """Says how soon to act on a check that fails."""
    if consequence not in _URGENT_FROM:
        return Urgency.YEAR
    return Urgency.NOW if utilisation >= _URGENT_FROM[consequence] else Urgency.MONTHS
