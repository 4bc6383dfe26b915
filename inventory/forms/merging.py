"""Keeps a form from undoing what somebody else saved while it was open."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from assessment.messages import Term, message
from inventory.languages.speaking import say
from inventory.records.revisions import as_text, changed_to, compare, revision_of

REVISION = "revision"
_STATE = "the record's state"


def as_shown(field: forms.BoundField, value: Any) -> str:
    """Gives the text that a browser sends back for a field that shows this value."""
    widget = field.field.widget
    if isinstance(widget, forms.CheckboxInput):
        return "on" if value else ""
    lines = as_text(widget.format_value(field.field.prepare_value(value))).splitlines()
    return ("\n" if isinstance(widget, forms.Textarea) else "").join(lines)


def is_changed(field: forms.BoundField) -> bool:
    return as_shown(field, field.data) != as_shown(field, field.initial)


def _stored_value(field: forms.BoundField) -> str:
    """Gives a field's stored value as the page words it, such as the label of a choice."""
    shown, widget = as_shown(field, field.initial), field.field.widget
    if isinstance(widget, forms.CheckboxInput):
        return _("on") if shown else _("off")
    labels = {str(value): str(label) for value, label in getattr(widget, "choices", ())}
    return labels.get(shown, shown) if shown else ""


def changed_meanwhile(value: str) -> str:
    return message(
        "form.changed_meanwhile",
        "This was {change} while you had the form open. Save again to use your value.",
        change=changed_to(value),
    )


def merge(form: Any, state: str = "") -> None:
    """Call it on a form whose initial values are the record as it is now, before the form is validated.

    A field that only somebody else changed takes their value. One that both changed gets an error that names
    their value, and so does the form if `state`, a word such as "retired", is new. The template must include
    `revision.html`, and the view must be `page(edits=True)`.
    """
    stored = {field.name: as_shown(field, field.initial) for field in form} | {_STATE: state}
    form.revision, form.merged = revision_of(stored), []
    if not (read := form.data.get(REVISION)):
        return
    found = compare(read, {field.name: as_shown(field, field.data) for field in form}, stored)
    form.data = form.data.copy()
    for name in found.theirs:
        if name in form.fields and name not in found.ours:
            form.data[name] = stored[name]
            form.merged.append(form[name].label)
    for name in found.clashes:
        form.add_error(name, say(changed_meanwhile(_stored_value(form[name]))))
    if state and _STATE in found.theirs:
        cause = message(
            "form.state_changed",
            "This was {state} while you had the form open. Save again to go on anyway.",
            state=Term(state),
        )
        form.add_error(None, say(cause))


def tell_of_merge(request: HttpRequest, form: Any) -> None:
    if merged := list(map(str, getattr(form, "merged", ()))):
        kept = message(
            "form.merged", "Changes made while you had the form open were kept: {merged}.", merged=merged
        )
        messages.info(request, say(kept))
