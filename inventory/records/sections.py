"""Creating, updating and retiring the further sections of members."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.load_cases import is_case
from assessment.inputs.members import MEMBERS
from assessment.inputs.sections import OWN_SECTION, SECTIONS
from assessment.tables import Table
from assessment.tables.schedule_checks import member_positions
from assessment.tables.section_checks import check_sections
from assessment.tables.surveys.matching import match_members
from inventory.models import Member, Organisation, Section
from inventory.models.base import stored
from inventory.records.assets import Plan, apply_plan, plan_against, retire, stored_members, stored_sections
from inventory.records.changes import Edit


def live_members(organisation: Organisation, structures: pd.Series) -> pd.DataFrame:
    members = stored_members(organisation, structures, stored(MEMBERS.quantities))
    return members[~members["retired"].astype(bool)].reset_index(drop=True)


def plan_sections(organisation: Organisation, table: Table) -> Plan:
    members = live_members(organisation, table.frame["structure"])
    match_members(table, members)
    plan = plan_against(table, stored_sections(organisation, table.frame["structure"], retired_too=True))
    owners = np.append(members["id"], 0).astype(int)[member_positions(table.frame, members)]
    problems = [*plan.problems, *check_sections(replace(table, frame=plan.after), members)]
    problems.sort(key=lambda problem: (problem.sheet, problem.row or 0))
    return replace(plan, after=plan.after.assign(member_id=owners), problems=problems)


def save_sections(edit: Edit, table: Table) -> Plan:
    """Raises InputError with the table's problems."""
    plan = plan_sections(edit.organisation, table)
    apply_plan(edit, Section, plan, key=plan.after["section"], member_id=plan.after["member_id"])
    edit.touch(plan.after["member_id"][plan.created | plan.updated])
    return plan


def retire_sections(edit: Edit, sections: Any, blank: bool = False) -> None:
    """Takes a queryset out of service. Its readings then count for the member's first section."""
    sections = sections.filter(organisation=edit.organisation, retired=False)
    edit.touch(sections.values_list("member_id", flat=True))
    retire(edit, sections, SECTIONS, blank)


def section_names(member: Member) -> list[str]:
    """Gives the names that a reading may use, or none for a member with no further sections."""
    further = sorted(
        (section for section in member.sections.all() if not section.retired and not is_case(section.key)),
        key=lambda section: (section.position_mm is None, section.position_mm, section.pk),
    )
    return [member.section_name or OWN_SECTION, *(section.key for section in further)] if further else []
