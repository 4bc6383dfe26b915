"""Everything on file about some members: the engine's input."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Layout
from assessment.units import Array

OWNER = "owner"


@dataclass(frozen=True)
class Records:
    """Checked frames of the layouts MEMBERS, INSPECTIONS and REPAIRS.

    In the last two, the column `owner` holds the index of the row's member, in place of its name.
    """

    members: pd.DataFrame
    inspections: pd.DataFrame
    repairs: pd.DataFrame

    def __post_init__(self) -> None:
        for layout in (MEMBERS, INSPECTIONS, REPAIRS):
            object.__setattr__(self, layout.name, layout.completed(getattr(self, layout.name)))

    @classmethod
    def by_name(
        cls,
        members: pd.DataFrame,
        inspections: pd.DataFrame | None = None,
        repairs: pd.DataFrame | None = None,
    ) -> "Records":
        key = ["structure", "member"]
        names = pd.MultiIndex.from_frame(members[key])

        def owned(frame: pd.DataFrame | None, layout: Layout) -> pd.DataFrame:
            frame = layout.empty() if frame is None else frame
            positions = names.get_indexer(pd.MultiIndex.from_frame(frame[key]))
            if (positions < 0).any():
                raise KeyError(f"the {layout.name} name a member that is not in the schedule")
            return frame.assign(**{OWNER: members.index[positions]})

        return cls(members, owned(inspections, INSPECTIONS), owned(repairs, REPAIRS))

    def only(self, labels: pd.Index | Array | list) -> "Records":
        """The records of the members with these index labels."""
        inspections, repairs = (
            frame[frame[OWNER].isin(labels)] for frame in (self.inspections, self.repairs)
        )
        return Records(self.members.loc[labels], inspections, repairs)

    def positions(self, frame: pd.DataFrame) -> Array:
        """Where each row's member stands among the members."""
        return np.asarray(self.members.index.get_indexer(frame[OWNER]))
