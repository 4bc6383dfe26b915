"""The voice of pages and documents, which call an input by its label and never by its column's name."""

import re
from functools import cache

from assessment.formatting import defect_label
from assessment.inputs.defects import DEFECT
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import Quantity
from assessment.inputs.sections import SECTIONS
from assessment.inputs.structures import STRUCTURES
from assessment.messages import Column, Figure, Voice

_LENGTH = re.compile(r"(?<![\d.])(\d+) (mm|m)(?![a-z²³/])")


@cache
def _labels() -> dict[str, str]:
    return {
        q.name: q.label for layout in (STRUCTURES, SECTIONS, INSPECTIONS, MEMBERS) for q in layout.quantities
    }


class LabelVoice(Voice):
    def column(self, given: Column) -> str:
        label = _labels().get(given.name)
        return f"“{self.words(label)}”" if label else given.name


LABELS = LabelVoice()
"""English and SI, for a document whose caller names no other voice."""


def label_with_unit(quantity: Quantity, voice: Voice) -> str:
    label, unit = voice.words(quantity.label), voice.unit(quantity.unit, quantity.name)
    return f"{label} ({voice.words(unit)})" if unit else label


def help_in_words(quantity: Quantity, voice: Voice) -> str:
    """Gives a column's help with each `name` as a label or a choice, and each length in the reader's unit."""

    def shown(quoted: re.Match[str]) -> str:
        name = quoted[1]
        is_column = name in _labels() and name not in quantity.choices
        return voice.column(Column(name)) if is_column else voice.words(name)

    said = _LENGTH.sub(
        lambda found: voice.figure(Figure(int(found[1]), found[2], spec="g")), voice.words(quantity.help)
    )
    return re.sub("`(.*?)`", shown, said)


def value_with_unit(quantity: Quantity, value: object, voice: Voice) -> str:
    """Writes a stored value. A choice is translated, and a user's own text is left as it is."""
    if value is None or value == "" or value != value:
        return ""
    if quantity.numeric:
        return voice.figure(Figure(value, quantity.unit, spec="g"), quantity.name)
    if quantity.name == DEFECT.name:
        return voice.words(defect_label(str(value)))
    return voice.words(str(value)) if value in quantity.choices else str(value)
