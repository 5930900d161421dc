"""A unit's month as the managers' report counts it, kept so that many units can be read at once."""

from django.db import models

from scheduling.models.units import Unit


class ReportMonth(models.Model):
    """It follows from other tables, and is made again whenever its stamp differs from theirs."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="+")
    month = models.DateField()  # its first day
    stamp = models.CharField(max_length=32)  # of everything that it was counted from
    # These three are the fields of `CountedMonth` in reports/selectors/month_count.py.
    days = models.JSONField()
    people = models.JSONField()
    people_days = models.JSONField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=("unit", "month"), name="report_month_once"),)

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"
