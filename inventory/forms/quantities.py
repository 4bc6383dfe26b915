"""Forms made from the declared quantities. The reader does the checking, as it does for a file."""

import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext as _

from assessment.customary import SI, US, as_typed, customary_unit
from assessment.inputs.labels import LabelVoice, help_in_words, label_with_unit
from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Kind, Layout, Quantity
from assessment.inputs.structures import INHERITED
from assessment.messages import Voice, render
from assessment.tables.columns.units import convert
from inventory.forms.merging import is_changed
from inventory.languages.speaking import current_voice
from inventory.models.base import stored

_BARE = re.compile(r"[\W\d¼-¾⅛-⅞eE]*[\d.¼-¾⅛-⅞]")
US_NUMBER = re.compile(r"[+-]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)")


def date_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, "%Y-%m-%d")


def as_of_field() -> forms.DateField:
    limits = [MinValueValidator(datetime.date(1900, 1, 1)), MaxValueValidator(datetime.date(2200, 1, 1))]
    return forms.DateField(
        label=_("As of"), widget=date_input(), required=False, validators=limits, help_text=_("Blank: today.")
    )


def values_of(row: Any, layout: Layout) -> dict[str, Any]:
    return {q.name: getattr(row, q.name) for q in stored(layout.quantities)}


class NumberField(forms.CharField):
    """Shows a stored number in the reader's unit, and gives what was typed to the reader of tables."""

    def __init__(self, quantity: Quantity, voice: Voice, **options: Any) -> None:
        super().__init__(**options)
        self.quantity, self.voice = quantity, voice
        if quantity.unit:
            # A script that sends the number later sends this unit with it.
            self.widget.attrs["data-unit"] = voice.unit(quantity.unit, quantity.name)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, float):
            return value
        return as_typed(self.voice.converted(value, self.quantity.unit, self.quantity.name))

    def with_unit(self, typed: str) -> str:
        """Names the field's unit after a bare number, unless it is the stored one."""
        unit = self.voice.unit(self.quantity.unit, self.quantity.name)
        return f"{typed} {unit}" if unit != self.quantity.unit and _BARE.fullmatch(typed) else typed

    def to_python(self, value: Any) -> str:
        return self.with_unit(super().to_python(value) or "")

    def to_read(self, typed: str) -> str | float:
        """Converts a US figure here, since in a file 1.375 could have a thousands mark."""
        typed = self.with_unit(typed)
        unit, size = customary_unit(self.quantity.unit, self.quantity.name)
        number = US_NUMBER.fullmatch(typed.removesuffix(f" {unit}"))
        return (
            convert(float(number[0].replace(",", "")), size)
            if number and " " in typed and size != 1
            else typed
        )


def _choices(quantity: Quantity) -> list[tuple[str, str]]:
    words, blank = current_voice().words, ""
    if quantity.name in (q.name for q in INHERITED):
        blank = _("(inherited)")
    elif quantity.default:
        blank = _("(default: %(choice)s)") % {"choice": words(str(quantity.default))}
    return [("", blank), *((name, words(name)) for name in quantity.choices)]


def _field(quantity: Quantity, voice: Voice) -> forms.Field:
    widget: forms.Widget = forms.TextInput()
    if quantity.kind is Kind.CHOICE:
        widget = forms.Select(choices=_choices(quantity))
    elif quantity.kind is Kind.DATE:
        widget = date_input()
    elif quantity.numeric and (quantity.low or 0) >= 0:
        # A phone's decimal keypad has no minus sign.
        widget = forms.TextInput({"inputmode": "decimal"})
    options: dict[str, Any] = {
        "label": label_with_unit(quantity, voice),
        "help_text": help_in_words(quantity, voice),
        "required": quantity.required,
        "widget": widget,
    }
    return NumberField(quantity, voice, **options) if quantity.numeric else forms.CharField(**options)


class RowForm(forms.Form):
    """Its template must include `revision.html`, which tells the server what units the form showed."""

    def __init__(self, layout: Layout, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        reader = current_voice()
        # The reader's units may have changed while the form was open.
        shown_in = reader.units if data is None else US if data.get("shown_in") == US else SI
        self.voice = LabelVoice(reader.language, shown_in)
        self.fields.update({q.name: _field(q, self.voice) for q in stored(layout.quantities)})

    def add_error(self, field: str | None, error: Any) -> None:
        super().add_error(field, render(error, self.voice))

    def _value(self, name: str, typed: Any) -> Any:
        field = self[name]
        if not is_changed(field):
            return self.initial.get(name)
        return field.field.to_read(typed) if isinstance(field.field, NumberField) else typed

    def row(self) -> dict[str, Any]:
        """A value that was left as shown is passed on as stored, so rounding it for show changes nothing."""
        return {name: self._value(name, typed) for name, typed in self.cleaned_data.items()}

    def show(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            placed = problem.column in self.fields
            self.add_error(problem.column if placed else None, problem.cause if placed else problem.placed)


def relabel_blank(field: forms.Field, label: str) -> None:
    """Says what leaving a field blank means, in its first choice or in its placeholder."""
    if isinstance(widget := field.widget, forms.Select):
        widget.choices = [("", label), *list(widget.choices)[1:]]
    else:
        widget.attrs["placeholder"] = label


def name_inherited(form: forms.Form, inherited: Mapping[str, str]) -> None:
    for name in inherited.keys() & form.fields.keys():
        choice = current_voice().words(inherited[name])
        relabel_blank(form.fields[name], _("(inherited: %(choice)s)") % {"choice": choice})


def offer_sections(form: forms.Form, names: Sequence[str]) -> None:
    """Makes the form's `section` a choice among a member's sections, or drops it if there are none."""
    stored_name = form.initial.get("section")
    listed = dict.fromkeys(filter(None, (*names, stored_name)))
    choices = [("", _("The whole member")), *((name, name) for name in listed)]
    if not listed:
        form.fields.pop("section", None)
    else:
        widget = forms.Select(choices=choices)
        form.fields["section"] = forms.CharField(label=_("Section"), required=False, widget=widget)


def fit_to_repair(form: forms.Form, sections: Sequence[str]) -> None:
    """Offers the member's sections, and shows a blank state as the "done" that it means."""
    offer_sections(form, sections)
    state = form.fields["state"].widget
    state.choices = [(name, label) for name, label in state.choices if name]
    form.initial["state"] = form.initial.get("state") or "done"
