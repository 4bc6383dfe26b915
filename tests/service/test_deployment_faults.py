"""Faults in a deployment. A lock holds the victim in mid-transaction, so each one lands where it hurts."""

import contextlib
import email
import email.policy
import os
import signal

import pandas as pd
import pytest
import redis
import requests
from aiosmtpd.controller import Controller

from tests.support.clock import PATIENCE_SECONDS
from tests.support.documents import pages_of
from tests.support.expected import assert_matches_reference
from tests.support.owner import Owner
from tests.support.processes import free_port, wait_for
from tests.support.stack import Stack


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with contextlib.closing(Stack(tmp_path_factory.mktemp("stack"))) as made:
        made.smtp_port = free_port()
        made.env |= {"EMAIL_URL": f"smtp://127.0.0.1:{made.smtp_port}", "HOLDFAST_CHUNK_SIZE": "14"}
        made.up("redis", "web")
        wait_for(lambda: made.healthy("web"))
        made.up("worker", "scheduler")
        yield made


@pytest.fixture(scope="module")
def owner(stack):
    return Owner(stack)


@pytest.fixture(scope="module")
def undisturbed(owner):
    results, flags = owner.outcome(owner.upload_structure("calm"), "calm")
    assert flags
    return results, flags


def health(stack):
    return requests.get(f"{stack.url}/healthz")


def test_the_compose_files_commands_are_healthy_and_give_the_reference_results(stack, owner, reference):
    results = owner.reference_results()
    assert_matches_reference(results, reference)
    wait_for(lambda: stack.healthy("worker") and stack.healthy("scheduler"))
    assert f'"run_id": {results["run"][0]}' in stack.log()


def test_a_worker_killed_in_mid_chunk(stack, owner, undisturbed):
    with stack.holding("inventory_standing") as wait_for_a_writer:
        upload = owner.upload_structure("killed")
        wait_for_a_writer()
        stack.down("worker")
    wait_for(lambda: health(stack).json()["worker"] == "quiet")
    stack.up("worker")
    assert owner.outcome(upload, "killed") == undisturbed


def test_postgresql_crashes_in_mid_chunk(stack, owner, undisturbed):
    with stack.holding("inventory_standing") as wait_for_a_writer:
        upload = owner.upload_structure("crashed")
        wait_for_a_writer()
        stack.postgres.crash()
    assert health(stack).status_code == 503
    stack.postgres.start()
    wait_for(lambda: health(stack).ok)
    assert owner.outcome(upload, "crashed") == undisturbed


def test_redis_is_down_at_enqueue(stack, owner, undisturbed):
    stack.down("redis")
    upload = owner.upload_structure("unheard")
    stack.up("redis")
    assert owner.outcome(upload, "unheard") == undisturbed


@pytest.mark.parametrize("fate", ["lost", "doubled"])
def test_the_messages_in_redis_are(stack, owner, undisturbed, fate):
    broker, worker = redis.Redis.from_url(stack.env["REDIS_URL"]), stack.running["worker"].pid
    os.killpg(worker, signal.SIGSTOP)
    try:
        upload = owner.upload_structure(fate)
        waiting = wait_for(lambda: broker.lrange("celery", 0, -1))
        broker.flushall() if fate == "lost" else broker.rpush("celery", *waiting * 5)
    finally:
        os.killpg(worker, signal.SIGCONT)
    assert owner.outcome(upload, fate) == undisturbed


class Mailbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


def test_a_schedule_fires_once_through_two_beats_and_kills_into_a_mail_server(stack, owner, undisturbed):
    second = stack.start("scheduler")
    order = {"frequency": "monthly", "time_zone": "Asia/Seoul", "structure": "calm"}
    order["recipients"] = ["roads@example.org"]

    # First with the schedule's date moved on but no report row, then with the files written but not stored.
    with stack.holding("inventory_citation") as wait_for_the_report:
        with stack.holding("inventory_report") as wait_for_the_tick:
            schedule = owner.post("schedules/", json=order | {"starts_on": "2026-12-01", "time": "06:00"})
            stack.ask("UPDATE inventory_schedule SET next_run_at = '2026-12-01 06:00+09' RETURNING id")
            wait_for_the_tick()
            stack.down("scheduler", "worker")
        stack.up("scheduler", "worker")
        wait_for_the_report()
        stack.down("scheduler", "worker")
    stack.up("scheduler", "worker")

    def reports():
        return owner.rows(f"reports/?schedule={schedule['id']}")

    wait_for(lambda: any("ConnectionRefused" in mail["error"] for mail in reports()[0]["mail"]))
    mailbox = Mailbox()
    server = Controller(mailbox, "127.0.0.1", stack.smtp_port, ready_timeout=PATIENCE_SECONDS)
    server.start()
    try:
        wait_for(lambda: reports()[0]["mail"][0]["state"] == "sent")
    finally:
        server.stop()
        stack.kill(second)

    (report,), (message,) = reports(), mailbox
    pdf, _ = (part.get_content() for part in message.iter_attachments())
    assert (report["period"], message["To"]) == ("2026-12", "roads@example.org")
    assert pdf == owner.session.get(report["pdf"]).content
    assert (
        f"{sum(row['status'] == 'fail' for row in undisturbed[0].values())} are below code"
        in pages_of(pdf)[0]
    )
    following = owner.get(f"schedules/{schedule['id']}/")["next_run_at"]
    assert pd.Timestamp(following) == pd.Timestamp("2027-01-01 06:00+09:00")
