"""A real worker and beat on the in-memory transport, as threads of `holdfast serve`."""

import threading

from celery import beat

from inventory.system import liveness
from workers.app import app, start_sweeping


def start_embedded() -> None:
    worker = app.WorkController(
        pool_cls="threads", concurrency=2, without_heartbeat=True, without_mingle=True, without_gossip=True
    )
    threading.Thread(target=worker.start, daemon=True, name="worker").start()
    start_sweeping()
    threading.Thread(
        target=beat.Service(app, scheduler_cls=app.conf.beat_scheduler).start, daemon=True, name="beat"
    ).start()
    for name in (liveness.WORKER, liveness.SCHEDULER):
        liveness.beat(name)
