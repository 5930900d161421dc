"""Reads the figures of locked periods, and the adjustments that were locked after them."""

import datetime as dt
from collections.abc import Collection
from typing import Any, NamedTuple

from django.db.models import F, Max, QuerySet

from scheduling.models.payroll import LockedHours, LockedPeriod
from scheduling.models.staff import Staff
from scheduling.payroll.figures import Line
from scheduling.timeline.overtime import Thresholds
from scheduling.units.selectors.locked_days import locked_periods


class Adjustment(NamedTuple):
    """The differences on one person's days of a locked period."""

    period: LockedPeriod  # the one that it corrects
    paid_on: dt.date  # It is in every export that holds this day.
    line: Line


def days_after_locks(unit_ids: Collection[int] | None, before: dt.date = dt.date.max) -> dict[int, dt.date]:
    """The day after the last locked day of each unit that has one. Adjustments wait on that day.

    Only the periods that end before the day `before` count.
    """
    periods = locked_periods(unit_ids).filter(last__lt=before)
    ends = periods.order_by().values_list("unit").annotate(end=Max("last"))
    return {unit_id: end + dt.timedelta(1) for unit_id, end in ends}


def locked_lines(
    periods: Collection[LockedPeriod], first: dt.date, last: dt.date
) -> dict[LockedPeriod, list[Line]]:
    """The lines that each period was locked with, cut to those days."""
    by_id = {period.pk: period for period in periods}
    found: dict[LockedPeriod, list[Line]] = {period: [] for period in periods}
    for row in _rows().filter(period__in=by_id, paid_on=None):
        period = by_id[row.period_id]
        if (line := line_of(row, period.unit_id, first, last)).days:
            found[period].append(line)
    return found


def locked_adjustments(unit_ids: Collection[int] | None, first: dt.date, last: dt.date) -> list[Adjustment]:
    """Those that are paid on these days."""
    rows = _rows().filter(paid_on__range=(first, last)).select_related("period")
    return [
        Adjustment(row.period, row.paid_on, line_of(row, row.period.unit_id))
        for row in (rows if unit_ids is None else rows.filter(period__unit__in=unit_ids))
        if row.paid_on
    ]


def paid_lines(periods: Collection[LockedPeriod]) -> dict[LockedPeriod, list[Line]]:
    """All that is locked for each period's days: its own lines, and then every adjustment to them."""
    by_id = {period.pk: period for period in periods}
    found: dict[LockedPeriod, list[Line]] = {period: [] for period in periods}
    for row in _rows().filter(period__in=by_id):
        period = by_id[row.period_id]
        found[period].append(line_of(row, period.unit_id))
    return found


def locked_hours_of(staff: Staff) -> list[dict[str, Any]]:
    """All that is stored of one person, for their copy. Times are in minutes."""
    period = {"unit": F("period__unit__name"), "first": F("period__first"), "last": F("period__last")}
    rows = staff.locked_hours.values("name", "number", "days", "thresholds", "paid_on", **period)
    return list(map(dict, rows))


def line_of(
    row: LockedHours, unit_id: int, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> Line:
    dated = ((dt.date.fromisoformat(date), figures) for date, figures in row.days.items())
    days = {date: figures for date, figures in dated if first <= date <= last}
    # Payroll may need a number that was still missing at the time.
    number = row.number or getattr(row, "present_number", None) or ""
    return Line(unit_id, row.staff_id, row.name, number, days, Thresholds.from_json(row.thresholds))


def _rows() -> QuerySet[LockedHours]:
    return LockedHours.objects.annotate(present_number=F("staff__number"))
