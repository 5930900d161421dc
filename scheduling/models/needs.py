"""A published roster's demand, kept apart so that many units can be read at once."""

from django.db import models

from scheduling.models.rosters import Roster


class RosterNeeds(models.Model):
    """What each shift of a published roster needs. It follows from the roster, and can be made again."""

    roster = models.OneToOneField(Roster, models.CASCADE, primary_key=True, related_name="needs")
    figures = models.JSONField()  # as rosters/needs/figures.py makes them

    def __str__(self) -> str:
        return str(self.roster)
