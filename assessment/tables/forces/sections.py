"""Turns a table of forces into a table of sections, with a row for each load case."""

from collections import Counter, defaultdict
from dataclasses import fields, replace

import numpy as np
import pandas as pd

from assessment.inputs.inheritance import MAIN_BARS, all_blank, as_members
from assessment.inputs.load_cases import FORCE_COLUMNS, case_name, section_of
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import Problem, has_id
from assessment.inputs.sections import OWN_SECTION, SECTIONS
from assessment.messages import Message, message
from assessment.tables.cells import squash
from assessment.tables.columns.unknown import UNKNOWN_HEADER
from assessment.tables.forces.combinations import combined_rows, some_of
from assessment.tables.forces.governing import HOGGING, MINOR, SAGGING, Case, Forces, Row, cases_of
from assessment.tables.forces.matching import owners_of
from assessment.tables.options import ReadOptions
from assessment.tables.reading import check_frame
from assessment.tables.schedule_checks import member_positions
from assessment.tables.table import Table

_BOOKKEEPING = {
    "casetype",
    "stepnum",
    "stepnumber",
    "element",
    "elemstation",
    "frameelem",
    "location",
    "part",
}
"""Columns that the programs always export, and that need no warning."""


def _sections_by_member(members: pd.DataFrame, sections: pd.DataFrame) -> dict[int, list[Row]]:
    """Gives whole rows of the schedule, each member's own first."""
    owners = member_positions(sections, members)
    kept = (owners >= 0) & (section_of(sections["section"]) == sections["section"]).to_numpy()
    sections, owners = sections[kept], owners[kept]
    further = as_members(sections, members.iloc[owners])
    further = further.assign(
        own_bars=~all_blank(sections, MAIN_BARS), is_added=further["section_position_mm"].isna()
    )
    own = members.assign(
        section_name=members["section_name"].replace("", OWN_SECTION), own_bars=True, is_added=False
    )
    found = defaultdict(list)
    for frame, positions in ((own, range(len(own))), (further, owners.tolist())):
        whole = MEMBERS.with_implied(frame).assign(bending=frame["bending"])
        for position, row in zip(positions, whole.to_dict("records"), strict=True):
            found[position].append(row)
    return found


def _added(member: Row, name: str) -> Row:
    """A count of layers with no bar keeps the section from taking the bars of another face."""
    row = {"section": name, "bar_layers": 1, "notes": "Added for the forces of the analysis. Give its bars."}
    if name == MINOR:
        return row | {"width_mm": member["height_mm"], "height_mm": member["width_mm"]}
    return row | ({"bending": name} if name in (HOGGING, SAGGING) else {})


def _rows(sections: list[Row], forces: Forces, cases: list[Case]) -> list[tuple[int, Row]]:
    """Gives each new row with the row of the file that it comes from."""
    names, rows = {section["section_name"] for section in sections}, []
    numbers: Counter[str] = Counter()
    for case in cases:
        at, source = forces.station_mm[case.governing], int(forces.row[case.governing])
        if case.section not in names and case.section not in numbers:
            rows.append((source, _added(sections[0], case.section)))
        numbers[case.section] += 1
        notes = f"{forces.combination[case.governing]}{f' @ {at:g} mm' if at >= 0 else ''}"
        rows.append(
            (
                source,
                case.actions | {"section": case_name(case.section, numbers[case.section]), "notes": notes},
            )
        )
    return [(source, row | {name: sections[0][name] for name in MEMBERS.key}) for source, row in rows]


def _doubts(sections: list[Row], forces: Forces, cases: list[Case]) -> list[str]:
    taking = {case.section for case in cases}
    placed = [section["section_position_mm"] >= 0 for section in sections if not section["is_added"]]
    found = {
        "added": bool(taking - {section["section_name"] for section in sections}),
        "biaxial": MINOR in taking,
        "torsion": forces.notable(forces.torsion_knm),
        "unplaced": len(placed) > 1 and not (all(placed) and np.isfinite(forces.station_mm).all()),
    }
    return [doubt for doubt, holds in found.items() if holds]


