"""A roster laid out as plain data, which the pages and the workbooks both draw."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from django.utils.functional import cached_property

from scheduling.codes.colours import Tone, code_tones
from scheduling.codes.meanings import meanings
from scheduling.rosters.grid.agency import Booking, with_bookings
from scheduling.rosters.grid.findings import Allowance, Finding, ViolationPart, findings_of, is_about_few
from scheduling.rosters.grid.typed_leave import TypedLeave, with_leave
from solvers.check import Report, check
from solvers.formats.roster_file import rows_from_grid
from solvers.problem import OFF, Grid, Mask, Problem, Shift
from solvers.rules import Cover, Mentor

Marks = dict[int, list[Finding]]  # by day


class GridDay(NamedTuple):
    date: dt.date
    weekend: bool
    holiday: bool


class LegendEntry(NamedTuple):
    """A line of the legend. `text` is what the code's cells show."""

    code: str
    text: str
    meaning: str
    tone: Tone


class RowTotals(NamedTuple):
    shifts: int
    by_shift: list[int]  # in the order of MonthGrid.shifts
    hours: float  # worked; paid leave is not in it
    weekends: int  # those with a shift on any of their days in the period


class GridRow(NamedTuple):
    position: int
    name: str
    codes: list[str]
    totals: RowTotals
    marks: Marks
    notes: list[Finding]  # about the whole row


class CoverLine(NamedTuple):
    """How many work a shift, or one duty of it, on each day. Bank and agency staff are counted."""

    title: str
    codes: list[str]
    tone: Tone
    is_duty: bool
    counts: list[int]
    marks: Marks


@dataclass(frozen=True)
class MonthGrid:
    """A roster's days, rows, totals, cover and findings. Each is worked out when it is first asked for."""

    problem: Problem
    grid: Grid
    off_label: str = ""
    bookings: Sequence[Booking] = ()
    allowances: Mapping[ViolationPart, Allowance] = field(default_factory=dict)
    typed_leave: TypedLeave = field(default_factory=dict)

    @cached_property
    def own_problem(self) -> Problem:
        """The problem that the grid is checked against.

        Typed leave is granted in it, and bank and agency cover is taken off its demand.
        """
        return with_bookings(with_leave(self.problem, self.typed_leave), self.bookings)

    @cached_property
    def report(self) -> Report:
        return check(self.own_problem, self.grid)

    @cached_property
    def findings(self) -> list[Finding]:
        return findings_of(self.report.violations, self.allowances)

    @cached_property
    def open_violations(self) -> list[Finding]:
        """The broken hard rules that nobody has allowed."""
        return [finding for finding in self.findings if finding.level == "hard"]

    @cached_property
    def allowed_violations(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "allowed"]

    @cached_property
    def days(self) -> list[GridDay]:
        weekend = self.problem.day_list(self.problem.weekend)
        return [
            GridDay(date, day in weekend, date in self.problem.holidays)
            for day, date in enumerate(self.problem.dates)
        ]

    @cached_property
    def legend(self) -> dict[str, LegendEntry]:
        """The legend by code: the duties, the rests, then the day off."""
        problem = self.problem
        tones, known = code_tones(problem), meanings(problem)
        codes = [*(duty.code for duty in problem.duties), *(rest.code for rest in problem.rests), OFF]
        return {
            code: LegendEntry(code, self.off_label if code == OFF else code, str(known[code]), tones[code])
            for code in codes
        }

    @cached_property
    def shifts(self) -> list[Shift]:
        """The shifts that have a duty, and so can be worked."""
        used = {duty.shift for duty in self.problem.duties}
        return [shift for shift in self.problem.shifts if shift.code in used]

    @cached_property
    def rows(self) -> list[GridRow]:
        marks: defaultdict[int, Marks] = defaultdict(dict)
        notes: defaultdict[int, list[Finding]] = defaultdict(list)
        for finding in self.findings:
            for person in self._marked_people(finding):
                if finding.concerns_whole_row:
                    notes[person].append(finding)
                else:
                    for day in finding.violation.days:
                        marks[person].setdefault(day, []).append(finding)
        lines = zip(self.problem.staff, rows_from_grid(self.problem, self.grid), self._totals(), strict=True)
        return [
            GridRow(position, person.name, codes, totals, marks[position], notes[position])
            for position, (person, codes, totals) in enumerate(lines)
        ]

    @cached_property
    def linked_rows(self) -> set[int]:
        """The rows whose marks can change when another row is edited."""
        problem = self.problem
        linking = (rule for rule in problem.rules if isinstance(rule, Mentor) or is_about_few(problem, rule))
        return {person for rule in linking for person in problem.people(rule.staff)}

    @cached_property
    def cover(self) -> list[CoverLine]:
        """A line for each shift, followed by one for each of its duties where it has several."""
        lines = []
        for shift in self.shifts:
            codes = [duty.code for duty in self.problem.duties if duty.shift == shift.code]
            lines.append(self._cover_line(shift.name or shift.code, codes, is_duty=False))
            if len(codes) > 1:
                lines.extend(self._cover_line(code, [code], is_duty=True) for code in codes)
        return lines

    @cached_property
    def agency_rows(self) -> list[tuple[str, list[str]]]:
        """Each bank or agency name with its codes. A name that has two shifts on a day has two rows."""
        rows: list[tuple[str, list[str]]] = []
        for booking in self.bookings:
            free = (codes for name, codes in rows if name == booking.name and codes[booking.day] == OFF)
            if (codes := next(free, None)) is None:
                rows.append((booking.name, codes := [OFF] * self.problem.days))
            codes[booking.day] = booking.code
        return rows

    def _marked_people(self, finding: Finding) -> Sequence[int]:
        violation = finding.violation
        if violation.person is not None:
            return (violation.person,)
        return violation.people if not violation.short and is_about_few(self.problem, violation.rule) else ()

    def _totals(self) -> list[RowTotals]:
        problem, grid = self.problem, self.grid
        works = grid >= problem.first_duty
        by_shift = np.array([self._shift_mask(shift)[grid].sum(axis=1) for shift in self.shifts]).T
        hours = (problem.minutes[grid] * works).sum(axis=1) / 60
        weekends = np.zeros(len(grid), int)
        for weekend in problem.weekends:
            weekends += works[:, [day for day in weekend if day >= 0]].any(axis=1)
        return list(
            map(
                RowTotals,
                works.sum(axis=1).tolist(),
                by_shift.tolist(),
                hours.round(2).tolist(),
                weekends.tolist(),
            )
        )

    def _shift_mask(self, shift: Shift) -> Mask:
        return self.problem.cells(
            tuple(duty.code for duty in self.problem.duties if duty.shift == shift.code)
        )

    def _cover_line(self, title: str, codes: list[str], is_duty: bool) -> CoverLine:
        mask = self.problem.cells(tuple(codes))
        counts = mask[self.grid].sum(axis=0).tolist()
        for booking in self.bookings:
            counts[booking.day] += booking.code in codes
        marks: Marks = {}
        for finding in self.findings:
            if isinstance(rule := finding.violation.rule, Cover):
                covered = self.problem.cells(rule.of)
                if np.array_equal(covered, mask) if is_duty else (covered & mask).any():
                    marks.setdefault(finding.violation.days[0], []).append(finding)
        return CoverLine(title, codes, self.legend[codes[0]].tone, is_duty, counts, marks)
