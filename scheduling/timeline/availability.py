"""Who can work when: reads people's contracts, leave, loans, limits, sick calls and other rosters."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import takewhile

from django.utils.translation import gettext as _

from scheduling.codes.days import KnownDay, LeaveDay
from scheduling.models.allocation import Loan
from scheduling.models.requests import Request
from scheduling.models.staff import StandingLimit
from scheduling.models.units import Unit
from scheduling.timeline.actuals import open_absences
from scheduling.timeline.facts import LOOK_AHEAD, LOOK_BACK, Ban, PersonFacts, days_on
from scheduling.timeline.history import HISTORY_DAYS, days_around
from scheduling.units.selectors.contracts import Employment, employments, full_time_weeks, hours_on
from scheduling.units.selectors.leave_hours import GivenLeave, paid_leave
from scheduling.units.selectors.published import RosterDays


def period_facts(
    unit: Unit,
    staff_ids: Collection[int],
    start: dt.date,
    days: int,
    reach: int = HISTORY_DAYS,
    in_cells: GivenLeave | None = None,
    draft: RosterDays | None = None,
) -> dict[int, PersonFacts]:
    """What holds for each of these people in a period of this unit, by staff id.

    Args:
        unit: The unit whose roster it is.
        staff_ids: The people.
        start: The period's first day.
        days: Its length.
        reach: How many days of other rosters to read on each side.
        in_cells: Leave that the roster holds, which need not have been booked.
        draft: Another period's or unit's draft, to be read as if it had been published.
    """
    staff_ids = set(staff_ids)  # Django looks through a list for expressions, in each of a dozen queries.
    period = _Period(unit, staff_ids, start, days, reach, in_cells, draft)
    return {staff_id: period.facts(staff_id, each) for staff_id, each in period.employments.items()}


class _Period:
    def __init__(
        self,
        unit: Unit,
        ids: Collection[int],
        start: dt.date,
        days: int,
        reach: int,
        in_cells: GivenLeave | None,
        draft: RosterDays | None,
    ) -> None:
        self.unit, self.start, self.days, self.draft = unit, start, days, draft
        self.coming = [start + dt.timedelta(day) for day in range(days + LOOK_AHEAD)]
        self.dates = self.coming[:days]
        self.earlier = [start - dt.timedelta(back + 1) for back in range(reach)]  # the nearest first
        self.later = [start + dt.timedelta(days + ahead) for ahead in range(reach)]
        self.first, self.last = start - dt.timedelta(LOOK_BACK), self.coming[-1]
        weeks = full_time_weeks(unit)
        self.full_time = sum(float(hours_on(weeks, date) or 0) for date in self.dates) * 60 / days
        self.known = days_around(unit.pk, ids, start, days, reach, draft)
        self.employments = employments(ids)
        self.leave = paid_leave(ids, start, self.last, in_cells, self.employments)
        self.postings = self._postings(ids)
        self.sick = self._open_sick_calls(ids)
        self.must_be_off: dict[int, dict[int, str]] = defaultdict(dict)
        self.never: dict[int, dict[int, str]] = defaultdict(dict)
        self.bans: dict[int, list[Ban]] = defaultdict(list)
        self._read_musts(ids)
        self._read_limits(ids)

    def facts(self, staff_id: int, employment: Employment) -> PersonFacts:
        outside, known = dict(self._outside(staff_id, employment)), self.known[staff_id]
        present = (
            [date for day, date in enumerate(self.dates) if day not in outside] if outside else self.dates
        )
        weighed = present or self.dates
        weekly = employment.due_minutes(weighed) * 7 / len(weighed)
        leave = {(date - self.start).days: day for date, day in sorted(self.leave[staff_id].items())}

        def unbroken(dates: Sequence[dt.date]) -> tuple[KnownDay, ...]:
            is_employed = dates and employment.covers(dates[0]) and employment.covers(dates[-1])
            employed = dates if is_employed else takewhile(employment.covers, dates)
            return tuple(map(known.__getitem__, takewhile(known.__contains__, employed)))

        return PersonFacts(
            staff_id=staff_id,
            contract=round(weekly / self.full_time, 4),
            weekly_minutes=round(weekly, 6),
            due_minutes=employment.due_minutes(present),
            outside=outside,
            leave={
                day: each for day, each in (self._typed_later(staff_id) | leave).items() if day not in outside
            },
            must_be_off=self.must_be_off[staff_id],
            reported_sick=frozenset(self.sick[staff_id]),
            never=self.never[staff_id],
            bans=tuple(self.bans[staff_id]),
            before=unbroken(self.earlier)[::-1],
            elsewhere={
                day: known[date]
                for day, date in enumerate(self.dates)
                if date in known and (known[date].shift or day in outside)
            },
            after=unbroken(self.later),
        )

    def _outside(self, staff_id: int, employment: Employment) -> Iterator[tuple[int, str]]:
        postings, is_ours = self.postings[staff_id], employment.unit_id == self.unit.pk
        if is_ours and not postings and employment.covers(self.start) and employment.covers(self.last):
            return
        for day, date in enumerate(self.coming):
            if not employment.covers(date):
                yield day, _("Not on the staff")
            elif postings.get(day, employment.unit_id) != self.unit.pk:
                yield day, _("With another unit")

    def _typed_later(self, staff_id: int) -> dict[int, LeaveDay]:
        """The leave in this unit's next roster, if that is the draft, since it may not be booked yet."""
        if self.draft is None or self.draft.codes.unit_id != self.unit.pk:
            return {}
        codes = self.draft.codes
        cells = zip(codes.problem.dates, self.draft.rows.get(staff_id, ()), strict=False)
        return {
            (date - self.start).days: LeaveDay(code, code, 0, minutes=0)
            for date, code in cells
            if self.later[0] <= date <= self.last and codes.legend[code].absent
        }

    def _postings(self, ids: Collection[int]) -> dict[int, dict[int, int]]:
        """The unit that each person is lent to, by day."""
        loans = Loan.objects.filter(staff__in=ids, first_day__lte=self.last, last_day__gte=self.start)
        found: dict[int, dict[int, int]] = defaultdict(dict)
        for staff_id, unit_id, first, last in loans.values_list("staff", "to_unit", "first_day", "last_day"):
            found[staff_id] |= dict.fromkeys(self._days(first, last), unit_id)
        return found

    def _open_sick_calls(self, ids: Collection[int]) -> dict[int, set[int]]:
        found: dict[int, set[int]] = defaultdict(set)
        for staff_id, spells in open_absences(ids, self.start, self.last).items():
            found[staff_id] = {day for spell in spells for day in self._days(*spell)}
        return found

    def _read_musts(self, ids: Collection[int]) -> None:
        musts = Request.objects.approved().touching(self.first, self.last).filter(staff__in=ids, must=True)
        off, against = str(Request(kind=Request.Kind.OFF, must=True)), []
        for pk, kind, staff_id, first, last in musts.filter(
            kind__in=(Request.Kind.OFF, Request.Kind.AVOID)
        ).values_list("pk", "kind", "staff", "first_day", "last_day"):
            if kind == Request.Kind.OFF:
                self.must_be_off[staff_id] |= dict.fromkeys(self._days(first, last), off)
            else:
                against.append(pk)
        if not against:  # There are seldom any, and their joins take longer to prepare than all of the rest.
            return
        ours = Request.objects.filter(pk__in=against, staff__unit=self.unit)
        for request in ours.select_related("shift", "duty", "combination__first", "combination__second"):
            if request.target:
                days = tuple(self._days(request.first_day, request.last_day))
                self.bans[request.staff_id].append(Ban(request.target.code, days, str(request), False))

    def _read_limits(self, ids: Collection[int]) -> None:
        for limit in StandingLimit.objects.filter(staff__in=ids, must=True).select_related("shift"):
            why = _("Standing limit: {limit}").format(limit=limit)
            if limit.shift is None:
                self.never[limit.staff_id] |= dict.fromkeys(limit.weekdays, why)
            elif limit.shift.unit_id == self.unit.pk:
                days = tuple(days_on(limit.weekdays or range(7), self.start, self.days))
                self.bans[limit.staff_id].append(Ban(limit.shift.code, days, why, True))

    def _days(self, first: dt.date, last: dt.date) -> range:
        return range((max(first, self.first) - self.start).days, (min(last, self.last) - self.start).days + 1)
