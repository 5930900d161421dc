"""Who could step in for somebody who is away: first those with the skill, and then the least harmful."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from scheduling.codes.by_hand import with_typed_code
from scheduling.codes.demand_keys import DemandKey
from scheduling.codes.parts import CodeError
from scheduling.models.sick_calls import SickCall
from scheduling.rosters.grid.findings import Finding, worsened
from scheduling.rosters.grid.month import GridRow, LegendEntry, MonthGrid
from scheduling.rosters.selectors.availability import unavailable_in
from scheduling.sick_calls.selectors.absences import Absence, is_named_in, violations_elsewhere
from scheduling.sick_calls.selectors.call_ins import (
    fits_beside,
    is_working,
    parts_of,
    role_takers,
    with_shift_added,
)
from scheduling.sick_calls.selectors.skills import (
    Fit,
    Rank,
    Skill,
    fit_of,
    rank_of,
    short_skills,
    skill_needs,
)
from scheduling.sick_calls.selectors.skills import gaps_for as gaps_for
from scheduling.timeline.facts import LOOK_AHEAD
from solvers.rules import Cover, Mentor

SHIFTS_RANKED = 14  # for a longer absence, the automatic repair is more practical

ShiftKey = int | tuple[int, str]  # a day, or a day and the code of one of its parts
NewCodes = Mapping[int, str]  # what each person's cell would hold if they were called in, by position


class StandIn(NamedTuple):
    row: GridRow
    breaks: list[Finding]  # the hard rules that calling them in would break, or leave broken
    costs: list[Finding]  # the same for wishes and weighted rules
    penalty: float  # below 0 where the shift suits their own rules better than the day off
    has: LegendEntry | None = None  # the work or standby that they have that day
    becomes: str = ""  # the code that their cell would then hold
    takes_role: bool = False  # whether they are on the shift already, and only take over its role
    fit: Fit = Fit()

    @property
    def rank(self) -> Rank:
        return rank_of(self.fit, len(self.breaks), self.penalty, self.row.totals.hours, self.takes_role)


class LostShift(NamedTuple):
    day: int
    date: dt.date
    entry: LegendEntry
    is_needed: bool  # False where the day has enough people without it
    stand_ins: list[StandIn]  # those who are free or on standby, the best first
    doubles: Sequence[StandIn] = ()  # those who could add it to the shift that they work, the best first
    part: int = 0  # its place among the shifts that the day has lost
    skills: Sequence[Skill] = ()  # the groups and the role that the absence leaves short

    @property
    def short_of(self) -> list[str]:
        return Fit(tuple(self.skills)).filled

    @property
    def people_needed(self) -> DemandKey:
        """The narrowest group that is short, which is whom to offer the shift to."""
        groups = (skill for skill in self.skills if skill.people.group_id)
        return next((skill.people for skill in sorted(groups, key=lambda each: len(each.rows))), DemandKey())

    @property
    def skilled(self) -> list[StandIn]:
        """Those who fill every skill that is short, the free ones first."""
        return [each for each in (*self.stand_ins, *self.doubles) if not each.fit.lacks]

    @property
    def needs_a_double(self) -> bool:
        return bool(self.skills and self.skilled) and all(each.fit.lacks for each in self.stand_ins)

    @property
    def leading_doubles(self) -> list[StandIn]:
        """Where nobody who is free has the skill, the best of those who have it come before them."""
        return self.skilled[:3] if self.needs_a_double else []

    @property
    def other_doubles(self) -> list[StandIn]:
        return list(self.doubles[len(self.leading_doubles) :])

    @property
    def needs_a_violation(self) -> bool:
        return bool(self.skills and self.skilled) and all(each.breaks for each in self.skilled)

    @property
    def key(self) -> ShiftKey:
        return self.day, self.entry.code

    @property
    def field_name(self) -> str:
        return f"day{self.day}_{self.part}" if self.part else f"day{self.day}"


def lost_shifts(call: SickCall, absence: Absence) -> list[LostShift]:
    """Each of the absent person's coming shifts, with ranked stand-ins. Each shift is judged by itself."""
    ahead = [
        (day, part, code)
        for day in absence.lost
        for part, code in enumerate(absence.to_cover(day))
        if absence.month.problem.dates[day] >= call.repair_from
    ]
    ahead = [each for each in ahead if each[0] <= ahead[:SHIFTS_RANKED][-1][0]]  # A day is listed whole.
    month, new_codes = _with_candidates(absence.month, [(day, code) for day, _part, code in ahead])
    shifts = []
    for day, part, code in ahead:
        free: list[StandIn] = []
        doubles: list[StandIn] = []
        judged = _stand_ins(call, month, day, code, new_codes[day, code])
        for each in sorted(judged, key=lambda each: each.rank):
            is_double = is_working(month.problem, each.row.codes[day]) and not each.takes_role
            (doubles if is_double else free).append(each)
        is_needed = any(gap.level == "hard" for gap in gaps_for(month, day, code))
        date = month.problem.dates[day]
        skills = [skill for skill in short_skills(month, day, code, call.position) if skill.is_lost]
        shifts.append(LostShift(day, date, month.legend[code], is_needed, free, doubles, part, skills))
    return shifts


