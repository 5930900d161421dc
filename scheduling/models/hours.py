"""Contracts and full-time weeks that have been replaced, and the bands by which payroll splits hours."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Staff
from scheduling.models.units import NAME_LENGTH, Unit


class EarlierContract(models.Model):
    """A person's weekly hours up to a date. They held from the day after the row before, if there is one."""

    staff = models.ForeignKey(Staff, models.CASCADE, related_name="earlier_contracts")
    last_day = models.DateField(_("last day"))
    # Left empty, full time.
    hours = models.DecimalField(_("hours a week"), max_digits=5, decimal_places=2, null=True, blank=True)

    class Meta:
        ordering = ("last_day",)
        constraints = (models.UniqueConstraint(fields=("staff", "last_day"), name="contract_ends_once"),)
        verbose_name = _("earlier contract")
        verbose_name_plural = _("earlier contracts")

    def __str__(self) -> str:
        return f"{self.hours} - {self.last_day}"


class EarlierFullTime(models.Model):
    """A unit's full-time week up to a date. It held from the day after the row before, if there is one."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="earlier_full_time")
    last_day = models.DateField(_("last day"))
    hours = models.DecimalField(_("hours a week"), max_digits=5, decimal_places=2)

    class Meta:
        ordering = ("last_day",)
        constraints = (models.UniqueConstraint(fields=("unit", "last_day"), name="full_time_ends_once"),)
        verbose_name = _("earlier full-time week")
        verbose_name_plural = _("earlier full-time weeks")

    def __str__(self) -> str:
        return f"{self.hours} - {self.last_day}"


class PayBand(models.Model):
    """Times of the week whose hours payroll lists by themselves, such as Sundays, or 20:00 to 06:00."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="pay_bands")
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    # The days on which it begins: `date.weekday()` numbers, and 7 for holidays.
    days = models.JSONField(_("days"), default=list)
    # An end that is not after the start is on the next day, so 00:00 to 00:00 is the whole day.
    start = models.TimeField(_("from"))
    end = models.TimeField(_("until"))

    class Meta:
        ordering = ("pk",)
        constraints = (models.UniqueConstraint(fields=("unit", "name"), name="pay_band_name_once"),)
        verbose_name = _("pay band")
        verbose_name_plural = _("pay bands")

    def __str__(self) -> str:
        return self.name
