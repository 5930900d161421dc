"""Finds the shifts that have already started in the roster that is being worked."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from django.utils import timezone
from numpy.typing import NDArray

from scheduling.codes.meanings import meanings
from scheduling.models.rosters import Roster
from scheduling.models.units import Unit
from scheduling.rosters.selectors.rosters import is_being_worked
from scheduling.units.selectors.published import problem_of, published_rosters
from solvers.problem import Grid, Problem


class StartedShifts(NamedTuple):
    day: int
    code: str
    is_over: bool


class Begun(NamedTuple):
    """What has begun of a period, and so stays as it is. Only days that are published can have begun."""

    today: int = 0  # as a day of the period, but not below 0 or above its length
    days: tuple[int, ...] = ()  # before today
    codes: tuple[str, ...] = ()  # that have started today

    def cells(self, problem: Problem, grid: Grid) -> NDArray[np.bool_]:
        begun = np.zeros(grid.shape, bool)
        begun[:, list(self.days)] = True
        if self.codes:
            begun[:, self.today] = np.isin(
                grid[:, self.today], [problem.code_index[code] for code in self.codes]
            )
        return begun


def begun_in(unit: Unit, problem: Problem) -> Begun:
    today = unit.hospital.today()
    if today < problem.start:
        return Begun()
    held = published_rosters(unit, problem.start, min(today, problem.dates[-1])).values_list("start", "end")
    days = [
        day
        for day, date in enumerate(problem.dates)
        for first, last in held
        if first <= date <= min(last, today)
    ]
    if not days:
        return Begun()
    now = min(problem.day_of(today), problem.days)
    started = _started_on(problem, today, unit.hospital.zone) if now in days else ()
    return Begun(now, tuple(day for day in days if day < now), tuple(each.code for each in started))


def started_duties(roster: Roster) -> Iterator[StartedShifts]:
    """The duties and standby of yesterday and today that have started. Last night may still be under way."""
    if is_being_worked(roster):
        problem, hospital = problem_of(roster), roster.unit.hospital
        today = hospital.today()
        for date in {max(roster.start, today - dt.timedelta(1)), today}:
            yield from _started_on(problem, date, hospital.zone)


def _started_on(problem: Problem, date: dt.date, zone: dt.tzinfo) -> Iterator[StartedShifts]:
    now = timezone.now()
    for code, meaning in meanings(problem).items():
        if (span := meaning.span(date, zone)) and span[0] <= now:
            yield StartedShifts(problem.day_of(date), code, is_over=span[1] <= now)
