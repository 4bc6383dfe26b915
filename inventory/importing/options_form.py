"""The form that settles how an upload is read, and the reader's advice in its words."""

from typing import Any

from django import forms

from assessment.inputs.inspections import ELECTRODE
from assessment.inputs.problems import InputError, Problem
from assessment.inputs.quantity import Kind, Layout
from assessment.tables import ReadOptions
from assessment.tables.columns.advice import option_key, reworded
from inventory.models.imports import Import

UNDECIDED = "?"
_CONSTANTS, _GRID_UNITS = ("structure", "member", "date"), ("half_cell_mv", "grid")
_PLACEHOLDERS = ("ID", "VALUE", "QUANTITY", "UNIT", "NAME", "YYYY-MM-DD")
_WORDS = {
    "date_order": {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"},
    "decimal": {".": "point", ",": "comma"},
    "electrode": {name: f"{name} ({words[-1]})" for name, words in ELECTRODE.choices.items()},
}


def _choice(label: str, name: str) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", ""), *_WORDS[name].items()], required=False)


def _text(label: str, hint: str = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, help_text=hint)


class OptionsForm(forms.Form):
    date_order = _choice("Order of dates", "date_order")
    decimal = _choice("Decimal mark", "decimal")
    encoding = _text("Encoding", "Such as cp1250 or gbk.")
    sheet = _text("Only this sheet")
    structure = _text("Structure of every row", "{sheet} takes each sheet's name.")
    member = _text("Member of every row", "{sheet} takes each sheet's name.")
    date = _text("Date of every row", "Such as 2026-03-14.")
    # The page may ask for it at the top, outside the form's element.
    date.widget.attrs["form"] = "settling"
    electrode = _choice("Reference electrode", "electrode")
    half_cell_mv = _text("Unit of a half-cell grid", "mV or V.")
    grid = _text("Spacing of a half-cell grid", "One step, such as 50 mm, or the unit of its positions.")
    add_members = forms.BooleanField(
        label="Add new members", required=False, help_text="Undescribed, until there are drawings."
    )


def options_form(session: Import, may_add_members: bool) -> OptionsForm:
    """With only the fields that this kind of table can need."""
    given = session.options
    form = OptionsForm(initial=given.get("units", {}) | given | given.get("values", {}))
    needs = {"date_order": "date", "grid": "half_cell_mv"}
    for name in ("date_order", "member", "date", "electrode", *_GRID_UNITS):
        if needs.get(name, name) not in session.layout.names:
            del form.fields[name]
    if not (may_add_members and session.kind == "inspections"):
        del form.fields["add_members"]
    return form


def columns_shown(session: Import) -> list[dict[str, Any]]:
    """Each header once, since a choice holds for every sheet."""
    faulted, shown = {problem["column"] for problem in session.problems}, {}
    for index, column in reversed(list(enumerate(session.columns))):
        quantity = session.layout[column["quantity"]] if column["quantity"] in session.layout.names else None
        shown[column["header"]] = column | {
            "index": index,
            "unit": column["unit"] or session.options.get("units", {}).get(column["header"], ""),
            "label": quantity.label if quantity else "Ignored",
            "faulted": column["header"] in faulted,
            "unitless": bool(quantity and not quantity.unit and quantity.kind is not Kind.BAR),
        }
    return sorted(shown.values(), key=lambda column: column["index"])


def options_from(session: Import, data: Any) -> ReadOptions:
    """The earlier options, with what the user has changed."""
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
    asked = " ".join(problem["cause"] for problem in session.problems if not problem["row"])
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
            or f'--column "{option_key(header)}=' in asked
        ):
            columns[header] = quantity
        unit = data.get(f"unit-{index}", column["unit"]).strip()
        if unit and (unit != column["unit"] or f'--unit "{option_key(header)}=' in asked):
            units[header] = unit
        elif not unit and column["unit"]:
            units.pop(header, None)
            units.pop(column["quantity"], None)
    return ReadOptions(columns=columns, units=units, values=values, **given)


def _of_column(field: str, header: str | None, problem: Problem) -> str:
    return (
        f"its “{field}”"
        if header in (problem.column, option_key(problem.column))
        else f"“{field}” of “{header}”"
    )


def on_page(problem: Problem, layout: Layout) -> str:
    """Names the fields of the import's page in place of flags."""

    def voice(option: str, key: str | None, value: str) -> str:
        if option == "add_members":
            return f"“{OptionsForm.base_fields[option].label}” (engineers and owners only)"
        if option == "columns":
            field = "“Read as” of its column" if key == "HEADER" else _of_column("Read as", key, problem)
            value = layout[value].label if value in layout.names else value or "Ignore"
        elif option == "units" and key not in _GRID_UNITS:
            field = _of_column("Unit", key, problem)
        elif (name := key or option) in OptionsForm.base_fields:
            field, value = f"“{OptionsForm.base_fields[name].label}”", _WORDS.get(name, {}).get(value, value)
        else:
            return f"a column {key} in the file"
        return field if value in _PLACEHOLDERS else f"{field} to “{value}”"

    return reworded(problem.cause.replace("give --", "set --"), voice)
