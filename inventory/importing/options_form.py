"""The form that settles how an upload is read, and the reader's advice in its words."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from assessment.inputs.inspections import ELECTRODE
from assessment.inputs.problems import ANY_HEADER, InputError, Problem, options_in
from assessment.inputs.quantity import Kind, Layout
from assessment.messages import Message, Option, Term, Voice, message, option_key, phrase, render
from assessment.tables import ReadOptions
from assessment.tables.legacy import parse_advice
from inventory.importing.forces import ANSWERS
from inventory.importing.stored_problems import from_stored
from inventory.languages.speaking import current_voice
from inventory.models.imports import Import

UNDECIDED = "?"
_CONSTANTS, _GRID_UNITS = ("structure", "member", "date"), ("half_cell_mv", "grid")
_PLACEHOLDERS = ("ID", "VALUE", "QUANTITY", "UNIT", "NAME", "YYYY-MM-DD")
_WORDS: dict[str, dict[str, Any]] = {
    "date_order": {"dmy": _("day, month, year"), "mdy": _("month, day, year"), "ymd": _("year, month, day")},
    "decimal": {".": _("point"), ",": _("comma")},
    "compression": {"negative": _("negative"), "positive": _("positive")},
    "electrode": {name: f"{name} ({words[-1]})" for name, words in ELECTRODE.choices.items()},
}


def _choice(label: Any, name: str) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", ""), *_WORDS[name].items()], required=False)


def _text(label: Any, hint: Any = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, help_text=hint)


class OptionsForm(forms.Form):
    date_order = _choice(_("Order of dates"), "date_order")
    decimal = _choice(_("Decimal mark"), "decimal")
    encoding = _text(_("Encoding"), _("Such as cp1250 or gbk."))
    sheet = _text(_("Only this sheet"))
    structure = _text(_("Structure of every row"), _("{sheet} takes each sheet's name."))
    member = _text(_("Member of every row"), _("{sheet} takes each sheet's name."))
    structure.widget.attrs["list"] = "structure-names"
    date = _text(_("Date of every row"), _("Such as 2026-03-14."))
    # The page may ask for it at the top, outside the form's element.
    date.widget.attrs["form"] = "settling"
    electrode = _choice(_("Reference electrode"), "electrode")
    half_cell_mv = _text(_("Unit of a half-cell grid"), _("mV or V."))
    grid = _text(
        _("Spacing of a half-cell grid"), _("One step, such as 50 mm, or the unit of its positions.")
    )
    strength = _text(
        _("Combinations for strength"), _("Names between commas. * stands for any text, as in ULS*.")
    )
    service = _text(_("Combinations for service"), _("Those of sustained load."))
    compression = _choice(_("Sign of compression"), "compression")
    add_members = forms.BooleanField(
        label=_("Add new members"), required=False, help_text=_("Undescribed, until there are drawings.")
    )


def options_form(session: Import, may_add_members: bool) -> OptionsForm:
    """Makes the form with only the fields that this kind of table can need."""
    given = session.options
    form = OptionsForm(initial=given.get("units", {}) | given | given.get("values", {}))
    needs = {"date_order": "date", "grid": "half_cell_mv"}
    for name in ("date_order", "member", "date", "electrode", *_GRID_UNITS):
        if needs.get(name, name) not in session.layout.names:
            del form.fields[name]
    for name in () if session.kind == "forces" else ANSWERS:
        del form.fields[name]
    if not (may_add_members and session.kind == "inspections"):
        del form.fields["add_members"]
    return form


def columns_shown(session: Import) -> list[dict[str, Any]]:
    """Lists each header once, since a choice holds for every sheet."""
    faulted, shown = {problem["column"] for problem in session.problems}, {}
    for index, column in reversed(list(enumerate(session.columns))):
        quantity = session.layout[column["quantity"]] if column["quantity"] in session.layout.names else None
        shown[column["header"]] = column | {
            "index": index,
            "unit": column["unit"] or session.options.get("units", {}).get(column["header"], ""),
            "label": _(quantity.label) if quantity else _("Ignored"),
            "faulted": column["header"] in faulted,
            "unitless": bool(quantity and not quantity.unit and quantity.kind is not Kind.BAR),
        }
    return sorted(shown.values(), key=lambda column: column["index"])


def _options_asked(session: Import) -> set[tuple[str, str]]:
    """Gives each option, with its header, that a problem of a whole column offers."""
    causes = (from_stored(problem).cause for problem in session.problems if not problem["row"])
    return {(option.name, option_key(option.key or "")) for cause in causes for option in options_in(cause)}


def options_from(session: Import, data: Any) -> ReadOptions:
    """Gives the earlier options, with what the user has changed."""
    form, earlier = OptionsForm(data), ReadOptions.from_json(session.options)
    if not form.is_valid():
        raise InputError(Problem(str(errors[0]), column=name) for name, errors in form.errors.items())
    given = {name: value for name, value in form.cleaned_data.items() if value}
    columns, units, values = dict(earlier.columns), dict(earlier.units), dict(earlier.values)
    for chosen, names in ((units, _GRID_UNITS), (values, _CONSTANTS)):
        for name in names:
            chosen.pop(name, None)
            chosen |= {name: given.pop(name)} if name in given else {}
    # Where a problem asks, what the field showed is an answer too.
    asked = _options_asked(session)
    shown = columns_shown(session)
    # Columns form an id together only if each is assigned to it.
    ids = [c for c in shown if data.get(f"quantity-{c['index']}") == "member"]
    if len(ids) > 1 and any(column["quantity"] != "member" for column in ids):
        columns |= {column["header"]: "member" for column in ids}
    for column in shown:
        header, index = column["header"], column["index"]
        quantity = data.get(f"quantity-{index}", UNDECIDED)
        if quantity != UNDECIDED and (
            quantity != column["quantity"]
            or (not quantity and column["faulted"])
            or ("columns", option_key(header)) in asked
        ):
            columns[header] = quantity
        unit = data.get(f"unit-{index}", column["unit"]).strip()
        if unit and (unit != column["unit"] or ("units", option_key(header)) in asked):
            units[header] = unit
        elif not unit and column["unit"]:
            units.pop(header, None)
            units.pop(column["quantity"], None)
    return ReadOptions(columns=columns, units=units, values=values, **given)


def _field_of(option: Option) -> str | None:
    """Names the field of `OptionsForm` that sets an option. A column's options are set in its own row."""
    if option.name == "columns" or (option.name == "units" and option.key not in _GRID_UNITS):
        return None
    name = option.key or option.name
    return name if name in OptionsForm.base_fields else None


