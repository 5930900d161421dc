"""A timesheet that a program fills from cells of its own. The payroll itself reads `timeline.timesheets`."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, field
from datetime import date, timedelta, tzinfo
from itertools import groupby

from scheduling.codes.days import leave_codes
from scheduling.codes.leave import SpellDay, count_by_week
from scheduling.models.periods import spans
from scheduling.timeline.totals import count_cells
from solvers.problem import Problem


@dataclass
class Timesheet:
    """A person's hours, in minutes. The figures are those of `timeline.totals.Totals`."""

    shifts: int = 0
    worked: int = 0
    plain: int = 0
    night: int = 0
    weekend: int = 0
    holiday: int = 0
    clock_change: int = 0
    leave_days: Counter[str] = field(default_factory=Counter)
    leave_by_week: dict[tuple[int, int], float] = field(default_factory=dict)  # by ISO year and week
    _leave: dict[date, SpellDay] = field(default_factory=dict, init=False, repr=False, compare=False)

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
        """Count some of a person's days. Leave is counted by the week, and goes on from that added before.

        `leave` are the codes of the unit's kinds of leave, paid or not.
        """
        contract = problem.staff[position].contract
        held = {
            code: day for code, day in leave_codes(problem).items() if day.full_minutes or day.code in leave
        }
        paid = self._count_leave(
            {
                day: SpellDay(held[code].usual_minutes * contract, full_time_minutes * contract)
                for day, code in cells.items()
                if code in held
            }
        )
        for week, days in groupby(sorted(cells), key=lambda day: day.isocalendar()[:2]):
            totals = count_cells(problem, {day: cells[day] for day in days}, paid, zone)
            for name in ("shifts", "worked", "plain", "night", "weekend", "holiday", "clock_change"):
                setattr(self, name, getattr(self, name) + getattr(totals, name))
            if totals.leave_days:
                self.leave_days.update(totals.leave_days)
                self.leave_by_week[week] = self.leave_by_week.get(week, 0) + totals.leave

    def _count_leave(self, new: dict[date, SpellDay]) -> dict[date, int]:
        self._leave |= new
        for first, last in spans(self._leave):
            spell = [first + timedelta(day) for day in range((last - first).days + 1)]
            for day, minutes in zip(spell, count_by_week([self._leave[day] for day in spell]), strict=True):
                self._leave[day] = self._leave[day]._replace(fixed=minutes)
        return {day: self._leave[day].fixed or 0 for day in new}
