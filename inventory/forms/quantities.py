"""Forms made from the declared quantities. The reader does the checking, as it does for a file."""

import datetime
from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext

from assessment.inputs.problems import Problem
from assessment.inputs.quantity import Kind, Layout, Quantity
from assessment.inputs.structures import INHERITED
from inventory.forms.merging import as_shown
from inventory.models.base import stored


def date_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, "%Y-%m-%d")


def as_of_field() -> forms.DateField:
    limits = [MinValueValidator(datetime.date(1900, 1, 1)), MaxValueValidator(datetime.date(2200, 1, 1))]
    return forms.DateField(widget=date_input(), required=False, validators=limits, help_text="Blank: today.")


def values_of(row: Any, layout: Layout) -> dict[str, Any]:
    return {q.name: getattr(row, q.name) for q in stored(layout.quantities)}


def _field(quantity: Quantity) -> forms.Field:
    widget: forms.Widget = forms.TextInput()
    if quantity.kind is Kind.CHOICE:
        blank = f"(default: {quantity.default})" if quantity.default else ""
        blank = "(inherited)" if quantity.name in (q.name for q in INHERITED) else blank
        widget = forms.Select(choices=[("", blank), *((name, name) for name in quantity.choices)])
    elif quantity.kind is Kind.DATE:
        widget = date_input()
    elif quantity.numeric and (quantity.low or 0) >= 0:
        # A phone's decimal keypad has no minus sign.
        widget = forms.TextInput({"inputmode": "decimal"})
    if quantity.unit:
        # A script that sends the number later sends this unit with it.
        widget.attrs["data-unit"] = quantity.unit
    label = f"{quantity.label} ({quantity.unit})" if quantity.unit else quantity.label
    hint = quantity.help.replace("`", "")
    return forms.CharField(label=label, help_text=hint, required=quantity.required, widget=widget)


class RowForm(forms.Form):
    def __init__(self, layout: Layout, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields.update({quantity.name: _field(quantity) for quantity in stored(layout.quantities)})

    def row(self) -> dict[str, Any]:
        """A value that was left as shown is passed on as stored, so 6.125 cannot be taken for 6,125."""
        untouched = {f.name for f in self if as_shown(f, f.data) == as_shown(f, f.initial)}
        return {
            name: self.initial.get(name) if name in untouched else value
            for name, value in self.cleaned_data.items()
        }

    def show(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            placed = problem.column in self.fields
            self.add_error(problem.column if placed else None, problem.cause if placed else str(problem))


def offer_sections(form: forms.Form, names: Sequence[str]) -> None:
    """Makes the form's `section` a choice among a member's sections, or drops it if there are none."""
    stored_name = form.initial.get("section")
    listed = dict.fromkeys(filter(None, (*names, stored_name)))
    choices = [("", gettext("The whole member")), *((name, name) for name in listed)]
    if not listed:
        form.fields.pop("section", None)
    else:
        widget = forms.Select(choices=choices)
        form.fields["section"] = forms.CharField(label=gettext("Section"), required=False, widget=widget)
