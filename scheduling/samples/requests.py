"""Made-up leave and wishes for the sample units, for fourteen months."""

import datetime as dt
import random
from collections.abc import Mapping

from scheduling.models.periods import month_length
from scheduling.models.requests import Request
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.services.leave_hours import fix_leave_hours

MONTHS = 14

People = Mapping[int, Staff]  # by their number


def add_requests(unit: Unit, people: People, first_month: dt.date, leave: list[Request], wishes: int) -> None:
    """Saves this leave, and adds so many wishes a month on other days."""
    Request.objects.bulk_create([*leave, *_wishes(unit, people, first_month, leave, wishes)])
    fix_leave_hours([person.pk for person in people.values()], dt.date.min, dt.date.max)


def weeks_of_leave(unit: Unit, people: People, first_month: dt.date, every: int, days: int) -> list[Request]:
    """Leave from the first day of the week, once in `every` weeks for each person, and evenly spread."""
    annual = unit.rest_kinds.get(code="AL")
    opening = first_month - dt.timedelta((first_month.weekday() - unit.week_start) % 7)
    requests = []
    for week in range(MONTHS * 30 // 7):
        first, last = opening + dt.timedelta(weeks=week), opening + dt.timedelta(days - 1, weeks=week)
        requests += [
            Request(
                staff=person, first_day=first, last_day=last, kind=Request.Kind.LEAVE, rest=annual, must=True
            )
            for number, person in people.items()
            if (5 * number - week) % every == 0 and person.employed_on(first) and person.employed_on(last)
        ]
    return requests


def months_from(first_month: dt.date) -> list[dt.date]:
    months = [first_month]
    while len(months) < MONTHS:
        months.append(months[-1] + dt.timedelta(month_length(months[-1])))
    return months


def _wishes(
    unit: Unit, people: People, first_month: dt.date, leave: list[Request], count: int
) -> list[Request]:
    rng = random.Random(1)
    day_shift, night = unit.shifts.all()[0], unit.shifts.get(is_night=True)
    wishes = [(Request.Kind.OFF, None)] * 2 + [(Request.Kind.WANT, day_shift), (Request.Kind.AVOID, night)]
    away = {(each.staff, day) for each in leave for day in each.days()}
    requests = []
    for month in months_from(first_month):
        for person in rng.sample(list(people.values()), count):
            day, (kind, shift) = month.replace(day=rng.randint(1, month_length(month))), rng.choice(wishes)
            if person.employed_on(day) and (person, day) not in away:
                requests.append(Request(staff=person, first_day=day, last_day=day, kind=kind, shift=shift))
    return requests
