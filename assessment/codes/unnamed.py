"""Stands in for a blank code, so that what needs no code is still computed."""

from typing import Any

import numpy as np

from assessment.codes.base import Code
from assessment.messages import phrase
from assessment.section.flexure import Block
from assessment.trace.equation import Clause
from assessment.units import Array, Megapascals


class Unnamed(Code):
    name = ""
    title = phrase("No code named")
    straight_clause = hook_clause = lap_clause = crack_clause = flexure_clause = Clause("The owner's limit")

    def _unknown(self, *arguments: Any, **_: Any) -> Array:
        return np.full(len(arguments[0]), np.nan)

    straight_length = hook_length = lap_length = _unknown
    modulus = tensile_strength = crack_width = crack_limit = _unknown

    def stress_block(self, fck: Megapascals) -> Block:
        return Block(*[self._unknown(fck)] * 3)