def _warning(doubt: str, members: list[str]) -> Message:
    names = some_of(members)
    return {
        "added": message(
            "forces.section_added",
            "no described bars resist some moments of {names}; each has gained a section for them, and is "
            "incomplete until that section has its bars",
            names=names,
        ),
        "biaxial": message(
            "forces.biaxial",
            "the two axes of {names} are checked one at a time, and not together",
            names=names,
        ),
        "torsion": message("forces.torsion", "the torsion of {names} is not checked", names=names),
        "unplaced": message(
            "forces.unplaced",
            "a section or a row of {names} has no position, so the member's greatest forces are taken",
            names=names,
        ),
    }[doubt]


def _outdated(sections: pd.DataFrame, rows: list[Row]) -> list[Row]:
    """Gives, with no forces, the earlier cases of these members that the new ones do not replace."""
    key = list(SECTIONS.key)
    members, written = ({tuple(row[name] for name in names) for row in rows} for names in (key[:2], key))
    cases = sections[section_of(sections["section"]) != sections["section"]]
    places = cases[key].itertuples(index=False, name=None)
    return [
        dict(zip(key, place, strict=True))
        for place in places
        if place[:2] in members and place not in written
    ]


def load_cases(table: Table, members: pd.DataFrame, sections: pd.DataFrame, options: ReadOptions) -> Table:
    """Gives the rows that `table`, of forces, adds to the further `sections` or replaces among them.

    The result has the table's columns, problems and warnings, and no rows if there is any problem.
    """
    unread = [w for w in table.warnings if has_id(w.cause, *UNKNOWN_HEADER, "column.ignored_measurement")]
    quiet = [warning for warning in unread if squash(warning.column) in _BOOKKEEPING]
    table = replace(
        table, problems=list(table.problems), warnings=[w for w in table.warnings if w not in quiet]
    )
    forces, rows, doubts = combined_rows(table, options), [], defaultdict(list)
    members = MEMBERS.completed(members).drop_duplicates(list(MEMBERS.key)).reset_index(drop=True)
    owners = np.empty(0, int) if table.problems else owners_of(forces, members, table)
    if not table.problems:
        columns = {field.name: forces[field.name].to_numpy() for field in fields(Forces)}
        used = np.unique(owners[owners >= 0])
        described = _sections_by_member(members.iloc[used].reset_index(drop=True), sections)
        groups = pd.Series(owners).groupby(owners).indices
        for position, owner in enumerate(used.tolist()):
            own, places = (
                Forces(**{name: values[groups[owner]] for name, values in columns.items()}),
                described[position],
            )
            if places[0]["kind"] == "ancillary":
                continue
            if not own.strength.any():
                cause = message(
                    "forces.no_strength", "{member} has no row for strength", member=repr(places[0]["member"])
                )
                table.problems.append(Problem(cause, table.file, row=int(own.row[0])))
            cases = cases_of(places, own)
            rows += _rows(places, own, cases)
            for doubt in _doubts(places, own, cases):
                doubts[doubt].append(places[0]["member"])
    table.warnings += [Problem(_warning(doubt, names), table.file) for doubt, names in doubts.items()]
    return _as_table(table, [] if table.problems else rows, sections)


def _as_table(forces: Table, rows: list[tuple[int, Row]], sections: pd.DataFrame) -> Table:
    records = [row for _, row in rows]
    records += _outdated(sections, records)
    frame = pd.DataFrame(records)
    # Every force is given, so that an upload leaves none of the earlier ones.
    frame = frame.reindex(columns=list(dict.fromkeys([*SECTIONS.key, *frame, *FORCE_COLUMNS])))
    made = check_frame(frame.round(6), SECTIONS, name=forces.file, strict=False)
    return replace(
        made,
        rows=np.array([source for source, _ in rows] + [0] * (len(records) - len(rows)), np.int64),
        columns=forces.columns,
        problems=forces.problems + made.problems,
        warnings=forces.warnings,
    )
