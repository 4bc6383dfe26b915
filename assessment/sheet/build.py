"""Runs the engine on one member while recording, and lays out what it did."""

import datetime
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

import numpy as np

from assessment.codes.base import all_codes
from assessment.formatting import figure
from assessment.limit import Limit
from assessment.member.checks.catalogue import FAILABLE
from assessment.member.checks.ductility import LEAST_DUCTILITY
from assessment.member.checks.running import Part, failing_loss
from assessment.member.evidence.condition import Condition, condition_of
from assessment.member.folding import fold_sections, governing_rows
from assessment.member.properties.assumptions import assumptions
from assessment.member.records import Records
from assessment.member.results import CHECKS
from assessment.member.sections import expand_sections
from assessment.member.status import STATUSES
from assessment.member.verdict import assess_sections, build_results, failing_none, outcomes
from assessment.member.worst_case import worst_case
from assessment.messages import (
    ENGLISH,
    Figure,
    Message,
    Notes,
    Term,
    Voice,
    as_message,
    message,
    phrase,
    render,
)
from assessment.sheet.inputs import Input, in_readers_unit, inputs_of
from assessment.sheet.sections import SectionTable, section_table
from assessment.trace.equation import HOLDFAST, Call, recording
from assessment.trace.steps import Step, steps_of
from assessment.trace.symbols import symbol_of
from assessment.version import VERSION

_OF_STIRRUPS = ("A_t", "A_v", "K_tr", "K_tr,c")


@dataclass(frozen=True)
class Comparison:
    name: str
    demand: str
    capacity: str
    utilisation: float
    clause: str


@dataclass(frozen=True)
class CheckSummary:
    check: str
    label: str
    status: str
    comparisons: list[Comparison]
    reasons: list[str]
    """Why it is incomplete or on watch."""
    failing_loss: float | None
    """The mass loss in percent at which it fails: 0 if the sound member does, None if that is not known."""

    @property
    def margin(self) -> str:
        if self.check not in FAILABLE or self.status in ("n/a", "incomplete"):
            return ""
        if self.failing_loss is None:
            return message("never-fails", "By calculation, no mass loss makes it fail.")
        if not self.failing_loss:
            return message("fails-when-sound", "By calculation, it fails with no corrosion.")
        # Rounded down, so that the loss shown is never past the true one.
        loss = math.floor(self.failing_loss * 10) / 10
        return message("fails-from", "By calculation, it fails from a mass loss of {loss:.1f} %.", loss=loss)


@dataclass(frozen=True)
class Sheet:
    as_of: datetime.date
    version: str
    code: str
    result: dict[str, Any]
    """The member's row of results."""
    flags: list[dict[str, Any]]
    inputs: list[Input]
    sections: list[tuple[str, list[Step]]]
    checks: list[CheckSummary]
    notes: list[str]
    """Assumptions and range notes."""
    parts: list["Sheet"] = field(default_factory=list)
    """A sheet for each of several sections. The working above is then that of the governing one."""
    table: SectionTable | None = None


def _amount(value: float, unit: str) -> str:
    if not np.isfinite(value):
        return message("not-known", "not known")
    return message("amount", "{amount}", amount=Figure(float(value), unit, 1))


def _said_of_the_member(notes: Notes) -> list[str]:
    return [as_message(said).of(0) for said, true_of in notes.items() if true_of[0]]


def _comparison(limit: Limit) -> Comparison:
    demand, capacity = (_amount(value[0], limit.unit) for value in (limit.demand, limit.capacity))
    return Comparison(limit.name, demand, capacity, float(limit.utilisation[0]), limit.clause)


def _summary(condition: Condition, check: str, part: Part | None) -> CheckSummary:
    if part is None or not part.outcome.due[0]:
        return CheckSummary(check, CHECKS[check], "n/a", [], [], None)
    outcome = part.outcome
    status = STATUSES[outcome.status[0]]
    comparisons = [
        _comparison(limit)
        for limit in outcome.limits
        if np.all(limit.applies) and not np.isnan([limit.demand[0], limit.capacity[0]]).all()
    ]
    if check == "ductility" and (found := outcome.values["curvature_ductility"][0]) > 0:
        least = LEAST_DUCTILITY
        comparisons.append(
            Comparison(
                phrase("Least curvature ductility"),
                figure(least),
                figure(found, 1),
                least / found,
                HOLDFAST.source,
            )
        )
    reasons = _said_of_the_member(outcome.incomplete | outcome.watch)
    loss = np.nan
    if check in FAILABLE and status != "incomplete":
        loss = failing_loss(condition.members, check)[0]
    return CheckSummary(
        check, CHECKS[check], status, comparisons, reasons, None if np.isnan(loss) else float(loss)
    )


