"""Opens stored data as its owner would, in a process of its own, on the day after the backup was made.

    python -m tests.release.installation restore|upgrade ADDRESSES OUT

It leaves the database as it was before any use in OUT/opened.sqlite3, and what it saw in OUT/seen.json.
"""

import datetime
import io
import json
import re
import sqlite3
import sys
from contextlib import closing
from html import unescape
from pathlib import Path

import django
import time_machine
from django.apps import apps
from django.core.management import call_command
from django.db import connection
from django.test import Client

from tests.release.support import BACKUP

NOON = datetime.datetime(2026, 12, 19, 12, tzinfo=datetime.UTC)
API = "/api/v1/"


class Owner(Client):
    def __init__(self, name, clock):
        said = io.StringIO()
        call_command("adduser", name, "--org", "Roads (synthetic)", "--role", "owner", stdout=said)
        headers = {"Authorization": f"Bearer {said.getvalue().split()[-1]}", "Host": "localhost"}
        super().__init__(raise_request_exception=False, headers=headers)
        user = apps.get_model("auth.User").objects.get(username=name)
        self.force_login(user, "django.contrib.auth.backends.ModelBackend")
        self.clock = clock

    def send(self, route, **body):
        kind = {} if "file" in body else {"content_type": "application/json"}
        answer = self.post(API + route, body, **kind)
        assert answer.status_code < 300, (route, answer.content)
        return answer.json()

    def read(self, route):
        return self.get(API + route).json()

    def work(self):
        """Does every job, moving the clock on for those that wait."""
        from workers.jobs import drain

        for _ in range(3):
            drain()
            self.clock.shift(60)
        assert list(apps.get_model("inventory.Job").objects.values_list("kind", "error")) == []

    def visit(self, addresses):
        """Gives the status of each address, and of one link of each other shape that the pages offer."""
        waiting, statuses = list(addresses), {}
        shapes = {_shape(address) for address in waiting}
        for address in waiting:
            answer = self.get(address)
            content, statuses[address] = answer.getvalue(), answer.status_code
            if answer.get("Content-Type", "").startswith("text/html"):
                for link in map(unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', content.decode())):
                    if _shape(link) not in shapes:
                        shapes.add(_shape(link))
                        waiting.append(link)
        return statuses


def _shape(address):
    return re.sub(r"\d+|(?<==)[^&]*", "", address)


def one_of_each_shape(addresses):
    return list({_shape(address): address for address in reversed(addresses)}.values())


def reassess(owner, addresses):
    """Finishes the work that was waiting, then makes the next report, which assesses every member again."""
    owner.work()
    number = owner.send("reports/")["id"]
    owner.work()
    report = owner.read(f"reports/{number}/")
    earlier = owner.read(f"reports/{report['previous']}/")
    then, now = (owner.read(f"results/?run={one['run']}")["results"] for one in (earlier, report))
    new = [f"/reports/{number}/", f"/reports/{number}/report.pdf", f"/results/{now[0]['id']}/sheet/"]
    # A new plan replaces the rows of the old one.
    lasting = one_of_each_shape([one for one in addresses if not re.search(r"planned-repairs/\d", one)])
    return {"report": report, "then": then, "now": now, "after": owner.visit(lasting + new)}


def main(way, addresses, out):
    django.setup()
    with time_machine.travel(NOON, tick=False) as clock:
        call_command(*(("restore", BACKUP) if way == "restore" else ("migrate",)), verbosity=0)
        connection.ensure_connection()
        with closing(sqlite3.connect(out / "opened.sqlite3")) as copy:
            connection.connection.backup(copy)
        owner = Owner("visitor", clock)
        # The data folder holds every row of the backup, so only there is each kind of page opened often.
        chosen = addresses["open"] if way == "upgrade" else one_of_each_shape(addresses["open"])
        seen = {"before": owner.visit(chosen)}
        seen["answers"] = {route: owner.read(route) for route in addresses["answers"]}
        if way == "upgrade":
            seen |= reassess(owner, addresses["open"])
            preview = owner.read("imports/?state=done")["results"]
            number = min(one["id"] for one in preview if one["file_name"] == "previewed.csv")
            owner.send(f"imports/{number}/commit/")
            owner.work()
            seen["committed"] = owner.read("inspections/?date=2026-11-05")["results"]
    (out / "seen.json").write_text(json.dumps(seen))


if __name__ == "__main__":
    main(sys.argv[1], json.loads(Path(sys.argv[2]).read_text()), Path(sys.argv[3]))
