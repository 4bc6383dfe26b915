"""Gives each section of a member a row of its own, with the readings and repairs that apply to it."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.inputs.inheritance import CAVEATS, GREATEST_MOMENT, all_blank, as_members
from assessment.inputs.load_cases import FORCE_COLUMNS, section_of
from assessment.inputs.members import ANCHORAGE_ONLY
from assessment.inputs.sections import IN_SCHEDULE, OWN_SECTION
from assessment.member.evidence.history import History
from assessment.member.load_cases import with_whole_cases, without_replaced
from assessment.member.records import OWNER, Records
from assessment.units import Array, Mask


def first_sections(expanded: Records) -> Array:
    """Gives the position of each member's first row among the rows of `expand_sections`."""
    if OWNER not in expanded.members:
        return np.arange(len(expanded.members))
    return np.flatnonzero(~expanded.members[OWNER].duplicated())


def _own_rows(members: pd.DataFrame, further: pd.DataFrame) -> pd.DataFrame:
    """A row with no name and no actions only describes its member, where a further span has the actions.

    It is then checked for its anchorage if it gives one, and is otherwise no section.
    """
    spans = further[further["section_role"].isin(("", "span")) & ~all_blank(further, FORCE_COLUMNS)]
    describing = members.index.isin(spans[OWNER]) & all_blank(
        members, (*FORCE_COLUMNS, *IN_SCHEDULE.values())
    )
    describing &= members["restraint"].isin(("", "none")).to_numpy()
    unnamed = members.index.isin(further[OWNER]) & (members["section_name"] == "")
    rows = members.assign(
        section_name=members["section_name"].mask(unnamed, OWN_SECTION),
        section_role=members["section_role"].mask(describing, ANCHORAGE_ONLY),
        **{name: members.get(name, False) for name in CAVEATS},
        **{OWNER: members.index},
    )
    return rows[~(describing & all_blank(members, ["anchorage_mm"]))]


def _greatest_moments(rows: pd.DataFrame) -> pd.Series:
    """Bounds the moment at each lap, in the members that have a span's moment and no axial force."""
    moment, role, member = rows["design_moment_knm"], rows["section_role"], rows[OWNER]
    spanned = (role.isin(("", "span")) & (moment > 0)).groupby(member).transform("any")
    axial = (rows[["design_axial_kn", "service_axial_kn"]].abs() > 0).any(axis=1) | rows["kind"].isin(
        ("tie", "column")
    )
    bounded = role.isin(("lap", ANCHORAGE_ONLY)) & spanned & ~axial.groupby(member).transform("any")
    return moment.groupby(member).transform("max").where(bounded)


def _dealt(entries: pd.DataFrame, rows: pd.DataFrame, keep_unknown: bool) -> tuple[pd.DataFrame, Mask]:
    """Gives each entry to the section that it names, or to all, and marks those that name theirs.

    With `keep_unknown`, one that names no section of its member stays with the member's first.
    """
    places = pd.DataFrame({OWNER: rows[OWNER], "name": section_of(rows["section_name"]), "row": rows.index})
    places["first"] = places["name"] == places.groupby(OWNER)["name"].transform("first")
    pairs = entries[[OWNER, "section"]].assign(entry=np.arange(len(entries))).merge(places, on=OWNER)
    general = pairs["section"] == ""
    named = ~general & (section_of(pairs["section"]) == pairs["name"])
    unknown = ~pairs["entry"].isin(pairs["entry"][named]) & pairs["first"]
    kept = general | named | (unknown & keep_unknown)
    dealt = entries.iloc[pairs["entry"][kept]].assign(**{OWNER: pairs["row"][kept].to_numpy()})
    return dealt, named[kept].to_numpy()


def expand_sections(records: Records) -> Records:
    """Gives records with one row of `members` for each section, a member's own row first.

    The column `owner` of those rows holds their member's index, and `section_name` their own name.
    Records in which nothing has a section come back as they are, with no such column.
    """
    members, sections = records.members, records.sections
    if sections.empty and (members["section_name"] == "").all() and (records.repairs["section"] == "").all():
        return records
    further = as_members(sections, members.iloc[records.positions(sections)])
    further = further.assign(**{OWNER: sections[OWNER].to_numpy()})
    further = with_whole_cases(further, members).sort_values("section_position_mm", kind="stable")
    own = _own_rows(members, further)
    rows = without_replaced(pd.concat([own, further])) if len(further) else own
    rows = rows.iloc[np.argsort(records.positions(rows), kind="stable")].reset_index(drop=True)
    rows[GREATEST_MOMENT] = _greatest_moments(rows)

    inspections, named = _dealt(records.inspections, rows, keep_unknown=True)
    anchoring = rows["section_role"].isin(("lap", "support")).to_numpy()[inspections[OWNER].to_numpy(int)]
    stated = inspections["in_anchorage"].to_numpy(object)
    inspections = inspections.assign(in_anchorage=np.where(named & anchoring & (stated == ""), "yes", stated))
    return Records(rows, inspections, _dealt(records.repairs, rows, keep_unknown=False)[0])


def as_one_history(records: Records, as_of: datetime.date) -> Records:
    """Gives records for what looks at a member as a whole, where a section's repair must clear no other.

    Such repairs are left out, and so are the readings that no longer count at any section.
    """
    whole = records.repairs["section"] == ""
    if whole.all():
        return records
    expanded = expand_sections(replace(records, inspections=records.inspections.reset_index(drop=True)))
    current = expanded.inspections.index[History(expanded, as_of).current].unique().sort_values()
    return replace(records, inspections=records.inspections.iloc[current], repairs=records.repairs[whole])
