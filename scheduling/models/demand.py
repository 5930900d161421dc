"""How many people each shift or duty needs."""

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
    """The people needed on a duty or a whole shift, on a weekday, on holidays or on one date.

    The minimum and the maximum are hard, and the ideal is weighted. With a group, only its members
    count ("a senior on every night") or, with `group_excluded`, everyone else ("trainees do not count").
    Among lines that count the same people on the same work, a date's wins over the holidays', and
    that over the weekday's.
    """

    setting = models.ForeignKey(DemandSetting, models.CASCADE, related_name="lines")
    duty = models.ForeignKey(Duty, models.CASCADE, null=True, blank=True, related_name="demand")
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, blank=True, related_name="demand")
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
                condition=Q(duty__isnull=False, shift=None) | Q(duty=None, shift__isnull=False),
                name="demand_for_duty_or_shift",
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
        return f"{self.duty or self.shift}: {self.minimum}/{self.ideal}/{self.maximum}"
