"""People's weekly hours, and their unit's full-time week, on any date."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from scheduling.models.hours import EarlierContract, EarlierFullTime
from scheduling.models.staff import Staff
from scheduling.models.units import Unit

DatedHours = list[tuple[dt.date, Decimal | None]]  # each with the last day on which it holds, in order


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
