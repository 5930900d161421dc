"""Where people's shifts go against published guides on fatigue. It reads no rule, and no database.

Rests are elapsed time and hours worked are paid time, both with any change of the clocks.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.clock import DAY, clock_gain
from scheduling.catalogue.settings import Wording
from scheduling.codes.days import known_codes
from solvers.problem import Grid, Problem, Shift

HOUR = 60
REACH = 31  # the days that are read on each side of a roster
LEAST_REST, REST_AFTER_NIGHTS, LEAST_SLEEPS = 11 * HOUR, 48 * HOUR, 2
ASLEEP_AT = 3 * HOUR  # A rest holds a night's sleep for each time that it includes 03:00.
EARLIER_START = 4 * HOUR
MOST_DAYS, MOST_MINUTES, MOST_HEAVY_DAYS, LONG_SHIFT = 5, 55 * HOUR, 3, 12 * HOUR
MOST_NIGHTS = 8
WEEKENDS_A_MONTH, BESIDE_A_WEEKEND = 4, 12 * HOUR

HSE = _("Health and Safety Executive, HSG256")
JNA = _("Japanese Nursing Association")
FIOH = _("Finnish Institute of Occupational Health")


@dataclass(frozen=True, eq=False)
class Guide:
    """A piece of advice. Its `heading` says what goes against it, and `detail` describes one such place."""

    key: str
    heading: Wording
    source: Wording
    detail: Wording


A_REST = _("%(hours)s h between the shifts of %(first)s and %(last)s")
A_STRETCH = _("%(count)d days and %(hours)s h, %(days)s")

SHORT_REST = Guide("short_rest", _("Under 11 hours between shifts"), JNA, A_REST)
AFTER_NIGHTS = Guide("after_nights", _("Under 48 hours of rest after two or more nights"), JNA, A_REST)
SWITCH = Guide("switch", _("Under two nights' sleep at a switch between days and nights"), HSE, A_REST)
BACKWARDS = Guide("backwards", _("A start 4 or more hours earlier than the day before"), HSE, A_REST)
MANY_HOURS = Guide("many_hours", _("Over 55 hours between days off"), FIOH, A_STRETCH)
MANY_DAYS = Guide("many_days", _("Over 5 working days in a row"), JNA, A_STRETCH)
HEAVY_DAYS = Guide("heavy_days", _("Over 3 nights or 12-hour shifts in a row"), HSE, A_STRETCH)
MANY_NIGHTS = Guide(
    "many_nights",
    _("Over 8 nights in a calendar month"),
    JNA,
    _("%(count)d nights from %(first)s to %(last)s"),
)
NO_FREE_WEEKEND = Guide(
    "no_free_weekend",
    _("No free weekend in four"),
    JNA,
    _("%(count)d weekends in a row, %(first)s to %(last)s"),
)
GUIDES = (
    SHORT_REST,
    AFTER_NIGHTS,
    SWITCH,
    BACKWARDS,
    MANY_HOURS,
    MANY_DAYS,
    HEAVY_DAYS,
    MANY_NIGHTS,
    NO_FREE_WEEKEND,
)


class Strain(NamedTuple):
    """One place where a person's shifts go against a guide."""

    guide: Guide
    days: tuple[int, ...]  # counted from the period's start. At least one is in it.
    is_shared: bool  # with another roster, which has some of its shifts
    minutes: int = 0  # of the rest, or of the stretch's work
    number: int = 0  # of the days, nights or weekends


class Fatigue(NamedTuple):
    strains: tuple[Strain, ...]
    only_nights: bool  # and so the guides for those who rotate were not applied
    has_untimed: bool  # shifts without times, beside which no rest could be measured


def fatigue_of(problem: Problem, grid: Grid) -> list[Fatigue]:
    """Each row's fatigue. A problem in context also brings the rosters beside it, and other units' shifts."""
    shifts = tuple(day.shift for day in known_codes(0, problem).values())
    period = _period(problem.start, problem.days, problem.weekend, problem.timezone, shifts)
    found = []
    for row, cells in enumerate(grid.tolist()):
        before, others = problem.histories[row][-REACH:], problem.decided.get(row, {})
        found.append(_fatigue(period, before, tuple(cells), tuple(others.items())))
    return found


class _Work(NamedTuple):
    """A working day. Its start and end are in local minutes from 00:00 on the period's first day."""

    day: int
    shift: Shift
    is_own: bool  # It is in this roster.
    start: int
    end: int
    is_timed: bool


@dataclass(frozen=True, eq=False)
class _Period:
    """A roster's calendar and shifts. Equal ones are one object, so an edit counts only the edited row."""

    calendar: Problem
    shifts: tuple[Shift | None, ...]  # by code
    changes_clocks: bool

    def gained(self, start: int, end: int) -> int:
        """The minutes by which the real time between two local times is longer than the clock shows."""
        return -clock_gain(self.calendar, 0, start, end) if self.changes_clocks else 0


@lru_cache(maxsize=32)
def _period(
    start: dt.date, days: int, weekend: tuple[str, ...], zone: str | None, shifts: tuple[Shift | None, ...]
) -> _Period:
    bare = Problem(start=start, days=days, weekend=weekend, timezone=zone, shifts=(), duties=(), staff=())
    changes = any(clock_gain(bare, 0, 0, day * DAY) for day in range(-REACH, days + REACH, 7))
    return _Period(bare, shifts, changes)


