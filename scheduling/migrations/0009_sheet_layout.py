"""Adds the layout that a unit remembers of its last imported roster."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("scheduling", "0008_hours_of_granted_leave"),
    ]

    operations = [
        migrations.CreateModel(
            name="SheetLayout",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("memory", models.JSONField()),
                ("by_hand", models.BooleanField()),
                ("saved_on", models.DateField()),
                (
                    "unit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sheet_layout",
                        to="scheduling.unit",
                    ),
                ),
            ],
        ),
    ]