def _with_candidates(
    month: MonthGrid, shifts: list[tuple[int, str]]
) -> tuple[MonthGrid, dict[tuple[int, str], NewCodes]]:
    """Who could take each shift, and the month with the codes that they would need."""
    problem, unavailable = month.problem, unavailable_in(month)
    found: dict[tuple[int, str], NewCodes] = {}
    for day, code in shifts:
        becomes = {}
        for held in sorted({row.codes[day] for row in month.rows}):
            if fits_beside(problem, held, code):
                with suppress(CodeError):
                    problem, becomes[held] = with_shift_added(problem, held, code)
        cells = {row.position: becomes[row.codes[day]] for row in month.rows if row.codes[day] in becomes}
        for position, text in role_takers(problem, [row.codes[day] for row in month.rows], code).items():
            with suppress(CodeError):
                problem, cells[position] = with_typed_code(problem, text)
        found[day, code] = {row: cell for row, cell in cells.items() if (row, day) not in unavailable}
    return month if problem is month.problem else replace(month, problem=problem), found


def _stand_ins(call: SickCall, month: MonthGrid, day: int, code: str, codes: NewCodes) -> Iterator[StandIn]:
    problem, before, after = month.problem, _by_person(month), _if_called_in(month, day, codes)
    shared, elsewhere = defaultdict(list), defaultdict(list)
    takers = role_takers(problem, [row.codes[day] for row in month.rows], code)
    for position, finding in (
        *_unmet_skill_needs(month, day, code, codes.keys() - takers, call.position),
        *_exceeded_limits(month, day, code, set(codes)),
        *_standby_left_open(month, day, codes),
    ):
        shared[position].append(finding)
    if _is_near_another_roster(month, day, codes):
        for person, finding in violations_elsewhere(call.roster, _called_in(month, day, codes)):
            elsewhere[person].append(finding)
    skills = short_skills(month, day, code, call.position)
    for position, becomes in codes.items():
        row, was, now, together = month.rows[position], before[position], after[position], shared[position]
        new, held = [*worsened(was, now), *together], row.codes[day]
        breaks = [finding for finding in new if finding.level == "hard"]
        breaks += [each for each in elsewhere[position] if not is_named_in(breaks, position, each)]
        # Whoever only takes over the role lacks nothing, since the duty gets a stand-in of its own.
        asked = [skill for skill in skills if position in skill.rows or position not in takers]
        yield StandIn(
            row,
            breaks,
            costs=[finding for finding in new if finding.level == "soft"],
            penalty=round(_penalty([*now, *together]) - _penalty(was), 3),
            has=month.legend[held] if problem.shift_of[problem.code_index[held]] else None,
            becomes=becomes,
            takes_role=position in takers,
            fit=fit_of(asked, [position in skill.rows for skill in asked]),
        )


