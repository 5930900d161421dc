"""Finds the shifts that have already started in the roster that is being worked."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from django.utils import timezone

from scheduling.codes.meanings import meanings
from scheduling.models.rosters import Roster
from scheduling.rosters.selectors.rosters import is_being_worked
from scheduling.units.selectors.published import problem_of


class StartedShifts(NamedTuple):
    day: int
    code: str
    is_over: bool


def started_duties(roster: Roster) -> Iterator[StartedShifts]:
    """The duties of yesterday and today that have started. Yesterday's night may still be under way."""
    if not is_being_worked(roster):
        return
    problem, hospital, now = problem_of(roster), roster.unit.hospital, timezone.now()
    known, today = meanings(problem), hospital.today()
    for date in {max(roster.start, today - dt.timedelta(1)), today}:
        for duty in problem.duties:
            span = known[duty.code].span(date, hospital.zone)
            if span and span[0] <= now:
                yield StartedShifts(problem.day_of(date), duty.code, is_over=span[1] <= now)
