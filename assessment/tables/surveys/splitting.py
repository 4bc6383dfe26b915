"""One row for each defect that a row of a survey describes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.defects import DEFECT
from assessment.inputs.inspections import INSPECTIONS, MEASUREMENTS
from assessment.inputs.problems import cause_of
from assessment.messages import Column, Figure, joined, message
from assessment.tables.cells import counted, quoted, squash
from assessment.tables.surveys.member_types import component_of
from assessment.tables.surveys.phrases import (
    CRACKS,
    Description,
    Finding,
    describe,
    describe_crack_type,
    with_crack_type,
)
from assessment.tables.surveys.repair_marks import may_say_repaired, says_repaired
from assessment.tables.table import Table

Row = dict[str, Any]
_WIDTHS = {"crack": "crack_width_mm", "rust-crack": "corrosion_crack_mm"}
_READINGS = [quantity.name for quantity in MEASUREMENTS]
_ONCE = [*_READINGS, "chloride_depth_mm", "grid_x_mm", "grid_y_mm", "defect_area_m2", "bars_affected"]
"""These go to one of the rows. The rest describe the place, and hold for each defect there."""
_SIZES = [*_WIDTHS.values(), "defect_depth_mm", "defect_length_mm", "defect_area_m2"]
_OF_BARS = ("mass_loss_pct", "residual_diameter_mm", "pit_depth_mm", "corrosion_crack_mm")
_NO_DEFECT = {"face": "", "defect_depth_mm": np.nan, "defect_length_mm": np.nan}
_GRAVITY = ["", "other", *(defect for defect in DEFECT.choices if defect != "other")]
_DOUBTS_LISTED = 30


class _Splitter:
    def __init__(self, table: Table) -> None:
        self.present = set(table.present)
        self.known: dict[tuple[str, str, bool], Description] = {}

    def described(self, row: Row) -> Description:
        key = (row["defect"], row["crack_type"], bool(self.part(row)))
        if key not in self.known:
            said = describe(key[0], ancillary=key[2])
            self.known[key] = with_crack_type(said, describe_crack_type(key[1]))
        return self.known[key]

    def part(self, row: Row) -> str:
        stated = row["component"]
        return "" if stated == "concrete" else stated or component_of(row["member"])

    def split(self, row: Row, doubts: list[tuple[str, str]]) -> list[Row]:
        """Raises ValueError. Adds to `doubts`, each with its column."""
        said = self.described(row)
        words = ", ".join(filter(None, (row["defect"], row["crack_type"])))
        column = "defect" if row["defect"] else "crack_type"
        doubts += [(column, joined([quoted(words), doubt], ": ")) for doubt in said.doubts]
        findings = list(said.findings) or [Finding("")]
        defects = {finding.defect for finding in findings}
        if "none" in defects and (len(defects) > 1 or any(row[name] > 0 for name in _SIZES)):
            raise ValueError(
                message(
                    "survey.none_with_defect",
                    "{defect} says that nothing was found, but the row has a defect",
                    defect=quoted(row["defect"]),
                )
            )
        row = row | self.sizes(row, said, doubts)
        widths, unmeasured = _worded_widths(row, said, doubts)
        row, broken = row | widths, _broken_bars(row, said, doubts)
        if "repaired" not in self.present and (any(defects) or any(row[n] > 0 for n in _WIDTHS.values())):
            row["repaired"] = "yes" * says_repaired(row["notes"])
            if may_say_repaired(row["notes"]):
                doubts.append(
                    (
                        "notes",
                        message(
                            "survey.not_repaired",
                            "{notes} is not taken to mean that it is repaired",
                            notes=quoted(row["notes"]),
                        ),
                    )
                )
        if words and (words not in DEFECT.choices or len(findings) > 1) and said != Description():
            row["notes"] = "; ".join(filter(None, (words, row["notes"])))
        if len(row["notes"]) > (INSPECTIONS["notes"].high or 0):
            raise ValueError(
                message("survey.too_long", "together with the notes, these words are too long to keep")
            )
        rows = list(_rows(row, findings, broken))
        bounded = [part for part in rows if part["defect"] in unmeasured]
        return rows + [part | dict.fromkeys(_ONCE, np.nan) for part in bounded]

    def sizes(self, row: Row, said: Description, doubts: list[tuple[str, str]]) -> Row:
        """The row's width under the column of its kind of crack, and the area that its sizes give."""
        defects, sizes = {finding.defect for finding in said.findings}, {}
        cracks = [crack for crack in CRACKS if crack in defects]
        given = [name for name in _WIDTHS.values() if pd.notna(row[name])]
        if len(cracks) == len(given) == 1 and given[0] != (due := _WIDTHS[cracks[0]]):
            # Beside a column for load cracks, that of rust cracks was chosen on purpose.
            if cracks == ["rust-crack"] or due not in self.present:
                sizes = {due: row[given[0]], given[0]: np.nan}
            if sizes and cracks == ["crack"]:
                doubts.append(
                    (
                        given[0],
                        message(
                            "survey.load_crack_assumed",
                            "taken as a load crack's width; write rust-crack if rust opened it",
                        ),
                    )
                )
        if pd.isna(row["defect_area_m2"]):
            count = 1 if pd.isna(row["defect_count"]) else row["defect_count"]
            area = round(row["defect_length_mm"] * row["defect_breadth_mm"] * count / 1e6, 6)
            stated = squash(row["quantity_unit"]) in ("m2", "sqm") and pd.notna(row["damage_quantity"])
            sizes["defect_area_m2"] = row["damage_quantity"] if stated else area
        return sizes


