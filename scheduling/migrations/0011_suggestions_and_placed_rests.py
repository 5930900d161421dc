from typing import Any

from django.db import migrations, models


def keep_uploaded_units_as_their_files(apps: Any, schema_editor: Any) -> None:
    """A problem file lets a run place any rest that is not fixed."""
    uploaded = models.Q(unit__default_start__isnull=False, unit__follows_hospital_holidays=False)
    rests = apps.get_model("scheduling", "RestKind").objects.filter(fixed=False)
    rests.filter(uploaded | models.Q(unit__rules__kind="file")).update(placed="always")


class Migration(migrations.Migration):
    dependencies = [
        ("scheduling", "0010_side_of_an_allowance"),
    ]

    operations = [
        migrations.AddField(
            model_name="restkind",
            name="placed",
            field=models.CharField(
                choices=[("rule", "If a rule gives it"), ("always", "On any day")],
                default="rule",
                max_length=8,
                verbose_name="a run may place it",
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="dismissed_suggestions",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.RunPython(keep_uploaded_units_as_their_files, migrations.RunPython.noop),
    ]
