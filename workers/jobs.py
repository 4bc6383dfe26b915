"""Claims jobs under a lease, and runs them so that each takes effect once."""

import datetime
import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.conf import settings
from django.db import DatabaseError, close_old_connections, connection, transaction
from django.utils import timezone

from inventory.models import Job
from inventory.system import liveness
from workers import handlers
from workers.logs import log_context

log = logging.getLogger(__name__)


class LeaseLostError(Exception):
    """Another worker has taken the job, or it has been cancelled."""


@dataclass(frozen=True)
class Handler:
    subject: Any
    """The model whose row a job names."""
    work: Callable[[Job, Any], None]
    """Computes at leisure, then stores everything inside `finishing(job)`."""
    give_up: Callable[[Job, Any], None]
    """Makes `job.error` visible to the user, once the attempts are spent."""
    attempts: int = 8


@cache
def _handlers() -> dict[str, Handler]:
    return {
        kind: handler
        for module in handlers.REGISTRY.modules()
        for kind, handler in getattr(module, "HANDLERS", {}).items()
    }


def _held(job: Job) -> Any:
    return Job.objects.filter(pk=job.pk, attempts=job.attempts)


def _after(seconds: float) -> datetime.datetime:
    return timezone.now() + datetime.timedelta(seconds=seconds)


@contextmanager
def finishing(job: Job) -> Iterator[None]:
    """Opens the transaction that both stores a job's work and deletes the job, or does neither."""
    with transaction.atomic():
        if not _held(job).delete()[0]:
            raise LeaseLostError
        yield


def claim() -> Job | None:
    """Leases the most urgent job that is waiting, or whose lease has run out."""
    waiting = Job.objects.filter(available_at__lte=timezone.now())
    # Looking first spares SQLite a write lock when there is nothing to do.
    if not waiting.exists():
        return None
    with transaction.atomic():
        job: Job | None = waiting.select_for_update(skip_locked=True).order_by("priority", "pk").first()
        if job:
            job.attempts += 1
            job.available_at = _after(settings.JOB_LEASE_SECONDS)
            job.save(update_fields=["attempts", "available_at"])
    return job


@contextmanager
def _leased(job: Job) -> Iterator[None]:
    done = threading.Event()

    def renew() -> None:
        while not done.wait(settings.JOB_LEASE_SECONDS / 3):
            try:
                liveness.beat(liveness.WORKER)
                _held(job).update(available_at=_after(settings.JOB_LEASE_SECONDS))
            except DatabaseError:
                log.warning("could not renew the lease of job %s", job.pk)
            finally:
                connection.close()

    thread = threading.Thread(target=renew, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _attempt(job: Job, handler: Handler) -> None:
    subject = handler.subject.objects.filter(pk=job.subject).first()
    if subject is None:
        _held(job).delete()
    elif job.attempts > handler.attempts:
        job.error = job.error or "the worker was stopped each time it tried"
        with finishing(job):
            handler.give_up(job, subject)
        log.error("gave up: %s", job.error)
    else:
        with _leased(job):
            handler.work(job, subject)


def perform(job: Job) -> None:
    handler, started = _handlers()[job.kind], time.monotonic()
    token = log_context.set(
        {"job": job.kind, f"{handler.subject._meta.model_name}_id": job.subject, "attempt": job.attempts}
    )
    try:
        _attempt(job, handler)
        log.info("done", extra={"fields": {"seconds": round(time.monotonic() - started, 3)}})
    except LeaseLostError:
        log.info("left to another worker")
    except Exception as error:
        log.exception("failed, and will be tried again")
        if not connection.in_atomic_block:
            close_old_connections()
        wait = min(2**job.attempts, 900)
        _held(job).update(available_at=_after(wait), error=f"{type(error).__name__}: {error}"[:1000])
    finally:
        log_context.reset(token)


def drain(seconds: float = float("inf")) -> bool:
    """Performs jobs until none is waiting. True if time ran out first."""
    deadline = time.monotonic() + seconds
    while job := claim():
        perform(job)
        if time.monotonic() > deadline:
            return True
    return False


def do_duties() -> None:
    """Does the periodic work.

    Each duty finds for itself what is due, so a missed or doubled tick does no harm.
    """
    for module in handlers.REGISTRY.modules():
        for duty in getattr(module, "DUTIES", ()):
            try:
                duty()
            except Exception:
                log.exception("the duty %s failed", duty.__name__)
