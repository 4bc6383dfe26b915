"""Bad input as an answer that names each place and cause."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.defaults import page_not_found
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from assessment.inputs.problems import InputError, Problem
from assessment.tables.voices import PARAMETERS
from inventory.system.files import StorageError


class StaleError(InputError):
    """The record has changed since the caller read it."""

    def __init__(self, problems: list[Problem], status: int) -> None:
        super().__init__(problems)
        self.status = status


def refusal(cause: str, column: str = "") -> InputError:
    return InputError([Problem(cause, column=column)])


def _problems(detail: Any, column: str = "") -> Iterator[Problem]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _problems(inner, column or ("" if name == "non_field_errors" else str(name)))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _problems(inner, column)
    else:
        yield Problem(str(detail), column=column)


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, ValidationError):
        error = InputError(_problems(error.detail))
    if isinstance(error, StaleError):
        detail = f"The record has changed, so nothing was stored. GET it again. {error}"
        return Response({"detail": detail, "problems": list(map(asdict, error.problems))}, error.status)
    if isinstance(error, InputError):
        error = InputError(problem.worded(PARAMETERS) for problem in error.problems)
        return Response({"detail": str(error), "problems": list(map(asdict, error.problems))}, 400)
    if isinstance(error, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return Response({"detail": "The request is too large; send many rows as a file to imports/."}, 413)
    if isinstance(error, StorageError):
        return Response({"detail": str(error)}, 507)
    return exception_handler(error, context)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Answers an address that matches no route, with JSON if the address is in the API."""
    if request.path.startswith("/api/v1/"):
        return JsonResponse({"detail": "Not found."}, status=404)
    return page_not_found(request, exception)
