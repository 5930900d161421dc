"""A unit's holidays: the country's public holidays, with the hospital's and then the unit's edits applied."""

import datetime as dt
from functools import lru_cache

import holidays
from django.db.models import F, Q

from scheduling.models.units import Holiday, Unit
from scheduling.units.selectors.regions import NATIONWIDE


def holidays_between(unit: Unit, first: dt.date, last: dt.date) -> dict[dt.date, str]:
    """The name of each holiday that the unit keeps from `first` to `last`, in order."""
    return {day.date: day.name for day in holiday_calendar(unit, first, last) if day.observed}


def holiday_calendar(unit: Unit, first: dt.date, last: dt.date) -> list[Holiday]:
    """Every holiday, including those that are not observed. The country's own holidays are unsaved rows."""
    hospital = unit.hospital
    days: dict[dt.date, Holiday] = {}
    scope = Q(unit=unit)
    if unit.follows_hospital_holidays:
        scope |= Q(unit=None)
        for year in range(first.year, last.year + 1):
            for date, name in _public_holidays(hospital.country, hospital.region, year):
                days[date] = Holiday(hospital=hospital, date=date, name=name)
    edits = hospital.holidays.filter(scope, date__range=(first, last))
    days |= {edit.date: edit for edit in edits.order_by(F("unit_id").asc(nulls_first=True))}
    return [days[date] for date in sorted(days) if first <= date <= last]


def added_holidays(unit: Unit, first: dt.date, last: dt.date) -> tuple[set[dt.date], set[dt.date]]:
    """The holidays that were added by hand, and so can be removed: the unit's own, and its hospital's."""
    hospital, public = unit.hospital, set()
    edits = hospital.holidays.filter(date__range=(first, last))
    own = set(edits.filter(unit=unit).values_list("date", flat=True))
    if not unit.follows_hospital_holidays:
        return own, set()
    for year in range(first.year, last.year + 1):
        public |= {date for date, _name in _public_holidays(hospital.country, hospital.region, year)}
    shared = set(edits.filter(unit=None).values_list("date", flat=True)) - public
    return own - public - shared, shared


@lru_cache(maxsize=256)
def _public_holidays(country: str, region: str, year: int) -> tuple[tuple[dt.date, str], ...]:
    if not country:
        return ()
    subdivision = None if region in ("", NATIONWIDE) else region
    calendar = holidays.country_holidays(country, subdiv=subdivision, years=year, language="en_US")
    return tuple(calendar.items())
