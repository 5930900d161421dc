"""Judges extra work for people who are on no roster that day, by the host unit's hard rules."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scheduling.catalogue.chosen import ChosenRule, reach_of, with_chosen_rules
from scheduling.catalogue.entries.days_off import WeeklyDaysOff
from scheduling.catalogue.entries.from_file import FromFile
from scheduling.catalogue.entries.hours import MostHours, ShiftCount
from scheduling.catalogue.entries.long_rests import RestAfterStretch, WeeklyRest
from scheduling.catalogue.entries.patterns import QuickReturn, ShiftChange
from scheduling.catalogue.entries.rest import NoShiftIntoLeave, RestBetweenShifts
from scheduling.catalogue.entries.stretches import RestAfterNights, StretchLength
from scheduling.catalogue.facts import Member, Tagged, UnitFacts
from scheduling.catalogue.shares import Carried
from scheduling.codes.days import KnownDay
from scheduling.models.staff import Group, Staff
from scheduling.models.units import Unit
from scheduling.rosters.grid.findings import Finding, worsened
from scheduling.rosters.grid.other_days import OtherDays
from scheduling.timeline.actuals import approved_actuals, by_day
from scheduling.timeline.facts import PersonFacts, tagged_days
from scheduling.timeline.history import days_around
from scheduling.timeline.pieces import Recorded
from scheduling.timeline.real_days import real_day
from scheduling.timeline.team import unused_name
from scheduling.timeline.worked import PublishedCells
from scheduling.units.selectors.published import published_rows
from scheduling.units.selectors.rules import chosen_rules
from scheduling.units.selectors.vocabulary import UnitCells, ref_of, solver_rest, solver_shift, standby_rest
from solvers.check import UNGRANTED, check
from solvers.problem import OFF, WEEKDAYS, Grid, Person, Problem
from solvers.rules import Pattern, Stretch, Total

# The rules on rest and working time. The others shape a roster, or share out its work.
FOR_ANYONE = (
    FromFile,
    MostHours,
    NoShiftIntoLeave,
    QuickReturn,
    RestAfterNights,
    RestAfterStretch,
    RestBetweenShifts,
    ShiftChange,
    ShiftCount,
    StretchLength,
    WeeklyDaysOff,
    WeeklyRest,
)
AROUND = 28  # days on each side of the shift, in which what it adds to may end


class HostRules:
    """A unit's cells, and those of its rules that bind anyone who works there."""

    def __init__(self, unit: Unit) -> None:
        self.unit, self.cells = unit, UnitCells(unit)
        self.words = self.cells.vocabulary(())
        self.rules = [rule for rule in chosen_rules(unit, self.words) if _binds_anyone(rule)]


