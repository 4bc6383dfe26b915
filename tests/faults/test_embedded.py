import contextlib
import sqlite3

from tests.faults.owner import Owner
from tests.processes import wait_for


def test_serve_killed_in_mid_chunk(site):
    site.env["HOLDFAST_CHUNK_SIZE"] = "5"
    server, owner = site.serve(), Owner(site)
    upload = owner.upload_structure("killed")
    path = site.folder / "data" / "holdfast.sqlite3"
    with contextlib.closing(sqlite3.connect(path, timeout=60, isolation_level=None)) as database:

        def caught():
            """With the write lock held, a chunk that has been claimed cannot be stored."""
            database.execute("BEGIN IMMEDIATE")
            if database.execute(
                "SELECT 1 FROM inventory_job WHERE kind = 'run-chunk' AND attempts"
            ).fetchall():
                return True
            return database.rollback()

        wait_for(caught, pause=0.01)
        site.kill(server)
    site.serve()
    assert owner.outcome(upload, "killed") == owner.outcome(owner.upload_structure("calm"), "calm")
