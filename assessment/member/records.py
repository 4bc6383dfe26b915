"""Everything on file about some members: the engine's input."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import SECTIONS
from assessment.units import Array

OWNER = "owner"
NO_SECTIONS = SECTIONS.empty().assign(**{OWNER: np.empty(0, int)})


@dataclass(frozen=True)
class Records:
    """Checked frames of the layouts MEMBERS, INSPECTIONS, REPAIRS and SECTIONS.

    In the last three, the column `owner` holds the index of the row's member, in place of its name.
    """

    members: pd.DataFrame
    inspections: pd.DataFrame
    repairs: pd.DataFrame
    sections: pd.DataFrame = field(default_factory=lambda: NO_SECTIONS)

    def __post_init__(self) -> None:
        for layout in (MEMBERS, INSPECTIONS, REPAIRS, SECTIONS):
            object.__setattr__(self, layout.name, layout.completed(getattr(self, layout.name)))

    @classmethod
    def by_name(
        cls,
        members: pd.DataFrame,
        inspections: pd.DataFrame | None = None,
        repairs: pd.DataFrame | None = None,
        sections: pd.DataFrame | None = None,
    ) -> "Records":
        key = ["structure", "member"]
        names = pd.MultiIndex.from_frame(members[key])

        def owned(frame: pd.DataFrame | None, layout: Layout) -> pd.DataFrame:
            frame = layout.empty() if frame is None else frame
            positions = names.get_indexer(pd.MultiIndex.from_frame(frame[key]))
            if (positions < 0).any():
                raise KeyError(f"the {layout.name} name a member that is not in the schedule")
            return frame.assign(**{OWNER: members.index[positions]})

        return cls(
            members, owned(inspections, INSPECTIONS), owned(repairs, REPAIRS), owned(sections, SECTIONS)
        )

    def only(self, labels: pd.Index | Array | list) -> "Records":
        """The records of the members with these index labels."""
        inspections, repairs, sections = (
            frame[frame[OWNER].isin(labels)] if len(frame) else frame
            for frame in (self.inspections, self.repairs, self.sections)
        )
        return Records(self.members.loc[labels], inspections, repairs, sections)

    def positions(self, frame: pd.DataFrame) -> Array:
        """Where each row's member stands among the members."""
        return np.asarray(self.members.index.get_indexer(frame[OWNER]))
