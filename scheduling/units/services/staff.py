"""Adding people, and the days that they worked before the first roster."""

import datetime as dt
from collections.abc import Iterable, Sequence

from django.db import transaction

from scheduling.models.staff import HistoryDay, Staff
from scheduling.models.units import Duty, RestKind, Unit
from scheduling.web.locks import lock_unit


@transaction.atomic
def add_names(unit: Unit, names: Iterable[str]) -> list[Staff]:
    """Add those whom the unit does not have yet, so that pasting a list twice changes nothing."""
    lock_unit(unit.pk)
    known = {name.casefold() for name in unit.staff.values_list("name", flat=True)}
    new = {name.casefold(): name for name in names if name.casefold() not in known}
    return Staff.objects.bulk_create(Staff(unit=unit, name=name) for name in new.values())


@transaction.atomic
def set_history(
    people: Sequence[Staff], first: dt.date, last: dt.date, cell: Duty | RestKind | None, start: dt.date
) -> None:
    """Record a duty, a rest or (for None) a day off on these days before the roster's `start`.

    A run reads history back only as far as its first gap, so later days still unknown become days off.
    """
    HistoryDay.objects.filter(staff__in=people, date__range=(first, last)).delete()
    duty = cell if isinstance(cell, Duty) else None
    rest = cell if isinstance(cell, RestKind) else None
    dates = [first + dt.timedelta(offset) for offset in range((start - first).days)]
    days = [
        HistoryDay(staff=person, date=date, duty=duty, rest=rest)
        if date <= last
        else HistoryDay(staff=person, date=date)
        for person in people
        for date in dates
    ]
    HistoryDay.objects.bulk_create(days, ignore_conflicts=True)


def forget_history(people: Sequence[Staff], first: dt.date, last: dt.date) -> None:
    HistoryDay.objects.filter(staff__in=people, date__range=(first, last)).delete()
