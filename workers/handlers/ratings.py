"""Each structure with live loads is rated, in a job of its own, after a run that concerns it."""

from typing import Any

from django.dispatch import receiver

from inventory.models import Job, Run
from inventory.ratings.making import is_overtaken, is_superseded, request_ratings, store_rating, summary_after
from inventory.runs.requesting import run_finished
from workers.jobs import Handler, finishing


@receiver(run_finished)
def _after_run(run: Run, **_: Any) -> None:
    request_ratings(run)


def rate(job: Job, run: Run) -> None:
    structure = job.arguments["structure"]
    wanted = not (is_superseded(run, structure) or is_overtaken(run, job))
    summary = summary_after(run, structure) if wanted else None
    with finishing(job):
        if wanted:
            store_rating(run, structure, summary)


def give_up(job: Job, run: Run) -> None:
    """The failure takes the place of the last rating, which may no longer hold."""
    store_rating(run, job.arguments["structure"], None, job.error)


HANDLERS = {"rating": Handler(Run, rate, give_up)}