def _worded_widths(row: Row, said: Description, doubts: list[tuple[str, str]]) -> tuple[Row, set[str]]:
    """Gives the widths that the words add to the row's, and the cracks that have only a lower bound."""
    widths, unmeasured = {}, set()
    for crack, name in _WIDTHS.items():
        measured = row[name]
        worded = [
            width
            for width in said.widths
            if width.crack == crack and (pd.isna(measured) or (width.mm > measured and not width.at_most))
        ]
        if not worded:
            continue
        widths[name] = max(width.mm for width in worded)
        values = {"defect": quoted(row["defect"]), "width_mm": Figure(widths[name], "mm", spec="g")}
        doubt = message("survey.width_taken", "{defect}: the width is taken as {width_mm}", **values)
        if any(width.at_least for width in worded):
            unmeasured.add(crack)
            doubt = message(
                "survey.width_at_least",
                "{defect}: the width is at least {width_mm}, and the crack counts as not measured",
                **values,
            )
        doubts.append(("defect", doubt))
    return widths, unmeasured


def _broken_bars(row: Row, said: Description, doubts: list[tuple[str, str]]) -> float:
    """Gives the count that the words add to the row's own, or 0. Raises ValueError."""
    stated = row["bars_affected"]
    if said.many_broken and pd.isna(stated):
        raise ValueError(
            message(
                "survey.broken_uncounted",
                "{defect} does not say how many bars are broken; give their number",
                defect=quoted(row["defect"]),
            )
        )
    if said.broken_bars:
        # Beside a reading, the stated bars are the ones that were read.
        read = any(pd.notna(row[name]) for name in _OF_BARS)
        return float(np.nanmax([said.broken_bars, row["defect_count"], np.nan if read else stated]))
    broken = any(finding.defect == "broken-bar" for finding in said.findings)
    if broken and pd.isna(stated) and not row["defect_count"] > 1 and "bars" in row["defect"].casefold():
        doubt = message(
            "survey.one_bar_assumed",
            "one bar is taken as broken; give {column} if there are more",
            column=Column("bars_affected"),
        )
        doubts.append(("defect", doubt))
    return 0


