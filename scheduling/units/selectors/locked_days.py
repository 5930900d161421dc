"""Which days of a unit have their hours locked. They can still be corrected, as an adjustment."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection

from django.db.models import QuerySet

from scheduling.models.payroll import LockedPeriod


def locked_periods(
    unit_ids: Collection[int] | None, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> QuerySet[LockedPeriod]:
    """The locked periods that overlap those days, earliest first. None is every unit."""
    periods = LockedPeriod.objects.filter(first__lte=last, last__gte=first)
    return periods if unit_ids is None else periods.filter(unit__in=unit_ids)


def is_locked(unit_id: int, first: dt.date, last: dt.date | None = None) -> bool:
    """Whether that day is locked, or any day from `first` to `last`."""
    return locked_periods([unit_id], first, last or first).exists()


def locked_days(unit_ids: Collection[int] | None, first: dt.date, last: dt.date) -> dict[int, set[dt.date]]:
    """The locked ones among those days, by the id of each unit that has any."""
    found: dict[int, set[dt.date]] = defaultdict(set)
    for period in locked_periods(unit_ids, first, last).only("unit", "first", "last"):
        found[period.unit_id].update(date for date in period.dates if first <= date <= last)
    return dict(found)
