"""Recounts people's published days from the stored cells, with none of the product's counting."""

import datetime as dt
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from scheduling.models.requests import Request
from scheduling.models.rosters import RosterRow

# Each shift's start and end in hours, and its paid hours.
SHIFTS = {"D": (7, 15, 8), "E": (15, 23, 8), "N": (23, 31, 8), "L": (7, 19.5, 11.5), "K": (19, 31.5, 11.5)}
LEAVE = ("AL", "SL")
REST_HOURS, DAYS_IN_A_ROW, HOURS_IN_SEVEN_DAYS = 11, 4, 44
DAY = dt.timedelta(1)


class Breach(NamedTuple):
    staff_id: int
    rule: str  # the kind of its catalogue entry
    dates: tuple[dt.date, ...]


def published_cells():
    """By staff id and date, the codes that published rosters hold: two, on a day of a loan."""
    cells = defaultdict(lambda: defaultdict(list))
    for row in RosterRow.objects.filter(roster__state="published").select_related("roster"):
        for date, code in zip(row.roster.dates, row.codes, strict=True):
            cells[row.staff_id][date].append(code)
    return cells


def shifts_in(codes):
    return [SHIFTS[part] for code in codes for part in code.split("+") if part in SHIFTS]


def paid_hours(codes):
    """Where a long day and a night overlap at the handover, that time is worked only once."""
    shifts = sorted(shifts_in(codes))
    overlap = sum(max(0, one[1] - other[0]) for one, other in pairwise(shifts))
    return sum(paid for _start, _end, paid in shifts) - overlap


def breaches():
    for staff_id, days in published_cells().items():
        yield from (Breach(staff_id, rule, tuple(dates)) for rule, dates in _breaches(staff_id, days))


def _breaches(staff_id, days):
    worked = {date: shifts for date in sorted(days) if (shifts := shifts_in(days[date]))}
    for date in worked:
        assert sum(bool(shifts_in([code])) for code in days[date]) == 1, f"two units have a shift on {date}"
    for one, other in pairwise(worked):
        end, start = max(each[1] for each in worked[one]), min(each[0] for each in worked[other])
        if (other - one).days * 24 + start - end < REST_HOURS:
            yield "rest_hours", (one, other)
    for date in days:
        stretch = [date + DAY * day for day in range(DAYS_IN_A_ROW + 1)]
        if all(each in worked for each in stretch):
            yield "stretch", stretch
        week = [date + DAY * day for day in range(7)]
        # A day that only one unit has published, and for which it has lent the person, is not known.
        is_known = all(set(days.get(each, ())) - {"OUT"} for each in week)
        if is_known and sum(paid_hours(days[each]) for each in week) > HOURS_IN_SEVEN_DAYS:
            yield "most_hours", week
    booked = Request.objects.approved().filter(staff=staff_id, kind="leave", part="")
    leave = {date for date, codes in days.items() if set(codes) & set(LEAVE)}
    leave |= {date for request in booked for date in request.days()}
    for date, shifts in worked.items():
        if date + DAY in leave and date not in leave and max(each[1] for each in shifts) > 24:
            yield "no_shift_into_leave", (date,)
