from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0004_allowed_violation")]

    operations = [
        migrations.AddField(
            model_name="roster",
            name="shared_for",
            field=models.CharField(
                blank=True, choices=[("change", "Change"), ("loans", "Loans")], max_length=10
            ),
        ),
    ]
