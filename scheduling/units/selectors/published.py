"""A unit's published rosters, and the problem that a roster was made for."""

import datetime as dt
import json
from functools import lru_cache
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from solvers.formats.problem_file import problem_from_dict
from solvers.problem import Duty, Problem


class PublishedDay(NamedTuple):
    date: dt.date
    code: str
    roster: Roster
    problem: Problem
    position: int

    @property
    def duty(self) -> Duty | None:
        return next((duty for duty in self.problem.duties if duty.code == self.code), None)


def published_rosters(
    unit: Unit | None = None, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> QuerySet[Roster]:
    """The published rosters that overlap those days, earliest first. One unit's never overlap each other."""
    rosters = Roster.objects.filter(state=Roster.State.PUBLISHED, start__lte=last, end__gte=first)
    return (rosters if unit is None else rosters.filter(unit=unit)).order_by("start", "pk")


def problem_of(roster: Roster) -> Problem:
    """The problem that the roster was made for. Bank and agency shifts are not in it: see `month_of`."""
    return _parsed(json.dumps(roster.problem))


@lru_cache(maxsize=64)
def _parsed(text: str) -> Problem:
    """Parses a stored problem.

    This is much of an edit's cost, and problems are immutable, so it is cached.
    """
    return problem_from_dict(json.loads(text))


def published_days(staff: Staff, first: dt.date, last: dt.date) -> list[PublishedDay]:
    """A person's published days in every unit, by date.

    A date appears twice if two units roster them on it.
    """
    rows = RosterRow.objects.filter(staff=staff, roster__in=published_rosters(None, first, last))
    days = []
    for row in rows.select_related("roster__unit__hospital"):
        problem = problem_of(row.roster)
        days += [
            PublishedDay(date, code, row.roster, problem, row.position)
            for date, code in zip(problem.dates, row.codes, strict=True)
            if first <= date <= last
        ]
    return sorted(days, key=lambda day: day.date)
