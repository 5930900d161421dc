"""Methods run side by side on one problem, several times each."""

from django.conf import settings as site_settings
from django.db import models
from django.urls import reverse

from scheduling.models.periods import period_name

LABEL_LENGTH = 200


class Comparison(models.Model):
    """A comparison of methods. It stores the problem once, so that every trial solves the same one."""

    unit = models.ForeignKey("scheduling.Unit", models.CASCADE, related_name="comparisons")
    start = models.DateField()
    days = models.PositiveSmallIntegerField()
    problem = models.JSONField()
    replications = models.PositiveSmallIntegerField()
    time_limit = models.FloatField()  # seconds for each trial
    created_by = models.ForeignKey(
        site_settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return self.period

    def get_absolute_url(self) -> str:
        return reverse("comparison_detail", args=(self.unit_id, self.pk))

    @property
    def period(self) -> str:
        return period_name(self.start, self.days)


class Contender(models.Model):
    """A method in a comparison, with its settings.

    One method may appear several times with different ones.
    """

    comparison = models.ForeignKey(Comparison, models.CASCADE, related_name="contenders")
    label = models.CharField(max_length=LABEL_LENGTH)
    solver = models.CharField(max_length=20)
    settings = models.JSONField(default=dict)

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.label


class Trial(models.Model):
    """One replication, and one job. The results are empty until it has finished."""

    contender = models.ForeignKey(Contender, models.CASCADE, related_name="trials")
    job = models.OneToOneField("scheduling.Job", models.CASCADE, related_name="trial")
    seed = models.PositiveIntegerField()

    hard = models.BigIntegerField(null=True)
    penalty = models.FloatField(null=True)
    seconds = models.FloatField(null=True)
    curve = models.JSONField(default=list)  # [seconds, penalty] of each gain, once the hard rules hold
    penalty_by_rule = models.JSONField(default=dict)
    notes = models.JSONField(default=dict)  # what the method counted, such as its corrections

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"{self.contender}, seed {self.seed}"
