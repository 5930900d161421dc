"""Marks the kinds of leave that the presets, sick calls and imports made for sickness."""

from typing import Any

from django.db import migrations


def mark_sick_leave(apps: Any, schema_editor: Any) -> None:
    kinds = apps.get_model("scheduling", "RestKind").objects.using(schema_editor.connection.alias)
    kinds.filter(fixed=True, name__icontains="sick").update(counts_as="sickness")


class Migration(migrations.Migration):
    dependencies = (("scheduling", "0015_the_month_as_lived"),)
    operations = (migrations.RunPython(mark_sick_leave, migrations.RunPython.noop),)
