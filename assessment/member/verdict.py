"""From the outcomes of the checks to result rows and flags."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.member import remarks
from assessment.member.bounds import bounded, deciding_loss
from assessment.member.checks.blanks import BLANK_IDS, blank_notes
from assessment.member.checks.catalogue import ALL_CHECKS, FAILABLE, STRUCTURAL_CHECKS
from assessment.member.checks.corrosion import CORROSION, check_corrosion
from assessment.member.checks.running import Part, failing, run_checks
from assessment.member.coverage import unchecked
from assessment.member.evidence.added_bars import added_bars
from assessment.member.evidence.condition import Condition, condition_of
from assessment.member.evidence.defects import defect_names
from assessment.member.flags import flag_columns, flag_message
from assessment.member.folding import fold_sections
from assessment.member.properties.assumptions import assumptions
from assessment.member.rating import design_rating
from assessment.member.records import Records
from assessment.member.remarks import Notebook, Remark
from assessment.member.results import CHECKS, FLAGS, RESULTS, UTILISATION_COLUMNS, Assessment
from assessment.member.sections import expand_sections
from assessment.member.status import NOT_APPLICABLE, STATUSES
from assessment.member.worst_case import worst_case
from assessment.messages import as_message, message
from assessment.units import Array, Mask

_STATUSES = np.array(STATUSES, dtype=object)


def _with_blanks(condition: Condition, parts: list[Part]) -> list[Part]:
    m, found = condition.members, []
    blanks = {check.name: blank_notes(check.needs(condition.columns, m), m) for check in STRUCTURAL_CHECKS}
    for check, rows, outcome in parts:
        lacking = {said: blank[rows] for said, blank in blanks[check].items() if blank.any()}
        found.append(Part(check, rows, replace(outcome, incomplete=lacking | outcome.incomplete)))
    return found


def _with_warnings(condition: Condition, parts: list[Part]) -> list[Part]:
    warnings, found = {check.name: check.warns(condition) for check in STRUCTURAL_CHECKS}, []
    for check, rows, outcome in parts:
        if watch := {said: seen[rows] for said, seen in warnings[check].items() if seen.any()}:
            due = np.logical_or.reduce([outcome.due, *watch.values()])
            outcome = replace(outcome, due=due, watch=outcome.watch | watch)
        found.append(Part(check, rows, outcome))
    return found


def _evidence(condition: Condition, parts: list[Part]) -> Part:
    """Weighs the evidence of corrosion, in the light of the other checks."""
    count = len(condition.members)
    doubts = worst_case(condition, failing_none(parts, count)).watch
    corroded = message("corroded-and-failing", "The bars have corroded, and a check fails.")
    doubts[corroded] = (condition.corrosion.mass_loss > 0) & failing(parts, count)
    outcome = check_corrosion(condition, doubts)
    outcome = replace(outcome, incomplete=outcome.incomplete | deciding_loss(condition))
    return Part(CORROSION.name, np.arange(count), outcome)


def outcomes(condition: Condition) -> list[Part]:
    """Runs every check of every member."""
    parts = run_checks(condition.members, condition.corrosion.mass_loss)
    parts = _with_warnings(condition, bounded(condition, _with_blanks(condition, parts)))
    return [_structural(part, condition.ancillary) for part in (*parts, _evidence(condition, parts))]


def _structural(part: Part, ancillary: Mask) -> Part:
    """No check is due of an ancillary member."""
    return part._replace(outcome=replace(part.outcome, due=part.outcome.due & ~ancillary[part.rows]))


def failing_none(parts: list[Part], count: int) -> Mask:
    sound = np.ones(count, bool)
    for _, rows, outcome in parts:
        sound[rows[outcome.utilisation > 1]] = False
    return sound


def _notes(condition: Condition, parts: list[Part], underrated: Mask) -> Notebook:
    notebook, everyone = Notebook(len(condition.members)), np.arange(len(condition.members))
    for _, rows, outcome in parts:
        kinds = {
            remarks.INCOMPLETE: outcome.incomplete,
            remarks.WATCH: outcome.watch,
            remarks.NOTE: outcome.notes,
        }
        for kind, notes in kinds.items():
            for said, true_of in notes.items():
                blank = as_message(said).id in BLANK_IDS
                notebook.add(remarks.BLANK if blank else kind, said, rows, true_of & outcome.due)
    assumed = assumptions(condition.columns, condition.members) | added_bars(condition.history).notes
    for said, true_of in assumed.items():
        notebook.add(remarks.ASSUMPTION, said, everyone, true_of & ~condition.ancillary)
    notebook.add(remarks.WATCH, message("underrated", "The rating factor is under 1."), everyone, underrated)
    ancillary = message("ancillary", "An ancillary member is not structural, and is not checked.")
    notebook.add(remarks.ASSUMPTION, ancillary, everyone, condition.ancillary)
    return notebook


def _check_columns(condition: Condition, parts: list[Part]) -> dict[str, Array]:
    """Gives what each check found, and the verdict that follows."""
    count = len(condition.members)
    outputs = (*UTILISATION_COLUMNS, *(quantity for check in ALL_CHECKS for quantity in check.outputs))
    table = {q.name: np.full(count, q.blank, q.dtype) for q in outputs}
    severity = {check: np.full(count, NOT_APPLICABLE) for check in CHECKS}
    made = {check: np.zeros(count, bool) for check in CHECKS}
    for check, rows, outcome in parts:
        severity[check][rows] = outcome.status
        made[check][rows] = ~np.isnan(outcome.utilisation) if outcome.made is None else outcome.made
        if check in FAILABLE:
            table[f"{check}_utilisation"][rows] = outcome.utilisation
        for name, values in outcome.values.items():
            table[name][rows] = values
    for name in ("capacity_retained", "least_section_loss_pct", "stirrup_loss_pct"):
        table[name][condition.ancillary | ~(condition.corrosion.known | (table[name] > 0))] = np.nan
    ratios = np.nan_to_num([table[q.name] for q in UTILISATION_COLUMNS], nan=-1)
    unknown = ratios.max(axis=0) < 0
    return table | {
        **{f"{check}_status": _STATUSES[values] for check, values in severity.items()},
        "status": _STATUSES[np.maximum.reduce(list(severity.values()))],
        "utilisation": np.where(unknown, np.nan, ratios.max(axis=0)),
        "governing_check": np.where(unknown, "", np.array(FAILABLE, object)[ratios.argmax(axis=0)]),
        "unchecked": unchecked(condition.columns["kind"], condition.members.prestressed, made),
    }


def _evidence_columns(condition: Condition) -> dict[str, Array]:
    corrosion = condition.corrosion
    return {
        "structure": condition.columns["structure"],
        "member": condition.columns["member"],
        "governing_section": condition.columns["section_name"],
        "mass_loss_pct": np.asarray(corrosion.mass_loss),
        "corrosion_source": corrosion.source,
        "corrosion_date": pd.to_datetime(corrosion.day, unit="D").as_unit("s").to_numpy(),
        "corrosion_rate_mm_year": np.asarray(corrosion.rate),
        "corrosion_rate_source": corrosion.rate_source,
        "defects": defect_names(condition.history, condition.ancillary),
    }


def build_results(condition: Condition, parts: list[Part]) -> Assessment:
    index = condition.history.records.members.index
    table = _check_columns(condition, parts) | _evidence_columns(condition)
    table |= {name: np.full(len(index), "", object) for name in ("flags", "cause")}
    table["rating_factor"] = design_rating(condition)
    # A rating also counts the condition factor, and the force in the bars at a cut-off.
    underrated = (table["rating_factor"] < 1) & np.isin(table["status"], ("pass", "watch"))
    table["status"][underrated] = "watch"
    table["notes"], messages = _notes(condition, parts, underrated).joined()
    flags = flag_columns(condition.members, condition.corrosion.mass_loss, parts)
    # Each flag is put in front, so the mildest goes in first.
    for row, check, reason, clause, cause in zip(
        *(flags[name][::-1] for name in ("row", "check", "reason", "clause", "cause")), strict=True
    ):
        said = flag_message(reason, clause, cause)
        table["flags"][row] = " | ".join(filter(None, (f"{check}: {said}", table["flags"][row])))
        messages[row] = ",".join(filter(None, (Remark(remarks.FLAG, said, check).json(), messages[row])))
        if check == table["governing_check"][row]:
            table["cause"][row] = cause
    flags |= {name: np.array([str(each) for each in flags[name]], object) for name in ("reason", "clause")}
    return Assessment(
        pd.DataFrame({name: table[name] for name in RESULTS.names}, index),
        pd.DataFrame(flags, index[flags["row"]], FLAGS.names),
        messages=pd.Series(messages, index, object),
    )


def assess_sections(expanded: Records, as_of: datetime.date) -> Assessment:
    """Gives a result for each row that `expand_sections` made."""
    condition = condition_of(expanded, as_of)
    return build_results(condition, outcomes(condition))


def assess_records(records: Records, as_of: datetime.date) -> Assessment:
    """Assess members whose records have already been checked."""
    expanded = expand_sections(records)
    return fold_sections(expanded, assess_sections(expanded, as_of))
