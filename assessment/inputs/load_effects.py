"""Dead and live effects that are given apart, the factors on them, and the design actions that follow."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from assessment.inputs.quantity import choice, grouped, number
from assessment.messages import phrase
from assessment.units import Array


class Method(NamedTuple):
    title: str
    aliases: tuple[str, ...]
    dead: float
    surfacing: float
    live: float
    dead_relieving: float = 1.0
    surfacing_relieving: float = 1.0
    dead_alone: float = 0.0
    """The factor of a combination with no live load, where the code has one."""
    recalled: bool = False
    """The factors on loads that add have not been checked against a source."""


METHODS = {
    "lrfr": Method(phrase("LRFR"), (), 1.25, 1.5, 1.75, 0.9, 0.65),
    "lfr": Method(phrase("LFR"), ("load factor",), 1.3, 1.3, 2.17),
    "korean": Method(phrase("Korean load rating (내하율)"), ("내하율", "db"), 1.3, 1.3, 2.15, recalled=True),
    "kl-510": Method(phrase("Korean limit state design"), (), 1.25, 1.5, 1.8, 0.9, 0.65),
    "eurocode-bridge": Method(phrase("Eurocode, road bridge"), (), 1.35, 1.35, 1.35, recalled=True),
    "eurocode-floor": Method(phrase("Eurocode, floor"), (), 1.35, 1.35, 1.5),
    "floor": Method(phrase("ASCE 7 or KDS, floor"), (), 1.2, 1.2, 1.6, 0.9, 0.9, 1.4),
}
_BY_CODE = {"aashto": "lrfr", "aci": "floor", "kds": "korean", "ec2": "eurocode-floor"}
"""Where a code serves both bridges and buildings, the one with the heavier factors."""

_UNFACTORED = "Unfactored, and negative where it relieves."
EFFECTS = (
    number(
        "dead_moment_knm", "Dead load moment", "kN·m", -1e6, 1e6, _UNFACTORED, aliases=("mdc",), symbol="M_DC"
    ),
    number(
        "surfacing_moment_knm",
        "Surfacing moment",
        "kN·m",
        -1e6,
        1e6,
        "Likewise. Blank: none.",
        aliases=("mdw",),
        symbol="M_DW",
    ),
    number(
        "live_moment_knm",
        "Live load moment",
        "kN·m",
        0,
        1e6,
        "Unfactored, with impact and distribution. With the dead load moment it gives a rating factor, "
        "and the design moment if that is blank.",
        aliases=("mll",),
        symbol="M_LL",
    ),
    number("dead_shear_kn", "Dead load shear", "kN", -1e6, 1e6, _UNFACTORED, aliases=("vdc",), symbol="V_DC"),
    number(
        "surfacing_shear_kn",
        "Surfacing shear",
        "kN",
        -1e6,
        1e6,
        "Likewise. Blank: none.",
        aliases=("vdw",),
        symbol="V_DW",
    ),
    number(
        "live_shear_kn",
        "Live load shear",
        "kN",
        0,
        1e6,
        "As for the moment.",
        aliases=("vll",),
        symbol="V_LL",
    ),
)
METHODS_OWN = "Blank: the method's."
RATING_SETTINGS = grouped(
    "Load rating",
    choice(
        "rated_by",
        "Rated by",
        {name: method.aliases for name, method in METHODS.items()},
        "Blank: `lrfr` under AASHTO, `floor` under ACI, `korean` under KDS, and otherwise `eurocode-floor`.",
    ),
    number("dead_load_factor", "Dead load factor", "", 1, 2, METHODS_OWN),
    number("surfacing_load_factor", "Surfacing load factor", "", 1, 2, METHODS_OWN),
    number("live_load_factor", "Live load factor", "", 1, 3, "On the design load. " + METHODS_OWN),
    number("condition_factor", "Condition factor", "", 0.5, 1, "On the resistance in a rating. Blank: 1."),
    number("system_factor", "System factor", "", 0.5, 1, "The same, but not in shear. Blank: 1."),
)


class LoadFactors(NamedTuple):
    """Each has a value for every member."""

    method: Array
    dead: Array
    surfacing: Array
    live: Array
    dead_relieving: Array
    surfacing_relieving: Array
    dead_alone: Array

    def permanent(self, dead: Array, surfacing: Array) -> Array:
        """Factors the permanent effects. One that relieves takes its lesser factor."""
        structure = np.where(dead >= 0, self.dead, self.dead_relieving) * dead
        return structure + np.where(surfacing >= 0, self.surfacing, self.surfacing_relieving) * surfacing


def method_of_code(code: str) -> str:
    return _BY_CODE.get(code.partition("-")[0], "eurocode-floor")


def load_factors(columns: Mapping[str, Any]) -> LoadFactors:
    """`columns` are those of members, and may be a frame."""
    which, codes = pd.factorize(np.asarray(columns["code"], object))
    by_code = np.array([method_of_code(code) for code in codes], object)[which]
    named = np.asarray(columns["rated_by"], object)
    method = np.where(named == "", by_code, named)
    position = pd.Index(METHODS).get_indexer(method)

    def factor(name: str) -> Array:
        usual = np.array([getattr(each, name) for each in METHODS.values()])[position]
        own = np.asarray(columns.get(f"{name}_load_factor", np.nan), float)
        return np.where(np.isnan(own), usual, own)

    return LoadFactors(method, *map(factor, LoadFactors._fields[1:]))


def effects_of(columns: Mapping[str, Any], action: str) -> tuple[Array, Array, Array]:
    """Gives the dead, surfacing and live parts of `moment_knm` or of `shear_kn`."""
    dead, surfacing, live = (
        np.asarray(columns[f"{part}_{action}"]) for part in ("dead", "surfacing", "live")
    )
    return dead, np.nan_to_num(surfacing), live


def combined_actions(columns: Mapping[str, Any]) -> dict[str, Array]:
    """Gives the design moment and shear, with their blanks filled wherever the parts are given."""
    combined = {}
    for action in ("moment_knm", "shear_kn"):
        (dead, surfacing, live), given = effects_of(columns, action), np.asarray(columns[f"design_{action}"])
        if (derived := np.isnan(given) & ~np.isnan(dead + live)).any():
            factors = load_factors(columns)
            with_live = factors.permanent(dead, surfacing) + factors.live * live
            worst = np.maximum(with_live, factors.dead_alone * (dead + surfacing)).clip(0)
            combined[f"design_{action}"] = np.where(derived, worst, given)
    return combined
