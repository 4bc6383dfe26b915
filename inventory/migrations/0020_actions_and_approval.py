from typing import Any

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models
from django.db.models import F, OuterRef, Subquery
from django.db.models.functions import Coalesce

from inventory.db.adding_columns import together

_CONSEQUENCES = {"anchorage": 3, "shear": 3, "flexure": 2, "crack": 1, "restraint": 1}
_FAIL = 4


def rank_by_consequence(apps: Any, schema_editor: Any) -> None:
    """Ranks the stored flags, members and structures, so that lists are in order before the next run."""
    flags, standings, tallies = (
        apps.get_model("inventory", name).objects for name in ("Flag", "Standing", "Tally")
    )
    for check, consequence in _CONSEQUENCES.items():
        flags.filter(check_name=check).update(criticality=F("utilisation") + 1000 * consequence)
    standings.update(criticality=F("utilisation"))
    failing = flags.filter(member=OuterRef("member"), result=OuterRef("result")).order_by("-criticality")
    gravest = Coalesce(Subquery(failing.values("criticality")[:1]), F("utilisation"))
    standings.filter(severity=_FAIL).update(criticality=gravest)
    for consequence in (1, 2, 3):
        reaching = standings.filter(severity=_FAIL, criticality__gte=1000 * consequence)
        tallies.filter(structure__in=reaching.values("structure")).update(consequence=consequence)


class Migration(migrations.Migration):
    dependencies = [
        ("inventory", "0019_uploads_of_forces"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = together(
        [
            migrations.CreateModel(
                name="ReportComment",
                fields=[
                    (
                        "id",
                        models.BigAutoField(
                            auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                        ),
                    ),
                    ("text", models.TextField()),
                    ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ],
                options={
                    "ordering": ("pk",),
                },
            ),
            migrations.AddField(
                model_name="flag",
                name="criticality",
                field=models.FloatField(db_default=0, default=0),
            ),
            migrations.AddField(
                model_name="repair",
                name="added_bar_count",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="repair",
                name="cost",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="repair",
                name="method",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="repair",
                name="state",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="report",
                name="approved_at",
                field=models.DateTimeField(null=True),
            ),
            migrations.AddField(
                model_name="report",
                name="approved_by",
                field=models.ForeignKey(
                    null=True,
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="+",
                    to=settings.AUTH_USER_MODEL,
                ),
            ),
            migrations.AddField(
                model_name="report",
                name="approved_name",
                field=models.CharField(blank=True, db_default="", max_length=200),
            ),
            migrations.AddField(
                model_name="report",
                name="content_sha256",
                field=models.CharField(blank=True, db_default="", max_length=64),
            ),
            migrations.AddField(
                model_name="report",
                name="draft_sha256",
                field=models.CharField(blank=True, db_default="", max_length=64),
            ),
            migrations.AddField(
                model_name="report",
                name="hold_for_approval",
                field=models.BooleanField(db_default=False, default=False),
            ),
            migrations.AddField(
                model_name="result",
                name="criticality",
                field=models.FloatField(db_default=0, default=0),
            ),
            migrations.AddField(
                model_name="schedule",
                name="hold_for_approval",
                field=models.BooleanField(db_default=False, default=False),
            ),
            migrations.AddField(
                model_name="standing",
                name="criticality",
                field=models.FloatField(db_default=0, default=0),
            ),
            migrations.AddField(
                model_name="tally",
                name="consequence",
                field=models.PositiveSmallIntegerField(db_default=0, default=0),
            ),
            migrations.AlterField(
                model_name="flagevent",
                name="kind",
                field=models.CharField(
                    choices=[
                        ("opened", "Opened"),
                        ("cleared", "Cleared"),
                        ("acknowledged", "Acknowledged"),
                        ("assigned", "Assigned"),
                        ("commented", "Commented"),
                        ("accepted", "Accepted"),
                        ("planned", "Planned"),
                        ("repaired", "Repaired"),
                    ],
                    max_length=15,
                ),
            ),
            migrations.AlterField(
                model_name="mail",
                name="state",
                field=models.CharField(
                    choices=[
                        ("held", "Held"),
                        ("queued", "Queued"),
                        ("sent", "Sent"),
                        ("filed", "Filed"),
                        ("failed", "Failed"),
                        ("dismissed", "Dismissed"),
                    ],
                    default="queued",
                    max_length=10,
                ),
            ),
            migrations.AddIndex(
                model_name="flag",
                index=models.Index(
                    fields=["organisation", "state", "-criticality", "id"], name="gravest_flags"
                ),
            ),
            migrations.AddIndex(
                model_name="standing",
                index=models.Index(
                    fields=["organisation", "-severity", "-criticality", "member"],
                    name="gravest_in_portfolio",
                ),
            ),
            migrations.AddField(
                model_name="reportcomment",
                name="organisation",
                field=models.ForeignKey(
                    on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inventory.organisation"
                ),
            ),
            migrations.AddField(
                model_name="reportcomment",
                name="report",
                field=models.ForeignKey(
                    on_delete=django.db.models.deletion.PROTECT,
                    related_name="comments",
                    to="inventory.report",
                ),
            ),
            migrations.AddField(
                model_name="reportcomment",
                name="user",
                field=models.ForeignKey(
                    on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                ),
            ),
            # Last, since PostgreSQL cannot alter a table whose rows have checks pending.
            migrations.RunPython(rank_by_consequence, migrations.RunPython.noop),
        ]
    )
