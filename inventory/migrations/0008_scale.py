from contextlib import suppress
from typing import Any

from django.conf import settings
from django.db import DatabaseError, migrations, models, transaction


def tune_postgresql(apps: Any, editor: Any) -> None:
    if editor.connection.vendor != "postgresql":
        return
    # Every run rewrites each standing. With room on its page, one whose figures stay touches no index.
    editor.execute("ALTER TABLE inventory_standing SET (fillfactor = 45)")
    # Where the extension is missing or forbidden, a search of members' ids reads them all.
    with suppress(DatabaseError), transaction.atomic(editor.connection.alias):
        editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
        editor.execute("CREATE INDEX member_search ON inventory_member USING gin (upper(key) gin_trgm_ops)")


class Migration(migrations.Migration):
    dependencies = [
        ("inventory", "0007_low_priorities"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="flag",
            index=models.Index(
                condition=models.Q(("accepted_until__isnull", False)),
                fields=["organisation", "accepted_until"],
                name="accepted_flags",
            ),
        ),
        migrations.AddIndex(
            model_name="inspection",
            index=models.Index(
                condition=models.Q(("retired_in", None)),
                fields=["organisation", "date"],
                name="inspection_by_date",
            ),
        ),
        migrations.AddIndex(
            model_name="member",
            index=models.Index(fields=["organisation", "key", "retired"], name="member_by_key"),
        ),
        migrations.AddIndex(
            model_name="repair",
            index=models.Index(
                condition=models.Q(("retired_in", None)),
                fields=["organisation", "date"],
                name="repair_by_date",
            ),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["organisation", "state"], name="run_by_state"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["organisation", "revision"], name="run_by_change"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["organisation", "finished_at"], name="run_by_end"),
        ),
        migrations.RunPython(tune_postgresql, migrations.RunPython.noop),
    ]
