"""Generates the members and sections of descriptions."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from assessment.drawings.drawing import DescriptionError, Drawing
from assessment.drawings.effects import Analysis
from assessment.drawings.loadings import Loading, loadings_of
from assessment.drawings.rows import CUT_LENGTH, CUT_SHARE, Placed, Row, member_row, sections_of
from assessment.drawings.shares import Share
from assessment.drawings.stations import MIDSPAN, stations_of
from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.inheritance import as_members
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Layout
from assessment.inputs.sections import IN_SCHEDULE, SECTIONS
from assessment.member.checks.running import run_checks
from assessment.member.evidence.condition import condition_of
from assessment.member.records import Records
from assessment.messages import message
from assessment.tables import Table
from assessment.tables.schedule_checks import member_positions
from assessment.tables.section_checks import section_faults
from assessment.trace.equation import unrecorded
from assessment.units import Array

_KEY = list(MEMBERS.key)


@dataclass(frozen=True)
class Described:
    """One description, analysed."""

    drawing: Drawing
    loadings: list[Loading]
    members: dict[str, tuple[int, int]] = field(default_factory=dict)
    """The span and the girder of each member."""
    live: dict[tuple[str, str], Array] = field(default_factory=dict)
    """By member and section: the moment and the shear under each loading, in kN·m and kN."""
    shares: dict[bool, Share | None] = field(default_factory=dict)
    """The greatest of an outer girder, under True, and of any other."""


@dataclass(frozen=True)
class Generated:
    described: list[Described]
    members: pd.DataFrame
    sections: pd.DataFrame
    """Frames of the layouts MEMBERS and SECTIONS."""
    origins: Array
    """For each member, the position of its description among those given."""
    faults: list[tuple[int, str, str]]
    """The position, column and cause of each fault. A description with one has no valid members."""

    def problems(self, table: Table, first: int = 0) -> list[Problem]:
        """Places the faults in a table, of whose rows these start at `first`."""
        rows = np.arange(len(table)) - first
        return [
            each for row, column, cause in self.faults for each in table.problem(rows == row, column, cause)
        ]


def _rows(described: Described) -> Iterator[tuple[bool, Row]]:
    """Gives each row, and whether it is a member's own."""
    drawing, stations = described.drawing, stations_of(described.drawing)
    analysis, found = Analysis(drawing, stations, described.loadings), dict[int, list[tuple[int, Placed]]]()
    for girder in range(drawing.girders):
        exterior = drawing.is_exterior(girder)
        # The deck is symmetric, and the girders of a floor are all alike.
        like = min(girder, drawing.girders - 1 - girder) if drawing.is_bridge else 0
        if like not in found:
            effects = analysis.of_girder(like)
            found[like] = list(sections_of(drawing, stations, described.loadings, effects))
            described.shares[exterior] = (
                max(effects.share or (), described.shares.get(exterior) or ()) or None
            )
        for span, (row, live) in found[like]:
            name = drawing.name_of(span, girder)
            described.members[name], described.live[name, row["section"]] = (span, girder), live
            row = row | {"structure": drawing.row["structure"], "member": name}
            if own := row["section"] == MIDSPAN:
                row = member_row(drawing, span, exterior) | {
                    IN_SCHEDULE.get(column, column): row[column] for column in row
                }
            yield own, row


def _frame(rows: list[Row], layout: Layout) -> pd.DataFrame:
    cut = {name: np.array([row.get(name) for row in rows], float) for name in (CUT_LENGTH, CUT_SHARE)}
    return layout.frame_of(rows).assign(**cut)


def _code_lengths(rows: pd.DataFrame) -> Array:
    m, lengths = (
        condition_of(Records.by_name(rows.assign(member=rows.index)), datetime.date.today()).members,
        np.empty(len(rows)),
    )
    with unrecorded():
        for _, some, outcome in run_checks(m, np.zeros(len(m)), ("anchorage",)):
            lengths[some] = outcome.values["ld_code_mm"]
    return lengths


def _with_cut_bars(frame: pd.DataFrame, members: pd.DataFrame | None = None) -> pd.DataFrame:
    """Gives a section whose bars end at two places the one length that develops the same force."""
    if (cut := frame[CUT_LENGTH].notna()).any():
        some = frame[cut]
        rows = some if members is None else as_members(some, members.iloc[member_positions(some, members)])
        needed = _code_lengths(rows.reset_index(drop=True))
        mean = some[CUT_SHARE] * some[CUT_LENGTH] + (1 - some[CUT_SHARE]) * np.minimum(
            some["anchorage_mm"], needed
        )
        frame.loc[cut, "anchorage_mm"] = np.maximum(mean, some[CUT_LENGTH]).round(1)
    return frame.drop(columns=[CUT_LENGTH, CUT_SHARE])


def _column(name: str, top: bool) -> str:
    """Names the description's column that a fault in a generated one comes from."""
    named = f"pier_{name}" if top and f"pier_{name}" in DESCRIPTIONS.names else name
    return named if named in DESCRIPTIONS.names else "spans_m"


def impossible(
    members: pd.DataFrame, sections: pd.DataFrame, origins: Array
) -> Iterable[tuple[int, str, str]]:
    """Gives the origin, the description's column and the cause of each rule that the rows break."""
    rows, faults = MEMBERS.with_implied(members), dict[tuple[int, str], str]()
    for rule in MEMBERS.rules:
        with np.errstate(all="ignore"):
            broken = np.flatnonzero(np.asarray(rule.broken(rows), bool))
        for row in broken.tolist():
            faults.setdefault(
                (origins[row], _column(rule.column, False)), rule.cause_for(rows.iloc[row], MEMBERS)
            )
    parents, at_fault = member_positions(sections, members), {origin for origin, _ in faults}
    for row, column, cause in section_faults(sections, members.iloc[parents]):
        if (origin := origins[parents[row]]) not in at_fault:
            faults.setdefault((origin, _column(column, sections["bending"].iloc[row] == "hogging")), cause)
    twice = message("description.same_members", "another description of this structure has the same members")
    faults |= {(origin, "part"): twice for origin in origins[members.duplicated(_KEY)]}
    return ((int(origin), column, cause) for (origin, column), cause in faults.items())


def generate(descriptions: Iterable[Mapping[str, Any]]) -> Generated:
    """`descriptions` are rows of a checked table."""
    described, members, sections, origins, faults = [], [], [], [], []
    for position, description in enumerate(descriptions):
        try:
            drawing = Drawing(description)
            one = Described(drawing, loadings_of(drawing))
            with unrecorded():
                rows = list(_rows(one))
        except DescriptionError as error:
            faults.append((position, error.column, error.args[0]))
            continue
        described.append(one)
        members += sorted((row for own, row in rows if own), key=lambda row: one.members[row["member"]])
        sections += [row for own, row in rows if not own]
        origins += [position] * len(one.members)
    schedule, further = _frame(members, MEMBERS), _frame(sections, SECTIONS)
    if members:
        faults += impossible(schedule, further.drop_duplicates(list(SECTIONS.key)), np.array(origins))
    schedule = _with_cut_bars(schedule)
    further = _with_cut_bars(further, schedule.drop_duplicates(_KEY))
    return Generated(
        described, schedule, further, np.array(origins, int), sorted(faults, key=lambda fault: fault[0])
    )
