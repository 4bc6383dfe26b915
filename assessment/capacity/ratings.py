"""The rating of each member under each vehicle, at the section that governs each check."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from assessment.arrays import take
from assessment.capacity import remarks
from assessment.capacity.cases import Cases, cases_of
from assessment.drawings.generation import Described
from assessment.drawings.loadings import EMERGENCY, KOREAN_CLASSES, LEGAL, LEVELS, PERMIT
from assessment.inputs.common import MEMBER, STRUCTURE
from assessment.inputs.load_effects import METHODS, load_factors
from assessment.inputs.quantity import Kind, Layout, Quantity, choice, output, text
from assessment.loads.units import TONNE
from assessment.member.checks.flexure import beyond_models
from assessment.member.evidence.condition import Condition, condition_of
from assessment.member.rating import (
    RATED_CHECKS,
    Permanent,
    Rated,
    can_be_rated,
    damage_unmeasured,
    members_of,
    permanent_of,
    rate_sections,
    unmeasured_of,
    withheld,
)
from assessment.member.records import Records
from assessment.member.sections import expand_sections
from assessment.member.worst_case import WorstOnFile
from assessment.messages import phrase
from assessment.rating import korea, lrfr
from assessment.rating.factor import safe_load
from assessment.units import Array, Mask

BASES = (phrase("as-built"), phrase("inspected"), phrase("incomplete"), phrase("not rated"))
AS_BUILT, INSPECTED, INCOMPLETE, NOT_RATED = BASES
TRUCK_LEVELS = (LEGAL, EMERGENCY, PERMIT)
RATINGS = Layout(
    "ratings",
    (
        STRUCTURE,
        MEMBER,
        text("vehicle", "Vehicle", 40),
        choice("level", "Level", dict.fromkeys(LEVELS, ())),
        choice("check", "Check", dict.fromkeys(RATED_CHECKS, ())),
        output(
            "rating_factor",
            "Rating factor",
            help="At most 99. Blank if it is not rated, or would clear damage that is not measured.",
        ),
        text("section", "Governing section", 100),
        choice("basis", "Basis", dict.fromkeys(BASES, ()), "`incomplete` is damage that must be measured."),
        output(
            "provisional_factor",
            "Provisional factor",
            help="Of an incomplete rating, on what is known so far.",
        ),
        output("as_built_factor", "Rating factor as built"),
        choice("method", "Method", dict.fromkeys(METHODS, ())),
        output("live_load_factor", "Live load factor"),
        output("capacity", "Capacity", help="At the governing section: kN·m in flexure, and otherwise kN."),
        output("demand", "Demand", help="Factored, in the same unit."),
        output("safe_load_tonnes", "Safe load", "t", "The rating factor times the vehicle's weight."),
        output(
            "posting_load_tonnes",
            "Posting load",
            "t",
            "Of a US legal truck that rates under 1. Zero bars it.",
        ),
        output(
            "carrying_capacity", "Carrying capacity (내하력)", help="As a DB class, with any response factor."
        ),
        output(
            "safety_factor",
            "Safety factor (안전율)",
            help="The least of any section, under the Korean method.",
        ),
        text("safety_grade", "Safety grade", 1, "A to E, from the safety factor."),
        Quantity("notes", "Notes", Kind.TEXT),
        Quantity("assumed", "Assumed", Kind.TEXT, help="Any strength or continuity that the row left blank."),
    ),
    key=("structure", "member", "vehicle", "level", "check"),
)
SAID = "said"
"""A further column, which holds the notes as messages."""
_LAST_DIGIT = 0.01
"""Of a factor as it is shown."""
_UNITS = np.array([1e6, 1e3, 1e3])


@dataclass(frozen=True)
class Ratings:
    """The sections of some members on a date, with every load that they are rated for."""

    condition: Condition
    cases: Cases
    as_of: datetime.date

    @classmethod
    def of(cls, records: Records, described: Sequence[Described], as_of: datetime.date) -> "Ratings":
        condition = condition_of(expand_sections(records), as_of)
        return cls(condition, cases_of(condition, described), as_of)

    @cached_property
    def permanent(self) -> Permanent:
        return permanent_of(self.condition)

    @cached_property
    def member(self) -> Array:
        """Numbers the member of each section."""
        return members_of(self.condition)

    @cached_property
    def today(self) -> Rated:
        return rate_sections(
            self.condition.members, self.condition.corrosion.mass_loss, self.permanent, self.cases.live
        )

    @cached_property
    def as_built(self) -> Rated:
        records = self.condition.history.records
        if records.inspections.empty and records.repairs.empty and not (self.permanent.in_shear < 1).any():
            return self.today
        members = records.members.assign(condition_factor=np.nan)
        built = condition_of(Records(members, records.inspections[:0], records.repairs[:0]), self.as_of)
        return rate_sections(built.members, built.corrosion.mass_loss, permanent_of(built), self.cases.live)

    @cached_property
    def at_worst(self) -> Array:
        """Gives today's factors on the worst readings on file, as the verdict's second look takes them."""
        worst, factor, live = WorstOnFile(self.condition), self.today.factor.copy(), self.cases.live
        if (loads := worst.differs[live.section]).any():
            rows = np.flatnonzero(worst.differs)
            state = worst.members(rows), worst.mass_loss[rows], take(self.permanent, rows)
            factor[:, loads] = np.fmin(factor[:, loads], rate_sections(*state, live.on(worst.differs)).factor)
        return factor

    def of_members(self, marked: Mask) -> Mask:
        """Marks the members that have a marked section."""
        return np.bincount(self.member, marked) > 0

    @cached_property
    def table(self) -> pd.DataFrame:
        """Has the columns of RATINGS and SAID. A member with no live load gets a row that says so."""
        rows = _governing(self)
        rows = pd.concat([rows, _unloaded(self, rows)]) if len(rows) else _unloaded(self, rows)
        rows = rows.sort_values("number", kind="stable", ignore_index=True)
        rows = RATINGS.completed(rows.assign(notes=[" ".join(said) for said in rows[SAID]]))
        return rows[[*RATINGS.names, SAID]].fillna({q.name: "" for q in RATINGS.quantities if not q.numeric})


def _least(group: Array, values: Array) -> Array:
    """Gives the position of each group's least value. A blank counts only if the group has nothing else."""
    order = np.lexsort((values, group))
    return order[np.diff(group[order], prepend=-1) > 0]


