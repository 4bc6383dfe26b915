"""Can the web, with its corroded stirrups, carry the design shear?"""

from dataclasses import replace

import numpy as np

from assessment.inputs.quantity import output
from assessment.limit import Limit
from assessment.member.checks.anchorage import anchorage_of
from assessment.member.checks.blanks import section_blanks
from assessment.member.checks.check import Blanks, Case, Check, Consequence
from assessment.member.checks.outcome import Outcome
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Columns, Members
from assessment.member.properties.remaining import bonded_length
from assessment.member.properties.web import web_of
from assessment.messages import Column, Notes, message, phrase
from assessment.trace.equation import unrecorded
from assessment.units import Array, Mask, Millimetres


def _held_by_bars(case: Case, required: Millimetres) -> Mask:
    """Marks the supports with a moment whose bars are short, or too few to hold the design shear.

    Other bars are left to the check of flexure, and so are those that an axial compression relieves.
    """
    m, code = case.members, case.code
    bent = m.support & ~m.end_support & ~(m.design_axial < 0)
    if not (bent.any() and code.shear):
        return bent
    with unrecorded():
        short = bonded_length(m.anchorage, m.damage.spalling.unbonded) < required
        found = code.shear(web_of(m, code, case.mass_loss, case.steel, required, bent))
    return bent & (short | (found.design < m.design_shear))


def _unfactored(m: Members) -> Mask:
    """Marks the members with an unfactored shear that no design shear covers."""
    return np.zeros(len(m), bool) if m.unfactored is None else ~np.isnan(m.unfactored.shear)


def check_shear(case: Case) -> Outcome:
    """An unfactored shear stands in for a lesser design shear. With none, it can only show a failure."""
    m = case.members
    if m.unfactored is None or not (bare := _unfactored(m)).any():
        return _under_design_shear(case)
    loaded = replace(m, design_shear=np.where(bare, m.unfactored.shear, m.design_shear))
    outcome = _under_design_shear(replace(case, members=loaded))
    due = ~np.isnan(m.design_shear) | (outcome.utilisation > 1)
    return replace(
        outcome,
        due=due,
        limits=(
            *(replace(limit, applies=due & ~bare) for limit in outcome.limits),
            *(
                replace(limit, name=phrase("Unfactored shear"), applies=due & bare)
                for limit in outcome.limits
            ),
        ),
        values={name: np.where(due, found, np.nan) for name, found in outcome.values.items()},
    )


def _under_design_shear(case: Case) -> Outcome:
    m, code, due = case.members, case.code, ~np.isnan(case.members.design_shear)
    if code.shear is None:
        return Outcome(
            due, incomplete={message("no-shear-rule", "The design code has no rule for shear."): due}
        )
    required = anchorage_of(case).required
    web = web_of(m, code, case.mass_loss, case.steel, required, _held_by_bars(case, required))
    found, moment_decides = code.shear(web), np.zeros(len(m), bool)
    if (
        code.shear_without_moment
        and (unknown := (np.isnan(m.design_moment) | m.moment_blank) & ~m.end_support).any()
    ):
        with unrecorded():
            moment_decides = unknown & (code.shear_without_moment(web).design < m.design_shear)
    resistance = found.design / 1e3
    limit = Limit(
        "Design shear",
        m.design_shear / 1e3,
        "the resistance of {}",
        resistance,
        "kN",
        found.clause.source,
        due,
    )
    give_moment = message(
        "shear-needs-moment",
        "Shear passes with no moment and fails with a large one: give {moment}.",
        moment=Column("design_moment_knm"),
    )
    unanchored = message("shear-fully-anchored", "Shear is checked as if the bars were fully anchored.")
    return Outcome(
        due,
        limits=(limit,),
        values={"shear_resistance_kn": np.where(due, resistance, np.nan)},
        incomplete={
            give_moment: moment_decides & (limit.utilisation <= 1),
            unanchored: m.end_support & np.isnan(m.anchorage),
        },
        notes=found.notes,
    )


def _needs(columns: Columns, m: Members) -> Blanks:
    pulled = m.tie | (m.service_axial > 0)
    return section_blanks(columns, m) | {"design_axial_kn": np.isnan(columns["design_axial_kn"]) & pulled}


def _asks(condition: Condition, rows: Array, outcome: Outcome) -> Notes:
    ask = message("shear-with-bond", "Shear is checked as if the lost cover left the anchorage its bond.")
    return {ask: (condition.spalls.unmeasured_length & condition.members.end_support)[rows]}


SHEAR = Check(
    name="shear",
    label="Shear",
    run=check_shear,
    heading="Shear",
    applies=lambda m: ~np.isnan(m.design_shear) | _unfactored(m),
    needs=_needs,
    asks=_asks,
    outputs=(output("shear_resistance_kn", "Shear resistance", "kN", "With the code's factors."),),
    failure=phrase("The web is too weak for its design shear"),
    consequence=Consequence.BRITTLE,
    remedy=phrase(
        "Look for diagonal cracks and measure the stirrups. Then strengthen the web, or reduce the load."
    ),
    started_by="design_shear_kn",
    needed_by=("beam", "slab", "wall", "column"),
    resistance="shear_resistance_kn",
)
