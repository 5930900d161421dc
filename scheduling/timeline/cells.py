"""Reads a roster's cells as the days that actuals are joined with. No database is read."""

import datetime as dt
from collections.abc import Collection
from dataclasses import replace
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from scheduling.codes.meanings import meanings
from scheduling.timeline.pieces import Cell
from solvers.problem import WEEKDAYS, Problem


class CellMaker:
    """Reads the cells of one roster."""

    def __init__(self, unit_id: int, problem: Problem, timezone: str, away: Collection[str] = ()) -> None:
        self.away = away
        self.unit_id, self.problem, self.meanings = unit_id, problem, meanings(problem)
        self.zone = zone_in(problem, timezone)
        duties = (self.meanings[duty.code] for duty in problem.duties)
        self.working_standby = frozenset(each.code for each in duties if each.kind == "standby")

    def cell(self, date: dt.date, code: str) -> Cell:
        problem = self.problem
        return Cell(
            self.unit_id,
            self.meanings[code],
            self.zone,
            is_weekend=WEEKDAYS[date.weekday()] in problem.weekend,
            is_holiday=date in problem.holidays,
            is_away=code in self.away,
            working_standby=self.working_standby,
        )

    def weekend_of(self, date: dt.date) -> tuple[dt.date, ...]:
        """The days of the weekend that the date is in."""
        if WEEKDAYS[date.weekday()] not in self.problem.weekend:
            return ()
        week = replace(self.problem, start=date, days=7)
        days = next(days for days in week.weekends if 0 in days)
        return tuple(date + dt.timedelta(day) for day in days)


def zone_in(problem: Problem, timezone: str) -> ZoneInfo:
    """The zone that a roster was made in, or else its hospital's."""
    try:
        return ZoneInfo(problem.timezone or timezone)
    except (ZoneInfoNotFoundError, ValueError):
        return ZoneInfo(timezone)
