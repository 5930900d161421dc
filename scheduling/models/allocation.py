"""Sharing out a pool of staff: what was asked, the rosters solved to answer it, and the loans that follow."""

from datetime import date, timedelta

from django.conf import settings as site_settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import period_name
from solvers.allocation.curves import RosterTask


class Method(models.TextChoices):
    BEST = "best", _("Best split")
    SIZE = "size", _("By size (HRA1)")
    EVEN = "even", _("Evenly (HRA2)")
    PENALTY = "penalty", _("By penalty (HRA3)")

    @property
    def summary(self) -> str:
        """One sentence on how the method shares out the people beyond the need."""
        return {
            Method.BEST: gettext("The split with the least total penalty."),
            Method.SIZE: gettext("Spare staff in the ratio of patients."),
            Method.EVEN: gettext("The same number of spare staff each."),
            Method.PENALTY: gettext("One by one, to the heaviest penalty."),
        }[self]


class Brief(models.Model):
    """A unit's problem, with numbered posts in place of people, and the solver settings for it.

    Allocations that pose the same problem share its brief, so that no head count is solved twice.
    """

    pool = models.ForeignKey("scheduling.Pool", models.CASCADE, related_name="briefs")
    key = models.CharField(max_length=64)  # a digest of the other fields
    fingerprint = models.CharField(max_length=64)  # a digest of the problem alone
    problem = models.JSONField()
    solver = models.CharField(max_length=20)
    settings = models.JSONField(default=dict)
    time_limit = models.FloatField(null=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("pool", "key"), name="brief_once"),)

    def __str__(self) -> str:
        return self.key


class HeadCount(models.Model):
    """A brief solved for one number of people, by one job. The results are empty until that has finished."""

    brief = models.ForeignKey(Brief, models.CASCADE, related_name="head_counts")
    job = models.OneToOneField("scheduling.Job", models.CASCADE, related_name="head_count")
    heads = models.PositiveSmallIntegerField()
    seed = models.PositiveIntegerField()
    hard_only = models.BooleanField(default=False)

    hard = models.BigIntegerField(null=True)
    thousandths = models.BigIntegerField(null=True)
    impossible = models.BooleanField(default=False)
    penalty_by_rule = models.JSONField(default=dict)
    rows = models.JSONField(default=list)

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("brief", "heads", "seed", "hard_only"), name="head_count_once"),
        )

    def __str__(self) -> str:
        return str(self.heads)

    @property
    def task(self) -> RosterTask:
        return RosterTask(self.brief.fingerprint, self.heads, self.seed, self.hard_only)


class Allocation(models.Model):
    """One request to share out a pool.

    Its splits are not stored, but recomputed from the solved head counts.
    """

    class State(models.TextChoices):
        RUNNING = "running", _("Running")
        FINISHED = "finished", _("Finished")
        CANCELLED = "cancelled", _("Cancelled")

    pool = models.ForeignKey("scheduling.Pool", models.CASCADE, related_name="allocations")
    briefs = models.ManyToManyField(Brief, related_name="allocations")
    start = models.DateField()
    days = models.PositiveSmallIntegerField()
    working_days = models.PositiveSmallIntegerField()
    # For each unit: its id, and the fields of a solver Hospital except the problem.
    hospitals = models.JSONField()
    sizes = models.JSONField(default=dict)  # as in a Scenario; empty where every unit has its real size
    total = models.PositiveIntegerField()
    other_totals = models.JSONField(default=list)
    methods = models.JSONField()
    seed = models.PositiveIntegerField(default=0)
    replications = models.PositiveSmallIntegerField(default=1)

    state = models.CharField(max_length=10, choices=State.choices, default=State.RUNNING)
    answered = models.JSONField(default=list)  # indexes in its study's list of questions
    accepted_method = models.CharField(max_length=10, choices=Method.choices, blank=True)
    created_by = models.ForeignKey(
        site_settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return _("%(period)s, %(total)d staff") % {"period": self.period, "total": self.total}

    def get_absolute_url(self) -> str:
        return reverse("allocation_detail", args=(self.pk,))

    @property
    def end(self) -> date:
        return self.start + timedelta(self.days - 1)

    @property
    def period(self) -> str:
        return period_name(self.start, self.days)

    @property
    def size_names(self) -> str:
        return "/".join(str(hospital["staff_per_day"]) for hospital in self.hospitals)


class Loan(models.Model):
    """A person lent to another unit.

    From the first day to the last, that unit rosters them and their own does not.
    """

    staff = models.ForeignKey("scheduling.Staff", models.CASCADE, related_name="loans")
    to_unit = models.ForeignKey("scheduling.Unit", models.CASCADE, related_name="loans_in")
    first_day = models.DateField()
    last_day = models.DateField()
    allocation = models.ForeignKey(Allocation, models.PROTECT, null=True, blank=True, related_name="loans")
    cost = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ("first_day", "pk")

    def __str__(self) -> str:
        return f"{self.staff} \N{RIGHTWARDS ARROW} {self.to_unit}"


class WithdrawnLoan(models.Model):
    """A loan that was taken back. The lender may have published those days without the person meanwhile."""

    staff = models.ForeignKey("scheduling.Staff", models.CASCADE, related_name="withdrawn_loans")
    to_unit = models.ForeignKey("scheduling.Unit", models.CASCADE, related_name="+")
    first_day = models.DateField()
    last_day = models.DateField()

    class Meta:
        ordering = ("first_day", "pk")

    def __str__(self) -> str:
        return f"{self.staff} \N{LEFTWARDS ARROW} {self.to_unit}"
