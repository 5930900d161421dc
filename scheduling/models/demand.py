"""How many people each shift or duty needs, and the roles that some of them have."""

from decimal import Decimal

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Group
from scheduling.models.units import NAME_LENGTH, Duty, Shift, Unit, weight_field

# The `weekday` of a demand line for holidays. The real weekdays are 0 to 6, as in `date.weekday()`.
HOLIDAY = 7


class DemandSetting(models.Model):
    """A named set of demand lines, such as "Summer". Each run uses one."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="demand_settings")
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    short_weight = weight_field(_("weight of each person short of the ideal"), default=Decimal(30))
    over_weight = weight_field(_("weight of each person over the ideal"), default=Decimal(0))

    class Meta:
        ordering = ("pk",)
        constraints = (models.UniqueConstraint(fields=("unit", "name"), name="demand_setting_name_once"),)
        verbose_name = _("demand setting")
        verbose_name_plural = _("demand settings")

    def __str__(self) -> str:
        return self.name


class Demand(models.Model):
    """The people needed on a weekday, on holidays or on one date.

    They are counted on a duty, on a whole shift, from `start` to `end` or, with none of those, over `shifts`.
    The minimum and the maximum are hard, and the ideal is weighted. With a group, only its members
    count ("a senior on every night") or, with `group_excluded`, everyone else ("trainees do not count").
    Among lines that count the same people on the same work, a date's wins over the holidays', and
    that over the weekday's.
    """

    setting = models.ForeignKey(DemandSetting, models.CASCADE, related_name="lines")
    duty = models.ForeignKey(Duty, models.CASCADE, null=True, blank=True, related_name="demand")
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, blank=True, related_name="demand")
    start = models.TimeField(null=True, blank=True)
    end = models.TimeField(null=True, blank=True)
    shifts = models.ManyToManyField(Shift, blank=True, related_name="joint_demand")
    group = models.ForeignKey(Group, models.RESTRICT, null=True, blank=True, related_name="demand")
    group_excluded = models.BooleanField(default=False)
    weekday = models.PositiveSmallIntegerField(null=True, blank=True)
    date = models.DateField(null=True, blank=True)
    minimum = models.PositiveSmallIntegerField(_("minimum"), null=True, blank=True)
    ideal = models.PositiveSmallIntegerField(_("ideal"), null=True, blank=True)
    maximum = models.PositiveSmallIntegerField(_("maximum"), null=True, blank=True)

    class Meta:
        ordering = ("pk",)
        constraints = (
            models.CheckConstraint(
                condition=Q(start=None, end=None) & (Q(duty=None) | Q(shift=None))
                | Q(start__isnull=False, end__isnull=False, duty=None, shift=None),
                name="demand_for_one_kind_of_work",
            ),
            models.CheckConstraint(
                condition=Q(weekday__isnull=False, weekday__lte=HOLIDAY, date=None)
                | Q(weekday=None, date__isnull=False),
                name="demand_on_weekday_or_date",
            ),
        )
        verbose_name = _("demand figure")
        verbose_name_plural = _("demand figures")

    def __str__(self) -> str:
        return f"{self.duty or self.shift or self.start or ''}: {self.minimum}/{self.ideal}/{self.maximum}"


def every_weekday() -> list[int]:
    return list(range(7))


class Role(models.Model):
    """A post that one of the people on a shift is named for, such as nurse in charge.

    It holds in every demand setting, on those of its weekdays on which the shift is needed.
    """

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="roles")
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    mark = models.CharField(max_length=1)  # It follows the duty's code in a roster.
    shifts = models.ManyToManyField(Shift, related_name="roles", verbose_name=_("shifts"))
    # Without a group, anyone may have it.
    group = models.ForeignKey(Group, models.RESTRICT, null=True, blank=True, related_name="roles")
    weekdays = models.JSONField(default=every_weekday)

    class Meta:
        ordering = ("pk",)
        constraints = (
            models.UniqueConstraint(fields=("unit", "name"), name="role_name_once"),
            models.UniqueConstraint(fields=("unit", "mark"), name="role_mark_once"),
        )
        verbose_name = _("role")
        verbose_name_plural = _("roles")

    def __str__(self) -> str:
        return self.name