def fields_asked(problems: Iterable[Problem]) -> set[str | None]:
    """Names the fields of `OptionsForm` that would settle these problems."""
    return {_field_of(option) for problem in problems for option in options_in(problem.cause)}


@dataclass
class UploadPageVoice(Voice):
    """Names the fields of the import's page in place of flags."""

    layout: Layout
    header: str
    """The column that the problem is shown under."""

    def __post_init__(self) -> None:
        reader = current_voice()
        super().__init__(reader.language, reader.units)

    def option(self, given: Option) -> str:
        setting = self.setting(given)
        return render(message("page.set", "set {setting}", setting=setting), self) if given.leads else setting

    def setting(self, given: Option) -> str:
        value = given.value
        if name := _field_of(given):
            label = str(OptionsForm.base_fields[name].label)
            if name == "add_members":
                return render(
                    message("page.engineers_field", "“{label}” (engineers and owners only)", label=label),
                    self,
                )
            field = message("page.field", "“{label}”", label=label)
            value = str(_WORDS.get(name, {}).get(value, value))
        elif given.name == "columns":
            field = self._column_field(phrase("Read as"), given)
            if value in self.layout.names:
                value = self.words(self.layout[value].label)
            value = value or self.words(phrase("Ignore"))
        elif given.name == "units":
            field = self._column_field(phrase("Unit"), given)
        else:
            return render(message("page.add_column", "a column {column} in the file", column=given.key), self)
        if value not in _PLACEHOLDERS:
            field = message("page.field_to_value", "{field} to “{value}”", field=field, value=value)
        return render(field, self)

    def _column_field(self, label: str, given: Option) -> Message:
        header = option_key(given.key or "")
        if header == option_key(self.header):
            return message("page.own_field", "its “{label}”", label=Term(label))
        if header == ANY_HEADER:
            return message("page.field_of_any_column", "“{label}” of its column", label=Term(label))
        return message("page.field_of_column", "“{label}” of “{header}”", label=Term(label), header=header)


def on_page(problem: Problem, layout: Layout) -> str:
    """Words a problem's cause for the import's page."""
    cause = problem.cause if isinstance(problem.cause, Message) else parse_advice(problem.cause)
    return render(cause, UploadPageVoice(layout, problem.column))
