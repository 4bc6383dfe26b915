"""The characteristic strength of a structure's concrete, from cores. Strengths are of 2:1 cores, in MPa."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from assessment.messages import message
from assessment.trace.equation import Clause

CORE_METHODS = {
    "en-13791": Clause("EN 13791:2019, 8.1"),
    "aci": Clause("ACI 562 and ACI 214.4R", checked=False),
}
LEAST_CORES = {"en-13791": 8, "aci": 3}
_LEAST_VARIATION = 0.08
_ACI_FACTORS = {3: 1.47, 4: 1.28, 5: 1.20, 6: 1.15, 8: 1.10, 10: 1.08, 16: 1.05, 20: 1.03, 25: 1.02}


class InSituStrength(NamedTuple):
    strength: float
    cores: int
    mean: float
    deviation: float
    lowest: float
    clause: Clause


def _european(count: int, mean: float, deviation: float, lowest: float) -> float:
    factor = stdtrit(count - 1, 0.95) * np.sqrt(1 + 1 / count)
    margin = 1 + np.searchsorted([12, 16, 20], lowest, side="right")
    return min(mean - factor * max(deviation, _LEAST_VARIATION * mean), lowest + margin)


def _american(count: int, mean: float, deviation: float) -> float:
    factor = np.interp(count, list(_ACI_FACTORS), list(_ACI_FACTORS.values()))
    return 0.9 * mean * (1 - 1.28 * np.sqrt((factor * deviation / mean) ** 2 / count + 0.0015))


def in_situ_strength(cores: Sequence[float], method: str) -> InSituStrength:
    """Raises ValueError if there are too few cores for the method."""
    if len(cores) < LEAST_CORES[method]:
        raise ValueError(
            message(
                "cores.too_few",
                "{source} needs at least {least} cores, and there are {count}",
                source=CORE_METHODS[method].source,
                least=LEAST_CORES[method],
                count=len(cores),
            )
        )
    figures = len(cores), float(np.mean(cores)), float(np.std(cores, ddof=1))
    strength = _american(*figures) if method == "aci" else _european(*figures, min(cores))
    return InSituStrength(max(float(strength), 0.0), *figures, min(cores), CORE_METHODS[method])
