"""Where each column of a generated member comes from."""

from assessment.drawings.drawing import Drawing
from assessment.drawings.loadings import loadings_of
from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.messages import Figure, Term, message, phrase


def origin_of(drawing: Drawing, column: str) -> str:
    if column in drawing.assumed:
        return phrase("Assumed, since the description gives none")
    if column == "fck_mpa" and drawing.row["strength_from_cores"] == "yes":
        return phrase("Adopted from cores")
    if column.startswith("live_") and column != "live_load_factor":
        vehicle = Term(loadings_of(drawing)[0].vehicle)
        return message("origin.live", "Derived from the description, for {vehicle}", vehicle=vehicle)
    if column in ("dead_moment_knm", "dead_shear_kn"):
        weight = Figure(1e6 * drawing.unit_weight, "kN/m³", 1)
        return message(
            "origin.dead", "Derived from the description, with concrete at {weight}", weight=weight
        )
    given = column in DESCRIPTIONS.names and drawing.given(column)
    return phrase("The description") if given else phrase("Derived from the description")
