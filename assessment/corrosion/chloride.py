"""Chloride ingress by Fick's second law, and its fit to a measured profile.

Depths are in mm and ages in years. Contents may be in any one unit, and come back in it.
"""

from dataclasses import dataclass
from math import nan

import numpy as np
from numpy.typing import ArrayLike

from assessment.arrays import erfc
from assessment.messages import Message, Term, message, phrase
from assessment.units import Array, Millimetres

SKIN = 2.5
"""Depth in mm within which wetting, drying and washing out govern, not diffusion."""

_PARAMETERS = 3
_GRID = np.linspace(0, 1, 65)
_GRID_PASSES = 4
_WEIGHT_POWER = 1 / 3
_WEIGHT_FLOOR = 0.05
_FLAT_RANGE = 0.1
_LEAST_EXPLAINED = 0.5
_LARGEST_LOG_ERROR = 3.0
_LEAST_SCATTER = 0.02
_ASSUMED_SCATTER = 0.10


@dataclass(frozen=True)
class ChlorideFit:
    """A fitted profile. If there is a `reason` it could not be fitted, and its numbers are NaN."""

    points: int
    """Samples below the skin."""
    reason: str = ""
    diffusion: float = nan
    """Apparent coefficient, in mm² a year."""
    surface: float = nan
    initial: float = nan
    log_diffusion_error: float = nan
    """Standard error of the natural logarithm of `diffusion`."""
    surface_error: float = nan
    correlation: float = nan
    """Of those two errors. It is usually strongly negative."""
    rms_error: float = nan

    @property
    def fitted(self) -> bool:
        return not self.reason

    @property
    def short_reason(self) -> str:
        return self.reason.values["summary"].words if isinstance(self.reason, Message) else self.reason


def no_fit(summary: str, explanation: Term | Message) -> Message:
    """Says why a profile has no fit. A chart has room only for the summary."""
    return message(
        "chloride.no_fit", "{summary}: {explanation}", summary=Term(summary), explanation=explanation
    )


def chloride_at(
    depth: ArrayLike, age: ArrayLike, diffusion: ArrayLike, surface: ArrayLike, initial: ArrayLike = 0.0
) -> Array:
    """Content at a depth, for a constant surface content and diffusion coefficient."""
    reach = np.maximum(2 * np.sqrt(np.multiply(diffusion, np.maximum(age, 0))), 1e-12)
    return np.add(initial, np.subtract(surface, initial) * erfc(np.divide(depth, reach)))


def fit_profile(depth: Millimetres, content: Array, age: float, skin: float = SKIN) -> ChlorideFit:
    """Diffusion coefficient, surface and initial content by weighted least squares, leaving out the skin.

    The two contents enter linearly, so only the reach 2√(Dt) is searched for: over a grid, which needs no
    starting guess and cannot stop at a local minimum.
    """
    depth, content = np.asarray(depth, dtype=float), np.asarray(content, dtype=float)
    used = np.isfinite(depth) & np.isfinite(content) & (depth > skin)
    depth, content = depth[used], content[used]
    if reason := _unfit_samples(depth, content, float(age)):
        return ChlorideFit(depth.size, reason)
    reach = _best_reach(depth, content)
    if np.isnan(reach):
        return ChlorideFit(
            depth.size,
            no_fit(phrase("not converged"), Term(phrase("the samples do not bracket the chloride front"))),
        )
    fit = _describe(depth, content, float(age), reach)
    if fit.rms_error**2 > (1 - _LEAST_EXPLAINED) * content.var():
        return ChlorideFit(
            depth.size,
            no_fit(phrase("poor fit"), Term(phrase("Fick's law explains less than half of the variation"))),
        )
    if not fit.log_diffusion_error <= _LARGEST_LOG_ERROR:
        return ChlorideFit(
            depth.size,
            no_fit(phrase("not converged"), Term(phrase("the samples do not fix the diffusion coefficient"))),
        )
    return fit


