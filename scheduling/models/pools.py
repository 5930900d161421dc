"""Units that pool their staff, and the figures that say how many each needs."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from scheduling.models.units import NAME_LENGTH
from solvers import limits
from solvers.allocation.network import MOST_FLEXIBLE_PERCENT, MOST_PATIENTS, StaffNeed

MOST_COST = 1_000_000


def between(least: float, most: float) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(least), MaxValueValidator(most)]


class Pool(models.Model):
    name = models.CharField(_("name"), max_length=NAME_LENGTH, unique=True)
    working_days = models.PositiveSmallIntegerField(
        _("working days a month"), default=22, validators=between(1, 31)
    )
    flexible_percent = models.PositiveSmallIntegerField(
        _("flexible share, in %"),
        default=25,
        validators=between(0, MOST_FLEXIBLE_PERCENT),
        help_text=_("The part of the pool beyond the need. With 25 %, a need of 60 makes a pool of 80."),
    )
    transfer_cost = models.PositiveIntegerField(
        _("usual cost of a transfer"),
        default=100,
        validators=between(0, MOST_COST),
        help_text=_("For one person and period, in any currency. Each unit can set its own."),
    )

    class Meta:
        ordering = ("name",)
        verbose_name = _("pool")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("pool_detail", args=(self.pk,))


class PoolMember(models.Model):
    pool = models.ForeignKey(Pool, models.CASCADE, related_name="members")
    unit = models.ForeignKey("scheduling.Unit", models.CASCADE, related_name="memberships")
    monthly_patients = models.PositiveIntegerField(
        _("patients a month"), validators=between(1, MOST_PATIENTS)
    )
    patients_per_group_day = models.FloatField(
        _("patients per group per day"),
        validators=between(0.01, MOST_PATIENTS),
        help_text=_("How many patients one day's staff see between them."),
    )
    staff_per_day = models.PositiveSmallIntegerField(
        _("staff per day"), validators=between(1, limits.STAFF), help_text=_("Over all of a day's shifts.")
    )
    demand = models.ForeignKey(
        "scheduling.DemandSetting",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("demand setting"),
    )
    least_seniors = models.PositiveSmallIntegerField(
        _("fewest seniors it must have"), default=0, validators=between(0, limits.STAFF)
    )
    required_skills = models.ManyToManyField(
        "scheduling.Group",
        blank=True,
        related_name="+",
        verbose_name=_("skills that anyone lent to it must have"),
        help_text=_("Skills are matched between units by name."),
    )
    borrowing_costs = models.JSONField(default=dict, blank=True)  # by the lending unit's id, as text

    class Meta:
        ordering = ("pk",)
        constraints = (models.UniqueConstraint(fields=("pool", "unit"), name="unit_once_in_pool"),)

    def __str__(self) -> str:
        return str(self.unit)

    @property
    def need(self) -> StaffNeed:
        return StaffNeed(
            self.monthly_patients, self.patients_per_group_day, self.staff_per_day, self.pool.working_days
        )

    def cost_from(self, unit_id: int) -> int:
        return int(self.borrowing_costs.get(str(unit_id), self.pool.transfer_cost))


class Scenario(models.Model):
    """A what-if that is kept to be tried again."""

    pool = models.ForeignKey(Pool, models.CASCADE, related_name="scenarios")
    name = models.CharField(max_length=NAME_LENGTH)
    total = models.PositiveIntegerField()
    other_totals = models.JSONField(default=list)  # evenly spaced
    sizes = models.JSONField(default=dict)  # staff per day, by the id of each unit that changes, as text

    class Meta:
        ordering = ("pk",)
        constraints = (models.UniqueConstraint(fields=("pool", "name"), name="scenario_name_once"),)

    def __str__(self) -> str:
        return self.name
