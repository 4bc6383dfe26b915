from typing import Any

import django.db.models.deletion
import pandas as pd
from django.db import migrations, models

from assessment.screening.ranking import screen
from inventory.db.adding_columns import together


def rank_graded_structures(apps: Any, _: Any) -> None:
    """Until now a register left only its grade, so each grade has one rank."""
    structures, screening = (apps.get_model("inventory", name) for name in ("Structure", "Screening"))
    waiting = (
        structures.objects.filter(retired=False).exclude(condition_grade="").exclude(members__retired=False)
    )
    grades = list(waiting.values_list("condition_grade", flat=True).distinct())
    if not grades:
        return
    ranks = dict(
        zip(grades, screen(pd.DataFrame({"condition_grade": grades})).to_dict("records"), strict=True)
    )
    rows = waiting.values_list("pk", "organisation_id", "condition_grade")
    screening.objects.bulk_create(
        (screening(structure_id=pk, organisation_id=owner, **ranks[grade]) for pk, owner, grade in rows),
        batch_size=1000,
    )


class Migration(migrations.Migration):
    dependencies = [
        ("inventory", "0013_rounds"),
    ]

    operations = together(
        [
            migrations.AddField(
                model_name="historicalstructure",
                name="continuous",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="culvert_condition",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="daily_traffic",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="deck_condition",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="deck_width_m",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="design_load",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="edition_date",
                field=models.DateField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="element_states",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="elements_year",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="girder_count",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="inventory_factor",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="lane_count",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="last_inspected",
                field=models.DateField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="material",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="max_span_m",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="operating_factor",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="posting",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="rated_poor",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="rating_method",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="roadway_width_m",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="skew_deg",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="source_register",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="span_count",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="structure_type",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="substructure_condition",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="superstructure_condition",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="total_length_m",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="truck_pct",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="historicalstructure",
                name="year_rebuilt",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="continuous",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="culvert_condition",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="daily_traffic",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="deck_condition",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="deck_width_m",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="design_load",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="edition_date",
                field=models.DateField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="element_states",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="elements_year",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="girder_count",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="inventory_factor",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="lane_count",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="last_inspected",
                field=models.DateField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="material",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="max_span_m",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="operating_factor",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="posting",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="rated_poor",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="rating_method",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="roadway_width_m",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="skew_deg",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="source_register",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="span_count",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="structure_type",
                field=models.TextField(blank=True, db_default="", default=""),
            ),
            migrations.AddField(
                model_name="structure",
                name="substructure_condition",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="superstructure_condition",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="total_length_m",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="truck_pct",
                field=models.FloatField(blank=True, null=True),
            ),
            migrations.AddField(
                model_name="structure",
                name="year_rebuilt",
                field=models.IntegerField(blank=True, null=True),
            ),
            migrations.CreateModel(
                name="Edition",
                fields=[
                    (
                        "id",
                        models.BigAutoField(
                            auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                        ),
                    ),
                    ("last_inspected", models.DateField(blank=True, null=True)),
                    ("edition_date", models.DateField(blank=True, null=True)),
                    ("condition_grade", models.TextField(blank=True, db_default="", default="")),
                    ("deck_condition", models.IntegerField(blank=True, null=True)),
                    ("superstructure_condition", models.IntegerField(blank=True, null=True)),
                    ("substructure_condition", models.IntegerField(blank=True, null=True)),
                    ("culvert_condition", models.IntegerField(blank=True, null=True)),
                    ("rated_poor", models.TextField(blank=True, db_default="", default="")),
                    ("operating_factor", models.FloatField(blank=True, null=True)),
                    ("posting", models.TextField(blank=True, db_default="", default="")),
                    ("daily_traffic", models.IntegerField(blank=True, null=True)),
                    ("added_in", models.PositiveBigIntegerField()),
                    ("retired_in", models.PositiveBigIntegerField(blank=True, null=True)),
                    (
                        "organisation",
                        models.ForeignKey(
                            db_constraint=False,
                            db_index=False,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="inventory.organisation",
                        ),
                    ),
                    (
                        "structure",
                        models.ForeignKey(
                            db_constraint=False,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="editions",
                            to="inventory.structure",
                        ),
                    ),
                ],
                options={
                    "indexes": [models.Index(fields=["organisation", "added_in"], name="edition_by_change")],
                },
            ),
            migrations.CreateModel(
                name="Screening",
                fields=[
                    (
                        "structure",
                        models.OneToOneField(
                            db_constraint=False,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            primary_key=True,
                            serialize=False,
                            to="inventory.structure",
                        ),
                    ),
                    ("priority", models.CharField(max_length=15)),
                    ("score", models.IntegerField()),
                    ("condition_fall", models.FloatField(null=True)),
                    (
                        "organisation",
                        models.ForeignKey(
                            db_constraint=False,
                            db_index=False,
                            on_delete=django.db.models.deletion.DO_NOTHING,
                            related_name="+",
                            to="inventory.organisation",
                        ),
                    ),
                ],
                options={
                    "indexes": [
                        models.Index(
                            fields=["organisation", "-score", "structure"], name="screening_by_need"
                        ),
                        models.Index(
                            fields=["organisation", "priority", "-score", "structure"],
                            name="screening_by_priority",
                        ),
                    ],
                },
            ),
            migrations.RunPython(rank_graded_structures, migrations.RunPython.noop),
        ]
    )
