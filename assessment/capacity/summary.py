"""Everything that a page, a report or the API says of one structure's rating, as data that JSON can hold."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from assessment.capacity.basis import assumptions_of, settings_of
from assessment.capacity.crossing import advice
from assessment.capacity.outlook import Outlook
from assessment.capacity.ratings import (
    AS_BUILT,
    INCOMPLETE,
    INSPECTED,
    NOT_RATED,
    RATINGS,
    SAID,
    Ratings,
)
from assessment.capacity.remarks import BARS_UNMEASURED, PART_MEASURED, PART_RATED, WORSE_ON_FILE
from assessment.drawings.generation import Described
from assessment.inputs.load_effects import METHODS
from assessment.messages import Message, Term, from_data, message, to_data

Row = dict[str, Any]
_KNOWN = "factor"
"""The factor on what is known: the rating factor, or else the provisional one."""


@dataclass(frozen=True)
class Summary:
    """A number that is not known is None. Each of its rows has the columns of RATINGS and `factor`."""

    structure: str
    as_of: str
    basis: str
    partial: bool
    """Some section has not been inspected, some check was not rated, or worse readings are on file."""
    methods: list[str]
    governing: Row | None
    """The least under the design load. It is None if nothing is rated."""
    vehicles: list[Row]
    """The least under each vehicle and level, with its `status` and what is `said` of it."""
    members: list[Row]
    """The least of each member under the design load, with its `envelope`."""
    plans: list[Row]
    """For each description: its `part`, `skew`, `spans`, and `members` by girder and span."""
    outlook: Row | None
    remarks: list[str]
    """What was not rated, and what is not settled."""
    assumptions: list[str]
    settings: list[list[str]]
    """Each is a label, a value and its origin."""
    rows: list[Row]

    def to_json(self) -> Row:
        return _packed(vars(self))

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Summary":
        return cls(**_unpacked(data))


def _packed(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _packed(each) for name, each in value.items()}
    return [_packed(each) for each in value] if isinstance(value, list | tuple) else to_data(value)


def _unpacked(value: Any) -> Any:
    if isinstance(value, dict):
        return (
            from_data(value)
            if list(value) == ["message"]
            else {name: _unpacked(each) for name, each in value.items()}
        )
    return [_unpacked(each) for each in value] if isinstance(value, list) else value


def _plain(row: Mapping[str, Any]) -> Row:
    kept = {name: row[name] for name in (*RATINGS.names, _KNOWN)}
    return {
        name: None if isinstance(value, float) and math.isnan(value) else value
        for name, value in kept.items()
    }


def _least(rows: pd.DataFrame) -> Row:
    """Gives the row with the least factor. Its factor as built is the least of any of the rows."""
    row = rows.iloc[int(rows[_KNOWN].fillna(np.inf).argmin())].to_dict()
    if (rows["basis"] == INCOMPLETE).any() and row[_KNOWN] >= 1:
        row |= dict.fromkeys(
            ("rating_factor", "safe_load_tonnes", "carrying_capacity", "safety_factor"), np.nan
        )
        return row | {
            "basis": INCOMPLETE,
            "provisional_factor": row[_KNOWN],
            "safety_grade": "",
            "as_built_factor": rows["as_built_factor"].min(),
        }
    graded = rows.iloc[int(rows["safety_factor"].fillna(np.inf).argmin())]
    return row | {
        "as_built_factor": rows["as_built_factor"].min(),
        **graded[["safety_factor", "safety_grade"]],
    }


def _weakest(points: list[list[float]]) -> list[list[float]]:
    """Keeps, in order along the span, the point with the least capacity at each position."""
    by_position = {point[0]: point for point in sorted(points, key=lambda point: -point[2])}
    return sorted(by_position.values())


def _envelopes(ratings: Ratings) -> dict[tuple[str, str], Row]:
    """Gives, for each member, series of a position in m, the design demand and the capacity."""
    section, columns, today = ratings.cases.live.section, ratings.condition.columns, ratings.today
    found: dict[tuple[str, str], Row] = defaultdict(lambda: {"sagging": [], "hogging": [], "shear": []})
    for case in np.flatnonzero(np.diff(section, prepend=-1) > 0).tolist():
        row = section[case]
        envelope, position = (
            found[columns["structure"][row], columns["member"][row]],
            columns["section_position_mm"][row],
        )
        for check, name, unit in ((0, columns["bending"][row] or "sagging", 1e6), (1, "shear", 1e3)):
            point = np.array(
                [
                    position / 1000,
                    max(today.demand[check, case], 0) / unit,
                    today.capacity[check, case] / unit,
                ]
            )
            if np.isfinite(point).all():
                envelope[name].append(point.round(2).tolist())
    return {
        key: {name: _weakest(points) for name, points in envelope.items()} for key, envelope in found.items()
    }


def _remarks(rows: pd.DataFrame) -> Iterator[Message]:
    members: dict[str, dict[str, None]] = defaultdict(dict)
    for member, notes in zip(rows["member"], rows[SAID], strict=True):
        for said in notes:
            members[said][member] = None
    for said, names in members.items():
        if len(names) == rows["member"].nunique():
            yield message("rating.of_all", "All members: {said}", said=said)
        else:
            yield message("rating.of_members", "{members}: {said}", members=list(names), said=said)


def _plan(one: Described) -> Row:
    drawing = one.drawing
    return {
        "part": drawing.row["part"],
        "skew": float(drawing.value("skew_deg")),
        "spans": [length / 1000 for length in drawing.spans],
        "members": [
            [drawing.name_of(span, girder) for span in range(len(drawing.spans))]
            for girder in range(drawing.girders)
        ],
    }


def _outlook(outlook: Outlook) -> Row:
    series = {name: getattr(outlook, name).round(4).tolist() for name in Outlook._fields}
    return series | outlook.restriction_years


def _of_part(one: Described, said: str) -> str:
    part = one.drawing.row["part"]
    return message("rating.of_part", "{part}: {said}", part=part, said=said) if part else said


def _says(rows: pd.DataFrame, *any_of: str) -> bool:
    return any(said in notes for notes in set(rows[SAID]) for said in any_of)


def _has_gaps(rows: pd.DataFrame) -> bool:
    return NOT_RATED in set(rows["basis"]) or _says(rows, PART_RATED)


def _summary(
    rows: pd.DataFrame,
    as_of: str,
    described: Sequence[Described],
    envelopes: Mapping,
    outlook: Outlook | None,
) -> Summary:
    structure, rated = rows["structure"].iloc[0], rows[rows["basis"] != NOT_RATED]
    first = rows.groupby("member", sort=False)[["vehicle", "level"]].transform("first")
    design = rows[(rows[["vehicle", "level"]] == first).all(axis=1)]
    bases = set(rated["basis"])
    vehicles = [
        (_least(each), _says(each, WORSE_ON_FILE))
        for _, each in rated.groupby(["vehicle", "level"], sort=False)
    ]
    present = set(rows["member"])
    absent = [name for one in described for name in one.members if name not in present]
    retired = message("rating.retired", "{members}: Retired, and so not rated.", members=absent)
    uninspected = AS_BUILT in bases or _says(rows, BARS_UNMEASURED, PART_MEASURED)
    doubts = INCOMPLETE in bases, _has_gaps(rows) or bool(absent), uninspected
    return Summary(
        structure=structure,
        as_of=as_of,
        basis=next((basis for basis in (INCOMPLETE, INSPECTED, AS_BUILT) if basis in bases), NOT_RATED),
        partial=any(doubts[1:]) or _says(rows, WORSE_ON_FILE),
        methods=[METHODS[name].title for name in rated["method"].unique()],
        governing=_plain(_least(design)) if design[_KNOWN].notna().any() else None,
        vehicles=[_plain(row) | advice(row, *doubts, doubted)._asdict() for row, doubted in vehicles],
        members=[
            _plain(_least(each))
            | {"envelope": envelopes.get((structure, member))}
            | {"partial": _has_gaps(each) or _says(each, BARS_UNMEASURED, PART_MEASURED, WORSE_ON_FILE)}
            for member, each in design.groupby("member", sort=False)
        ],
        plans=[_plan(one) for one in described],
        outlook=outlook and _outlook(outlook),
        remarks=[*_remarks(rows), *[retired] * bool(absent)],
        assumptions=[_of_part(one, said) for one in described for said in assumptions_of(one)],
        settings=[
            [_of_part(one, message("text", "{text}", text=Term(label))), *rest]
            for one in described
            for label, *rest in settings_of(one)
        ],
        rows=[_plain(row) for row in rows.to_dict("records")],
    )


def summaries(
    ratings: Ratings, described: Sequence[Described], outlooks: Mapping[str, Outlook], most: int | None = None
) -> list[Summary]:
    """Gives one for each structure, or for the first few, in the order of the members."""
    table, envelopes, parts = ratings.table, _envelopes(ratings), defaultdict(list)
    table = table.assign(**{_KNOWN: table["rating_factor"].fillna(table["provisional_factor"])})
    for one in described:
        parts[one.drawing.row["structure"]].append(one)
    return [
        _summary(rows, str(ratings.as_of), parts[structure], envelopes, outlooks.get(str(structure)))
        for structure, rows in islice(table.groupby("structure", sort=False), most)
    ]
