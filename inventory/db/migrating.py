"""Brings the database up to date, for every command that may be the first to run."""

import contextlib
import time
from collections.abc import Iterator

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection

from inventory.system.file_lock import file_lock

_LOCK = 0x686F6C64


@contextlib.contextmanager
def _postgres_lock() -> Iterator[None]:
    """Holds the migration lock in a transaction on a second connection.

    A pooler would keep a session's lock for good.
    """
    with contextlib.closing(connection.copy()) as holder:
        holder.set_autocommit(False)
        with holder.cursor() as cursor:
            while True:
                cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
                cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [_LOCK])
                if cursor.fetchone()[0]:
                    break
                # To wait inside the transaction would take a pooled connection from whoever is migrating.
                holder.rollback()
                time.sleep(0.2)
        try:
            yield
        finally:
            holder.rollback()


def migrate() -> None:
    """Processes that start together take turns."""
    on_postgres = connection.vendor == "postgresql"
    try:
        with _postgres_lock() if on_postgres else file_lock(settings.DATA_DIR / "migration.lock"):
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    except OperationalError as error:
        raise CommandError(f"cannot use the database; check DATABASE_URL: {error}", returncode=2) from None
    finally:
        if not connection.in_atomic_block:
            connection.close()