@lru_cache(maxsize=4096)
def _fatigue(
    period: _Period, before: tuple[int, ...], cells: tuple[int, ...], others: tuple[tuple[int, int], ...]
) -> Fatigue:
    codes = dict(enumerate((*before, *cells), -len(before)))
    own = {day for day, code in enumerate(cells) if period.shifts[code]}
    codes |= {day: code for day, code in others if day not in own and day < len(cells) + REACH}
    work = [
        _work(day, shift, day in own) for day, code in sorted(codes.items()) if (shift := period.shifts[code])
    ]
    nights = {each.shift.night for each in work if each.shift.kind == "work"}
    rotates, known = nights != {True}, range(-len(before), max(codes) + 1)
    strains = (
        *_rests(period, work, rotates),
        *_stretches(period, work, rotates),
        *(_nights_by_month(period, work) if rotates else ()),
        *_weekends(period, work, known),
    )
    return Fatigue(strains, not rotates, any(each.is_own and not each.is_timed for each in work))


def _work(day: int, shift: Shift, is_own: bool) -> _Work:
    """A shift without times fills its own day, and a night the next morning too."""
    start, end = shift.clock or (0, DAY + shift.night)
    return _Work(day, shift, is_own, day * DAY + start, day * DAY + end, shift.start is not None)


def _strain(guide: Guide, shifts: Sequence[_Work], minutes: int = 0, number: int = 0) -> Strain:
    days = tuple(sorted({each.day for each in shifts}))
    return Strain(guide, days, not all(each.is_own for each in shifts), minutes, number)


def _rests(period: _Period, work: Sequence[_Work], rotates: bool) -> Iterator[Strain]:
    """A rest counts once, under the first guide that it goes against."""
    nights = {each.day for each in work if each.shift.night}
    for last, back in pairwise(work):
        if not ((last.is_own or back.is_own) and last.is_timed and back.is_timed):
            continue
        rest = max(0, back.start - last.end + period.gained(last.end, back.start))
        is_next_day, switches = back.day == last.day + 1, last.shift.night != back.shift.night
        ends_nights = {last.day - 1, last.day} <= nights and last.day + 1 not in nights
        sleeps = (back.start - ASLEEP_AT) // DAY - (last.end - ASLEEP_AT) // DAY
        if rest < LEAST_REST:
            guide = SHORT_REST
        elif rotates and ends_nights and rest < REST_AFTER_NIGHTS:
            guide = AFTER_NIGHTS
        elif switches and sleeps < LEAST_SLEEPS:
            guide = SWITCH
        elif is_next_day and last.start + DAY - back.start >= EARLIER_START:
            guide = BACKWARDS
        else:
            continue
        yield _strain(guide, (last, back), rest)


def _stretches(period: _Period, work: Sequence[_Work], rotates: bool) -> Iterator[Strain]:
    """A stretch that is too long counts once, and its heavy days then do not count again."""

    def strain(guide: Guide, stretch: Sequence[_Work]) -> Strain:
        paid = sum(each.shift.paid_minutes + each.is_timed * gained(each) for each in stretch)
        return _strain(guide, stretch, paid, len(stretch))

    def gained(each: _Work) -> int:
        return 0 if each.shift.kind == "standby" else period.gained(each.start, each.end)

    def is_heavy(each: _Work) -> bool:
        is_long = each.shift.minutes >= LONG_SHIFT and each.shift.kind != "standby"
        return is_long or (rotates and each.shift.night)

    for stretch in _own_stretches(work):
        if (whole := strain(MANY_HOURS, stretch)).minutes > MOST_MINUTES:
            yield whole
        elif len(stretch) > MOST_DAYS:
            yield whole._replace(guide=MANY_DAYS)
        elif len(stretch) > MOST_HEAVY_DAYS:
            heavy = _own_stretches(filter(is_heavy, stretch))
            yield from (strain(HEAVY_DAYS, each) for each in heavy if len(each) > MOST_HEAVY_DAYS)


def _own_stretches(work: Iterable[_Work]) -> Iterator[list[_Work]]:
    for _offset, pairs in groupby(enumerate(work), lambda pair: pair[1].day - pair[0]):
        stretch = [each for _index, each in pairs]
        if any(each.is_own for each in stretch):
            yield stretch


def _nights_by_month(period: _Period, work: Sequence[_Work]) -> Iterator[Strain]:
    nights = (each for each in work if each.shift.night and each.shift.kind != "standby")
    for _month, found in groupby(nights, lambda each: (period.calendar.start + dt.timedelta(each.day)).month):
        if len(its := list(found)) > MOST_NIGHTS and any(each.is_own for each in its):
            yield _strain(MANY_NIGHTS, its, number=len(its))


def _weekends(period: _Period, work: Sequence[_Work], known: range) -> Iterator[Strain]:
    """A weekend is free if no shift touches it, and no night comes within twelve hours of it."""
    touching: dict[int, list[_Work]] = defaultdict(list)
    for each in work:
        beside = BESIDE_A_WEEKEND * (each.shift.night and each.is_timed)
        for day in range((each.start - beside) // DAY, (each.end + beside - 1) // DAY + 1):
            touching[day].append(each)
    spoilt = [
        [each for day in days for each in touching.get(day, ())] for days in _weekend_days(period, known)
    ]
    for is_spoilt, found in groupby(spoilt, bool):
        weekends = list(found)
        shifts = [each for weekend in weekends for each in weekend]
        if is_spoilt and len(weekends) >= WEEKENDS_A_MONTH and any(each.is_own for each in shifts):
            yield _strain(NO_FREE_WEEKEND, shifts, number=len(weekends))


@lru_cache(maxsize=256)
def _weekend_days(period: _Period, known: range) -> list[list[int]]:
    wider = replace(period.calendar, start=period.calendar.start + dt.timedelta(known[0]), days=len(known))
    return [[known[0] + day for day in days] for days in wider.weekends]
