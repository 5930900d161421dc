from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import scheduling.models.links
import scheduling.models.units


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Brief",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=64)),
                ("fingerprint", models.CharField(max_length=64)),
                ("problem", models.JSONField()),
                ("solver", models.CharField(max_length=20)),
                ("settings", models.JSONField(default=dict)),
                ("time_limit", models.FloatField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="DemandSetting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "short_weight",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("30"),
                        max_digits=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="weight of each person short of the ideal",
                    ),
                ),
                (
                    "over_weight",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("0"),
                        max_digits=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="weight of each person over the ideal",
                    ),
                ),
            ],
            options={
                "verbose_name": "demand setting",
                "verbose_name_plural": "demand settings",
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("is_senior", models.BooleanField(default=False, verbose_name="its members are seniors")),
            ],
            options={
                "verbose_name": "group",
                "verbose_name_plural": "groups",
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="Hospital",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="name")),
                ("country", models.CharField(blank=True, max_length=2, verbose_name="country")),
                ("region", models.CharField(blank=True, max_length=40, verbose_name="region")),
                ("timezone", models.CharField(default="UTC", max_length=64, verbose_name="time zone")),
            ],
            options={
                "verbose_name": "hospital",
                "verbose_name_plural": "hospitals",
                "ordering": ("name",),
            },
        ),
        migrations.CreateModel(
            name="Milestone",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=50, unique=True)),
            ],
        ),
        migrations.CreateModel(
            name="OutgoingMail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("address", models.EmailField(max_length=254)),
                ("subject", models.TextField()),
                ("body", models.TextField()),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("due_at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Pool",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="name")),
                (
                    "working_days",
                    models.PositiveSmallIntegerField(
                        default=22,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="working days a month",
                    ),
                ),
                (
                    "flexible_percent",
                    models.PositiveSmallIntegerField(
                        default=25,
                        help_text="The part of the pool beyond the need. With 25 %, a need of 60 makes a pool of 80.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(90),
                        ],
                        verbose_name="flexible share, in %",
                    ),
                ),
                (
                    "transfer_cost",
                    models.PositiveIntegerField(
                        default=100,
                        help_text="For one person and period, in any currency. Each unit can set its own.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="usual cost of a transfer",
                    ),
                ),
            ],
            options={
                "verbose_name": "pool",
                "ordering": ("name",),
            },
        ),
        migrations.CreateModel(
            name="Respondent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "token",
                    models.CharField(default=scheduling.models.links.new_token, max_length=64, unique=True),
                ),
                ("emailed_at", models.DateTimeField(blank=True, null=True)),
                ("is_sample", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="RestKind",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("minutes", models.PositiveIntegerField(default=0, verbose_name="paid minutes a day")),
                ("fixed", models.BooleanField(default=True, verbose_name="only where granted")),
            ],
            options={
                "verbose_name": "kind of leave",
                "verbose_name_plural": "kinds of leave",
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Shift",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("start", models.TimeField(blank=True, null=True, verbose_name="starts")),
                ("minutes", models.PositiveIntegerField(verbose_name="length in minutes")),
                ("day_offset", models.PositiveSmallIntegerField(default=0)),
                ("is_night", models.BooleanField(default=False, verbose_name="counts as a night")),
            ],
            options={
                "verbose_name": "shift",
                "verbose_name_plural": "shifts",
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Strike",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("scope", models.CharField(max_length=100)),
                ("address", models.CharField(max_length=64)),
                (
                    "subject",
                    models.CharField(
                        help_text="A digest of what was tried; repeats count once.", max_length=64
                    ),
                ),
                ("at", models.DateTimeField(auto_now_add=True, db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="Subunit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
            ],
            options={
                "verbose_name": "subunit",
                "verbose_name_plural": "subunits",
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Worker",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=300, unique=True)),
                (
                    "group",
                    models.CharField(help_text="Workers started together share their cores.", max_length=300),
                ),
                (
                    "lane",
                    models.CharField(
                        choices=[("quick", "Runs and repairs"), ("bulk", "Comparisons and allocations")],
                        max_length=10,
                    ),
                ),
                ("threads", models.PositiveSmallIntegerField()),
                ("compiled", models.BooleanField(default=False)),
                ("beat", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Allocation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateField()),
                ("days", models.PositiveSmallIntegerField()),
                ("working_days", models.PositiveSmallIntegerField()),
                ("hospitals", models.JSONField()),
                ("sizes", models.JSONField(default=dict)),
                ("total", models.PositiveIntegerField()),
                ("other_totals", models.JSONField(default=list)),
                ("methods", models.JSONField()),
                ("seed", models.PositiveIntegerField(default=0)),
                ("replications", models.PositiveSmallIntegerField(default=1)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="running",
                        max_length=10,
                    ),
                ),
                ("answered", models.JSONField(default=list)),
                (
                    "accepted_method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("best", "Best split"),
                            ("size", "By size (HRA1)"),
                            ("even", "Evenly (HRA2)"),
                            ("penalty", "By penalty (HRA3)"),
                        ],
                        max_length=10,
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("briefs", models.ManyToManyField(related_name="allocations", to="scheduling.brief")),
                (
                    "pool",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="allocations",
                        to="scheduling.pool",
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
        ),
        migrations.CreateModel(
            name="Comparison",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateField()),
                ("days", models.PositiveSmallIntegerField()),
                ("problem", models.JSONField()),
                ("replications", models.PositiveSmallIntegerField()),
                ("time_limit", models.FloatField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
        ),
        migrations.CreateModel(
            name="Contender",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("label", models.CharField(max_length=200)),
                ("solver", models.CharField(max_length=20)),
                ("settings", models.JSONField(default=dict)),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="contenders",
                        to="scheduling.comparison",
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=30)),
                (
                    "lane",
                    models.CharField(
                        choices=[("quick", "Runs and repairs"), ("bulk", "Comparisons and allocations")],
                        default="quick",
                        max_length=10,
                    ),
                ),
                ("time_limit", models.FloatField(blank=True, null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("attempt", models.PositiveSmallIntegerField(default=1)),
                (
                    "stop",
                    models.CharField(
                        blank=True,
                        choices=[("cancel", "Cancel"), ("keep", "Stop and keep the best")],
                        max_length=10,
                    ),
                ),
                ("progress", models.JSONField(blank=True, default=dict)),
                ("error", models.TextField(blank=True)),
                ("worker", models.CharField(blank=True, max_length=300)),
                ("beat", models.DateTimeField(blank=True, null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
                ("started_at", models.DateTimeField(blank=True, null=True)),
                ("ended_at", models.DateTimeField(blank=True, null=True)),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="jobs",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="HeadCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("heads", models.PositiveSmallIntegerField()),
                ("seed", models.PositiveIntegerField()),
                ("hard_only", models.BooleanField(default=False)),
                ("hard", models.BigIntegerField(null=True)),
                ("thousandths", models.BigIntegerField(null=True)),
                ("impossible", models.BooleanField(default=False)),
                ("penalty_by_rule", models.JSONField(default=dict)),
                ("rows", models.JSONField(default=list)),
                (
                    "brief",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="head_counts",
                        to="scheduling.brief",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="head_count",
                        to="scheduling.job",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="brief",
            name="pool",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="briefs", to="scheduling.pool"
            ),
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first", models.PositiveSmallIntegerField()),
                ("second", models.PositiveSmallIntegerField()),
                ("strength", models.SmallIntegerField()),
                ("device", models.CharField(blank=True, max_length=64)),
                (
                    "respondent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="answers",
                        to="scheduling.respondent",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Roster",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateField()),
                ("days", models.PositiveSmallIntegerField()),
                ("end", models.DateField(help_text="The last day.")),
                ("problem", models.JSONField()),
                (
                    "state",
                    models.CharField(
                        choices=[("draft", "Draft"), ("published", "Published"), ("superseded", "Replaced")],
                        default="draft",
                        max_length=12,
                    ),
                ),
                ("version", models.PositiveIntegerField()),
                ("revision", models.PositiveIntegerField(default=0)),
                ("note", models.CharField(blank=True, max_length=300)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("published_at", models.DateTimeField(blank=True, null=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="children",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "published_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "replaces",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scheduling.roster",
                    ),
                ),
            ],
            options={
                "ordering": ("-start", "-version"),
            },
        ),
        migrations.CreateModel(
            name="AgencyShift",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.PositiveSmallIntegerField()),
                ("code", models.TextField()),
                ("name", models.CharField(max_length=80)),
                ("stands_for", models.JSONField(blank=True, default=list)),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="agency_shifts",
                        to="scheduling.roster",
                    ),
                ),
            ],
            options={
                "ordering": ("day", "pk"),
            },
        ),
        migrations.CreateModel(
            name="AcceptedBreak",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField(null=True)),
                ("rule_mark", models.CharField(max_length=32)),
                ("day", models.PositiveSmallIntegerField()),
                ("amount", models.BigIntegerField()),
                ("reason", models.CharField(max_length=300)),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="accepted_breaks",
                        to="scheduling.roster",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RosterEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("created", "Created"),
                            ("edited", "Edited"),
                            ("undone", "Undid an edit"),
                            ("redone", "Redid an edit"),
                            ("pinned", "Pinned"),
                            ("unpinned", "Unpinned"),
                            ("allowed", "Allowed a broken rule"),
                            ("booked", "Gave a gap to bank or agency staff"),
                            ("unbooked", "Took a shift back from bank or agency staff"),
                            ("published", "Published"),
                        ],
                        max_length=12,
                    ),
                ),
                ("cells", models.JSONField(blank=True, default=list)),
                ("position", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("day", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("detail", models.CharField(blank=True, max_length=300)),
                ("reason", models.CharField(blank=True, max_length=300)),
                (
                    "step",
                    models.CharField(
                        blank=True,
                        choices=[("", "None"), ("undo", "Can Undo"), ("redo", "Can Redo")],
                        default="",
                        max_length=4,
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="scheduling.roster",
                    ),
                ),
            ],
            options={
                "ordering": ("-at", "-pk"),
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("fresh", "New roster"),
                            ("rerun", "Rerun around pins"),
                            ("repair", "Repair"),
                            ("alternatives", "Alternatives"),
                        ],
                        default="fresh",
                        max_length=12,
                    ),
                ),
                ("start", models.DateField()),
                ("days", models.PositiveSmallIntegerField()),
                ("problem", models.JSONField()),
                ("roster_problem", models.JSONField(null=True)),
                ("staff_ids", models.JSONField()),
                ("base_rows", models.JSONField(null=True)),
                ("first_day", models.PositiveSmallIntegerField(default=0)),
                ("count", models.PositiveSmallIntegerField(default=1)),
                ("solver", models.CharField(default="auto", max_length=20)),
                ("settings", models.JSONField(default=dict)),
                ("time_limit", models.FloatField(null=True)),
                ("seed", models.PositiveIntegerField(default=0)),
                ("balance", models.BooleanField(default=False)),
                (
                    "status",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("optimal", "Best possible"),
                            ("feasible", "Keeps every hard rule"),
                            ("impossible", "Impossible"),
                            ("not_found", "Breaks hard rules"),
                        ],
                        max_length=12,
                    ),
                ),
                ("hard", models.BigIntegerField(null=True)),
                ("penalty", models.FloatField(null=True)),
                ("bound", models.FloatField(null=True)),
                ("seconds", models.FloatField(null=True)),
                ("history", models.JSONField(default=list)),
                ("causes", models.JSONField(default=list)),
                ("notes", models.JSONField(default=dict)),
                ("loads", models.JSONField(null=True)),
                (
                    "base",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="derived_runs",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "demand",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="runs",
                        to="scheduling.demandsetting",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="run", to="scheduling.job"
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
        ),
        migrations.AddField(
            model_name="roster",
            name="run",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="rosters",
                to="scheduling.run",
            ),
        ),
        migrations.CreateModel(
            name="Scenario",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("total", models.PositiveIntegerField()),
                ("other_totals", models.JSONField(default=list)),
                ("sizes", models.JSONField(default=dict)),
                (
                    "pool",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scenarios",
                        to="scheduling.pool",
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="Duty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=64, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("patients", models.FloatField(blank=True, null=True, verbose_name="patients on a weekday")),
                (
                    "weekend_patients",
                    models.FloatField(blank=True, null=True, verbose_name="patients on a weekend day"),
                ),
                ("workload", models.FloatField(blank=True, null=True)),
                ("weekend_workload", models.FloatField(blank=True, null=True)),
                (
                    "shift",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="duties",
                        to="scheduling.shift",
                        verbose_name="shift",
                    ),
                ),
                (
                    "subunit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="duties",
                        to="scheduling.subunit",
                        verbose_name="subunit",
                    ),
                ),
            ],
            options={
                "verbose_name": "duty",
                "verbose_name_plural": "duties",
                "ordering": ("pk",),
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Demand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("group_excluded", models.BooleanField(default=False)),
                ("weekday", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("date", models.DateField(blank=True, null=True)),
                ("minimum", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="minimum")),
                ("ideal", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="ideal")),
                ("maximum", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="maximum")),
                (
                    "setting",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="scheduling.demandsetting",
                    ),
                ),
                (
                    "duty",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="demand",
                        to="scheduling.duty",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="demand",
                        to="scheduling.group",
                    ),
                ),
                (
                    "shift",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="demand",
                        to="scheduling.shift",
                    ),
                ),
            ],
            options={
                "verbose_name": "demand figure",
                "verbose_name_plural": "demand figures",
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="SickCall",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField()),
                ("position", models.PositiveSmallIntegerField()),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("repair_from", models.DateField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Waiting for your decision"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                        ],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "leave",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.restkind",
                    ),
                ),
                (
                    "outcome",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sick_calls",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="sick_call",
                        to="scheduling.run",
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
        ),
        migrations.CreateModel(
            name="Staff",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("number", models.CharField(blank=True, max_length=40, verbose_name="staff number")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                (
                    "contract_hours",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=5,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(168),
                        ],
                        verbose_name="contract hours a week",
                    ),
                ),
                ("joined", models.DateField(blank=True, null=True, verbose_name="first day")),
                ("left", models.DateField(blank=True, null=True, verbose_name="last day")),
                (
                    "willing_to_move",
                    models.BooleanField(default=True, verbose_name="willing to be lent to another unit"),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        related_name="members",
                        to="scheduling.group",
                        verbose_name="skills and seniority",
                    ),
                ),
                (
                    "user",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="staff",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "subunits",
                    models.ManyToManyField(
                        blank=True, related_name="staff", to="scheduling.subunit", verbose_name="may work in"
                    ),
                ),
            ],
            options={
                "verbose_name": "member of staff",
                "verbose_name_plural": "staff",
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="RosterRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("codes", models.JSONField()),
                ("pins", models.JSONField(blank=True, default=list)),
                ("revision", models.PositiveIntegerField(default=0)),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="scheduling.roster",
                    ),
                ),
                (
                    "staff",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="roster_rows",
                        to="scheduling.staff",
                    ),
                ),
            ],
            options={
                "ordering": ("position",),
            },
        ),
        migrations.AddField(
            model_name="respondent",
            name="staff",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="survey_links",
                to="scheduling.staff",
            ),
        ),
        migrations.CreateModel(
            name="Request",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("leave", "Leave"),
                            ("off", "Day off"),
                            ("want", "For a shift"),
                            ("avoid", "Against a shift"),
                        ],
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                ("must", models.BooleanField(default=False, verbose_name="must")),
                (
                    "weight",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=10,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="weight",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Waiting"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="approved",
                        max_length=10,
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=500, verbose_name="note")),
                ("reply", models.CharField(blank=True, max_length=500, verbose_name="reply")),
                ("from_portal", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("decided_at", models.DateTimeField(blank=True, null=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "duty",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="requests",
                        to="scheduling.duty",
                    ),
                ),
                (
                    "rest",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="requests",
                        to="scheduling.restkind",
                    ),
                ),
                (
                    "shift",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="requests",
                        to="scheduling.shift",
                    ),
                ),
                (
                    "staff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="requests",
                        to="scheduling.staff",
                    ),
                ),
            ],
            options={
                "verbose_name": "request",
                "verbose_name_plural": "requests",
                "ordering": ("first_day", "pk"),
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject", models.TextField()),
                ("body", models.TextField(blank=True)),
                (
                    "path",
                    models.CharField(help_text="The page of the portal that it is about.", max_length=200),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("read_at", models.DateTimeField(blank=True, null=True)),
                (
                    "staff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notices",
                        to="scheduling.staff",
                    ),
                ),
            ],
            options={
                "ordering": ("-id",),
            },
        ),
        migrations.CreateModel(
            name="HistoryDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField()),
                (
                    "duty",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="scheduling.duty",
                    ),
                ),
                (
                    "rest",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="scheduling.restkind",
                    ),
                ),
                (
                    "staff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="history",
                        to="scheduling.staff",
                    ),
                ),
            ],
            options={
                "verbose_name": "day before the first roster",
                "verbose_name_plural": "days before the first roster",
                "ordering": ("date",),
            },
        ),
        migrations.CreateModel(
            name="CalendarFeed",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "token",
                    models.CharField(default=scheduling.models.links.new_token, max_length=64, unique=True),
                ),
                (
                    "staff",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="calendar_feed",
                        to="scheduling.staff",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AccountLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("old_password", models.CharField(blank=True, max_length=64)),
                ("issued_at", models.DateTimeField()),
                ("expires_at", models.DateTimeField()),
                (
                    "user",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reset_link",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "staff",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitation",
                        to="scheduling.staff",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StandingLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("weekdays", models.JSONField(blank=True, default=list, verbose_name="days")),
                ("must", models.BooleanField(default=True)),
                (
                    "shift",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="limits",
                        to="scheduling.shift",
                        verbose_name="shift",
                    ),
                ),
                (
                    "staff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="limits",
                        to="scheduling.staff",
                    ),
                ),
            ],
            options={
                "verbose_name": "standing limit",
                "verbose_name_plural": "standing limits",
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="Survey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=100, verbose_name="title")),
                ("closes_at", models.DateTimeField()),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("geometric", "Row geometric means"),
                            ("eigenvector", "Principal eigenvector"),
                            ("column", "Normalised columns"),
                        ],
                        default="geometric",
                        max_length=12,
                        verbose_name="method",
                    ),
                ),
                (
                    "include_inconsistent",
                    models.BooleanField(default=False, verbose_name="include inconsistent answers"),
                ),
                ("applied_at", models.DateTimeField(blank=True, null=True)),
                ("is_sample", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ("-closes_at", "-id"),
            },
        ),
        migrations.AddField(
            model_name="run",
            name="survey",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="runs",
                to="scheduling.survey",
            ),
        ),
        migrations.AddField(
            model_name="respondent",
            name="survey",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="respondents",
                to="scheduling.survey",
            ),
        ),
        migrations.CreateModel(
            name="Trial",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seed", models.PositiveIntegerField()),
                ("hard", models.BigIntegerField(null=True)),
                ("penalty", models.FloatField(null=True)),
                ("seconds", models.FloatField(null=True)),
                ("curve", models.JSONField(default=list)),
                ("penalty_by_rule", models.JSONField(default=dict)),
                ("notes", models.JSONField(default=dict)),
                (
                    "contender",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="trials",
                        to="scheduling.contender",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="trial", to="scheduling.job"
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "weekend",
                    models.JSONField(
                        default=scheduling.models.units.saturday_and_sunday, verbose_name="weekend days"
                    ),
                ),
                (
                    "full_time_hours",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("40"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(168),
                        ],
                        verbose_name="full-time hours a week",
                    ),
                ),
                (
                    "wish_weight",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("10"),
                        max_digits=10,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="weight of a wish",
                    ),
                ),
                (
                    "request_notice_days",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="requests close, in days before the month",
                    ),
                ),
                (
                    "request_quota",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="requests for each person a month",
                    ),
                ),
                ("off_label", models.CharField(blank=True, max_length=8, verbose_name="show a day off as")),
                (
                    "follows_hospital_holidays",
                    models.BooleanField(default=True, verbose_name="keep the hospital's holidays"),
                ),
                ("default_start", models.DateField(blank=True, null=True)),
                ("default_days", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "head_nurses",
                    models.ManyToManyField(
                        blank=True,
                        related_name="headed_units",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="head nurses",
                    ),
                ),
                (
                    "hospital",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="units",
                        to="scheduling.hospital",
                        verbose_name="hospital",
                    ),
                ),
            ],
            options={
                "verbose_name": "unit",
                "verbose_name_plural": "units",
                "ordering": ("hospital__name", "name"),
            },
        ),
        migrations.CreateModel(
            name="Swap",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("is_offer", models.BooleanField(default=False)),
                ("day", models.DateField()),
                ("return_day", models.DateField(blank=True, null=True)),
                ("agreed", models.JSONField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("offered", "Waiting for a colleague"),
                            ("accepted", "Waiting for the head nurse"),
                            ("approved", "Approved"),
                            ("declined", "Declined by the colleague"),
                            ("refused", "Declined by the head nurse"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "No longer possible"),
                        ],
                        default="offered",
                        max_length=10,
                    ),
                ),
                ("reply", models.CharField(blank=True, max_length=300)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "asker",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="swaps_asked",
                        to="scheduling.staff",
                    ),
                ),
                (
                    "colleague",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="swaps_offered",
                        to="scheduling.staff",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="swaps",
                        to="scheduling.unit",
                    ),
                ),
            ],
            options={
                "ordering": ("-id",),
            },
        ),
        migrations.AddField(
            model_name="survey",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="surveys", to="scheduling.unit"
            ),
        ),
        migrations.AddField(
            model_name="subunit",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="subunits", to="scheduling.unit"
            ),
        ),
        migrations.AddField(
            model_name="staff",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="staff", to="scheduling.unit"
            ),
        ),
        migrations.AddField(
            model_name="shift",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="shifts", to="scheduling.unit"
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="runs", to="scheduling.unit"
            ),
        ),
        migrations.AddField(
            model_name="roster",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="rosters", to="scheduling.unit"
            ),
        ),
        migrations.AddField(
            model_name="restkind",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="rest_kinds", to="scheduling.unit"
            ),
        ),
        migrations.CreateModel(
            name="PoolMember",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "monthly_patients",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="patients a month",
                    ),
                ),
                (
                    "patients_per_group_day",
                    models.FloatField(
                        help_text="How many patients one day's staff see between them.",
                        validators=[
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="patients per group per day",
                    ),
                ),
                (
                    "staff_per_day",
                    models.PositiveSmallIntegerField(
                        help_text="Over all of a day's shifts.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(5000),
                        ],
                        verbose_name="staff per day",
                    ),
                ),
                (
                    "least_seniors",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(5000),
                        ],
                        verbose_name="fewest seniors it must have",
                    ),
                ),
                ("borrowing_costs", models.JSONField(blank=True, default=dict)),
                (
                    "demand",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="scheduling.demandsetting",
                        verbose_name="demand setting",
                    ),
                ),
                (
                    "pool",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="members",
                        to="scheduling.pool",
                    ),
                ),
                (
                    "required_skills",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Skills are matched between units by name.",
                        related_name="+",
                        to="scheduling.group",
                        verbose_name="skills that anyone lent to it must have",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="scheduling.unit",
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="Loan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("cost", models.PositiveIntegerField(default=0)),
                (
                    "allocation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="loans",
                        to="scheduling.allocation",
                    ),
                ),
                (
                    "staff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="loans",
                        to="scheduling.staff",
                    ),
                ),
                (
                    "to_unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="loans_in",
                        to="scheduling.unit",
                    ),
                ),
            ],
            options={
                "ordering": ("first_day", "pk"),
            },
        ),
        migrations.CreateModel(
            name="Holiday",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("observed", models.BooleanField(default=True)),
                (
                    "hospital",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="holidays",
                        to="scheduling.hospital",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="holidays",
                        to="scheduling.unit",
                    ),
                ),
            ],
            options={
                "verbose_name": "holiday",
                "verbose_name_plural": "holidays",
                "ordering": ("date",),
            },
        ),
        migrations.AddField(
            model_name="group",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="groups", to="scheduling.unit"
            ),
        ),
        migrations.AddField(
            model_name="duty",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="duties", to="scheduling.unit"
            ),
        ),
        migrations.AddField(
            model_name="demandsetting",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="demand_settings",
                to="scheduling.unit",
            ),
        ),
        migrations.AddField(
            model_name="comparison",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="comparisons", to="scheduling.unit"
            ),
        ),
        migrations.CreateModel(
            name="Alias",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("is_name", models.BooleanField()),
                ("text", models.CharField(max_length=200)),
                (
                    "duty",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.duty",
                    ),
                ),
                (
                    "rest",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.restkind",
                    ),
                ),
                (
                    "shift",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.shift",
                    ),
                ),
                (
                    "staff",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="aliases",
                        to="scheduling.staff",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="aliases",
                        to="scheduling.unit",
                    ),
                ),
            ],
            options={
                "ordering": ("is_name", "text"),
            },
        ),
        migrations.CreateModel(
            name="UnitRule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=40)),
                ("settings", models.JSONField(blank=True, default=dict)),
                ("name", models.CharField(blank=True, max_length=120, verbose_name="name")),
                (
                    "weight",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=10,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="weight",
                    ),
                ),
                ("enabled", models.BooleanField(default=True, verbose_name="in use")),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="rules",
                        to="scheduling.group",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rules",
                        to="scheduling.staff",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rules",
                        to="scheduling.unit",
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="SurveyItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("title", models.TextField()),
                (
                    "strip",
                    models.JSONField(
                        default=list, help_text="The days that picture the rule: label and colour."
                    ),
                ),
                (
                    "applied_weight",
                    models.DecimalField(blank=True, decimal_places=3, max_digits=10, null=True),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="items",
                        to="scheduling.survey",
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="survey_items",
                        to="scheduling.unitrule",
                    ),
                ),
            ],
            options={
                "ordering": ("position",),
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("roster", "A roster"),
                            ("staff", "Staff list"),
                            ("requests", "Leave and requests"),
                            ("demand", "Demand"),
                            ("patients", "Patient counts"),
                        ],
                        max_length=10,
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200)),
                ("content", models.BinaryField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="scheduling.unit",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(fields=["state", "lane"], name="job_state_lane"),
        ),
        migrations.AddConstraint(
            model_name="headcount",
            constraint=models.UniqueConstraint(
                fields=("brief", "heads", "seed", "hard_only"), name="head_count_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="brief",
            constraint=models.UniqueConstraint(fields=("pool", "key"), name="brief_once"),
        ),
        migrations.AddConstraint(
            model_name="answer",
            constraint=models.UniqueConstraint(
                fields=("respondent", "first", "second"), name="one_answer_per_pair"
            ),
        ),
        migrations.AddConstraint(
            model_name="scenario",
            constraint=models.UniqueConstraint(fields=("pool", "name"), name="scenario_name_once"),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("duty__isnull", False), ("shift", None)),
                    models.Q(("duty", None), ("shift__isnull", False)),
                    _connector="OR",
                ),
                name="demand_for_duty_or_shift",
            ),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("date", None), ("weekday__isnull", False), ("weekday__lte", 7)),
                    models.Q(("date__isnull", False), ("weekday", None)),
                    _connector="OR",
                ),
                name="demand_on_weekday_or_date",
            ),
        ),
        migrations.AddConstraint(
            model_name="rosterrow",
            constraint=models.UniqueConstraint(fields=("roster", "position"), name="one_row_per_position"),
        ),
        migrations.AddIndex(
            model_name="request",
            index=models.Index(fields=["staff", "last_day"], name="scheduling__staff_i_5c0176_idx"),
        ),
        migrations.AddConstraint(
            model_name="request",
            constraint=models.CheckConstraint(
                condition=models.Q(("last_day__gte", models.F("first_day"))), name="request_runs_forwards"
            ),
        ),
        migrations.AddConstraint(
            model_name="historyday",
            constraint=models.UniqueConstraint(fields=("staff", "date"), name="history_day_once"),
        ),
        migrations.AddConstraint(
            model_name="respondent",
            constraint=models.UniqueConstraint(fields=("survey", "staff"), name="one_link_per_person"),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.UniqueConstraint(fields=("hospital", "name"), name="unit_name_once"),
        ),
        migrations.AddConstraint(
            model_name="subunit",
            constraint=models.UniqueConstraint(fields=("unit", "code"), name="subunit_code_once"),
        ),
        migrations.AddConstraint(
            model_name="shift",
            constraint=models.UniqueConstraint(fields=("unit", "code"), name="shift_code_once"),
        ),
        migrations.AddIndex(
            model_name="roster",
            index=models.Index(fields=["unit", "state", "start"], name="scheduling__unit_id_0998d2_idx"),
        ),
        migrations.AddConstraint(
            model_name="roster",
            constraint=models.UniqueConstraint(
                fields=("unit", "start", "version"), name="one_roster_per_version"
            ),
        ),
        migrations.AddConstraint(
            model_name="roster",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "published")),
                fields=("unit", "start"),
                name="one_published_roster",
            ),
        ),
        migrations.AddConstraint(
            model_name="restkind",
            constraint=models.UniqueConstraint(fields=("unit", "code"), name="restkind_code_once"),
        ),
        migrations.AddConstraint(
            model_name="poolmember",
            constraint=models.UniqueConstraint(fields=("pool", "unit"), name="unit_once_in_pool"),
        ),
        migrations.AddConstraint(
            model_name="holiday",
            constraint=models.UniqueConstraint(fields=("unit", "date"), name="unit_holiday_once"),
        ),
        migrations.AddConstraint(
            model_name="holiday",
            constraint=models.UniqueConstraint(
                condition=models.Q(("unit", None)), fields=("hospital", "date"), name="hospital_holiday_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.UniqueConstraint(fields=("unit", "name"), name="group_name_once"),
        ),
        migrations.AddConstraint(
            model_name="duty",
            constraint=models.UniqueConstraint(fields=("unit", "code"), name="duty_code_once"),
        ),
        migrations.AddConstraint(
            model_name="demandsetting",
            constraint=models.UniqueConstraint(fields=("unit", "name"), name="demand_setting_name_once"),
        ),
        migrations.AddConstraint(
            model_name="alias",
            constraint=models.UniqueConstraint(fields=("unit", "is_name", "text"), name="alias_once"),
        ),
        migrations.AddConstraint(
            model_name="unitrule",
            constraint=models.CheckConstraint(
                condition=models.Q(("group", None), ("person", None), _connector="OR"),
                name="rule_has_one_scope",
            ),
        ),
        migrations.AddConstraint(
            model_name="surveyitem",
            constraint=models.UniqueConstraint(fields=("survey", "position"), name="one_item_per_position"),
        ),
    ]