def _missed(ratings: Ratings) -> Mask:
    """Marks, by check and live load, the sections that should have a factor and have none."""
    m, rows, blank = ratings.condition.members, ratings.cases.live.section, np.isnan(ratings.today.factor)
    due = np.array(
        [~np.isnan(m.design_moment), ~np.isnan(m.design_shear), m.end_support | np.isnan(m.anchorage)]
    )
    return due[:, rows] & blank


def _said(marks: dict[str, Mask]) -> Array:
    combinations, which = np.unique(
        sum(rows.astype(int) << bit for bit, rows in enumerate(marks.values())), return_inverse=True
    )
    lists = np.empty(len(combinations), object)
    for position, each in enumerate(combinations):
        lists[position] = tuple(said for bit, said in enumerate(marks) if each >> bit & 1)
    return lists[which]


def _weakened(ratings: Ratings) -> Mask:
    """Marks the members whose inspections leave any factor under that as built."""
    sections, lower = np.arange(len(ratings.member)), ratings.today.factor < ratings.as_built.factor - 1e-9
    lowered = np.isin(sections, ratings.cases.live.section[lower.any(axis=0)])
    return ratings.of_members(lowered & np.isin(sections, ratings.condition.history.member))


def _governing(ratings: Ratings) -> pd.DataFrame:
    condition, cases, today = ratings.condition, ratings.cases, ratings.today
    columns, count = condition.columns, len(cases.loading)
    member = ratings.member[cases.live.section]
    pair = member * len(cases.loadings) + cases.loading
    group = np.unique(
        np.add.outer(np.arange(len(RATED_CHECKS)), pair * len(RATED_CHECKS)).ravel(), return_inverse=True
    )[1]
    at = _least(group, today.factor.ravel())
    check, case = np.divmod(at, max(count, 1))
    section, number, factor = cases.live.section[case], member[case], today.factor.ravel()[at]
    with np.errstate(all="ignore"):
        ruined = beyond_models(condition.members, condition.corrosion.mass_loss)
        relied_on = today.capacity * ~ruined[cases.live.section]
        safety = np.where(today.demand > 0, relied_on / today.demand, np.nan)

    def anywhere(marked: Mask) -> Mask:
        return np.bincount(group, marked.ravel(), len(at)) > 0

    def least(values: Array) -> Array:
        return values.ravel()[_least(group, values.ravel())]

    m, blank = condition.members, np.isnan(factor)
    loaded = ~np.isnan(m.design_moment) | ~np.isnan(m.design_shear)
    covered = np.bincount(group, minlength=len(at)) >= np.bincount(ratings.member)[number]
    partly = ~blank & (anywhere(_missed(ratings)) | ~covered)
    unmeasured = damage_unmeasured(condition)[section]
    bounded = ratings.of_members(
        np.logical_or.reduce([np.zeros(len(m), bool), *condition.spalls.unknown.values()])
    )[number]
    known = condition.corrosion.known
    as_sound = ~ratings.of_members(known)[number] & ~unmeasured
    at_worst = least(ratings.at_worst)
    as_built = as_sound & ~_weakened(ratings)[number]
    incomplete = ~blank & (unmeasured | (bounded & (factor < 1)))
    # The bars of a span between two piers have no end to anchor, and their rating is that of flexure.
    idle = blank & (check == 2) & ~anywhere(_missed(ratings)) & ratings.of_members(m.support & loaded)[number]
    idle |= ~blank & ~anywhere(np.array([cases.live.moment, cases.live.shear, cases.live.shear]) > 0)
    rateable = can_be_rated(condition)[section]
    marks: dict[str, Mask] = {
        **{
            said: blank & rateable & (check == position)
            for position, said in enumerate(remarks.NOT_RATED.values())
        },
        remarks.UNRATEABLE: ~rateable,
        remarks.AS_BUILT: as_built & ~blank,
        remarks.BARS_UNMEASURED: as_sound & ~as_built & ~blank,
        remarks.PART_MEASURED: ratings.of_members(~known)[number] & ~as_sound & ~unmeasured & ~blank,
        remarks.WORSE_ON_FILE: (at_worst < 1) & ((factor >= 1) | (at_worst < factor - _LAST_DIGIT)),
        remarks.UNMEASURED: unmeasured,
        **{
            said: waits[section]
            for said, waits in zip(remarks.TO_MEASURE, unmeasured_of(condition), strict=True)
        },
        remarks.WITHHELD: unmeasured & (factor >= 1),
        remarks.AT_WORST: bounded,
        remarks.DEAD_LOAD: (factor == 0) & ~ruined[section],
        remarks.BEYOND_MODELS: (factor == 0) & ruined[section],
        remarks.PART_RATED: partly,
    }
    rows = pd.DataFrame(
        {
            "number": number,
            **{name: columns[name][section] for name in ("structure", "member")},
            "check": np.array(RATED_CHECKS, object)[check],
            "rating_factor": withheld(factor, unmeasured),
            "section": np.where(blank, "", columns["section_name"][section]),
            "basis": np.select(
                [blank, incomplete, as_built], [NOT_RATED, INCOMPLETE, AS_BUILT], INSPECTED
            ).astype(object),
            "provisional_factor": np.where(incomplete, factor, np.nan),
            "as_built_factor": least(ratings.as_built.factor),
            "method": load_factors(columns).method[section],
            "capacity": np.where(blank, np.nan, today.capacity.ravel()[at] / _UNITS[check]),
            "demand": today.demand.ravel()[at] / _UNITS[check],
            "safety_factor": least(safety),
            SAID: _said(marks),
        }
    )
    return _with_loads(rows, ratings, cases.loading[case], section)[~idle]


