"""Finds a survey's members in the schedule, and lists those that an upload would add to it."""

import re
from collections import Counter, defaultdict

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.messages import Message, message
from assessment.tables.schedule_checks import member_positions
from assessment.tables.surveys.member_types import component_of, is_type, kind_of
from assessment.tables.table import Table

_KEY = ["structure", "member"]
_NUMBERED = re.compile(r"[a-z][ -]?\d|\d ?경간|^\d+$", re.IGNORECASE)
"""A position such as S2 tells members apart, where "midspan" is a place on one."""
_LISTED = 5
Key = tuple[str, str]


def _spelling(name: str) -> tuple[str, ...]:
    """Without case or separators, but G1-1 is not G11."""
    return tuple(
        re.findall(r"\d+|[a-z]+|[^\W\da-z_]+", re.sub(r"(?<=[가-힣]) (?=[가-힣])", "", name.casefold()))
    )


def _matches(parts: dict[str, Key], surveyed: list[str], listed: dict[str, str]) -> dict[str, str]:
    """Within one structure, given the kind of each listed member. None goes to two surveyed members."""
    free = defaultdict(list)
    for name in set(listed) - set(surveyed):
        free[_spelling(name)].append(name)
    open_ids = {name: parts[name] for name in surveyed if name in parts and name not in listed}
    matches: dict[str, str] = {}
    # The whole id, then its position alone, then its first part alone.
    for form in ("{0} {1}", "{1} {0}", "{1}", "{0}"):
        wanted = {
            name: _spelling(form.format(*pair))
            for name, pair in open_ids.items()
            if form != "{1}" or not component_of(name)
        }
        claims = Counter(wanted.values())
        if form == "{1}":
            # S1 is no one member if the survey has a girder and a slab there.
            claims = Counter(_spelling(parts[n][1]) for n in surveyed if n in parts and not component_of(n))
        taken = {n: free[s][0] for n, s in wanted.items() if claims[s] == 1 and len(free.get(s, ())) == 1}
        if form == "{1}":
            taken = {n: m for n, m in taken.items() if len({kind_of(n), listed[m]} - {""}) < 2}
        for name in taken:
            del open_ids[name], free[wanted[name]]
        matches |= taken
    places = {name: pair for name, pair in open_ids.items() if not _NUMBERED.search(pair[1])}
    return matches | {name: own for name, (own, _) in places.items() if own in listed and not is_type(own)}


def _rename(table: Table, members: pd.DataFrame) -> None:
    frame = table.frame
    listed: dict[str, dict[str, str]] = defaultdict(dict)
    for structure, name, kind in zip(members["structure"], members["member"], members["kind"], strict=True):
        listed[structure][name] = kind
    matches = {
        (structure, name): match
        for structure, surveyed in frame.drop_duplicates(_KEY).groupby("structure")["member"]
        for name, match in _matches(table.id_parts, list(surveyed), listed[structure]).items()
    }
    if not matches:
        return
    keys = list(zip(frame["structure"], frame["member"], strict=True))
    changes = {"member": pd.Series([matches.get(key, key[1]) for key in keys], dtype="str")}
    if "location" in frame:
        # A position that the id no longer holds says where on the member.
        parts = (table.id_parts[key[1]] if key in matches else ("", "") for key in keys)
        places = [place * (own == name) for (own, place), name in zip(parts, changes["member"], strict=True)]
        changes["location"] = frame["location"].where(frame["location"] != "", places)
    pairs = [
        message("survey.name_as", "{name} as {match}", name=repr(name), match=repr(match))
        for (_, name), match in matches.items()
    ]
    table.warnings.append(
        Problem(
            message(
                "survey.members_matched",
                "members are taken as the schedule names them: {pairs}",
                pairs=_some(pairs),
            ),
            table.file,
        )
    )
    table.frame = frame.assign(**changes)


def _some(names: list[Message]) -> list[Message] | Message:
    if len(names) <= _LISTED:
        return names
    return message(
        "survey.and_more", "{names} and {count:,} more", names=names[:_LISTED], count=len(names) - _LISTED
    )


def _fill_components(table: Table, members: pd.DataFrame) -> None:
    """From the member's type, unless the schedule has it as a member to be checked."""
    frame = table.frame
    rows = np.flatnonzero((frame["defect"] != "") & (frame["component"] == ""))
    if not len(rows):
        return
    kinds = np.append(members["kind"].to_numpy(object), "")[member_positions(frame.iloc[rows], members)]
    rows = rows[(kinds == "") | (kinds == "ancillary")]
    components = frame["component"].copy()
    components.iloc[rows] = [component_of(name) for name in frame["member"].iloc[rows]]
    table.frame = frame.assign(component=components)


def match_members(table: Table, members: pd.DataFrame) -> None:
    """Gives the table the schedule's own ids. `members` has `structure`, `member` and `kind`."""
    if table.id_parts:
        _rename(table, members)
    if "defect" in table.present:
        _fill_components(table, members.drop_duplicates(_KEY))


def unlisted_members(table: Table, members: pd.DataFrame) -> pd.DataFrame:
    """`structure`, `member` and `kind` of each that a matched table names and the schedule lacks."""
    named = table.frame[_KEY].drop_duplicates()
    named = named[(named != "").all(axis=1) & (member_positions(named, members.drop_duplicates(_KEY)) < 0)]
    return named.assign(kind=[kind_of(name) for name in named["member"]]).reset_index(drop=True)
