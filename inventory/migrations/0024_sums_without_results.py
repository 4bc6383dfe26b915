from typing import Any

from django.db import migrations, models

_COPY = """
    UPDATE inventory_standing SET unchecked = r.unchecked
    FROM inventory_result r WHERE r.id = inventory_standing.result_id AND r.unchecked != ''"""
_SEVERITIES = {"passing": 1, "watch": 2, "incomplete": 3, "failing": 4}


def count_unfinished_runs(apps: Any, schema_editor: Any) -> None:
    """Each chunk adds its verdicts to its run, so those that are already stored must be in the counts."""
    for run in apps.get_model("inventory", "Run").objects.filter(state="running"):
        for name, severity in _SEVERITIES.items():
            setattr(run, name, run.results.filter(severity=severity).count())
        run.save()


class Migration(migrations.Migration):
    dependencies = [
        ("inventory", "0023_logged_messages"),
    ]

    operations = [
        migrations.AddField(
            model_name="standing",
            name="unchecked",
            field=models.TextField(blank=True, db_default="", default=""),
        ),
        migrations.RunSQL(_COPY, migrations.RunSQL.noop),
        migrations.RunPython(count_unfinished_runs, migrations.RunPython.noop),
    ]
