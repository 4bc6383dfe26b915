"""The guided form of a description: a few groups that everyone fills in, and others that start closed."""

import re
from itertools import groupby
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext

from assessment.codes.base import all_codes
from assessment.customary import US, customary_unit
from assessment.inputs import descriptions as declared
from assessment.inputs.descriptions import BEAMS, BRIDGES, DECKS, DESCRIPTIONS, PLAIN_EXPOSURES
from assessment.inputs.load_effects import METHODS
from assessment.inputs.quantity import Quantity
from assessment.messages import phrase
from inventory.forms.merging import is_changed
from inventory.forms.quantities import RowForm
from inventory.languages.speaking import current_voice
from inventory.models.base import stored

_MORE = phrase("More details")
_RARE = (
    "part", "country", "overhang_mm", "diaphragms", "effective_depth_mm", "pier_effective_depth_mm",
    "support_hook", "stirrup_fy_mpa", "bar_surface", "strength_from_cores", "notes",
)  # fmt: skip
_CLOSED = {
    _MORE,
    *(
        group[0].group
        for group in (declared.CURTAILMENT, declared.OWN_VEHICLE, declared.DISTRIBUTION, declared.FACTORS)
    ),
}
_ONLY_FOR = {
    BEAMS: "girder_count girder_spacing_mm slab_thickness_mm width_mm stirrup_bar stirrup_spacing_mm",
    ("t-beam",): "kerb_offset_mm overhang_mm diaphragms",
    ("slab",): "deck_width_m",
    ("slab", "floor-slab"): "bar_spacing_mm",
    BRIDGES: "skew_deg roadway_width_m adtt "
    + " ".join(q.name for q in (*declared.OWN_VEHICLE, *declared.DISTRIBUTION)),
    ("floor-beam", "floor-slab"): "occupancy floor_load_kpa",
}
_DECKS_OF = {name: decks for decks, names in _ONLY_FOR.items() for name in names.split()}


_LISTS = {
    "spans_m": (phrase("Spans in feet"), "ft", "m"),
    "axles_kn": (phrase("Axle loads in kips"), "kip", "kN"),
    "axle_spacings_m": (phrase("Axle spacings in feet"), "ft", "m"),
}
"""For each list of numbers: its label and unit for a reader in US units, and its stored unit."""
_NUMBER = r"\d+(?:\.\d+)?"


def _is_bare(numbers: str) -> bool:
    return numbers[-1:].isdigit()


def _in_us_units(numbers: str, metric: str) -> str:
    """Converts a stored list of bare numbers. One in any other notation is shown with its metric unit."""
    if not re.fullmatch(f"{_NUMBER}([ -]+{_NUMBER})*", numbers):
        return f"{numbers} {metric}" if _is_bare(numbers) else numbers
    size = customary_unit(metric)[1]
    return re.sub(_NUMBER, lambda number: f"{round(float(number[0]) / size, 2):g}", numbers)


class Group(NamedTuple):
    title: str
    fields: list[tuple[forms.BoundField, str]]
    """Each with the forms of deck that it is for, or a blank for all."""
    open: bool


def _group_of(quantity: Quantity) -> str:
    return _MORE if quantity.name in _RARE else quantity.group


class DescriptionForm(RowForm):
    def __init__(self, data: Any, initial: dict[str, Any], asks_id: bool) -> None:
        super().__init__(DESCRIPTIONS, data, initial)
        self._stored_lists = {name: initial.get(name, "") for name in _LISTS}
        words = current_voice().words
        self._name_choices("deck", {name: words(label) for name, label in DECKS.items()})
        self._name_choices("code", {name: words(code.title) for name, code in all_codes().items()})
        self._name_choices("rated_by", {name: words(method.title) for name, method in METHODS.items()})
        plain = {name: f"{words(label)} ({name})" for name, label in PLAIN_EXPOSURES.items()}
        self._name_choices(
            "exposure", plain | {name: name for name in DESCRIPTIONS["exposure"].choices if name not in plain}
        )
        for name in ("deck", "code", "exposure"):
            self.fields[name].help_text = ""
        if self.voice.units == US:
            self._ask_lists_in_us_units()
        if asks_id:
            self.fields["structure"] = forms.CharField(label=gettext("Structure id"), max_length=200)

    def _ask_lists_in_us_units(self) -> None:
        self.initial = dict(self.initial)
        for name, (label, unit, metric) in _LISTS.items():
            field = self.fields[name]
            field.label, field.help_text = self.voice.words(label), gettext("With spaces between them.")
            field.widget.attrs["data-unit"] = unit
            self.initial[name] = _in_us_units(self._stored_lists[name], metric)

    def row(self) -> dict[str, Any]:
        """Names the unit of a list that was typed in US units. One that was left alone stays as stored."""
        row = super().row()
        for name, (_, unit, _) in _LISTS.items() if self.voice.units == US else ():
            if not is_changed(self[name]):
                row[name] = self._stored_lists[name]
            elif _is_bare(row[name]):
                row[name] += f" {unit}"
        return row

    def _name_choices(self, name: str, labels: dict[str, str]) -> None:
        self.fields[name].widget.choices = [("", ""), *labels.items()]

    def groups(self) -> list[Group]:
        """A group that starts closed is open if it holds an error."""
        asked = [
            DESCRIPTIONS["structure"].but(group=DESCRIPTIONS["deck"].group),
            *stored(DESCRIPTIONS.quantities),
        ]
        asked = sorted(
            (q for q in asked if q.name in self.fields),
            key=lambda q: (_group_of(q) in _CLOSED, q.name in _RARE),
        )
        groups = []
        for title, quantities in groupby(asked, _group_of):
            fields = [(self[q.name], " ".join(_DECKS_OF.get(q.name, ()))) for q in quantities]
            groups.append(
                Group(title, fields, title not in _CLOSED or any(field.errors for field, _ in fields))
            )
        return groups