def _rows(row: Row, findings: list[Finding], broken_bars: float) -> Iterator[Row]:
    def weight(finding: Finding) -> tuple[bool, bool, int]:
        return not finding.component, not finding.repaired, _GRAVITY.index(finding.defect)

    gravest = max(findings, key=weight)
    owners = dict.fromkeys(_ONCE, gravest)
    if gravest.component and not row["component"]:
        # The member's own readings must not go out of sight with a row about its drain.
        owners = dict.fromkeys(_ONCE, Finding("")) | {"defect_area_m2": gravest}
    if broken_bars and any(pd.notna(row[name]) for name in _OF_BARS):
        # On the row of the broken bars, their count would limit a reading to as many.
        others = [f for f in findings if f.defect != "broken-bar" and not f.component and not f.repaired]
        owners |= dict.fromkeys((*_OF_BARS, "bars_affected"), max(others, key=weight, default=Finding("")))
    cracks = sorted((finding for finding in findings if finding.defect in CRACKS), key=weight)
    for defect, name in _WIDTHS.items() if cracks else ():
        owners[name] = next((crack for crack in cracks[::-1] if crack.defect == defect), cracks[-1])
    holders = [owner for name, owner in owners.items() if pd.notna(row[name])]
    for finding in dict.fromkeys(findings + holders):
        yield (
            row
            | {name: np.nan for name, owner in owners.items() if owner != finding}
            | ({"bars_affected": broken_bars} if broken_bars and finding.defect == "broken-bar" else {})
            | (_NO_DEFECT if finding not in findings else {})
            | {
                "defect": finding.defect,
                "component": row["component"] or finding.component,
                "repaired": row["repaired"] or "yes" * finding.repaired,
            }
        )


def _worded(table: Table) -> np.ndarray:
    """The rows that need a closer look. Most files of readings have none."""
    frame = table.frame
    worded = (frame["defect"] != "") | (frame["crack_type"] != "")
    if "notes" in table.present:
        worded |= frame["notes"].isin([note for note in frame["notes"].unique() if says_repaired(note)])
    return np.flatnonzero(worded)


def _repeats_the_last(table: Table, position: int) -> bool:
    places = [(table.sheets[at], table.rows[at]) for at in (position - 1, position)]
    return position > 0 and places[0] == places[1]


def split_defects(table: Table) -> Table:
    """`table` has its defects as text. Each new row keeps the number of the row that it came from."""
    positions, splitter = _worded(table), _Splitter(table)
    if not len(positions):
        return table
    frame, refusals, doubted = table.frame, {}, defaultdict(list)
    rows: list[Row] = []
    sources: list[int] = []
    cells = zip(*(np.asarray(column)[positions] for _, column in frame.items()), strict=True)
    for position, values in zip(positions.tolist(), cells, strict=True):
        row = dict(zip(frame.columns, values, strict=True))
        doubts: list[tuple[str, str]] = []
        try:
            parts = splitter.split(row, doubts)
        except ValueError as error:
            refusals[position], parts = cause_of(error), [row | {"defect": ""}]
        if _repeats_the_last(table, position):
            # The row is a further width of a crack, so its other defects are already counted.
            parts = [p for p in parts if p["defect"] in CRACKS or any(pd.notna(p[n]) for n in _READINGS)]
            parts = [p if p["defect"] in CRACKS else p | _NO_DEFECT | {"defect": ""} for p in parts]
        for doubt in doubts:
            doubted[doubt].append(position)
        rows += parts
        sources += [position] * len(parts)

    everywhere = np.arange(len(table))
    table.problems += table.problem(np.isin(everywhere, list(refusals)), "defect", refusals.__getitem__)
    for (column, cause), places in list(doubted.items())[:_DOUBTS_LISTED]:
        table.warnings += table.problem(
            everywhere == places[0],
            column,
            message("survey.doubt_in_rows", "{cause} ({rows})", cause=cause, rows=counted(len(places))),
        )
    if unlisted := [places[0] for places in list(doubted.values())[_DOUBTS_LISTED:]]:
        cause = message(
            "survey.more_doubts",
            "{count:,} more descriptions, from here on, are understood only in part",
            count=len(unlisted),
        )
        table.warnings += table.problem(everywhere == unlisted[0], "defect", cause)

    split = pd.DataFrame(rows, sources).astype(frame.dtypes.to_dict())
    whole = pd.concat([frame.drop(positions), split]).sort_index(kind="stable")
    origin = whole.index.to_numpy()
    given = split.to_numpy(object)
    filled = list(split.columns[(pd.notna(given) & (given != "")).any(axis=0)])
    # The words only add to the notes, so a correction that gives none must keep those on file.
    filled = [name for name in filled if name != "notes"]
    return replace(
        table,
        frame=whole.reset_index(drop=True),
        rows=table.rows[origin],
        sheets=table.sheets[origin],
        present=[name for name in whole if name in table.present or name in filled],
    )
