"""Folds the results of a member's sections into one row, which takes each check's worst section."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

import numpy as np
import pandas as pd

from assessment.member import remarks
from assessment.member.checks.catalogue import ALL_CHECKS
from assessment.member.checks.crack import CRACK
from assessment.member.checks.flexure import FLEXURE
from assessment.member.criticality import flag_criticality
from assessment.member.evidence.defects import WORST_FIRST
from assessment.member.evidence.history import last_of_each
from assessment.member.records import OWNER, Records
from assessment.member.remarks import Remark, remarks_of
from assessment.member.results import MESSAGES, STATUS_COLUMNS, Assessment
from assessment.member.sections import first_sections
from assessment.member.status import FAIL, STATUSES
from assessment.messages import Message, message
from assessment.units import Array

_EVIDENCE = (
    "mass_loss_pct", "corrosion_source", "corrosion_date", "corrosion_rate_mm_year", "corrosion_rate_source",
)  # fmt: skip
_WORST = {
    "capacity_retained": np.fmin,
    "rating_factor": np.fmin,
    "least_section_loss_pct": np.fmax,
    "stirrup_loss_pct": np.fmax,
}
_OF_A_SPAN = {check.label.lower() for check in (CRACK, FLEXURE)}


def severities(statuses: Array) -> Array:
    return pd.Index(STATUSES).get_indexer(np.ravel(statuses)).reshape(np.shape(statuses))


def greatest_rows(member: Array, *keys: Array) -> Array:
    """Gives each member's first row with the greatest keys, of which the first counts most."""
    order = np.lexsort((-np.arange(len(member)), *reversed(keys), member))
    return order[last_of_each(member[order])]


def _at(names: list[str], said: str) -> Message:
    return message("at-section", "At {sections}: {said}", sections=names, said=said)


def governing_rows(sections: pd.DataFrame, member: Array, prefix: str = "") -> Array:
    """Gives each member's worst section, in all or in the check whose columns have this prefix."""
    severity = severities(sections[f"{prefix}status"].to_numpy())
    ratio = sections.get(f"{prefix}utilisation", pd.Series(np.nan, sections.index)).fillna(-1).to_numpy()
    return greatest_rows(member, severity == FAIL, ratio, severity)


def _figures(sections: pd.DataFrame, member: Array, starts: Array) -> pd.DataFrame:
    found = sections.iloc[governing_rows(sections, member)].reset_index(drop=True)

    def take(names: Iterable[str], rows: Array) -> None:
        for name in names:
            if name in sections:
                found[name] = sections[name].iloc[rows].reset_index(drop=True)

    for check in ALL_CHECKS:
        names = (f"{check.name}_utilisation", *(q.name for q in check.outputs))
        take(names, governing_rows(sections, member, f"{check.name}_"))
    for name in ("status", *(q.name for q in STATUS_COLUMNS)):
        take([name], greatest_rows(member, severities(sections[name].to_numpy())))
    measured = (sections["corrosion_source"] != "none").to_numpy()
    take(_EVIDENCE, greatest_rows(member, sections["mass_loss_pct"].fillna(-1).to_numpy(), measured))
    return found.assign(
        **{name: worst.reduceat(sections[name].to_numpy(), starts) for name, worst in _WORST.items()}
    )


def _notes(names: list[str], said: list[list[Remark]]) -> list[Remark]:
    """A note that is true of every section is said once, and any other names its sections."""
    places = defaultdict(list)
    for name, of_section in zip(names, said, strict=True):
        for remark in dict.fromkeys(of_section):
            if remark.kind != remarks.FLAG:
                places[remark].append(name)
    notes = (
        remark if where == names else remark._replace(message=_at(where, remark.message))
        for remark, where in places.items()
    )
    return sorted(notes, key=lambda remark: remarks.KINDS.index(remark.kind))


def _gravity(row: dict, check: str) -> float:
    return float(flag_criticality([check], row[f"{check}_utilisation"])[0])


def _unchecked(rows: list[dict]) -> str:
    """Lists what no section got. A support's or a lap's check in bending does not stand for a span's."""
    missed = [row["unchecked"].split(", ") for row in rows]
    in_spans = [each for each, row in zip(missed, rows, strict=True) if row["role"] in ("", "span")] or missed
    return ", ".join(
        name
        for name in in_spans[0]
        if all(name in each for each in (in_spans if name in _OF_A_SPAN else missed))
    )


def _words(rows: list[dict]) -> dict[str, str]:
    """Joins what the sections of one member say."""
    names, said = [row["governing_section"] for row in rows], [remarks_of(row) for row in rows]
    ranked = [
        (_gravity(row, remark.check), remark._replace(message=_at([name], remark.message)))
        for name, row, of_section in zip(names, rows, said, strict=True)
        for remark in of_section
        if remark.kind == remarks.FLAG
    ]
    flags, notes = [flag for _, flag in sorted(ranked, key=lambda pair: -pair[0])], _notes(names, said)
    defects = set(chain.from_iterable(row["defects"].split(", ") for row in rows))
    return {
        "flags": " | ".join(f"{flag.check}: {flag.message}" for flag in flags),
        "notes": " ".join(note.message for note in notes),
        MESSAGES.name: ",".join(remark.json() for remark in (*flags, *notes)),
        "unchecked": _unchecked(rows),
        "defects": ", ".join(name for name in WORST_FIRST if name in defects),
    }


def _flags(flags: pd.DataFrame, rows: pd.DataFrame, member: Array) -> pd.DataFrame:
    """Keeps one flag for each check of a member, that of its worst section."""
    flags = flags.iloc[
        np.lexsort((-flag_criticality(flags["check"], flags["utilisation"]), member[flags.index]))
    ]
    flags = flags[~pd.MultiIndex.from_arrays([member[flags.index], flags["check"]]).duplicated()]
    several, names = np.bincount(member)[member[flags.index]] > 1, rows["section_name"].iloc[flags.index]
    reasons = [
        str(_at([name], reason)) if named else reason
        for name, reason, named in zip(names, flags["reason"], several, strict=True)
    ]
    flags = flags.assign(reason=np.array(reasons, object))
    return flags.set_axis(rows[OWNER].to_numpy()[flags.index])


def fold_sections(expanded: Records, assessment: Assessment) -> Assessment:
    """Gives one result for each member, from the assessment of what `expand_sections` gave."""
    rows, starts = expanded.members, first_sections(expanded)
    if OWNER not in rows:
        return assessment
    sections, member = assessment.explained, pd.factorize(rows[OWNER])[0]
    found, counts = _figures(sections, member, starts), np.bincount(member)
    if (several := counts > 1).any():
        each = iter(sections.assign(role=rows["section_role"].to_numpy())[several[member]].to_dict("records"))
        words = pd.DataFrame([_words([next(each) for _ in range(count)]) for count in counts[several]])
        found.loc[several, list(words)] = words.to_numpy()
    found.index = pd.Index(rows[OWNER].to_numpy()[starts])
    messages = found.pop(MESSAGES.name)
    return Assessment(found, _flags(assessment.flags, rows, member), messages=messages)