class Unrostered:
    """Lays each person's known days out as a roster of the host's. A day that nothing holds is a day off."""

    def __init__(self, host: HostRules, date: dt.date) -> None:
        self.host, self.cells, self.words, self.rules = host.unit, host.cells, host.words, host.rules
        self.start = date - dt.timedelta(AROUND)
        self.days, self.reach = 2 * AROUND + 1, reach_of(self.rules)

    def new_findings(
        self,
        people: Sequence[Staff],
        proposed: Mapping[int, Recorded],
        groups_of: Callable[[int], list[Group]],
    ) -> dict[int, list[Finding]]:
        """By staff id, the hard rules that each one's proposed shift would break."""
        if not (self.rules and self.cells.solver_duties()):
            return {}
        lines, tried = self._lines(people, proposed)
        others = OtherDays(self._calendar(), self.host.pk, keeps_real_times=True)
        known = [PersonFacts(0, 1, 0, 0, recorded=days) for days in (*lines, *tried)]
        others.add_real_days(known, AROUND, AROUND)
        codes = [
            [others.code(days[day]) if day in days else OFF for day in range(-self.reach, self.days)]
            for days in lines
        ]
        added = [
            others.code(days[AROUND]) if days else line[self.reach + AROUND]
            for days, line in zip(tried, codes, strict=True)
        ]
        tagged = [tagged_days((days | more).items()) for days, more in zip(lines, tried, strict=True)]
        problem = self._with_rules(others, people, codes, groups_of, tagged)
        before = np.array(
            [[problem.code_index[code] for code in line[self.reach :]] for line in codes], np.int16
        )
        after = before.copy()
        after[:, AROUND] = [problem.code_index[code] for code in added]
        found = defaultdict(list)
        for finding in worsened(_findings(problem, before), _findings(problem, after)):
            found[people[finding.violation.person or 0].pk].append(finding)
        return found

    def _lines(
        self, people: Sequence[Staff], proposed: Mapping[int, Recorded]
    ) -> tuple[list[dict[int, KnownDay]], list[dict[int, KnownDay]]]:
        """Each person's days by their number, and the one day as it would be with the proposed shift."""
        ids, start, here = {person.pk for person in people}, self.start, self.host.pk
        first, last = start - dt.timedelta(self.reach), start + dt.timedelta(self.days - 1)
        published = days_around(0, ids, start, self.days, self.reach)
        actuals = by_day(approved_actuals(first, last, ids))
        cells = PublishedCells(published_rows(ids, first, last))
        lines, tried = [], []
        for pk in (person.pk for person in people):
            days = {(date - start).days: known for date, known in published[pk].items()}
            records, wanted = actuals.get(pk, {}), proposed[pk]
            for date, found in records.items():
                if real := real_day(here, cells.on(pk, date), found):
                    days[(date - start).days] = real
            real = real_day(here, cells.on(pk, wanted.date), [*records.get(wanted.date, ()), wanted])
            lines.append(days)
            tried.append({AROUND: real} if real else {})
        return lines, tried

    def _calendar(self) -> Problem:
        host, cells = self.host, self.cells
        standby = (standby_rest(duty) for duty in cells.duties if not duty.shift.is_work)
        return Problem(
            start=self.start,
            days=self.days,
            weekend=tuple(WEEKDAYS[day] for day in host.weekend),
            week_start=WEEKDAYS[host.week_start],
            timezone=host.hospital.timezone,
            shifts=tuple(map(solver_shift, cells.shifts)),
            duties=cells.solver_duties(),
            rests=(*map(solver_rest, cells.rests), *standby),
            staff=(),
        )

    def _with_rules(
        self,
        others: OtherDays,
        people: Sequence[Staff],
        codes: Sequence[Sequence[str]],
        groups_of: Callable[[int], list[Group]],
        tagged: Sequence[Mapping[int, Tagged]],
    ) -> Problem:
        staff: dict[str, Person] = {}
        selectors: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for person, line in zip(people, codes, strict=True):
            name = unused_name(person.name, staff, "{} ({})")
            staff[name] = Person(name, history=tuple(line[: self.reach]))
            for ref in (ref_of(person), *map(ref_of, groups_of(person.pk))):
                selectors[ref] += (name,)
        members = zip(people, staff.values(), strict=True)
        facts = UnitFacts(
            problem=replace(others.problem, staff=tuple(staff.values())),
            words=others.vocabulary(self.words),
            people=tuple(
                Member(each.pk, row, person, 0, tagged=tagged[row])
                for row, (each, person) in enumerate(members)
            ),
            selectors=selectors,
            holidays=(),
            carried=lambda _measure: Carried(),
        )
        return with_chosen_rules(self.rules, facts)


def _binds_anyone(rule: ChosenRule) -> bool:
    """A count for the whole roster has no meaning without one."""
    return (
        rule.weight is None
        and isinstance(rule.entry, FOR_ANYONE)
        and getattr(rule.entry, "per", "") != "roster"
    )


def _findings(problem: Problem, grid: Grid) -> Iterator[Finding]:
    """Too much work or too little rest. Nobody owes the host a least amount of work."""
    for each in check(problem, grid).violations:
        rule = each.rule
        if rule is UNGRANTED or not isinstance(rule, Pattern | Stretch | Total):
            continue
        if isinstance(rule, Total) and rule.per == "roster" and not (rule.days and rule.days[0][0].isdigit()):
            continue  # A problem file's count for its own period. An average names its dates.
        if isinstance(rule, Pattern) or bool(problem.cells(rule.of)[0]) == each.short:
            yield Finding(each)
