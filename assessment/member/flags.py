"""One flag for each check that a member fails: its governing limit, and why it is exceeded."""

import numpy as np

from assessment.arrays import take
from assessment.member.checks.catalogue import ALL_CHECKS, FAILABLE
from assessment.member.checks.check import Check
from assessment.member.checks.running import Part, utilisations
from assessment.member.criticality import flag_criticality
from assessment.member.properties.members import Members
from assessment.member.results import FLAGS
from assessment.member.weakening import why_weaker
from assessment.messages import Message, Term, message
from assessment.units import Array, Percent


def _objects(values: list[str]) -> Array:
    """Keeps each message whole, where NumPy would keep only its text."""
    array = np.empty(len(values), object)
    array[:] = values
    return array


def _governing_limits(part: Part) -> list[dict[str, Array]]:
    utilisation, unclaimed, found = part.outcome.utilisation, part.outcome.fails, []
    for limit in part.outcome.limits:
        governs = np.flatnonzero(unclaimed & (limit.utilisation == utilisation))
        unclaimed[governs] = False
        if len(governs):
            words = {"check": part.check, "clause": limit.clause, "unit": limit.unit}
            words["cause"] = "observed" if limit.observed else "corrosion"
            columns = {name: _objects([word] * len(governs)) for name, word in words.items()}
            figures = {"demand": limit.demand, "capacity": limit.capacity, "utilisation": utilisation}
            columns |= {name: values[governs] for name, values in figures.items()}
            columns["reason"] = _objects([limit.exceeded(position) for position in governs])
            found.append(columns | {"row": part.rows[governs]})
    return found


def _explain(flags: dict[str, Array], m: Members, mass_loss: Percent, check: Check) -> None:
    """Adds to each reason why the resistance has fallen."""
    positions = np.flatnonzero(flags["check"] == check.name)
    rows = flags["row"][positions]
    for position, why in zip(positions, why_weaker(take(m, rows), mass_loss[rows], check), strict=True):
        if why:
            reason = flags["reason"][position]
            flags["reason"][position] = message("explained", "{reason}. {why}", reason=reason, why=why)


def flag_columns(m: Members, mass_loss: Percent, parts: list[Part]) -> dict[str, Array]:
    """Gives the columns of FLAGS and each flag's `row` among the members, a member's worst first."""
    found = [columns for part in parts for columns in _governing_limits(part)]
    empty = FLAGS.filled(FLAGS.empty()) | {"row": np.empty(0, int)}
    flags = {name: np.concatenate([blank, *(part[name] for part in found)]) for name, blank in empty.items()}
    for check in FAILABLE:
        computed = np.flatnonzero((flags["check"] == check) & (flags["cause"] == "corrosion"))
        if len(computed):
            members = take(m, flags["row"][computed]).undamaged()
            sound = utilisations(members, np.zeros(len(members)), (check,))[check]
            flags["cause"][computed[sound > 1]] = "as-built"
    for each in ALL_CHECKS:
        if each.resistance and (flags["check"] == each.name).any():
            _explain(flags, m, mass_loss, each)
    order = np.lexsort((-flag_criticality(flags["check"], flags["utilisation"]), flags["row"]))
    return {name: values[order] for name, values in flags.items()}


def flag_message(reason: str, clause: str, cause: str) -> Message:
    cited = clause if isinstance(clause, Message) else Term(clause)
    return message(
        "flag", "{reason} ({clause}; cause: {cause})", reason=reason, clause=cited, cause=Term(cause)
    )
