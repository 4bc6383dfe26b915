"""Every module of release 0.3.0 imports, and a call that bound to one of its public names still binds.

In `frozen/names.txt` a parameter that ends in `=` has a default, and `tuple` marks a NamedTuple.
"""

import inspect
import re
from importlib import import_module

import pytest

from tests.release.support import PACKAGES, outline

RELEASED = outline("names.txt")


def check_call(function, form):
    """Binds the shortest and the longest released call, by position and by keyword."""
    signature, words = inspect.signature(function), [word for word in form.split(", ") if word]
    stars = [place for place, word in enumerate(words) if word.startswith("*")]
    positional = [word.rstrip("=") for word in words[: min(stars, default=len(words))]]
    named = [word for word in words if not word.startswith("*")]
    for given in ([word for word in named if not word.endswith("=")], [word.rstrip("=") for word in named]):
        signature.bind(**dict.fromkeys(given))
        keywords = dict.fromkeys(name for name in given if name not in positional)
        bound = signature.bind(*(name for name in given if name in positional), **keywords)
        moved = [name for name in given if name in positional and bound.arguments.get(name) != name]
        assert not moved, f"{moved} changed place"
    kinds = {parameter.kind for parameter in signature.parameters.values()}
    assert "*args" not in words or inspect.Parameter.VAR_POSITIONAL in kinds, "it takes no *args"
    assert "**kwargs" not in words or inspect.Parameter.VAR_KEYWORD in kinds, "it takes no **kwargs"


def instances_have(cls, name):
    """True if the class has the attribute, declares it, or uses it in making an instance."""
    return hasattr(cls, name) or any(
        name in inspect.get_annotations(base)
        or name in getattr(getattr(base.__init__, "__code__", None), "co_names", ())
        for base in cls.__mro__
    )


def check_entry(module, entry):
    kind, path, form = re.fullmatch(r"(?:(class|tuple) )?([\w.]+)(?:\((.*)\))?", entry).groups()
    name, _, attribute = path.partition(".")
    found = getattr(module, name)
    if attribute and form is None:
        assert instances_have(found, attribute), "it is gone"
        assert not inspect.isfunction(getattr(found, attribute, None)), "it has become a method"
        return
    if kind:
        assert inspect.isclass(found), "it is no class"
    if kind == "tuple":
        assert list(found._fields) == form.replace("=", "").split(", "), "it no longer unpacks as it did"
    if form is not None:
        check_call(getattr(found, attribute) if attribute else found, form)


@pytest.mark.parametrize("package", PACKAGES)
def test_released_modules_names_and_call_forms_still_work(package):
    paths, broken = [path for path in RELEASED if path.split(".")[0] == package], []
    for path in paths:
        module = import_module(path)
        for line in RELEASED[path]:
            for entry in [line] if "(" in line or line.startswith("class ") else line.split():
                try:
                    check_entry(module, entry)
                except (AssertionError, AttributeError, TypeError) as error:
                    broken.append(f"{path}: {entry}: {error}")
    assert paths
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    "changed",
    [
        lambda b, a=0, *, c=0: None,
        lambda a, b, *, c=0: None,
        lambda a, new=0, b=0, *, c=0: None,
        lambda a, renamed=0, *, c=0: None,
        lambda a, *, b=0, c=0: None,
        lambda a, b=0: None,
        lambda a, b=0, *, c=0, new: None,
    ],
)
def test_a_changed_call_form_is_noticed(changed):
    check_call(lambda a, b=0, new=0, c=0: None, "a, b=, *, c=")
    with pytest.raises((AssertionError, TypeError)):
        check_call(changed, "a, b=, *, c=")
