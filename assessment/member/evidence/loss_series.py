"""The mean loss that each inspection of a member found."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.corrosion import loss
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.quantity import Quantity
from assessment.member.evidence.defects import defects_of
from assessment.member.evidence.history import History, at, last_of_each
from assessment.member.properties.members import Members
from assessment.trace.equation import unrecorded
from assessment.units import Array, Mask, Percent

REPAIR, VISUAL = len(loss.SOURCES), len(loss.SOURCES) + 1
SOURCE_NAMES = np.array([*loss.SOURCES, "repair", "visual", "none"], dtype=object)
WEIGHED, DIAMETER, PIT, CRACK = range(len(loss.SOURCES))
LOCAL = (DIAMETER, PIT)
"""These sources read one place, and may hold for only some of the bars."""


class Series(NamedTuple):
    """One point for each inspection that measured section loss since the last repair, by member and date."""

    member: Array
    day: Array
    source: Array
    """A position in SOURCE_NAMES."""
    reading: Array
    mass_loss: Percent
    row: Array
    """The position in the inspections, or -1 for a repair."""


def reading_losses(history: History, m: Members, source: int, rows: Array) -> Percent:
    """Gives the loss that one kind of reading shows in each of these rows."""
    member, reading = history.member[rows], history.column(loss.SOURCES[source])[rows].astype(float)
    sizes = m.bar_diameter[member], m.bar_area[member], m.face_cover[member]
    with unrecorded():
        return loss.measured_loss(np.full(len(rows), source), reading, *sizes)


def _over_all_bars(history: History, m: Members, rows: Array, losses: Percent) -> Percent:
    """Averages over a member's bars the local readings of each survey."""
    stated = history.column("bars_affected")[rows]
    if np.isnan(stated).all():
        return losses
    order = np.argsort(-losses, kind="stable")
    rows, bars = rows[order], m.bar_count[history.member[rows[order]]]
    survey = [history.member[rows], history.day[rows]]
    shares = pd.Series(np.where(np.isnan(stated[order]), 1, np.nan_to_num(stated[order] / bars)))
    dealt = shares.groupby(survey).cumsum().clip(upper=1)
    weighted = (dealt - dealt.groupby(survey).shift(fill_value=0)) * losses[order]
    return weighted.groupby(survey).transform("sum", min_count=1).to_numpy()[np.argsort(order)]


def mean_losses(history: History, m: Members, source: int, counted: Mask) -> tuple[Array, Percent]:
    """Gives the rows that have this kind of reading, and the mean loss of the bars that each stands for."""
    rows = np.flatnonzero(counted & ~np.isnan(history.column(loss.SOURCES[source])))
    losses = reading_losses(history, m, source, rows)
    return rows, _over_all_bars(history, m, rows, losses) if source in LOCAL else losses


def _read_points(history: History, m: Members) -> list[tuple[Array, ...]]:
    points: list[tuple[Array, ...]] = []
    for source, name in enumerate(loss.SOURCES):
        rows, losses = mean_losses(history, m, source, history.since_repair)
        sources, readings = np.full(len(rows), source), history.column(name)[rows].astype(float)
        points.append((history.member[rows], history.day[rows], sources, readings, losses, rows))
    return points


def _visual_points(history: History, measured: Series) -> tuple[Array, ...]:
    """A close look that found nothing is a loss of zero, unless anything since the repair says otherwise."""
    rows = np.flatnonzero(history.since_repair & (history.column("defect") == "none"))
    if len(rows):
        defects = defects_of(history)
        corroding = defects.signs | defects.of_kind("rust-crack", "broken-bar")
        doubted = history.any(corroding | (history.since_repair & (history.column("stirrup_loss_pct") > 0)))
        doubted[measured.member[~(measured.mass_loss <= 0)]] = True
        rows = rows[~doubted[history.member[rows]]]
    nothing = np.zeros(len(rows))
    return history.member[rows], history.day[rows], np.full(len(rows), VISUAL), nothing, nothing, rows


def _joined(*parts: tuple[Array, ...]) -> Series:
    return Series(*map(np.concatenate, zip(*parts, strict=True)))


def some_points(series: Series, kept: Array) -> Series:
    return Series(*(values[kept] for values in series))


def _of_some_bars(history: History, series: Series) -> Mask:
    return np.isin(series.source, LOCAL) & ~np.isnan(at(history.column("bars_affected"), series.row))


def slight_points(history: History, series: Series) -> Mask:
    """Marks the points that can show more loss than was known, but say too little to show less."""
    return np.isin(series.source, (PIT, CRACK, VISUAL)) | _of_some_bars(history, series)


def _one_a_day(history: History, points: Series) -> Series:
    """Keeps the most trusted kind of reading of each inspection, and the worst reading of that kind."""
    order = np.lexsort((points.reading * np.where(points.source == DIAMETER, -1, 1), points.mass_loss))
    points = some_points(
        points, order[np.lexsort((-points.source[order], points.day[order], points.member[order]))]
    )
    stated, slight = points.source == REPAIR, slight_points(history, points)
    firm = np.flatnonzero(~stated & ~slight)
    kept = stated.copy()
    kept[firm[last_of_each(points.member[firm], points.day[firm])]] = True
    if slight.any():
        inspections = pd.Series(~slight & ~stated).groupby([points.member, points.day])
        kept |= slight & ~inspections.transform("any").to_numpy()
    # Among slight readings, and against what a repair left, the worst counts.
    order = np.flatnonzero(kept)
    order = order[np.lexsort((points.mass_loss[order], points.day[order], points.member[order]))]
    return some_points(points, order[last_of_each(points.member[order], points.day[order])])


def _without_milder(history: History, series: Series) -> Series:
    """Drops each reading that shows less loss than an earlier one which still holds.

    Any reading holds against a slight one. One from before a sign of corrosion holds against all.
    """
    slight, last_sign = slight_points(history, series), history.last_day(defects_of(history).signs)
    bounding = series.day <= last_sign[series.member]
    if not (slight.any() or bounding.any()):
        return series

    def greatest_yet(losses: Percent) -> Percent:
        return pd.Series(losses).groupby(series.member).cummax().to_numpy()

    bound = np.where(slight, greatest_yet(series.mass_loss), greatest_yet(series.mass_loss * bounding))
    return some_points(series, ~(series.mass_loss < bound))


def loss_series(history: History, m: Members) -> Series:
    repairs = history.records.repairs
    stated = repairs["mass_loss_pct"].to_numpy(dtype=float)
    left = at(
        np.where(np.isnan(stated) & (repairs["kind"] == "replacement").to_numpy(), 0, stated), history.repair
    )
    repaired = np.flatnonzero(~np.isnan(left))
    from_repairs = (
        repaired,
        history.restart[repaired],
        np.full(len(repaired), REPAIR),
        left[repaired],
        left[repaired],
        np.full(len(repaired), -1),
    )
    points = _joined(*_read_points(history, m), from_repairs)
    points = _joined(points, _visual_points(history, points))
    return _without_milder(history, _one_a_day(history, points))


def quantity_of(source: int) -> Quantity:
    """Gives the quantity in which a source states its loss. A repair and a close look state a mass loss."""
    return INSPECTIONS[loss.SOURCES[source if 0 <= source < REPAIR else WEIGHED]]


def reading_symbol(sources: Array) -> str:
    """Gives the symbol of the first member's reading, since a sheet is for one member."""
    return quantity_of(sources[0]).symbol if len(sources) else ""
