"""Which recorded defects are open, and what they leave unknown."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from assessment.inputs.defects import LOST_CONCRETE, SIGNS_OF_CORROSION
from assessment.member.evidence.history import NEVER, History
from assessment.member.thresholds import EXPOSED_COVER_MM
from assessment.units import Array, Mask

WORST_FIRST = (
    "broken-bar", "exposed-bar", "spall", "delamination", "rust-stain", "rust-crack", "crack",
    "efflorescence", "other",
)  # fmt: skip
BAR_READINGS = ("mass_loss_pct", "residual_diameter_mm", "pit_depth_mm")
"""These look at the bar itself, and not at the concrete over it."""
_SHEAR_CRACK = re.compile(
    r"\b(?:shear|diagonal|inclined)\b(?![ -](?:wall|key|link|reinf|stud|connector|brac|bar))"
    r"|(?:전단|경사|대각선?|\b사) ?(?:방향 ?)?균열|사인장|(?:^|[ ,])(?:전단|경사|대각선?)(?:$|[,;])",
    re.IGNORECASE,
)
_DENIED = re.compile(
    r"\b(?:no|not|non|neither|without)(?:[ /-]+(?:an?|any|signs?|evidence|of|visible|obvious|due|to|n?or"
    r"|shear|diagonal|inclined)\b)+"
    r"|(?:전단|경사|대각선?|사인장|\b사) ?(?:방향 ?)?균열[은이]? ?(?:없|아[님니닌닙]|미발생)",
    re.IGNORECASE,
)


def _names_shear(words: str) -> bool:
    return _SHEAR_CRACK.search(_DENIED.sub(" ", words)) is not None


def _bare(history: History) -> Mask:
    return history.column("cover_mm") < EXPOSED_COVER_MM


def open_rows(history: History) -> Mask:
    """Marks the inspection rows that hold a defect which has not been repaired."""
    kind = history.column("defect")
    found = ((kind != "") & (kind != "none")) | _bare(history)
    return history.current & found & (history.column("repaired") != "yes")


@dataclass(frozen=True)
class Defects:
    """The open defects of the members' own concrete and bars."""

    history: History
    rows: Array
    """Positions in the inspections. A row with a defect and a bare bar's cover reading stands twice."""
    kind: Array

    def of_kind(self, *kinds: str) -> Mask:
        """Marks the inspection rows that hold one of these."""
        marked = np.zeros(len(self.history.member), bool)
        marked[self.rows[np.isin(self.kind, kinds)]] = True
        return marked

    @property
    def signs(self) -> Mask:
        """Marks the rows that show corrosion without measuring it."""
        unmeasured = np.isnan(self.history.column("corrosion_crack_mm"))
        return self.of_kind(*SIGNS_OF_CORROSION) | (self.of_kind("rust-crack") & unmeasured)

    @property
    def lost_concrete(self) -> Mask:
        return self.of_kind(*LOST_CONCRETE)

    @property
    def bars_unmeasured(self) -> Mask:
        """Marks the members whose bars have not been measured since the latest sign of corrosion."""
        history = self.history
        read = np.logical_or.reduce([~np.isnan(history.column(name)) for name in BAR_READINGS])
        return history.last_day(self.signs) > history.last_day(read & history.since_repair)

    @property
    def crack_unmeasured(self) -> Mask:
        """Marks the members with a crack that has no width, and whose location has not been measured since.

        Another crack that the same inspection lists says nothing of this one.
        """
        history = self.history
        measured = ~np.isnan(history.column("crack_width_mm"))
        unmeasured = self.of_kind("crack") & ~measured
        rows = np.flatnonzero(
            unmeasured | (measured & history.since_repair & history.any(unmeasured)[history.member])
        )
        answers_until = history.day[rows] - (history.column("defect")[rows] != "")
        places = [history.member[rows], history.column("location")[rows]]
        latest = pd.Series(np.where(measured[rows], answers_until, NEVER)).groupby(places).transform("max")
        unmeasured[rows] &= history.day[rows] > latest.to_numpy()
        return history.any(unmeasured)

    @property
    def shear_cracked(self) -> Mask:
        """Marks the members with a crack that its inspector's words put down to shear."""
        history = self.history
        cracks = self.of_kind("crack") | (history.since_repair & (history.column("crack_width_mm") > 0))
        which, words = pd.factorize(history.column("notes")[cracks])
        cracks[cracks] = np.array([_names_shear(each) for each in words], bool)[which]
        return history.any(cracks)

    @property
    def last_patched(self) -> Array:
        """Gives the day of each member's latest sign of corrosion that is marked as repaired."""
        history = self.history
        marked = history.since_repair & (history.column("repaired") == "yes")
        marked[marked] = np.isin(history.column("defect")[marked], (*SIGNS_OF_CORROSION, "rust-crack"))
        return history.last_day(marked)


def _kinds(history: History, among: Mask) -> tuple[Array, Array]:
    kind = history.column("defect")
    named = np.flatnonzero(among & (kind != "") & (kind != "none"))
    bare = np.flatnonzero(among & _bare(history) & (kind != "exposed-bar"))
    return np.append(named, bare), np.append(kind[named], np.full(len(bare), "exposed-bar", object))


def defects_of(history: History) -> Defects:
    return Defects(history, *_kinds(history, open_rows(history) & history.since_repair))


def defects_since_replacement(history: History) -> Defects:
    """Gives the defects that would be open if no patch had been recorded."""
    rows = np.flatnonzero(history.since_replacement & (history.column("repaired") != "yes"))
    return Defects(history, rows, history.column("defect")[rows])


def defect_names(history: History, ancillary: Mask) -> Array:
    """Lists each member's open kinds of defect. Only an ancillary member lists those of its fittings."""
    rows, kind = _kinds(history, open_rows(history) & (history.since_repair | ancillary[history.member]))
    names = np.full(history.count, "", object)
    for name in WORST_FIRST if len(rows) else ():
        having = np.unique(history.member[rows[kind == name]])
        names[having] = np.where(names[having] == "", name, names[having] + f", {name}")
    return names


def distinct_total(history: History, rows: Array, amounts: Array) -> Array:
    """Sums an amount over each member's defects, and counts a defect that is seen again only once.

    The rows of one survey add up, as do those at different locations. At one location, the greatest survey
    counts. Rows that the same words describe, such as a spall and its exposed bar, are one defect.
    """
    totals = np.zeros(history.count)
    if not len(rows):
        return totals
    words, sizes = (
        history.column("notes")[rows],
        history.column("defect_length_mm")[rows].astype(str).astype(object),
    )
    keys = {
        "member": history.member[rows],
        "location": history.column("location")[rows],
        "day": history.day[rows],
        "words": np.where(words == "", rows.astype(str), words + sizes),
        "kind": history.column("defect")[rows],
    }
    found = pd.Series(amounts).groupby(list(keys.values())).sum()
    for depth, combine in ((4, "max"), (3, "sum"), (2, "max"), (1, "sum")):
        found = found.groupby(level=list(range(depth))).agg(combine)
    totals[found.index.to_numpy()] = found.to_numpy()
    return totals
