"""Limits how long a request waits to write, as it must behind a large import."""

import math
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.conf import settings
from django.db import OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from psycopg.errors import LockNotAvailable
from psycopg.pq import TransactionStatus

from assessment.messages import phrase

queued_seconds: ContextVar[float] = ContextVar("queued_seconds", default=0)
"""How long the server kept this thread's request before starting on it."""

_LEAST_WAIT = 0.5
_BUSY = phrase(
    "Holdfast is busy storing other work, such as a large upload. Nothing was stored; try again shortly."
)


def may_write(method: str, path: str) -> bool:
    """The calculators take a POST and store nothing."""
    calculates = path.startswith("/api/v1/calc/") or path.endswith("/what-if/")
    return method not in ("GET", "HEAD", "OPTIONS") and not calculates


@contextmanager
def _sqlite_waiting(milliseconds: int) -> Iterator[None]:
    connection.ensure_connection()
    connection.connection.execute(f"PRAGMA busy_timeout = {milliseconds}")
    try:
        yield
    finally:
        if connection.connection:
            usual = connection.settings_dict["OPTIONS"]["timeout"] * 1000
            connection.connection.execute(f"PRAGMA busy_timeout = {usual}")


def _postgres_waiting(milliseconds: int) -> Any:
    """It is set in each transaction, since behind a pooler a session's setting would reach other clients."""

    def limited(execute: Callable[..., Any], *statement: Any) -> Any:
        session = connection.connection
        if connection.in_atomic_block and session.info.transaction_status == TransactionStatus.IDLE:
            with connection.wrap_database_errors:
                session.execute(f"SET LOCAL lock_timeout = {milliseconds}")
        return execute(*statement)

    return connection.execute_wrapper(limited)


def _gave_up_waiting(error: Exception) -> bool:
    cause = error.__cause__ if isinstance(error, OperationalError) else None
    if isinstance(cause, sqlite3.OperationalError):
        return cause.sqlite_errorname.startswith("SQLITE_BUSY")
    return isinstance(cause, LockNotAvailable)


class LimitedWait:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not may_write(request.method or "", request.path):
            return self.get_response(request)
        seconds = max(settings.WRITE_WAIT_SECONDS - queued_seconds.get(), _LEAST_WAIT)
        waiting = _sqlite_waiting if connection.vendor == "sqlite" else _postgres_waiting
        with waiting(round(seconds * 1000)):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not _gave_up_waiting(error):
            return None
        response: HttpResponse
        if request.path.startswith("/api/"):
            response = JsonResponse({"detail": _BUSY}, status=503)
        else:
            response = render(request, "inventory/not_stored.html", {"error": _(_BUSY)}, status=503)
        response["Retry-After"] = math.ceil(settings.WRITE_WAIT_SECONDS)
        return response
