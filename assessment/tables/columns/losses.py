"""Other ways to state a bar's loss, each of which gives its loss of mass."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from assessment.messages import phrase
from assessment.units import Array


@dataclass(frozen=True)
class Restatement:
    meaning: str
    pattern: str
    """Of the header's name, without case or spacing."""
    mass_loss: Callable[[Array], Array]
    """From per cent to per cent."""


_LEFT, _BAR, _AREA = (
    "(?:remaining|residual)",
    "(?:bar|rebar|steel)?",
    "(?:(?:cross)?section(?:al)?(?:area)?|area)",
)
_RESTATEMENTS = (
    Restatement(
        phrase("the share of the bar's area that is left"),
        rf"{_LEFT}{_BAR}{_AREA}|{_BAR}{_AREA}{_LEFT}|(?:철근)?잔[존여]단면적?[율률비]?",
        lambda left: 100 - left,
    ),
    Restatement(
        phrase("a loss of the bar's diameter"),
        rf"{_BAR}dia(?:meter)?(?:loss|reduction)|(?:loss|reduction)(?:of|in){_BAR}diameter"
        r"|(?:철근)?직경(?:감소|손실)[율률]?",
        lambda loss: loss * (200 - loss) / 100,
    ),
)


def restatement_of(name: str) -> Restatement | None:
    return next((found for found in _RESTATEMENTS if re.fullmatch(found.pattern, name)), None)
