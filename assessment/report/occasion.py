"""What a report is of, beside its findings."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from assessment.charts.plot import Plot
from assessment.inputs.labels import LABELS
from assessment.messages import Voice


@dataclass(frozen=True)
class Occasion:
    subject: str
    as_of: datetime.date
    source: str = ""
    """A sentence that identifies the records."""
    since: datetime.date | None = None
    """The date of the report that it is compared with."""
    plots: Sequence[Plot] = ()
    """The trend and the outlook."""
    names: Mapping[str, str] = field(default_factory=dict)
    """Of structures, by their ids."""
    voice: Voice = LABELS
    """Its reader's language and units."""
