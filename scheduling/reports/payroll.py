"""Hours worked and leave taken, counted from a roster's own frozen shifts and holidays."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, field
from datetime import date, timedelta, tzinfo

from scheduling.codes.meanings import Meaning, meanings
from solvers.problem import Problem


@dataclass
class Timesheet:
    """A person's hours, in minutes.

    Night, weekend and holiday are parts of `worked` that may overlap, and `plain` is the rest. All go by
    local clock times. `clock_change` is the real time worked beyond them, or short of them.
    """

    shifts: int = 0
    worked: int = 0
    plain: int = 0
    night: int = 0
    weekend: int = 0
    holiday: int = 0
    clock_change: int = 0
    leave_days: Counter[str] = field(default_factory=Counter)
    leave_by_week: dict[tuple[int, int], float] = field(default_factory=dict)

    @property
    def leave(self) -> float:
        return sum(self.leave_by_week.values())

    def add(
        self,
        problem: Problem,
        position: int,
        cells: dict[date, str],
        full_time_minutes: float,
        leave: Container[str],
        zone: tzinfo,
    ) -> None:
        """Count some of a person's days. A shift belongs, whole, to the day of its column.

        `leave` are the codes of the unit's kinds of leave, paid or not.
        """
        by_code = {shift.code: shift for shift in problem.shifts}
        shifts = {duty.code: by_code[duty.shift] for duty in problem.duties}
        rests = {rest.code: rest for rest in problem.rests if rest.minutes or rest.code in leave}
        weekend = {problem.dates[day] for day in problem.day_list(problem.weekend)}
        contract, known = problem.staff[position].contract, meanings(problem)
        for day, code in cells.items():
            if shift := shifts.get(code):
                kinds = shift.night, day in weekend, day in problem.holidays
                self.shifts += 1
                self.worked += shift.minutes
                self.plain += shift.minutes * (not any(kinds))
                self.night += shift.minutes * kinds[0]
                self.weekend += shift.minutes * kinds[1]
                self.holiday += shift.minutes * kinds[2]
                self.clock_change += _minutes_gained(known[code], day, zone)
            elif rest := rests.get(code):
                # Leave is credited as the rules credit it: pro rata, and at most a week's hours in a week.
                week = day.isocalendar()[:2]
                credit = self.leave_by_week.get(week, 0) + rest.minutes * contract
                self.leave_by_week[week] = min(credit, full_time_minutes * contract)
                self.leave_days[rest.name or rest.code] += 1


def _minutes_gained(duty: Meaning, day: date, zone: tzinfo) -> int:
    """The minutes by which the clocks go back during that day's shift."""
    span = duty.span(day, zone)
    if span is None:
        return 0
    start, end = (moment.utcoffset() or timedelta() for moment in span)
    return (start - end) // timedelta(minutes=1)
