import contextlib
import sqlite3

from tests.support.clock import PATIENCE_SECONDS
from tests.support.owner import Owner
from tests.support.processes import wait_for


def test_serve_killed_in_mid_chunk(site):
    site.env["HOLDFAST_CHUNK_SIZE"] = "5"
    server, owner, uploads = site.serve(), Owner(site), []
    path = site.folder / "data" / "holdfast.sqlite3"
    with contextlib.closing(sqlite3.connect(path, PATIENCE_SECONDS, isolation_level=None)) as database:

        def caught():
            """With the write lock held, a chunk that has been claimed cannot be stored."""
            database.execute("BEGIN IMMEDIATE")
            jobs = database.execute("SELECT kind, attempts FROM inventory_job").fetchall()
            if any(kind == "run-chunk" and attempts for kind, attempts in jobs):
                return True
            database.rollback()
            # On a busy machine a whole run can pass between two looks, so an idle worker gets another.
            if not jobs:
                name = f"killed {len(uploads)}"
                uploads.append((owner.upload_structure(name), name))
            return False

        wait_for(caught, pause=0.01)
        site.kill(server)
    site.serve()
    assert owner.outcome(*uploads[-1]) == owner.outcome(owner.upload_structure("calm"), "calm")
