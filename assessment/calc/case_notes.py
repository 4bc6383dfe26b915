"""The `notes` output of a model."""

from collections.abc import Mapping

import numpy as np

from assessment.inputs.quantity import text
from assessment.messages import Message
from assessment.units import Array, Mask

NOTES = text("notes", "Notes", 2000, "Where the case lies outside the model's range.")


def join_notes(notes: Mapping[str, Mask] | Mapping[Message, Mask], rows: int) -> Array:
    """Joins, for each row, the sentences that apply to it."""
    joined = np.full(rows, "", dtype=object)
    for sentence, applies in notes.items():
        joined[applies & (joined != "")] += " "
        joined[applies] += sentence
    return joined
