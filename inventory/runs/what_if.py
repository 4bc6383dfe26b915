"""Assesses a member with other inputs, and stores nothing."""

import datetime
from typing import Any

import numpy as np
import pandas as pd

from assessment.corrosion.loss import SOURCES
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.structures import INHERITED
from assessment.member.gathering import inherit
from assessment.member.records import OWNER, Records
from assessment.member.results import Assessment
from assessment.member.verdict import assess_records
from assessment.tables import check_frame
from assessment.tables.section_checks import section_faults, unfit
from inventory.models import Member
from inventory.models.people import SETTINGS
from inventory.records.loading import load_records


def compare(
    member: Member, row: dict[str, Any], as_of: datetime.date, mass_loss: float | None
) -> tuple[Assessment, Assessment]:
    """Today's assessment, and that with `row` for its columns. Raises InputError if a value is impossible."""
    organisation, names = member.organisation, member.names
    records = load_records(organisation.pk, [member.pk], organisation.revision)
    members = check_frame([row | names], MEMBERS, today=organisation.today()).frame.set_axis([member.pk])
    for parent, quantities in ((member.structure, INHERITED), (organisation, SETTINGS)):
        given = {q.name: value for q in quantities if (value := getattr(parent, q.name)) is not None}
        members = inherit(members, given)

    if faults := section_faults(records.sections, members.iloc[[0] * len(records.sections)]):
        raise InputError(
            Problem(unfit(records.sections["section"].iloc[row], cause)) for row, _, cause in faults
        )

    inspections = records.inspections
    if mass_loss is not None:
        reading = check_frame([names | {"date": "2000-01-01", "mass_loss_pct": mass_loss}], INSPECTIONS).frame
        assumed = reading.assign(date=np.datetime64(as_of, "s"), **{OWNER: member.pk})[list(inspections)]
        others = inspections.assign(**dict.fromkeys(SOURCES, np.nan))
        inspections = pd.concat([others, assumed], ignore_index=True) if len(others) else assumed
    changed = Records(members, inspections, records.repairs, records.sections)
    return assess_records(records, organisation.today()), assess_records(changed, as_of)
