"""The characteristic strength of concrete in a structure, from its cores."""

from typing import Any

import pandas as pd

from assessment.calc.model import Model
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.quantity import Kind, Quantity, choice, output, text
from assessment.rating.cores import CORE_METHODS, in_situ_strength


def _compute(cores: pd.DataFrame) -> dict[str, Any]:
    strengths = cores["core_strength_mpa"].tolist()
    found = {"core_count": len(strengths), "mean_strength_mpa": cores["core_strength_mpa"].mean()}
    try:
        strength = in_situ_strength(strengths, cores["method"].iloc[0]).strength
    except ValueError as error:
        return found | {"in_situ_strength_mpa": float("nan"), "notes": str(error)}
    return found | {"in_situ_strength_mpa": strength, "notes": ""}


MODELS = (
    Model(
        "cores",
        "In-situ characteristic strength from cores, by EN 13791 or ACI 562.",
        (
            text("structure", "Structure", 200, "Cores with the same name are of one concrete."),
            INSPECTIONS["core_strength_mpa"].but(required=True),
            choice("method", "Method", dict.fromkeys(CORE_METHODS, ()), default="en-13791"),
        ),
        (
            output("core_count", "Number of cores"),
            output("mean_strength_mpa", "Mean strength", "MPa"),
            output("in_situ_strength_mpa", "In-situ strength", "MPa", "Blank if there are too few cores."),
            Quantity("notes", "Notes", Kind.TEXT),
        ),
        _compute,
        group_by=("structure", "method"),
    ),
)