def _called_in(month: MonthGrid, day: int, codes: NewCodes) -> MonthGrid:
    grid = month.grid.copy()
    for position, code in codes.items():
        grid[position, day] = month.problem.code_index[code]
    return replace(month, grid=grid)


def _is_near_another_roster(month: MonthGrid, day: int, codes: NewCodes) -> bool:
    """Whether another roster's own rules are worth their cost here. Accepting always checks them."""
    problem = month.own_problem
    decided = (other for position in codes for other in problem.decided.get(position, ()))
    return (day < LOOK_AHEAD and any(problem.histories)) or any(
        abs(other - day) <= LOOK_AHEAD for other in decided
    )


def _standby_left_open(month: MonthGrid, day: int, codes: NewCodes) -> Iterator[tuple[int, Finding]]:
    """Yields each person who would give up their standby for the shift, with the gap that this leaves."""
    problem = month.problem
    for position, code in codes.items():
        held = month.rows[position].codes[day]
        given_up = set(parts_of(problem, held)) - set(parts_of(problem, code))
        if any(problem.shift_of[problem.code_index[part]] for part in given_up):
            gaps = (each for each in _called_in(month, day, {position: code}).findings if each.is_gap)
            yield from ((position, gap) for gap in worsened(month.findings, gaps))


def _if_called_in(month: MonthGrid, day: int, codes: NewCodes) -> dict[int, list[Finding]]:
    """The findings in each person's row if they were called in.

    Such findings depend only on the person's own row, so one check can judge many people at once. Mentors are
    checked separately, or they would seem to be there for the trainees.
    """
    problem = month.problem
    found: dict[int, list[Finding]] = {}
    mentors = {
        person
        for rule in problem.rules
        if isinstance(rule, Mentor)
        for person in problem.people(rule.mentors)
    }
    for batch in filter(None, (codes.keys() & mentors, codes.keys() - mentors)):
        findings = _by_person(_called_in(month, day, {position: codes[position] for position in batch}))
        found |= {position: findings[position] for position in batch}
    return found


def _unmet_skill_needs(
    month: MonthGrid, day: int, code: str, free: set[int], absent: int
) -> Iterator[tuple[int, Finding]]:
    """Yields each free person who is not the skilled person or mentor that the shift needs, and why.

    A gap that the `absent` person did not count towards, such as the assistants', is not theirs to fill.
    """
    problem = month.own_problem
    for finding, able in skill_needs(month, day, code):
        if finding.is_gap and absent not in problem.people(able):
            continue
        counted = problem.cells(finding.violation.rule.of)[month.grid[:, day]]  # type: ignore[attr-defined]
        helping = (position for position in problem.people(able) if not counted[position])
        yield from ((position, finding) for position in free.difference(helping))


def _exceeded_limits(month: MonthGrid, day: int, code: str, free: set[int]) -> Iterator[tuple[int, Finding]]:
    """Yields each free person who would exceed a limit on particular people, such as two kept apart."""
    problem, index = month.own_problem, month.problem.code_index[code]
    for rule in problem.rules:
        if not (isinstance(rule, Cover) and rule.staff and rule.max is not None):
            continue
        people, of = problem.people(rule.staff), problem.cells(rule.of)
        among = {position for position in free.intersection(people) if not of[month.grid[position, day]]}
        if not (among and of[index] and day in problem.day_list(rule.days)):
            continue
        grid = month.grid.copy()
        grid[min(among), day] = index  # Each of them would add one person, so checking one is enough.
        alone = replace(problem, rules=(replace(rule, days=(problem.dates[day].isoformat(),)),))
        for finding in MonthGrid(alone, grid, allowances=month.allowances).findings:
            if finding.violation.person is None and not finding.is_gap:
                yield from ((position, finding) for position in among)


def _by_person(month: MonthGrid) -> defaultdict[int | None, list[Finding]]:
    findings = defaultdict(list)
    for finding in month.findings:
        findings[finding.violation.person].append(finding)
    return findings


def _penalty(findings: list[Finding]) -> float:
    return sum(finding.violation.penalty for finding in findings)
