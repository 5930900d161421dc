"""What the portal shows a member of staff. It never reveals drafts, or why a colleague is away."""

from __future__ import annotations

import calendar
import datetime as dt
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from scheduling.codes.colours import REST
from scheduling.models.allocation import Loan
from scheduling.models.periods import month_length
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.rosters.grid.month import GridDay, LegendEntry
from scheduling.rosters.selectors.rosters import unchecked_month_of
from scheduling.timeline.schedule import ScheduledDay, person_schedule
from scheduling.units.selectors.published import published_rosters
from solvers.problem import OFF

LOOK_AHEAD = dt.timedelta(days=92)


class Month(NamedTuple):
    first: dt.date

    @property
    def last(self) -> dt.date:
        return self.first.replace(day=month_length(self.first))

    @property
    def before(self) -> dt.date:
        return (self.first - dt.timedelta(1)).replace(day=1)

    @property
    def after(self) -> dt.date:
        return self.last + dt.timedelta(1)

    def weeks(self, days: list[ScheduledDay]) -> list[list[tuple[dt.date | None, ScheduledDay | None]]]:
        """The month as a calendar from Monday to Sunday, with no date in the cells around it."""
        known = {day.date: day for day in days}
        weeks = calendar.Calendar().monthdatescalendar(self.first.year, self.first.month)
        return [
            [(date if self.first <= date <= self.last else None, known.get(date)) for date in week]
            for week in weeks
        ]


@dataclass(frozen=True)
class PersonTotals:
    shifts: int
    hours: float
    weekend_shifts: int
    leave_days: int
    by_shift: list[tuple[str, int]]


class PublicRow(NamedTuple):
    name: str
    is_own: bool
    cells: list[tuple[GridDay, LegendEntry]]


@dataclass(frozen=True)
class PublicRoster:
    roster: Roster
    days: list[GridDay]
    rows: list[PublicRow]
    legend: list[LegendEntry]


def opening_month(staff: Staff) -> Month:
    """This month, or the next in which the person has a roster if they have none in this."""
    today = staff.unit.hospital.today()
    coming = published_rosters(None, today).filter(rows__staff=staff).values_list("start", flat=True).first()
    return Month(max(coming or today, today).replace(day=1))


def next_shift(staff: Staff) -> ScheduledDay | None:
    today = staff.unit.hospital.today()
    coming = person_schedule(staff, today - dt.timedelta(1), today + LOOK_AHEAD)
    return next((day for day in coming if day.is_to_come), None)


def coming_loans(staff: Staff) -> QuerySet[Loan]:
    return staff.loans.filter(last_day__gte=staff.unit.hospital.today()).select_related("to_unit__hospital")


def totals(days: list[ScheduledDay]) -> PersonTotals:
    shifts = [day.cell.shift for day in days if day.cell.shift]
    return PersonTotals(
        shifts=len(shifts),
        hours=sum(shift.minutes for shift in shifts) / 60,
        weekend_shifts=sum(day.is_weekend for day in days if day.cell.shift),
        leave_days=sum(day.is_leave for day in days),
        by_shift=Counter(shift.name or shift.code for shift in shifts).most_common(),
    )


def public_rosters(staff: Staff, month: Month) -> list[PublicRoster]:
    """The month's published rosters of the person's own unit, and of any that has borrowed them."""
    theirs = Q(unit=staff.unit) | Q(pk__in=staff.roster_rows.values("roster"))
    rosters = published_rosters(None, month.first, month.last).filter(theirs).select_related("unit")
    return [_public(roster, staff) for roster in rosters]


def _public(roster: Roster, viewer: Staff) -> PublicRoster:
    rows = list(roster.rows.all())
    month = unchecked_month_of(roster, rows)
    problem, own = month.problem, month.legend
    away = LegendEntry("", _("away"), _("Away"), REST)
    others = own | {rest.code: away if rest.fixed else own[OFF] for rest in problem.rests}

    def row(name: str, codes: list[str], is_own: bool = False) -> PublicRow:
        entries = own if is_own else others
        return PublicRow(
            name, is_own, [(day, entries[code]) for day, code in zip(month.days, codes, strict=True)]
        )

    shown = [
        row(person.name, line.codes, line.staff_id == viewer.pk)
        for person, line in zip(problem.staff, rows, strict=True)
    ]
    shown.sort(key=lambda each: not each.is_own)
    shown += [row(name, codes) for name, codes in month.agency_rows]
    used = {entry for each in shown for _day, entry in each.cells}
    legend = [entry for entry in (*own.values(), away) if entry in used and entry.text]
    return PublicRoster(roster, month.days, shown, legend)