def _with_loads(rows: pd.DataFrame, ratings: Ratings, loading: Array, section: Array) -> pd.DataFrame:
    """Adds what the factors mean for each vehicle: its safe load, its posting, or its Korean class."""
    cases, factor = ratings.cases, rows["rating_factor"].to_numpy()

    def of_loading(values: list, dtype: type = float) -> Array:
        return np.array(values, dtype)[loading]

    def setting(name: str) -> Array:
        return of_loading([one.drawing.value(name) if one else None for one in cases.owners])

    vehicle, level = (of_loading([each[part] for each in cases.loadings], object) for part in (0, 1))
    tonnes = of_loading([each.load.weight / TONNE if each.load else np.nan for each in cases.loadings])
    method, response = rows["method"].to_numpy(), setting("response_factor")
    safe = safe_load(factor, tonnes)
    posted = np.where(method == "lrfr", lrfr.posting_load(factor, tonnes, setting("barred_below")), safe)
    classes = of_loading([KOREAN_CLASSES.get(each.vehicle, np.nan) for each in cases.loadings])
    safety = rows["safety_factor"].where((method == "korean") & ~np.isnan(factor)).to_numpy()
    first = of_loading([each.factor for each in cases.loadings])
    own = of_loading(
        [not one or each is one.loadings[0] for each, one in zip(cases.loadings, cases.owners, strict=True)],
        bool,
    )
    own &= level != "operating"
    return rows.assign(
        assumed=of_loading([" ".join(one.drawing.cautions) if one else "" for one in cases.owners], object),
        vehicle=vehicle,
        level=level,
        live_load_factor=np.where(own, load_factors(ratings.condition.columns).live[section], first),
        safe_load_tonnes=safe,
        posting_load_tonnes=np.where((level == LEGAL) & (factor < 1), posted, np.nan),
        carrying_capacity=korea.carrying_capacity(factor, classes, np.nan_to_num(response, nan=1)),
        safety_factor=safety,
        safety_grade=korea.safety_grade(safety, response * factor).astype(object),
    )


def _unloaded(ratings: Ratings, rated: pd.DataFrame) -> pd.DataFrame:
    numbers, sections = np.unique(ratings.member, return_index=True)
    left = ~np.isin(numbers, rated["number"]) & ~ratings.condition.ancillary[sections]
    sections, columns = sections[left], ratings.condition.columns
    rateable = can_be_rated(ratings.condition)[sections]
    return pd.DataFrame(
        {
            "number": numbers[left],
            **{name: columns[name][sections] for name in ("structure", "member")},
            "basis": NOT_RATED,
            SAID: _said({remarks.NOT_RATED["flexure"]: rateable, remarks.UNRATEABLE: ~rateable}),
        }
    )
