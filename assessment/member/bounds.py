"""Unknowns are bounded, never guessed: what fails only at its worst is incomplete, and names what decides."""

from dataclasses import replace

import numpy as np

from assessment.arrays import repeated, take
from assessment.member.checks.catalogue import BY_NAME, FAILABLE
from assessment.member.checks.crack import CRACK
from assessment.member.checks.outcome import Outcome
from assessment.member.checks.running import (
    Part,
    failing,
    failing_loss,
    halvings_at_once,
    utilisations,
    worst_utilisation,
)
from assessment.member.evidence.condition import Condition, condition_of
from assessment.messages import Figure, Notes, Term, message
from assessment.roots import narrow
from assessment.trace.equation import unrecorded
from assessment.units import Array, Mask

_ASKS: dict[str, str] = {
    "face": message(
        "record-face", "Record the face that has lost concrete: the member fails if it is all of them."
    ),
    "in_anchorage": message(
        "record-position",
        "Record whether the lost cover lies within the anchorage: the member fails if it does.",
    ),
    "defect_length_mm": message(
        "record-length", "Record the length of the lost cover: the member fails at the longest it could be."
    ),
}
_AT_WORST = message(
    "defect-at-worst",
    "A defect's face, length or position is blank, and the figures are for the worst that it could be.",
)
_UNRESTORED: str = message(
    "fails-as-before-repair",
    "This would fail on the loss from before the repair: measure the bars, or state what it left.",
)


def _spread(values: dict[str, Array], rows: Mask) -> dict[str, Array]:
    """Gives the utilisations of some members a place among those of all."""
    spread = {check: np.full(len(rows), np.nan) for check in FAILABLE}
    for check, found in values.items():
        spread[check][rows] = found
    return spread


def _at_best_spalling(condition: Condition, asked: Mask) -> dict[str, Array]:
    rows = asked & np.logical_or.reduce([np.zeros_like(asked), *condition.spalls.unknown.values()])
    if not rows.any():
        return _spread({}, rows)
    m, mass_loss = condition.members, condition.corrosion.mass_loss[rows]
    versions = (replace(m, damage=m.damage.with_spalling(best)) for best in condition.spalls.best)
    found = [utilisations(take(version, rows), mass_loss) for version in versions]
    # A check that is no longer due has nothing to exceed.
    return _spread(
        {check: np.nan_to_num([each[check] for each in found]).min(axis=0) for check in FAILABLE}, rows
    )


def _before_repair(condition: Condition) -> dict[str, Array]:
    """A patch hides the bars and does not restore them, so unmeasured ones may be as they were."""
    history, m = condition.history, condition.members
    rows = (history.repair >= 0) & ~condition.corrosion.known
    if not rows.any():
        return _spread({}, rows)
    records = history.records.only(history.records.members.index[rows])
    stating = records.repairs["mass_loss_pct"].notna() | (records.repairs["kind"] == "replacement")
    before = condition_of(
        replace(records, repairs=records.repairs[stating]), history.today.astype("M8[D]").item()
    )
    patched = take(m, rows)
    damage = before.members.damage.with_spalling(patched.damage.spalling)
    return _spread(utilisations(replace(patched, damage=damage), before.corrosion.mass_loss), rows)


def _greatest_service_moment(condition: Condition, parts: list[Part]) -> Array:
    """Finds, in kN·m, the blank service moment up to which the cracks would pass."""
    m, resistance = condition.members, np.full(len(condition.members), np.nan)
    for _, rows, outcome in parts:
        if "moment_resistance_knm" in outcome.values:
            resistance[rows] = outcome.values["moment_resistance_knm"]
    asked = (
        np.isnan(m.service_moment)
        & ~(m.column | m.end_support | m.lap_only | m.prestressed)
        & (resistance > 0)
        & (m.exposure != "")
    )
    found = np.full(len(m), np.nan)
    if asked.any():
        some, mass_loss = take(m, asked), condition.corrosion.mass_loss[asked]

        def passes(moments: Array) -> Mask:
            loaded = replace(repeated(some, moments.shape[1]), service_moment=moments.ravel() * 1e6)
            found = worst_utilisation(loaded, np.repeat(mass_loss, moments.shape[1]), ("crack",))
            return (found <= 1).reshape(moments.shape)

        bracket = np.zeros(len(some)), 2 * resistance[asked]
        found[asked], _ = narrow(passes, *bracket, 8, halvings_at_once(some))
    return found


def _asks(condition: Condition, part: Part, service_moment: Array) -> Notes:
    """Names the blanks that have no worst, each with the value at which the check would fail."""
    asks = BY_NAME[part.check].asks(condition, part.rows, part.outcome)
    if part.check == CRACK.name:
        moment = service_moment[part.rows]
        said = message(
            "service-moment-allowed",
            "Cracks pass with a service moment of up to {moment}.",
            moment=Figure(moment, "kN·m"),
        )
        asks[said] = (moment > 0) & part.outcome.due
    return asks


def _bounded(condition: Condition, part: Part, at_best: Array, before_repair: Array, asks: Notes) -> Outcome:
    check, rows, outcome = part
    unknown = {name: blank[rows] for name, blank in condition.spalls.unknown.items()}
    undecided = (outcome.utilisation > 1) & (at_best[rows] <= 1)
    unrestored = before_repair[rows] > 1
    # A column's cracks, and flexure with no demand, are due only once there is cause.
    due = np.logical_or.reduce([outcome.due, unrestored, *asks.values()])
    asks |= {_ASKS[name]: undecided & blank for name, blank in unknown.items()} | {_UNRESTORED: unrestored}
    best = message(
        "at-best",
        "At best, the {check} utilisation is {ratio}.",
        check=Term(check),
        ratio=Figure(at_best[rows]),
    )
    notes: Notes = {
        _AT_WORST: np.logical_or.reduce([np.zeros(len(rows), bool), *unknown.values()]),
        best: (outcome.utilisation > 1) & (at_best[rows] > 0),
    }
    return replace(
        outcome,
        due=due,
        undecided=undecided,
        incomplete=outcome.incomplete | asks,
        notes=outcome.notes | notes,
    )


def bounded(condition: Condition, parts: list[Part]) -> list[Part]:
    """`parts` are the checks at the worst that the defects' blanks allow."""
    at_worst = failing(parts, len(condition.members))
    with unrecorded(), np.errstate(all="ignore"):
        at_best, before_repair = _at_best_spalling(condition, at_worst), _before_repair(condition)
        service_moment = _greatest_service_moment(condition, parts)

    def of(part: Part) -> Outcome:
        asks = _asks(condition, part, service_moment)
        return _bounded(condition, part, at_best[part.check], before_repair[part.check], asks)

    return [part._replace(outcome=of(part)) if part.check in FAILABLE else part for part in parts]


def deciding_loss(condition: Condition) -> Notes:
    """Tells each member whose bars must be measured the mean loss from which it would fail."""
    asked = condition.defects.bars_unmeasured & ~np.isnan(condition.members.bar_diameter)
    found, steps = np.full(len(asked), np.nan), 10
    if asked.any():
        loss = failing_loss(take(condition.members, asked), FAILABLE, steps)
        # Rounded down, so that the loss shown is never past the true one.
        found[asked] = np.floor(10 * np.maximum(loss - 100 / 2**steps, 0)) / 10
    said = message(
        "deciding-loss", "The member would fail from a mean loss of {loss}.", loss=Figure(found, "%")
    )
    return {said: found > 0}
