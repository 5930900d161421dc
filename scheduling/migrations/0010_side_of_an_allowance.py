"""Adds whether an allowance is for too few or too many. Earlier ones hold for both."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("scheduling", "0009_sheet_layout"),
    ]

    operations = [
        migrations.AddField(
            model_name="allowedviolation",
            name="short",
            field=models.BooleanField(null=True),
        ),
    ]
