"""A search for changes that give a roster, and what it found."""

from django.db import models
from django.urls import reverse

from scheduling.models.periods import period_name


class RemedySearch(models.Model):
    """It is about a new roster for a period or, with `is_rerun`, about Run again on `draft`."""

    unit = models.ForeignKey("scheduling.Unit", models.CASCADE, related_name="remedy_searches")
    job = models.OneToOneField("scheduling.Job", models.CASCADE, related_name="remedy_search")
    start = models.DateField()
    days = models.PositiveSmallIntegerField()
    demand = models.ForeignKey("scheduling.DemandSetting", models.SET_NULL, null=True, related_name="+")
    left_out = models.JSONField(default=list)  # the ids of those who take no part in a new roster
    is_rerun = models.BooleanField(default=False)
    draft = models.ForeignKey("scheduling.Roster", models.SET_NULL, null=True, related_name="+")

    stamp = models.CharField(max_length=64, blank=True)  # of the hard rules and people that it read
    causes = models.JSONField(default=list)
    remedies = models.JSONField(default=list)  # smallest first
    is_complete = models.BooleanField(default=False)  # whether it tried all that it knows
    applied = models.PositiveSmallIntegerField(null=True)  # an index into `remedies`
    run = models.OneToOneField("scheduling.Run", models.SET_NULL, null=True, related_name="remedy_search")

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return period_name(self.start, self.days)

    def get_absolute_url(self) -> str:
        return reverse("remedy_list", args=(self.unit_id, self.pk))
