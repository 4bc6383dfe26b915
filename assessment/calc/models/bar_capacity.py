"""The force that a corroded bar keeps."""

import pandas as pd

from assessment.calc.case_notes import join_notes
from assessment.calc.model import Model
from assessment.corrosion.bar_capacity import force_retention, force_retention_lower
from assessment.inputs.common import MASS_LOSS
from assessment.inputs.quantity import number, output, text
from assessment.messages import Figure, Notes, message
from assessment.units import Array

TESTED_DIAMETERS = (6, 32)
WELL_TESTED_LOSS = 40


def _compute(cases: pd.DataFrame) -> dict[str, Array]:
    diameter, loss = cases["bar_diameter_mm"].to_numpy(), cases["mass_loss_pct"].to_numpy()
    smallest, largest = TESTED_DIAMETERS
    notes: Notes = {
        message(
            "calc.bar_capacity.untested_size",
            "The tested bars are {smallest} to {largest}.",
            smallest=Figure(smallest, "mm", unit_said=False),
            largest=Figure(largest, "mm"),
        ): (diameter < smallest) | (diameter > largest),
        message(
            "calc.bar_capacity.untested_loss",
            "Few tested bars lost more than {well_tested_loss} %.",
            well_tested_loss=WELL_TESTED_LOSS,
        ): loss > WELL_TESTED_LOSS,
    }
    return {
        "force_retention": force_retention(diameter, loss),
        "force_retention_lower": force_retention_lower(diameter, loss),
        "notes": join_notes(notes, len(cases)),
    }


MODELS = (
    Model(
        "bar-capacity",
        "Share of its yield force that a corroded bar keeps: mean and 5 % fractile.",
        inputs=(
            number("bar_diameter_mm", "Bar diameter", "mm", 2, 80, "Of the sound bar.", required=True),
            MASS_LOSS.but(required=True, help="Averaged over the length of the bar."),
        ),
        outputs=(
            output("force_retention", "Force retention", help="Mean."),
            output("force_retention_lower", "Lower force retention", help="5 % fractile."),
            text("notes", "Notes", 200, "Where the case lies outside the tests."),
        ),
        compute=_compute,
    ),
)
