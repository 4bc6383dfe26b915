"""Which rows of forces are for strength and which for service, and which sign is compression."""

import re
from fnmatch import fnmatchcase

import pandas as pd

from assessment.inputs.problems import Problem, give, with_advice
from assessment.messages import Column, Option, message
from assessment.tables.cells import counted
from assessment.tables.options import ReadOptions
from assessment.tables.table import Table

_ENVELOPE = re.compile(r"(?i)(?: (?:max|min)| ?\((?:max|min|all)\))$")
_FORCES = ["axial_kn", "shear_kn", "moment_knm", "minor_shear_kn", "minor_moment_knm", "torsion_knm"]
_LISTED = 12


def some_of(names: list[str]) -> list[str]:
    return [*map(repr, names[:_LISTED]), *["..."] * (len(names) > _LISTED)]


def _chosen(table: Table, wanted: str, option: str, names: list[str]) -> set[str]:
    """`wanted` lists names between commas, where * stands for any text."""
    chosen = set()
    for pattern in [wanted] if wanted in names else filter(None, map(str.strip, wanted.split(","))):
        literal = re.sub(r"[\[?]", r"[\g<0>]", _ENVELOPE.sub("", pattern).casefold())
        if not (found := {name for name in names if fnmatchcase(name.casefold(), literal)}):
            cause = message(
                "forces.no_such_combination",
                "no combination is named {pattern}; the file has {names}",
                pattern=repr(pattern),
                names=some_of(names),
            )
            table.problems.append(Problem(with_advice(cause, _ask(option)), table.file))
        chosen |= found
    return chosen


def _ask(option: str) -> str:
    return message(
        "forces.name_them.advice",
        "{set_names}, with commas between the names and * for any text",
        set_names=give(option, value="NAME"),
    )


def _check_answers(table: Table, rows: pd.DataFrame, options: ReadOptions, names: list[str]) -> None:
    causes = []
    if not options.strength:
        cause = message(
            "forces.which_combinations",
            "which of {names} are factored combinations for strength, and which are for service?",
            names=some_of(names),
        )
        advice = message(
            "forces.which_combinations.advice",
            "{set_strength} and {set_service}, with commas between the names and * for any text",
            set_strength=give("strength", value="NAME"),
            set_service=Option("service", value="NAME"),
        )
        causes.append(with_advice(cause, advice))
    if not options.compression and rows["axial_kn"].abs().max() > 0:
        advice = message(
            "forces.which_sign.advice",
            "{negative} or {positive}",
            negative=give("compression", value="negative"),
            positive=Option("compression", value="positive"),
        )
        causes.append(with_advice(message("forces.which_sign", "which sign has compression?"), advice))
    table.problems += [Problem(cause, table.file) for cause in causes]


def _check_cells(table: Table, rows: pd.DataFrame) -> None:
    needed = {"combination", "moment_knm"} | ({"axial_kn", "shear_kn"} & set(table.present))
    for name in sorted(needed):
        blank = rows[name].isna() | (rows[name] == "")
        if blank.all():
            cause = message("forces.column_missing", "no row gives {name}", name=Column(name))
            table.problems.append(Problem(cause, table.file))
        else:
            mask = blank.reindex(table.frame.index, fill_value=False)
            table.problems += table.problem(mask, name, message("table.required", "a value is required"))


def _with_corners(rows: pd.DataFrame) -> pd.DataFrame:
    """An envelope's forces do not act together, so each of its moments is paired with both axial extremes."""
    sides = rows[rows["envelope"]]
    place = ["structure", "member", "storey", "unique_name", "combination", "station_mm"]
    across = ["minor_shear_kn", "minor_moment_knm"]
    magnitudes = sides.assign(**{name: sides[name].abs() for name in across}).groupby(place, dropna=False)
    # A circle's resultant takes the greatest of the other axis, from whichever side.
    sides = sides.assign(**{name: magnitudes[name].transform("max") for name in across})
    axial = magnitudes["axial_kn"]
    corners = [sides.assign(axial_kn=axial.transform(extreme)) for extreme in ("min", "max")]
    return pd.concat([rows[~rows["envelope"]], *corners], ignore_index=True)


def combined_rows(table: Table, options: ReadOptions) -> pd.DataFrame:
    """Gives the rows to use, with tension positive and the columns `strength` and `row`.

    Adds to the table's problems and warnings.
    """
    frame = table.frame.assign(row=table.rows)
    rows = frame[frame[_FORCES].notna().any(axis=1)]
    if 0 < len(rows) < len(frame):
        cause = message(
            "forces.empty_rows", "skipped: no forces ({rows})", rows=counted(len(frame) - len(rows))
        )
        table.warnings.append(Problem(cause, table.file))
    written = rows["combination"].mask(rows["combination"] == "", rows["load_case"])
    rows = rows.assign(combination=written.map({name: _ENVELOPE.sub("", name) for name in written.unique()}))
    rows["envelope"] = (rows["combination"] != written) | rows["step_type"].str.casefold().isin(
        ("max", "min")
    )
    names = [name for name in rows["combination"].unique() if name]
    if not table.problems:
        _check_cells(table, rows)
    if not names:
        return rows[:0]
    _check_answers(table, rows, options, names)
    strength = _chosen(table, options.strength, "strength", names)
    service = _chosen(table, options.service, "service", names)
    if both := sorted(strength & service):
        cause = message(
            "forces.both_uses", "{names} cannot be for both strength and service", names=some_of(both)
        )
        table.problems.append(Problem(with_advice(cause, _ask("service")), table.file))
    if strength and (unused := [name for name in names if name not in strength | service]):
        cause = message(
            "forces.unused",
            "left out, as neither for strength nor for service: {names}",
            names=some_of(unused),
        )
        table.warnings.append(Problem(cause, table.file))
    rows = rows[rows["combination"].isin(strength | service)]
    sign = -1 if options.compression == "positive" else 1
    return _with_corners(
        rows.assign(strength=rows["combination"].isin(strength), axial_kn=sign * rows["axial_kn"])
    )