def _unfit_samples(depth: Array, content: Array, age: float) -> str:
    if not 0 < age < np.inf:
        return no_fit(phrase("no age"), Term(phrase("the time of exposure must be above zero")))
    if np.unique(depth).size < _PARAMETERS:
        return no_fit(
            phrase("too few points"),
            message(
                "chloride.depths_needed",
                "{parameters} depths below the skin are needed",
                parameters=_PARAMETERS,
            ),
        )
    if content.max() <= 0 or np.ptp(content) <= _FLAT_RANGE * content.max():
        return no_fit(phrase("flat"), Term(phrase("the content hardly changes with depth")))
    if (depth - depth.mean()) @ content >= 0:
        return no_fit(phrase("rising"), Term(phrase("the content does not fall with depth")))
    return ""


def _weights(content: Array) -> Array:
    """Shares, adding up to 1, for a variance that grows with the cube root of the content.

    The rich outer samples scatter most. Equal weights let them drown the front, which is what fixes D.
    """
    weights = (np.maximum(content, 0) / content.max() + _WEIGHT_FLOOR) ** -_WEIGHT_POWER
    return weights / weights.sum()


def _contents(depth: Array, content: Array, reach: Array) -> tuple[Array, Array, Array]:
    """For each reach: the surface's rise over the initial content, the initial content, and the misfit."""
    weights, shape = _weights(content), erfc(depth / reach[:, None])
    mean = shape @ weights
    centred = shape - mean[:, None]
    rise = np.maximum(centred @ (weights * content) / (centred**2 @ weights), 0)
    initial = content @ weights - rise * mean
    rise = np.where(initial < 0, shape @ (weights * content) / (shape**2 @ weights), rise)
    initial = np.maximum(initial, 0)
    return rise, initial, (initial[:, None] + rise[:, None] * shape - content) ** 2 @ weights


def _best_reach(depth: Array, content: Array) -> float:
    """NaN if the best lies at an end of the search: the front is short of the samples, or far past them."""
    low, high = depth.min() / 2, depth.max() * 20
    shortest, longest = low, high
    for _ in range(_GRID_PASSES):
        reach = low * (high / low) ** _GRID
        best = int(_contents(depth, content, reach)[2].argmin())
        low, high = reach[max(best - 1, 0)], reach[min(best + 1, reach.size - 1)]
    return float(reach[best]) if 1.01 * shortest < reach[best] < longest / 1.01 else nan


def _describe(depth: Array, content: Array, age: float, reach: float) -> ChlorideFit:
    rise, initial, misfit = (float(value[0]) for value in _contents(depth, content, np.array([reach])))
    z, peak = depth / reach, content.max()
    # Slopes of the profile by log D, surface and initial content, with contents as shares of the peak.
    slopes = np.column_stack([rise / peak * z * np.exp(-(z**2)) / np.sqrt(np.pi), erfc(z), 1 - erfc(z)])
    slopes *= np.sqrt(_weights(content) * depth.size)[:, None] / _scatter(misfit / peak**2, depth.size)
    # The initial content is also known to lie between zero and the leanest sample.
    bound = [0, 0, 2 / max(content.min() / peak, 1e-3)]
    _, singular, axes = np.linalg.svd(np.vstack([slopes, bound]), full_matrices=False)
    spread = axes.T / np.maximum(singular, 1e-12)
    covariance = spread @ spread.T
    errors = np.sqrt(np.diag(covariance))
    return ChlorideFit(
        depth.size,
        diffusion=reach**2 / (4 * age),
        surface=initial + rise,
        initial=initial,
        log_diffusion_error=float(errors[0]),
        surface_error=float(errors[1] * peak),
        correlation=float(covariance[0, 1] / (errors[0] * errors[1])),
        rms_error=float(np.sqrt(np.mean((initial + rise * erfc(z) - content) ** 2))),
    )


def _scatter(misfit: float, points: int) -> float:
    """As a share of the peak. A few points can lie on the curve by luck, and three always do."""
    if points == _PARAMETERS:
        return _ASSUMED_SCATTER
    return max(float(np.sqrt(misfit * points / (points - _PARAMETERS))), _LEAST_SCATTER)
