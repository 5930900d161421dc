"""Who worked a holiday the last time that it came round."""

import datetime as dt
from collections.abc import Collection

from scheduling.models.units import Unit
from scheduling.units.selectors.holidays import holidays_between
from scheduling.units.selectors.published import days_by_date, published_rows

YEAR, DRIFT = dt.timedelta(365), dt.timedelta(45)  # Easter moves by up to five weeks


def worked_a_year_before(unit: Unit, holiday: dt.date, staff_ids: Collection[int]) -> set[int]:
    """Those of these people who had a shift on it in a published roster, in any unit."""
    date = a_year_before(unit, holiday)
    if date is None:
        return set()
    known = days_by_date(published_rows(staff_ids, date, date), date, date)
    return {staff_id for staff_id, days in known.items() if date in days and days[date].shift}


def a_year_before(unit: Unit, holiday: dt.date) -> dt.date | None:
    """The holiday of the same name, or else on the same date. One of several days keeps its place in them."""
    now, then = (holidays_between(unit, day - DRIFT, day + DRIFT) for day in (holiday, holiday - YEAR))
    names = _names(now.get(holiday, ""))
    ours, theirs = ([day for day, name in each.items() if names & _names(name)] for each in (now, then))
    if theirs:
        return theirs[min(ours.index(holiday), len(theirs) - 1)]
    return next((day for day in then if (day.month, day.day) == (holiday.month, holiday.day)), None)


def _names(text: str) -> set[str]:
    """The calendar joins the names of two holidays that fall on one date."""
    return set(filter(None, text.casefold().split("; ")))
