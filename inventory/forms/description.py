"""The guided form of a description: a few groups that everyone fills in, and others that start closed."""

import re
from itertools import groupby
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext

from assessment.codes.base import all_codes
from assessment.customary import FOOT, US, customary_unit
from assessment.inputs import descriptions as declared
from assessment.inputs.descriptions import BEAMS, BRIDGES, DECKS, DESCRIPTIONS, PLAIN_EXPOSURES
from assessment.inputs.load_effects import METHODS
from assessment.inputs.quantity import Quantity
from assessment.messages import message, phrase
from inventory.forms.merging import is_changed
from inventory.forms.quantities import US_NUMBER, RowForm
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
_SLABS = ("slab", "floor-slab")
_FOOT_OF_A_STRIP = FOOT / 1000
_BY_WIDTH = {
    "bar_count": phrase("At midspan. In a slab, in each foot of width."),
    **dict.fromkeys(
        ("pier_bar_count", "cutoff_bar_count", "pier_cutoff_bar_count"),
        phrase("In a slab, in each foot of width."),
    ),
    "added_dead_kn_m": phrase(
        "Barriers, finishes or partitions (DC), on each girder or each foot of a slab's width."
    ),
    "surfacing_kn_m": "",
    "moment_distribution": phrase(
        "Or per foot of a slab. It must include the allowances for skew and for several lanes."
    ),
    "shear_distribution": "",
}
"""What a slab stores for each metre of width and a US reader gives for each foot, with any help for them."""
_COUNTED_BARS = re.compile(r"\d+ ?(?:[-x×#Ø]|[a-z]+[ .]*#?\d|nos?\b)", re.IGNORECASE)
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
        self._stored = dict.fromkeys(_LISTS, "") | initial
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
            self.initial = dict(self.initial)
            self._ask_lists_in_us_units()
            self._ask_by_the_foot()
        if asks_id:
            self.fields["structure"] = forms.CharField(label=gettext("Structure id"), max_length=200)

    def _ask_lists_in_us_units(self) -> None:
        for name, (label, unit, metric) in _LISTS.items():
            field = self.fields[name]
            field.label, field.help_text = self.voice.words(label), gettext("With spaces between them.")
            field.widget.attrs["data-unit"] = unit
            self.initial[name] = _in_us_units(self._stored[name], metric)

    def _ask_by_the_foot(self) -> None:
        for name, advice in _BY_WIDTH.items():
            if advice:
                self.fields[name].help_text = self.voice.words(advice)
            if self._stored.get("deck") in _SLABS and self._stored.get(name) is not None:
                self.initial[name] = self._stored[name] * _FOOT_OF_A_STRIP

    def _is_by_the_foot(self) -> bool:
        return self.voice.units == US and self.cleaned_data.get("deck") in _SLABS

    def _for_a_strip(self, name: str) -> float | None:
        """Gives None for a blank, and for anything but a plain number."""
        if self._stored.get("deck") in _SLABS and not is_changed(self[name]):
            return self._stored.get(name)
        value = self._value(name, self.cleaned_data[name])
        if isinstance(value, str):
            value = float(value.replace(",", "")) if US_NUMBER.fullmatch(value) else None
        return None if value is None else value / _FOOT_OF_A_STRIP

    def clean(self) -> None:
        """Refuses what the reader of tables would take for a metre of a slab's width."""
        if not self._is_by_the_foot():
            return
        for name in _BY_WIDTH:
            if self.cleaned_data.get(name) and self._for_a_strip(name) is None:
                self.add_error(
                    name, message("form.by_the_foot", "give a plain number, for one foot of width")
                )
        for name in ("bar", "pier_bar"):
            if is_changed(self[name]) and _COUNTED_BARS.match(self.cleaned_data.get(name, "")):
                cause = message("form.slab_bars", "give one size here, and a slab's count in its own field")
                self.add_error(name, cause)

    def row(self) -> dict[str, Any]:
        """Names the unit of a list that was typed in US units. One that was left alone stays as stored."""
        row = super().row()
        for name, (_, unit, _) in _LISTS.items() if self.voice.units == US else ():
            if not is_changed(self[name]):
                row[name] = self._stored[name]
            elif _is_bare(row[name]):
                row[name] += f" {unit}"
        if self._is_by_the_foot():
            row |= {name: self._for_a_strip(name) for name in _BY_WIDTH}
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
