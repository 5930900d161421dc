"""How many of a unit are on leave on each day, against its limits."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Q
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from scheduling.codes.parts import AFTERNOON, MORNING
from scheduling.leave_balances.results import dates_from, number_name
from scheduling.leave_balances.selectors.absences import LeaveDays
from scheduling.leave_balances.selectors.policy import LeavePolicy
from scheduling.models.allocation import Loan
from scheduling.models.leave import AwayLimit
from scheduling.models.requests import Request
from scheduling.models.staff import Group, Staff
from scheduling.timeline.team import groups_in

HALVES = (MORNING, AFTERNOON)


class AwayDay(NamedTuple):
    """One person's morning and another's afternoon are never away at once, so they take one place."""

    date: dt.date
    people: int  # who are with the unit that day
    halves: dict[str, set[int]]  # the ids of those away in the morning, and in the afternoon
    asking: dict[str, set[int]]  # and of those whose request waits
    least: int | None = None
    most: int | None = None

    @property
    def away(self) -> int:
        return max(map(len, self.halves.values()))

    @property
    def is_full(self) -> bool:
        return self.most is not None and self.people > 0 and self.away >= self.most

    @property
    def is_over(self) -> bool:
        return self.most is not None and self.away > self.most

    @property
    def is_under(self) -> bool:
        return self.least is not None and self.away < self.least

    def has(self, staff_id: int, part: str = "") -> bool:
        """Whether this person is away already, for all of that part of the day."""
        return all(staff_id in self.halves[half] for half in halves_of(part))

    def others(self, staff_id: int, part: str = "") -> int:
        """The most others who are away at once in that part of the day."""
        return max(len(self.halves[half] - {staff_id}) for half in halves_of(part))

    def others_if_all_are_approved(self, staff_id: int, part: str = "") -> int:
        return max(len((self.halves[half] | self.asking[half]) - {staff_id}) for half in halves_of(part))


class AwayCount:
    """The people who are with a unit from `first` to `last`, its own and borrowed, and who is away."""

    def __init__(self, policy: LeavePolicy, first: dt.date, last: dt.date) -> None:
        self.policy, self.unit, self.dates = policy, policy.unit, dates_from(first, last)
        concerned = Q(to_unit=self.unit) | Q(staff__unit=self.unit)
        loans = list(Loan.objects.filter(concerned, first_day__lte=last, last_day__gte=first))
        staff = Staff.objects.filter(Q(unit=self.unit) | Q(pk__in={loan.staff_id for loan in loans}))
        self.people = list(staff.employed(first, last).prefetch_related("groups"))
        self.days = LeaveDays(self.people, first, last, policy.today)
        self.hosts: dict[int, dict[dt.date, int]] = defaultdict(dict)  # the borrowing unit's id
        for loan in loans:
            lent = dates_from(max(first, loan.first_day), min(last, loan.last_day))
            self.hosts[loan.staff_id] |= dict.fromkeys(lent, loan.to_unit_id)
        self.present = {person.pk: self._dates_here(person) for person in self.people}
        self.absences = {
            person.pk: [each for each in self.days.of(person.pk) if each.is_away] for person in self.people
        }
        self._by_limit: dict[int, dict[dt.date, AwayDay]] = {}

    def members(self, group: Group | None) -> list[Staff]:
        return [person for person in self.people if self.is_member(person, group)]

    def is_member(self, person: Staff, group: Group | None) -> bool:
        """As on a roster, a borrowed person is in the groups that have the names of their own."""
        if group is None:
            return True
        theirs = list(self.days.people[person.pk].groups.all())
        return group in (theirs if person.unit_id == self.unit.pk else groups_in(self.groups, theirs))

    @cached_property
    def groups(self) -> list[Group]:
        return list(self.unit.groups.all())

    def limits_on(self, person: Staff, code: str | None = None) -> list[AwayLimit]:
        """The limits that count this person, or only those that count their leave of that code."""
        limits = self.policy.limits if person.pk in self.present else []
        return [
            limit
            for limit in limits
            if self.is_member(person, limit.group) and (code is None or code in _codes(limit))
        ]

    def under(self, limit: AwayLimit) -> dict[dt.date, AwayDay]:
        """Each day, as this limit counts it."""
        if limit.pk not in self._by_limit:
            days = self.count(self.members(limit.group), _codes(limit))
            bounds = {people: bounds_of(limit, people) for people in {day.people for day in days.values()}}
            self._by_limit[limit.pk] = {
                date: AwayDay(date, day.people, day.halves, day.asking, *bounds[day.people])
                for date, day in days.items()
            }
        return self._by_limit[limit.pk]

    @cached_property
    def in_all(self) -> dict[dt.date, AwayDay]:
        """Each day, counting everyone who has any leave or must be off."""
        days = self.count(self.people)
        musts = Request.objects.approved().filter(
            staff__in=set(self.present), kind=Request.Kind.OFF, must=True
        )
        for request in musts.touching(self.dates[0], self.dates[-1]):
            for date in self.present[request.staff_id].intersection(request.days()):
                for away in days[date].halves.values():
                    away.add(request.staff_id)
        return days

    def count(
        self, people: Collection[Staff], codes: Collection[str] | None = None
    ) -> dict[dt.date, AwayDay]:
        """Each day for these people, counting the leave of these codes, or any."""
        here = [self.present[person.pk] for person in people]
        days = {
            date: AwayDay(date, sum(date in dates for dates in here), _nobody(), _nobody())
            for date in self.dates
        }
        for person in people:
            for date, part, code in self._leave(person):
                for half in halves_of(part) if codes is None or code in codes else ():
                    days[date].halves[half].add(person.pk)
            for request in self.days.waiting.get(person.pk, ()):
                if request.rest and (codes is None or request.rest.code in codes):
                    for date in self.present[person.pk].intersection(request.days()):
                        for half in halves_of(request.part):
                            days[date].asking[half].add(person.pk)
        return days

    def _leave(self, person: Staff) -> Iterator[tuple[dt.date, str, str]]:
        for each in self.absences[person.pk]:
            if each.date in self.present[person.pk]:
                yield each.date, each.leave.part, each.kind.code if each.kind else each.leave.code

    def _dates_here(self, person: Staff) -> set[dt.date]:
        hosts = self.hosts[person.pk]
        dates = filter(person.employed_on, self.dates) if person.joined or person.left else self.dates
        return {date for date in dates if hosts.get(date, person.unit_id) == self.unit.pk}


def halves_of(part: str) -> tuple[str, ...]:
    return (part,) if part else HALVES


def bounds_of(limit: AwayLimit, people: int) -> tuple[int | None, int | None]:
    """The least and the most as people. A percentage is rounded inwards, but always lets one person go."""
    scale = Decimal(people) / 100 if limit.is_percentage else 1
    least = None if limit.least is None else min(math.ceil(limit.least * scale), people)
    most = None if limit.most is None else max(math.floor(limit.most * scale), int(limit.most > 0))
    return (least if least is None or most is None else min(least, most)), most


def range_name(least: Decimal | int | None, most: Decimal | int | None, is_percentage: bool = False) -> str:
    figures = {"least": number_name(least or 0), "most": number_name(most or 0)}
    if least is None:
        text = _("at most %(most)s") % figures
    else:
        text = (_("at least %(least)s") if most is None else _("%(least)s to %(most)s")) % figures
    return _("%(figures)s %%") % {"figures": text} if is_percentage else text


def _nobody() -> dict[str, set[int]]:
    return {half: set() for half in HALVES}


def _codes(limit: AwayLimit) -> set[str]:
    return {kind.code for kind in limit.kinds.all()}
