"""Ranks failures by consequence: brittle before ductile, and strength before serviceability.

The rank is one number, for a database to index. Its thousands are the consequence, and the rest is the
utilisation, which is never above 999.
"""

from typing import Any

import numpy as np
import pandas as pd

from assessment.member.checks.catalogue import BY_NAME, FAILABLE
from assessment.units import Array

STEP = 1000


def flag_criticality(checks: Any, utilisation: Any) -> Array:
    """Gives the rank of each failing check, from its name and utilisation."""
    consequences = np.array([BY_NAME[name].consequence for name in checks], float)
    return STEP * consequences + np.asarray(utilisation, float)


def criticality(results: pd.DataFrame) -> Array:
    """Gives each member the rank of its gravest failure or, if it has none, its utilisation."""
    ranks = [results["utilisation"].to_numpy(float, na_value=0)]
    for name in FAILABLE:
        used = results[f"{name}_utilisation"].to_numpy(float, na_value=0)
        fails = (results[f"{name}_status"] == "fail").to_numpy()
        ranks.append(np.where(fails, STEP * BY_NAME[name].consequence + used, 0))
    return np.asarray(np.max(ranks, axis=0))


def gravest_first(results: pd.DataFrame) -> pd.DataFrame:
    return results.iloc[np.argsort(-criticality(results), kind="stable")]
