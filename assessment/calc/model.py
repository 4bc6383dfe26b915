"""What a model of `holdfast calc` declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd

from assessment.calc import models
from assessment.inputs.quantity import Layout, Quantity, Rule


@dataclass(frozen=True)
class Model:
    name: str
    summary: str
    inputs: tuple[Quantity, ...]
    outputs: tuple[Quantity, ...]
    compute: Callable[[pd.DataFrame], Mapping[str, Any]]
    """Takes checked cases with their defaults filled in, and gives each output for every row."""
    rules: tuple[Rule, ...] = ()
    group_by: tuple[str, ...] = ()
    """If set, `compute` is called on each group of rows and gives one value of each output."""
    plot: Callable[[pd.DataFrame, pd.DataFrame], Any] | None = None
    """Draws the cases and their outputs as a matplotlib Figure, for `--plot`."""

    @property
    def layout(self) -> Layout:
        return Layout(self.name, self.inputs, rules=self.rules)


@cache
def all_models() -> dict[str, Model]:
    found = (model for module in models.REGISTRY.modules() for model in module.MODELS)
    return {model.name: model for model in sorted(found, key=lambda model: model.name)}
