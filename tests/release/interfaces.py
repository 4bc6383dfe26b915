"""Describes the commands, routes, columns and jobs of the Holdfast that is running, as lists of words."""

import argparse
import contextlib
import re
from importlib import import_module
from unittest import mock

from django.core.management import BaseCommand, get_commands, load_command_class
from django.urls import get_resolver
from drf_spectacular.generators import SchemaGenerator

from assessment.calc.model import all_models
from assessment.codes.base import all_codes
from assessment.inputs.inspections import INSPECTIONS, REPAIRS
from assessment.inputs.members import MEMBERS
from assessment.inputs.structures import STRUCTURES
from assessment.member.results import FLAGS, RESULTS
from config.cli import main
from tests.release.support import PACKAGES

FILE_COMMANDS = ("assess", "calc", "columns", "forecast", "validate")


def _parser_of(command):
    watching = mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True)
    with watching as helped, contextlib.suppress(SystemExit):
        main([command, "--help"])
    return helped.call_args.args[0]


def _arguments(parser):
    """A positional argument is known by its place, and a choice is written as flag=choice."""
    places = iter(range(1, 100))
    for action in parser._actions:
        for name in action.option_strings or [f"argument-{next(places)}"]:
            yield name, action.required and action.nargs not in ("?", "*")
            yield from ((f"{name}={choice}", False) for choice in action.choices or ())


def commands():
    parsers = {name: _parser_of(name) for name in FILE_COMMANDS}
    for name, app in sorted(get_commands().items()):
        if app.split(".")[0] in PACKAGES:
            parsers[name] = load_command_class(app, name).create_parser("holdfast", name)
    djangos = dict(_arguments(BaseCommand().create_parser("holdfast", "any")))
    for name, parser in parsers.items():
        arguments = dict(_arguments(parser))
        yield f"command {name}", [word for word in arguments if word not in djangos]
        yield f"required by command {name}", [word for word, required in arguments.items() if required]


def _shape(route):
    return re.sub(r"\(\?P<.*?\)|<.*?>|\{.*?\}", "*", route).replace("^", "").replace("$", "")


def routes(patterns=None, prefix="/"):
    """Gives each route, with a star for each of its parameters."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + _shape(str(entry.pattern))
        yield from routes(entry.url_patterns, route) if hasattr(entry, "url_patterns") else [route]


def operations():
    """Gives each API operation's filters, the fields that it takes and gives, and those that it requires."""
    schema = SchemaGenerator().get_schema(public=True)

    def body(message):
        content = next(iter(message.get("content", {}).values()), {}).get("schema", {})
        return schema["components"]["schemas"].get(content.get("$ref", "").rpartition("/")[2], content)

    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            name, taken = f"{method.upper()} {_shape(path)}", body(operation.get("requestBody", {}))
            given = [body(answer) for status, answer in operation["responses"].items() if status < "300"]
            words = [f"?{one['name']}" for one in operation.get("parameters", ()) if one["in"] == "query"]
            words += [f"<{field}" for field in taken.get("properties", ())]
            if method == "get":
                words += [f">{field}" for answer in given for field in answer.get("properties", ())]
            yield f"api {name}", words
            if taken:
                yield f"required by api {name}", taken.get("required", [])


def tables():
    for layout in (MEMBERS, INSPECTIONS, REPAIRS, STRUCTURES, RESULTS, FLAGS):
        yield f"columns of {layout.name}", [q.name for q in layout.quantities]
        yield f"required by {layout.name}", [q.name for q in layout.quantities if q.required]
        yield f"choices of {layout.name}", [f"{q.name}={c}" for q in layout.quantities for c in q.choices]
    for name, model in all_models().items():
        yield f"inputs of calc {name}", [q.name for q in model.inputs]
        yield f"required by calc {name}", [q.name for q in model.inputs if q.required]
        yield f"columns of calc {name}", [q.name for q in model.outputs]


def interfaces():
    tasks = import_module("workers.app").app.tasks
    return {
        **dict(commands()),
        "pages": [route for route in routes() if not route.startswith("/api/v1/")],
        "api routes": [route for route in routes() if route.startswith("/api/v1/")],
        **dict(operations()),
        **dict(tables()),
        "codes": list(all_codes()),
        "celery tasks": sorted(name for name in tasks if not name.startswith("celery.")),
    }
