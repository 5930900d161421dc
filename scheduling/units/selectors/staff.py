"""Lists of a unit's people."""

from django.db.models import Count, QuerySet

from scheduling.models.requests import Request
from scheduling.models.staff import Group, Staff
from scheduling.models.units import Unit


def staff_listing(unit: Unit, search: str = "", *, former: bool = False) -> QuerySet[Staff]:
    """The present and future staff, or the `former` staff, with their related rows prefetched."""
    today = unit.hospital.today()
    people = unit.staff.filter(left__lt=today) if former else unit.staff.exclude(left__lt=today)
    return people.filter(name__icontains=search).prefetch_related("groups", "subunits", "limits__shift")


def groups_with_sizes(unit: Unit) -> QuerySet[Group]:
    return unit.groups.annotate(size=Count("members")).order_by("pk")


def coming_requests(person: Staff) -> QuerySet[Request]:
    coming = person.requests.approved().filter(last_day__gte=person.unit.hospital.today())
    return coming.select_related("rest", "shift", "duty")
