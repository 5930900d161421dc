"""People's weekly hours, and their unit's full-time week, on any date."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Max, Q

from scheduling.models.hours import EarlierContract, EarlierFullTime
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.models.units import Unit

DatedHours = list[tuple[dt.date, Decimal | None]]  # each with the last day on which it holds, in order
DAY = dt.timedelta(1)


class Term(NamedTuple):
    """Weekly hours with their dates. The first term has no beginning, and the last has no end."""

    first: dt.date | None
    last: dt.date | None
    hours: Decimal | None  # None is full time


class Employment(NamedTuple):
    unit_id: int
    joined: dt.date | None
    left: dt.date | None
    contracts: DatedHours  # None is full time
    full_time: DatedHours  # of their own unit

    def covers(self, date: dt.date) -> bool:
        return (self.joined or date) <= date <= (self.left or date)

    def weekly_minutes(self, date: dt.date) -> float:
        hours = hours_on(self.contracts, date)
        return self.full_time_minutes(date) if hours is None else float(hours) * 60

    def full_time_minutes(self, date: dt.date) -> float:
        return float(hours_on(self.full_time, date) or 0) * 60

    def next_change(self, after: dt.date) -> dt.date | None:
        """The first later day on which their weekly hours differ."""
        ends = sorted(last for last, _hours in (*self.contracts[:-1], *self.full_time[:-1]) if last >= after)
        now = self.weekly_minutes(after)
        return next((last + DAY for last in ends if self.weekly_minutes(last + DAY) != now), None)

    def due_minutes(self, dates: Sequence[dt.date]) -> float:
        """The contract's minutes for these days, in order: a seventh of a week for each."""
        if dates and min(self.contracts[0][0], self.full_time[0][0]) >= dates[-1]:
            return self.weekly_minutes(dates[0]) * len(dates) / 7
        return sum(map(self.weekly_minutes, dates)) / 7


def employments(staff_ids: Collection[int]) -> dict[int, Employment]:
    people = Staff.objects.filter(pk__in=staff_ids).order_by()
    rows = list(people.values_list("pk", "unit", "joined", "left", "contract_hours", "unit__full_time_hours"))
    contracts: dict[int, DatedHours] = defaultdict(list)
    earlier_contracts = EarlierContract.objects.filter(staff__in=staff_ids)
    for pk, last_day, hours in earlier_contracts.values_list("staff", "last_day", "hours"):
        contracts[pk].append((last_day, hours))
    weeks: dict[int, DatedHours] = defaultdict(list)
    earlier_weeks = EarlierFullTime.objects.filter(unit__in={row[1] for row in rows})
    for unit_id, last_day, hours in earlier_weeks.values_list("unit", "last_day", "hours"):
        weeks[unit_id].append((last_day, hours))
    return {
        pk: Employment(
            unit_id,
            joined,
            left,
            [*contracts[pk], (dt.date.max, hours)],
            [*weeks[unit_id], (dt.date.max, full)],
        )
        for pk, unit_id, joined, left, hours, full in rows
    }


def full_time_weeks(unit: Unit) -> DatedHours:
    return [*unit.earlier_full_time.values_list("last_day", "hours"), (dt.date.max, unit.full_time_hours)]


def hours_on(dated: DatedHours, date: dt.date) -> Decimal | None:
    return next(hours for last_day, hours in dated if date <= last_day)


def terms_of(dated: DatedHours) -> list[Term]:
    firsts = [None, *(last + DAY for last, _hours in dated[:-1])]
    return [
        Term(first, None if last == dt.date.max else last, hours)
        for first, (last, hours) in zip(firsts, dated, strict=True)
    ]


def contract_terms(person: Staff) -> list[Term]:
    """The person's stored contracts, earliest first."""
    return terms_of(employments([person.pk])[person.pk].contracts)


def days_after_published(staff_ids: Collection[int]) -> dict[int, dt.date]:
    """The day after the last published roster that has each person, by staff id, for those who are in one."""
    rows = RosterRow.objects.filter(staff__in=staff_ids, roster__state=Roster.State.PUBLISHED).order_by()
    return {pk: end + DAY for pk, end in rows.values_list("staff").annotate(Max("roster__end"))}


def day_after_published(unit: Unit) -> dt.date | None:
    """The day after the last published roster of the unit, or of another that has some of its people."""
    theirs = RosterRow.objects.filter(staff__unit=unit).values("roster")
    rosters = Roster.objects.filter(Q(unit=unit) | Q(pk__in=theirs), state=Roster.State.PUBLISHED)
    end = rosters.aggregate(last=Max("end"))["last"]
    return end + DAY if end else None
