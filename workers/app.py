"""The Celery app. Its messages carry nothing: they only send a worker to look in the database."""

import gc
import logging
import threading
import time
from typing import Any

from celery import Celery, signals
from django.conf import settings
from django.db import close_old_connections

from inventory.system import liveness
from workers import handlers, jobs

log = logging.getLogger(__name__)

_TURN_SECONDS = 2
_MOST_WAKENED = 32

app = Celery("holdfast", broker=settings.REDIS_URL or "memory://localhost")
app.conf.update(
    accept_content=["json"],
    beat_schedule={"tick": {"task": "tick", "schedule": settings.TICK_SECONDS, "options": {"expires": 60}}},
    beat_scheduler="celery.beat:Scheduler",
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    broker_transport_options=(
        {"socket_connect_timeout": 2, "socket_timeout": 10, "max_retries": 0}
        if settings.REDIS_URL
        else {"polling_interval": 0.05}
    ),
    task_ignore_result=True,
    task_publish_retry=False,
    worker_enable_remote_control=False,
    # The in-memory transport pauses for two seconds whenever its prefetch is full.
    worker_prefetch_multiplier=1 if settings.REDIS_URL else 0,
)
_consuming = threading.Event()


@app.task(name="work")
def work() -> None:
    close_old_connections()
    liveness.beat(liveness.WORKER)
    # A turn is short, so that the scheduler's tick is not kept waiting behind a long run.
    if jobs.drain(_TURN_SECONDS):
        wake()


@app.task(name="tick")
def tick() -> None:
    close_old_connections()
    liveness.beat(liveness.SCHEDULER)
    jobs.do_duties()


_broker_down_until = 0.0


def wake(count: int = 1, **_: Any) -> None:
    """Sends workers to look for jobs. A message that is lost only delays the work until the next sweep."""
    global _broker_down_until
    if time.monotonic() < _broker_down_until or not (settings.REDIS_URL or _consuming.is_set()):
        return
    try:
        for _ignored in range(min(count, _MOST_WAKENED)):
            work.apply_async(expires=60)
    except Exception as error:
        # So that each request does not wait for its own time-out.
        _broker_down_until = time.monotonic() + settings.TICK_SECONDS
        log.warning("the broker is unreachable, so jobs wait for the next sweep: %s", error)


def _sweep() -> None:
    while True:
        wake(2)
        time.sleep(settings.TICK_SECONDS)


@signals.worker_init.connect
def load_handlers(**_: Any) -> None:
    """Imports the handlers once for all of a worker's processes, so that the first job need not wait."""
    handlers.REGISTRY.modules()
    # What is loaded stays, so the garbage collector need not search it during every job.
    gc.freeze()


@signals.worker_ready.connect
def start_sweeping(**_: Any) -> None:
    """Starts the worker's own sweep for jobs, so that work resumes even when the scheduler is down."""
    _consuming.set()
    threading.Thread(target=_sweep, daemon=True, name="sweeper").start()


@signals.setup_logging.connect
def keep_django_logging(**_: Any) -> None:
    """Keeps Django's logging, which Celery leaves alone once this signal has a receiver."""
