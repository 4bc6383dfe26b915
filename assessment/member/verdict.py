"""From the outcomes of the checks to result rows and flags."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd

from assessment.arrays import take
from assessment.formatting import Sentences, exceeded
from assessment.member.blanks import BLANK, blank_inputs
from assessment.member.bounds import bounded
from assessment.member.checks.corrosion import check_corrosion
from assessment.member.checks.running import FAILABLE, Part, failing, run_checks, utilisations
from assessment.member.coverage import unchecked
from assessment.member.evidence.condition import Condition, condition_of
from assessment.member.evidence.defects import defect_names
from assessment.member.properties.geometry import assumptions
from assessment.member.records import Records
from assessment.member.results import CHECKS, FLAGS, NOT_APPLICABLE, RESULTS, STATUSES, Assessment
from assessment.member.worst_case import worst_case
from assessment.units import Array, Mask

_STATUSES = np.array(STATUSES, dtype=object)


def outcomes(condition: Condition) -> list[Part]:
    """Every check of every member."""
    m = condition.members
    blanks = blank_inputs(condition.columns, m)
    parts = []
    for check, rows, outcome in run_checks(m, condition.corrosion.mass_loss):
        lacking = {sentence: blank[rows] for sentence, blank in blanks.get(check, {}).items() if blank.any()}
        parts.append(Part(check, rows, replace(outcome, incomplete=lacking | outcome.incomplete)))
    parts = bounded(condition, parts)
    sound = failing_none(parts, len(m))
    doubts = worst_case(condition, sound).watch
    corroded = condition.corrosion.mass_loss > 0
    doubts["The bars have corroded, and a check fails."] = corroded & failing(parts, len(m))
    parts.append(Part("corrosion", np.arange(len(m)), check_corrosion(condition, doubts)))
    return [_structural(part, condition.ancillary) for part in parts]


def _structural(part: Part, ancillary: Mask) -> Part:
    """No check is due of an ancillary member."""
    return part._replace(outcome=replace(part.outcome, due=part.outcome.due & ~ancillary[part.rows]))


def failing_none(parts: list[Part], count: int) -> Mask:
    sound = np.ones(count, bool)
    for _, rows, outcome in parts:
        sound[rows[outcome.utilisation > 1]] = False
    return sound


def _flags_of(part: Part) -> list[dict[str, Array]]:
    """The governing limit of each failing member, as columns."""
    utilisation, found = part.outcome.utilisation, []
    unclaimed = part.outcome.fails
    for limit in part.outcome.limits:
        governs = unclaimed & (limit.utilisation == utilisation)
        unclaimed &= ~governs
        if count := int(governs.sum()):
            demand, capacity = limit.demand[governs], limit.capacity[governs]
            words = {"check": part.check, "clause": limit.clause, "unit": limit.unit}
            words["cause"] = "observed" if limit.observed else "corrosion"
            found.append(
                {name: np.full(count, word, dtype=object) for name, word in words.items()}
                | {
                    "row": part.rows[governs],
                    "demand": demand,
                    "capacity": capacity,
                    "utilisation": utilisation[governs],
                    "reason": exceeded(limit.sentence, demand, capacity),
                }
            )
    return found


def _flags(condition: Condition, parts: list[Part]) -> dict[str, Array]:
    found = [columns for part in parts for columns in _flags_of(part)]
    empty = FLAGS.filled(FLAGS.empty()) | {"row": np.empty(0, int)}
    flags = {name: np.concatenate([blank, *(part[name] for part in found)]) for name, blank in empty.items()}
    for check in FAILABLE:
        computed = np.flatnonzero((flags["check"] == check) & (flags["cause"] == "corrosion"))
        members = take(condition.members, flags["row"][computed]).undamaged()
        sound = utilisations(members, np.zeros(len(members)), (check,))[check]
        flags["cause"][computed[sound > 1]] = "as-built"
    order = np.lexsort((-flags["utilisation"], flags["row"]))
    return {name: values[order] for name, values in flags.items()}


def _notes(condition: Condition, parts: list[Part]) -> Array:
    sentences, everyone = Sentences(len(condition.members)), np.arange(len(condition.members))
    for rank, kind in enumerate(("incomplete", "watch", "notes")):
        for _, rows, outcome in parts:
            for sentence, mask in getattr(outcome, kind).items():
                # A blank input is the cause of much else, and summaries quote the first sentence.
                first = sentence.endswith(BLANK)
                sentences.add_where(-1 if first else rank, sentence, rows, mask & outcome.due)
    for sentence, mask in assumptions(condition.columns, condition.members).items():
        sentences.add(3, sentence, everyone[mask & ~condition.ancillary])
    sentences.add(
        3, "An ancillary member is not structural, and is not checked.", everyone[condition.ancillary]
    )
    return sentences.joined()


def build_results(condition: Condition, parts: list[Part]) -> Assessment:
    corrosion, index = condition.corrosion, condition.history.records.members.index
    count = len(index)
    table = {
        q.name: np.full(count, np.nan if q.numeric else "", float if q.numeric else object)
        for q in RESULTS.quantities
    }
    severity = {check: np.full(count, NOT_APPLICABLE) for check in CHECKS}
    for check, rows, outcome in parts:
        severity[check][rows] = outcome.status
        if check in FAILABLE:
            table[f"{check}_utilisation"][rows] = outcome.utilisation
        for name, values in outcome.values.items():
            table[name][rows] = values

    ratios = np.nan_to_num([table[f"{check}_utilisation"] for check in FAILABLE], nan=-1)
    table["governing_check"] = np.where(
        ratios.max(axis=0) < 0, "", np.array(FAILABLE, object)[ratios.argmax(axis=0)]
    )
    flags = _flags(condition, parts)
    for row, check, reason, clause, cause in zip(
        *(flags[name] for name in ("row", "check", "reason", "clause", "cause")), strict=True
    ):
        said = f"{check}: {reason} ({clause}; cause: {cause})"
        table["flags"][row] += f" | {said}" if table["flags"][row] else said
        if check == table["governing_check"][row]:
            table["cause"][row] = cause

    made = {
        "anchorage": ~np.isnan(table["anchorage_utilisation"]),
        "crack width": ~np.isnan(table["crack_expected_mm"]),
        "flexure": condition.members.loaded & ~np.isnan(table["moment_resistance_knm"]),
    }
    table |= {f"{check}_status": _STATUSES[values] for check, values in severity.items()}
    table |= {
        "structure": condition.columns["structure"],
        "member": condition.columns["member"],
        "status": _STATUSES[np.maximum.reduce(list(severity.values()))],
        "utilisation": np.where(ratios.max(axis=0) < 0, np.nan, ratios.max(axis=0)),
        "mass_loss_pct": corrosion.mass_loss,
        "corrosion_source": corrosion.source,
        "corrosion_date": pd.to_datetime(corrosion.day, unit="D").as_unit("s").to_numpy(),
        "corrosion_rate_mm_year": corrosion.rate,
        "corrosion_rate_source": corrosion.rate_source,
        "notes": _notes(condition, parts),
        "unchecked": unchecked(condition.columns["kind"], made),
        "defects": defect_names(condition.history, condition.ancillary),
    }
    for name in ("capacity_retained", "least_section_loss_pct", "stirrup_loss_pct"):
        table[name][condition.ancillary | ~(corrosion.known | (table[name] > 0))] = np.nan
    return Assessment(pd.DataFrame(table, index), pd.DataFrame(flags, index[flags["row"]], FLAGS.names))


def assess_records(records: Records, as_of: datetime.date) -> Assessment:
    """Assess members whose records have already been checked."""
    condition = condition_of(records, as_of)
    return build_results(condition, outcomes(condition))
