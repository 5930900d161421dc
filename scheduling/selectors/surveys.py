"""Surveys, and who has answered them."""

from __future__ import annotations

from django.db.models import F

from scheduling.models.surveys import Survey
from scheduling.models.units import Unit


def applied_survey(unit: Unit) -> Survey | None:
    """The survey whose weights a run would use: the last one applied, while a rule still carries them."""
    in_force = unit.surveys.filter(
        applied_at__isnull=False,
        items__rule__enabled=True,
        items__rule__weight=F("items__applied_weight"),
    )
    return in_force.order_by("-applied_at").first()
