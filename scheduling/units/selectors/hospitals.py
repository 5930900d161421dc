"""The administrator's overview of hospitals."""

from django.db.models import Count, Prefetch, QuerySet

from scheduling.models.units import Hospital, Unit


def hospitals_with_units() -> QuerySet[Hospital]:
    units = Unit.objects.annotate(size=Count("staff")).order_by("name").prefetch_related("head_nurses")
    return Hospital.objects.prefetch_related(Prefetch("units", units))
