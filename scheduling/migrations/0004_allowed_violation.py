import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0003_mail_undo_and_sent_forms")]

    operations = [
        # Naming the table first keeps it as it is when the model is renamed.
        migrations.AlterModelTable(name="acceptedbreak", table="scheduling_acceptedbreak"),
        migrations.RenameModel(old_name="AcceptedBreak", new_name="AllowedViolation"),
        migrations.AlterField(
            model_name="allowedviolation",
            name="roster",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="allowed_violations",
                related_query_name="accepted_breaks",
                to="scheduling.roster",
            ),
        ),
    ]
