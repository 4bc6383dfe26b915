"""Influence lines of a prismatic beam on rigid supports, from the three-moment equation.

Each line is a cubic in every span, with a break at its station, so its ordinates are exact anywhere.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from assessment.messages import message
from assessment.units import Array, Mask, Millimetres

NEGLIGIBLE = 1e-9
"""An ordinate below this is rounding error."""

_STEPS_PER_SPAN = 64
_MOST_STEPS = 2000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


class Stations(NamedTuple):
    """Places along a beam. The end of one span and the start of the next are the two sides of a pier."""

    span: Array
    """Counted from 0."""
    offset: Millimetres
    """From the span's left support."""


def divide(spans: Sequence[float], parts: int = 10, extra: Sequence[tuple[int, float]] = ()) -> Stations:
    """The tenth points of every span, or other equal parts, in order with any extra (span, offset)."""
    shares = np.linspace(0, 1, parts + 1)
    places = {(span, offset) for span, length in enumerate(spans) for offset in (length * shares).tolist()}
    span, offset = zip(*sorted(places.union(extra)), strict=True)
    return Stations(np.array(span), np.array(offset))


def _support_moments(spans: Array) -> Array:
    """The moment at each support under a unit load in each span, as a cubic in the load's share of it."""
    count = len(spans)
    loading = np.zeros((count + 1, count, 4))
    each = np.arange(count)
    loading[each, each] = -np.outer(spans**2, [0, 2, -3, 1])
    loading[each + 1, each] = -np.outer(spans**2, [0, 1, 0, -1])
    moments = np.zeros_like(loading)
    if count > 1:
        inner = spans[1:-1]
        flexibility = np.diag(2 * (spans[:-1] + spans[1:])) + np.diag(inner, 1) + np.diag(inner, -1)
        moments[1:-1] = np.tensordot(np.linalg.inv(flexibility), loading[1:-1], 1)
    return moments


def _cubic(terms: Array, t: Array) -> Array:
    return terms[0] + t * (terms[1] + t * (terms[2] + t * terms[3]))


