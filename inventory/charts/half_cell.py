"""A member's latest half-cell grids, laid out for drawing."""

import datetime
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Q

from assessment.formatting import figure
from assessment.member.evidence.indicators import ACTIVE_MV, PASSIVE_MV, TO_COPPER_SULPHATE
from inventory.languages.speaking import current_voice
from inventory.models import Member

_POINT = ("half_cell_mv", "grid_x_mm", "grid_y_mm")
IN_GRID = Q(*((f"{name}__isnull", False) for name in _POINT))
_LEFT, _TOP, _WIDTH, _HEIGHT = 42, 18, 34, 22
"""The margins and the pitch of the cells, in pixels."""


class Cell(NamedTuple):
    column: int
    row: int
    potential: float

    @property
    def left(self) -> int:
        return _LEFT + _WIDTH * self.column

    @property
    def top(self) -> int:
        return _TOP + _HEIGHT * self.row

    @property
    def band(self) -> str:
        if self.potential < ACTIVE_MV:
            return "active"
        return "uncertain" if self.potential < PASSIVE_MV else "passive"


class Map(NamedTuple):
    date: datetime.date
    location: str
    across: list[tuple[int, str]]
    down: list[tuple[int, str]]
    """Where each column and row is drawn, and its position on the member."""
    cells: list[Cell]
    converted: list[str]
    """The electrodes other than copper sulphate."""

    @property
    def unit(self) -> str:
        return current_voice().unit("mm", "grid_x_mm")

    @property
    def columns(self) -> int:
        return len(self.across)

    @property
    def rows(self) -> int:
        return len(self.down)

    @property
    def width(self) -> int:
        return _LEFT + _WIDTH * self.columns

    @property
    def height(self) -> int:
        return _TOP + _HEIGHT * self.rows

    @property
    def active(self) -> int:
        return sum(cell.band == "active" for cell in self.cells)

    @property
    def lowest(self) -> float:
        return min(cell.potential for cell in self.cells)


def _position(millimetres: float) -> str:
    return figure(current_voice().converted(millimetres, "mm", "grid_x_mm")).replace(",", "")


def _map(points: list[Any]) -> Map:
    columns = {x: index for index, x in enumerate(sorted({point.grid_x_mm for point in points}))}
    rows = {y: index for index, y in enumerate(sorted({point.grid_y_mm for point in points}))}
    cells = [
        Cell(columns[p.grid_x_mm], rows[p.grid_y_mm], p.half_cell_mv + TO_COPPER_SULPHATE[p.electrode])
        for p in points
    ]
    across = [(_LEFT + _WIDTH * index, _position(x)) for x, index in columns.items()]
    down = [(_TOP + _HEIGHT * index, _position(y)) for y, index in rows.items()]
    # Where two readings share a point, the worse is drawn last, on top.
    cells.sort(key=lambda cell: -cell.potential)
    converted = sorted({point.electrode for point in points} - {"", "cse"})
    return Map(points[0].date, points[0].location, across, down, cells, converted)


def half_cell_maps(member: Member) -> list[Map]:
    """Makes a map for each location of the latest inspection that has a grid."""
    readings: Any = member.inspections.filter(IN_GRID, retired_in=None)
    latest = readings.filter(date=readings.order_by("-date").values("date")[:1]).order_by("location")
    rows = latest.values_list("date", "location", "electrode", *_POINT, named=True)
    return [_map(list(points)) for _, points in groupby(rows, lambda point: point.location)]