def _without_idle_stirrups(calls: list[Call]) -> list[Call]:
    """The stirrups are worked out for every member, but only some codes and checks use them."""
    used, kept = {""}, []
    for call in reversed(calls):
        if call.equation.symbol not in _OF_STIRRUPS or call.equation.symbol in used:
            kept.append(call)
            used.update(map(symbol_of, call.arguments.values()))
    return kept[::-1]


def _worded_step(step: Step, code: str, voice: Voice) -> Step:
    clause = step.clause.under(code)
    return replace(
        step,
        heading=voice.words(step.heading),
        title=voice.words(step.title),
        method=voice.words(step.method),
        clause=replace(clause, source=voice.words(clause.source)),
        converted=in_readers_unit(step.value, step.unit, voice),
    )


def _worded_check(check: CheckSummary, voice: Voice) -> CheckSummary:
    comparisons = [
        Comparison(
            voice.words(c.name),
            render(c.demand, voice),
            render(c.capacity, voice),
            c.utilisation,
            render(c.clause if isinstance(c.clause, Message) else Term(c.clause), voice),
        )
        for c in check.comparisons
    ]
    reasons = [render(reason, voice) for reason in check.reasons]
    return replace(check, label=voice.words(check.label), comparisons=comparisons, reasons=reasons)


def calculation_sheet(
    records: Records,
    as_of: datetime.date,
    origins: Mapping[str, str] | None = None,
    voice: Voice = ENGLISH,
    origins_of: Callable[[Mapping[str, Any]], Mapping[str, str]] | None = None,
) -> Sheet:
    """`records` hold one member. `origins` names, by column, any source other than its drawing.

    `origins_of` adds those of each section, from its row.
    Each formula is worked in the units that its constants need, whatever the voice.
    """
    if len(records.members) != 1:
        raise ValueError(f"a calculation sheet is for one member, not {len(records.members)}")
    expanded = expand_sections(records)
    parts = [
        _sheet_of_a_section(
            expanded.only([label]),
            as_of,
            {**(origins or {}), **(origins_of(row) if origins_of else {})},
            voice,
        )
        for label, row in expanded.members.to_dict("index").items()
    ]
    if len(parts) == 1:
        return parts[0]
    sections, member = assess_sections(expanded, as_of), np.zeros(len(parts), int)
    assessment = fold_sections(expanded, sections)
    worst = (governing_rows(sections.results, member, f"{check}_")[0] for check in CHECKS)
    result = assessment.explained.iloc[0].to_dict()
    checks = [parts[row].checks[position] for position, row in enumerate(worst)]
    return replace(
        parts[governing_rows(sections.results, member)[0]],
        result=result,
        flags=assessment.flags.to_dict("records"),
        checks=[replace(check, status=result[f"{check.check}_status"]) for check in checks],
        parts=parts,
        table=section_table(expanded.members, sections.results),
    )


def _sheet_of_a_section(
    records: Records, as_of: datetime.date, origins: Mapping[str, str] | None, voice: Voice
) -> Sheet:
    with recording() as calls:
        condition = condition_of(records, as_of)
        parts = outcomes(condition)
    assessment = build_results(condition, parts)
    steps = [
        _worded_step(step, condition.members.code[0], voice)
        for step in steps_of(_without_idle_stirrups(calls), words=voice.words)
        if step.known
    ]
    by_check = {part.check: part for part in parts}
    code = all_codes().get(condition.members.code[0])
    remarks = [
        *(part.outcome.notes for part in parts if part.outcome.due[0]),
        assumptions(condition.columns, condition.members),
    ]
    return Sheet(
        as_of=as_of,
        version=VERSION,
        code=voice.words(code.title if code else phrase("No code named")),
        result=assessment.explained.iloc[0].to_dict(),
        flags=assessment.flags.to_dict("records"),
        inputs=inputs_of(condition, origins or {}, worst_case(condition, failing_none(parts, 1)), voice),
        sections=[(heading, list(group)) for heading, group in groupby(steps, lambda step: step.heading)],
        checks=[_worded_check(_summary(condition, check, by_check.get(check)), voice) for check in CHECKS],
        notes=list(
            dict.fromkeys(render(said, voice) for notes in remarks for said in _said_of_the_member(notes))
        ),
    )
