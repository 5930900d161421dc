"""A unit's holidays: its country's, then the hospital's edits, then its own."""

import datetime as dt
from functools import lru_cache

import holidays
from django.db.models import F, Q

from scheduling.models.units import Holiday, Unit


def holidays_between(unit: Unit, first: dt.date, last: dt.date) -> dict[dt.date, str]:
    """The name of each holiday that the unit keeps from `first` to `last`, in order."""
    return {day.date: day.name for day in holiday_calendar(unit, first, last) if day.observed}


def holiday_calendar(unit: Unit, first: dt.date, last: dt.date) -> list[Holiday]:
    """Every holiday, the struck-out ones too. Those that come straight from the country are unsaved."""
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


@lru_cache(maxsize=256)
def _public_holidays(country: str, region: str, year: int) -> tuple[tuple[dt.date, str], ...]:
    if not country:
        return ()
    calendar = holidays.country_holidays(country, subdiv=region or None, years=year, language="en_US")
    return tuple(calendar.items())
