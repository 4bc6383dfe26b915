"""What groups of bars, such as 3Ø20+2Ø16 or 4D25 / 2D25, add up to."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.inputs.bars import parse_groups
from assessment.units import Array, Millimetres, Ratio, SquareMillimetres

LEAST_LAYER_GAP_MM = 25.0
"""Layers are taken to be this far apart in the clear, or the largest bar's diameter if that is more."""


class BarGroups(NamedTuple):
    """Each is NaN for a member that gives one size and no count."""

    bars: Array
    outer_bars: Array
    """Those in the layer at the face."""
    layers: Array
    area: SquareMillimetres
    inset: Millimetres
    """From the centre of a bar of the largest size at the face to the centroid of them all."""
    thin_diameter: Millimetres
    thin_share: Ratio
    """The share of the area in bars that are not of the largest size. They count as the thinnest."""
    equivalent_diameter: Millimetres
    """The one size that spaces cracks alike, Σ n d² / Σ n d."""
    fullest_layer: Millimetres
    """The width that the bars of the fullest layer would fill if they touched."""


def _totals(designation: str) -> tuple[float, ...]:
    layers = parse_groups(designation)
    if not layers:
        return (np.nan,) * len(BarGroups._fields)
    level, bars, diameter, area = np.array(
        [(n, group.bars, *group.bar[1:]) for n, layer in enumerate(layers) for group in layer]
    ).T
    areas, pitch = bars * area, diameter.max() + max(diameter.max(), LEAST_LAYER_GAP_MM)
    return (
        bars.sum(),
        bars[level == 0].sum(),
        len(layers),
        areas.sum(),
        pitch * (areas @ level) / areas.sum(),
        diameter.min(),
        areas[diameter < diameter.max()].sum() / areas.sum(),
        bars @ diameter**2 / (bars @ diameter),
        np.bincount(level.astype(int), bars * diameter).max(),
    )


def bar_groups(designations: Iterable[str]) -> BarGroups:
    index, distinct = pd.factorize(np.asarray(designations, dtype=object))
    totals = np.array([_totals(name) for name in distinct]).reshape(-1, len(BarGroups._fields))
    return BarGroups(*totals[index].T)
