"""Sharing a pool of staff among units."""

from django.db import models


class Loan(models.Model):
    """From its first day to its last, the person is rostered by `to_unit` and not by their own."""

    staff = models.ForeignKey("scheduling.Staff", models.CASCADE, related_name="loans")
    to_unit = models.ForeignKey(
        "scheduling.Unit", models.CASCADE, related_name="loans_in"
    )
    first_day = models.DateField()
    last_day = models.DateField()

    class Meta:
        ordering = ("first_day", "pk")

    def __str__(self) -> str:
        return f"{self.staff} \N{RIGHTWARDS ARROW} {self.to_unit}"
