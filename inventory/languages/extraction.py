"""Finds every string that a reader may see, in the source, the templates and the declarations."""

import ast
import importlib
import pkgutil
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from babel.messages import Catalog, pofile
from django.utils.translation.template import templatize

import assessment
from assessment.calc.model import Model
from assessment.formatting import defect_label, verdict_words
from assessment.inputs.defects import DEFECT
from assessment.inputs.quantity import Layout, Quantity, Rule
from assessment.member.checks.check import Check
from assessment.member.status import STATUSES
from assessment.trace.equation import Clause
from assessment.trace.printing import SUBSTITUTED
from assessment.translation import catalogue_path
from inventory.models import FlagEvent, Run, State
from inventory.models.reports import Mail, Schedule

ROOT = Path(assessment.__file__).parent.parent
_PACKAGES = ("api", "assessment", "config", "inventory", "workers")
_MARKED_ARGUMENTS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop", "phrase", "Term", "stage"), (0,)),
    "message": (1,),
    "Message": (1,),
    "plural": (1, 2),
}
_STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"\b(?:n?p?gettext|_)\({_STRING}(?:, {_STRING})*")
_PROSE = re.compile(r"\b(?!and\b|eqs\b|fib\b)[a-z]{3,}\b")
"""Tells a clause that is described from one that is only cited."""
_HEADER = "# Holdfast's words. They were translated by a language model; see docs/languages.md."


class Source(NamedTuple):
    text: str
    plural: str = ""
    context: str = ""


def _literals(node: ast.AST) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _name(call: ast.AST) -> str:
    function = getattr(call, "func", None)
    return str(getattr(function, "id", None) or getattr(function, "attr", ""))


def _of_call(call: ast.Call) -> Iterator[Source]:
    name = _name(call).removesuffix("_lazy")
    given = dict(enumerate(map(_literals, call.args)))
    match name, [texts[0] for texts in given.values() if texts]:
        case "ngettext", [text, plural, *_]:
            yield Source(text, plural)
        case "pgettext", [context, text]:
            yield Source(text, context=context)
        case "npgettext", [context, text, plural, *_]:
            yield Source(text, plural, context)
        case "Limit", _:
            yield from map(Source, given.get(0, []) + given.get(2, []))
        case _:
            yield from (Source(text) for at in _MARKED_ARGUMENTS.get(name, ()) for text in given.get(at, []))


def _of_python(source: str) -> Iterator[Source]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call):
            yield from _of_call(node)
            if _name(node) == "Clause" and node.args:
                yield from map(Source, filter(_PROSE.search, _literals(node.args[0])))


def _of_template(source: str) -> Iterator[Source]:
    for call in _TEMPLATE_CALL.findall(templatize(source)):
        yield from _of_python(f"{call})")


def _declared(thing: Any) -> Iterator[str]:
    match thing:
        case Quantity():
            yield from (thing.label, thing.help, thing.group, *thing.choices)
        case Layout():
            yield from (thing.name, *_declared((*thing.quantities, *thing.rules)))
        case Rule() if thing.id:
            yield thing.cause
        case Check():
            yield from (thing.label, thing.heading, thing.failure, *_declared(thing.outputs))
        case Model():
            yield from (thing.summary, *_declared((*thing.inputs, *thing.outputs, *thing.rules)))
        case Clause() if _PROSE.search(thing.source):
            yield thing.source
        case tuple() | list():
            yield from (text for each in thing for text in _declared(each))
        case Mapping():
            yield from _declared(list(thing.values()))
        case _ if equation := getattr(thing, "declared_equation", None):
            yield from (equation.title, equation.method, *equation.conditions, *_declared(equation.clause))


def _of_declarations() -> Iterator[Source]:
    yield from (Source(defect_label(kind)) for kind in DEFECT.choices)
    yield from map(
        Source,
        (
            *STATUSES,
            *map(verdict_words, STATUSES),
            *State.values,
            *Run.Trigger.values,
            *FlagEvent.Kind.values,
            *Schedule.Frequency.values,
            *Mail.State.values,
        ),
    )
    yield Source(SUBSTITUTED)
    for found in pkgutil.walk_packages(assessment.__path__, "assessment."):
        if not found.name.startswith("assessment.validation"):
            names = vars(importlib.import_module(found.name))
            yield from map(Source, _declared([value for name, value in names.items() if name[:2] != "__"]))


def templates() -> list[Path]:
    return sorted(path for path in (ROOT / "inventory" / "templates").rglob("*") if path.is_file())


def sources() -> list[Source]:
    """Lists the strings in alphabetical order, so that two people's additions seldom meet in one place."""
    found = set(_of_declarations())
    for path in (path for package in _PACKAGES for path in (ROOT / package).rglob("*.py")):
        found.update(_of_python(path.read_text("utf-8")))
    for path in templates():
        found.update(_of_template(path.read_text("utf-8")))
    # A limit's `{}` is looked up as `{capacity}`.
    found = {source._replace(text=source.text.replace("{}", "{capacity}")) for source in found}
    return sorted(source for source in found if re.search(r"[A-Za-z]", re.sub(r"\{.*?\}", "", source.text)))


def merged_catalogue(language: str) -> Catalog:
    """Gives today's strings, each with the translation that is on file for it."""
    with catalogue_path(language).open("rb") as file:
        before = pofile.read_po(file)
    merged = Catalog(
        language,
        header_comment=_HEADER,
        project="Holdfast",
        fuzzy=False,
        creation_date=before.creation_date,
        revision_date=before.creation_date,
    )
    for text, plural, context in sources():
        known = before.get(text, context or None)
        forms = (known.string if known else "") or ""
        forms = (forms,) if isinstance(forms, str) else forms
        merged.delete(text, context or None)
        id, string = ((text, plural), forms) if plural else (text, forms[0])
        # Babel would take the "% o" of "5 % of" for a placeholder.
        merged.add(id, string, context=context or None).flags.clear()
    return merged


def save_catalogue(catalogue: Catalog) -> None:
    with catalogue_path(str(catalogue.locale)).open("wb") as file:
        pofile.write_po(file, catalogue, width=0, no_location=True)


def untranslated(catalogue: Catalog) -> list[Any]:
    """Lists the entries that have no translation."""
    return [entry for entry in catalogue if entry.id and not "".join(entry.string or "")]
