"""Locking hours, and reading the payroll. The days are those of March 2027, which begins on a Monday."""

import datetime as dt

from scheduling.models.payroll import OvertimeRule
from scheduling.payroll.selectors.review import review_of
from scheduling.payroll.selectors.table import payroll_table
from scheduling.payroll.services.locking import lock_hours


def day(number):
    return dt.date(2027, 3, 1) + dt.timedelta(number - 1)


def lock(unit, first, last, by=None):
    review = review_of(unit, first, last)
    return lock_hours(unit, first, last, by, review.seen(), review.unsettled.kinds)


def thresholds(unit, **fields):
    OvertimeRule.objects.update_or_create(unit=unit, defaults=fields)


def exported(first, last, unit=None):
    table = payroll_table(first, last, unit)
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def paid(first, last, *headings, name="Ann"):
    """These figures of each of the person's rows, but for adjustments."""
    rows = (row for row in exported(day(first), day(last)) if row["Name"] == name)
    return [tuple(row.get(heading, 0) for heading in headings) for row in rows if not row.get("Adjustment")]


def adjustments(first, last, *headings):
    rows = (row for row in exported(day(first), day(last)) if row.get("Adjustment"))
    return [tuple(row.get(heading, 0) for heading in headings) for row in rows]