class InfluenceLines:
    """The lines of one beam at some stations. Build them once, and use them for every load.

    There are four rows for each station, in blocks: greatest moment, least moment, greatest shear and least
    shear. A row for a least value is negated, so that in every row the adverse ordinates are the positive
    ones. A row's companion is the other effect at its station, with its true sign.

    `step` spaces the search for peaks that lie away from the station.
    """

    def __init__(self, spans: Sequence[float], stations: Stations, step: float | None = None) -> None:
        self.spans = np.array(spans, dtype=float)
        span, offset = np.asarray(stations.span), np.asarray(stations.offset, dtype=float)
        if not self.spans.size or not np.all(np.isfinite(self.spans) & (self.spans > 0)):
            raise ValueError(
                message(
                    "loads.no_length", "a beam needs at least one span, and every span a length above zero"
                )
            )
        if np.any((span < 0) | (span >= len(self.spans))):
            raise ValueError(
                message(
                    "loads.no_such_span",
                    "a station's span must be one of 0 to {count}",
                    count=len(self.spans) - 1,
                )
            )
        if not np.all((offset >= 0) & (offset <= self.spans[span])):
            raise ValueError(message("loads.station_outside", "a station lies outside its span"))
        self.stations = Stations(span, offset)
        self.supports = np.concatenate([[0], np.cumsum(self.spans)])
        self.step = step or max(self.spans.min() / _STEPS_PER_SPAN, self.supports[-1] / _MOST_STEPS)
        self.positions = self.supports[span] + offset
        """Of the stations, from the beam's left end."""
        self.row_span, self.row_position = np.tile(span, 4), np.tile(self.positions, 4)
        self.row_sign = np.repeat([1.0, -1.0, 1.0, -1.0], len(span))
        self.row_is_moment = np.repeat([True, True, False, False], len(span))
        moment, shear = self._cubics()
        self._adverse = np.concatenate([moment, -moment, shear, -shear], axis=1)
        self._companion = np.concatenate([shear, shear, moment, moment], axis=1)

    def _cubics(self) -> tuple[Array, Array]:
        """Coefficients for moment and for shear, by power, station, loaded span and side of the station."""
        span, offset = self.stations
        length, own = self.spans[span], np.arange(len(span))
        at_supports = _support_moments(self.spans).transpose(2, 0, 1)[..., None].repeat(2, axis=-1)
        left = at_supports[:, span]
        shear = (at_supports[:, span + 1] - left) / length[:, None, None]
        moment = left + shear * offset[:, None, None]
        # To the effect of the support moments, add that of a simple span.
        moment[1, own, span, 0] += length - offset
        moment[0, own, span, 1] += offset
        moment[1, own, span, 1] -= offset
        shear[0, own, span, 1] += 1
        shear[1, own, span] -= 1
        return moment, shear

    def ordinates(self, places: Millimetres, companion: bool = False) -> Array:
        """Each row's ordinates at its own places, which run along the first axis. Off the beam they are 0.

        A load exactly on the station stands on the side where its shear has the row's sign.
        """
        by_row = (slice(None),) + (None,) * (places.ndim - 1)
        station = self.row_position[by_row]
        on_station = places == station
        span = np.where(on_station, self.row_span[by_row], np.searchsorted(self.supports[1:-1], places))
        beyond = (places > station) | (on_station & (self.row_sign[by_row] > 0))
        piece = 2 * (np.arange(len(places))[by_row] * len(self.spans) + span) + beyond
        terms = (self._companion if companion else self._adverse).reshape(4, -1).take(piece, axis=1)
        return _cubic(terms, np.clip((places - self.supports[span]) / self.spans[span], 0, 1))

    @cached_property
    def sampled(self) -> Array:
        """The moment lines and the shear lines, by station and step, in single precision to locate peaks."""
        grid = np.arange(0, self.supports[-1], self.step)
        cubics = self._adverse[:, self.row_sign > 0].astype(np.float32)
        own_spans, stations = np.tile(self.stations.span, 2), np.tile(self.positions, 2)
        sampled = np.empty((len(stations), len(grid)), np.float32)
        for span, (first, last) in enumerate(pairwise(np.searchsorted(grid, self.supports))):
            places, block, own = grid[first:last], sampled[:, first:last], own_spans == span
            shares = (places - self.supports[span]) / self.spans[span]
            powers = np.vander(shares, 4, increasing=True).T.astype(np.float32)
            np.matmul(cubics[:, :, span, 0].T, powers, out=block)
            # Only in its own span does a line differ on the two sides of its station.
            beyond = cubics[:, own, span, 1].T @ powers
            block[own] = np.where(places > stations[own, None], beyond, block[own])
        return sampled.reshape(2, len(self.positions), -1)

    @cached_property
    def _quadrature(self) -> tuple[Array, Array, Array]:
        """Ordinates, their companions and their weights, by row, span, side of the station and node."""
        cut = np.clip((self.row_position[:, None] - self.supports[:-1]) / self.spans, 0, 1)
        start = np.stack([np.zeros_like(cut), cut], axis=-1)[..., None]
        width = np.stack([cut, 1 - cut], axis=-1)[..., None]
        t = start + width * (_NODES + 1) / 2
        weights = width * self.spans[:, None, None] * _WEIGHTS / 2
        return _cubic(self._adverse[..., None], t), _cubic(self._companion[..., None], t), weights

    @cached_property
    def areas(self) -> Array:
        """The effect and its companion under a unit load along the whole of each span, by row and span."""
        *lines, weights = self._quadrature
        return np.array([(line * weights).sum(axis=(2, 3)) for line in lines])

    @cached_property
    def adverse_areas(self) -> Array:
        """Like `areas`, with the load only where it adds to the effect."""
        *lines, weights = self._quadrature
        loaded = weights * (lines[0] > NEGLIGIBLE)
        return np.array([(line * loaded).sum(axis=(2, 3)) for line in lines])

    @cached_property
    def span_peaks(self) -> Millimetres:
        """Where each row is highest in each span."""
        starts, ends = self.supports[:-1, None], self.supports[1:, None]
        grid = starts + self.spans[:, None] * np.linspace(0, 1, _STEPS_PER_SPAN + 1)[1:-1]
        station = np.clip(self.row_position[:, None, None], starts, ends)
        places = np.concatenate([station, np.broadcast_to(grid, (len(station), *grid.shape))], axis=2)
        ordinates = self.ordinates(places)
        # A station on a pier belongs to one span only.
        ordinates[..., 0] *= self.row_span[:, None] == np.arange(len(self.spans))
        highest = np.take_along_axis(places, ordinates.argmax(axis=2)[..., None], axis=2)[..., 0]
        return np.where(ordinates.max(axis=2) > NEGLIGIBLE, highest, -np.inf)

    @cached_property
    def hogging(self) -> Mask:
        """The stations between a pier and the points of contraflexure under a load on all spans."""
        return self.areas[0, : len(self.positions)].sum(axis=1) < -NEGLIGIBLE * self.supports[-1] ** 2

    @cached_property
    def hogging_length(self) -> Millimetres:
        """For each station, the mean of the two spans at the nearer pier: the codes' L for hogging."""
        span, offset = self.stations
        if len(self.spans) == 1:
            return self.spans[span]
        pier = np.clip(span + (offset > self.spans[span] / 2), 1, len(self.spans) - 1)
        return (self.spans[pier - 1] + self.spans[pier]) / 2
