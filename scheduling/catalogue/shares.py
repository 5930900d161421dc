"""Fair shares: how much of the unpopular work each person did, and how much would have been their share.

A person's part follows their contract and the days on which they could have done that work. Everything is
read from a problem and its grid, so a published roster's figures never change.

Work is shared within a team: people who can stand in for each other. Most units are one team. Where nurses
and assistants each have their own demand, or day staff never work nights, there are two.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from numpy.typing import NDArray

from scheduling.codes.picks import refusing_codes
from scheduling.codes.weekends import weekends_begun
from solvers.problem import WEEKDAYS, Grid, Mask, Problem
from solvers.rules import Cover, Request, Total, Words

Figures = NDArray[np.float64]

SHIFTS, NIGHTS, WEEKENDS, WEEKEND_DAYS = "shifts", "nights", "weekends", "weekend_days"
HOLIDAYS, WORKLOAD, REFUSALS, STANDBY = "holidays", "workload", "refusals", "standby"
MEASURES = {
    NIGHTS: _("nights"),
    WEEKENDS: _("weekends"),
    WEEKEND_DAYS: _("weekend shifts"),
    HOLIDAYS: _("holidays"),
    SHIFTS: _("shifts"),
    WORKLOAD: _("workload"),
    REFUSALS: _("refused wishes"),
    STANDBY: _("standby"),
}
A_YEAR_BEFORE = "a year before "  # with a holiday's date, the measure that is 1 for those who worked it then
BY_THE_DAY = (NIGHTS, HOLIDAYS, WEEKENDS, STANDBY)  # a day of several parts adds at most one to these


@dataclass(frozen=True)
class Carried:
    """What earlier rosters say about one measure."""

    balances: Mapping[int, float] = field(default_factory=dict)  # by staff id: done, less the fair share
    outturn: float = 1  # the total that was rostered, divided by the forecast from the demand


class Team(NamedTuple):
    members: NDArray[np.bool_]  # [person]
    demand: list[Cover]  # the minimums and ideals that only its members can meet


class Shares:
    """Computes the fairness measures of one problem, such as nights and weekends.

    `shifts` adds a measure for each of its keys, which counts the days of that selector.
    """

    def __init__(self, problem: Problem, shifts: Mapping[str, Words] | None = None) -> None:
        self.problem, self.shifts = problem, shifts or {}
        self.wishes = [rule for rule in problem.rules if isinstance(rule, Request) and not rule.hard]

    @cached_property
    def open(self) -> NDArray[np.bool_]:
        return _open_cells(self.problem)

    @cached_property
    def needed(self) -> Figures:
        """[day, code]: the fewest people who meet every cover rule on work, if each has one duty."""
        return sum((self.needed_of(team) for team in self.teams), np.zeros(()))

    @cached_property
    def in_demand(self) -> Mask:
        return self.problem.cells(tuple({word: None for cover in _demand(self.problem) for word in cover.of}))

    @cached_property
    def teams(self) -> list[Team]:
        """Everyone, in teams. Those who can meet no demand are a team of their own, if there are several."""
        problem, teams = self.problem, list[Team]()
        ever = np.asarray(self.open.any(axis=1))
        for cover in _demand(problem):
            able = np.isin(range(len(problem.staff)), problem.people(cover.staff))
            able &= ever[:, problem.cells(cover.of)].any(axis=1)
            if able.any():
                linked = [team for team in teams if (team.members & able).any()]
                members = np.any([able, *(team.members for team in linked)], axis=0)
                teams = [team for team in teams if not (team.members & able).any()]
                teams.append(Team(members, [*(each for team in linked for each in team.demand), cover]))
        if len(teams) < 2:
            return [Team(np.ones(len(problem.staff), bool), _demand(problem))]
        return [*teams, Team(~np.any([team.members for team in teams], axis=0), [])]

    def needed_of(self, team: Team) -> Figures:
        return _spread_demand(self.problem, team.demand, self.problem.cells("work") & _single(self.problem))

    def eligible_days(self, measure: str) -> Figures:
        """[person]: the number of days on which each could be given the work that the measure counts.

        Where any of that work has demand, only that work counts, since a run places no other.
        """
        given = (self.values(measure) > 0) & _single(self.problem)
        if (asked_for := given & self.in_demand).any():
            given = asked_for
        days = (self.open & given).any(axis=2).sum(axis=1).astype(float)
        return days * (self.wishes_made() > 0) if measure == REFUSALS else days

    def parts(self, measure: str, team: Team | None = None) -> Figures:
        """[person]: each person's fair fraction of the unit's total, or of one team's."""
        claims = self.eligible_days(measure) * [person.contract for person in self.problem.staff]
        claims *= team.members if team else 1
        return claims / claims.sum() if claims.any() else claims

    def fair_shares(self, measure: str, done: Figures) -> Figures:
        """[person]: each person's share of what their team did. Refused wishes are the whole unit's."""
        if measure == REFUSALS:
            return self.parts(measure) * done.sum()
        return sum(
            (self.parts(measure, team) * done[team.members].sum() for team in self.teams), np.zeros(())
        )

    def done(self, measure: str, grid: Grid) -> Figures:
        if measure == WEEKENDS:
            return weekends_begun(self.problem, grid).sum(axis=1).astype(float)
        if measure == REFUSALS:
            return self._refused(grid)
        return self.values(measure)[np.arange(self.problem.days), grid].sum(axis=1)

    def forecast(self, measure: str, team: Team | None = None) -> float:
        """The expected total, if the ideal demand is just met and weekends are worked whole."""
        problem = self.problem
        if team is None:
            return sum(self.forecast(measure, each) for each in self.teams)
        if (counted := self.counted(measure))[: problem.first_duty].any() or measure == STANDBY:
            return float(_spread_demand(problem, team.demand, counted, only_these=True).sum())
        needed = self.needed_of(team)
        if measure == WEEKENDS:
            daily = needed.sum(axis=1)
            return float(sum(daily[list(days)].max() for days in problem.weekends if days[0] >= 0))
        if measure in self.shifts:
            needed = needed + self._spare(team, needed)
        return float((needed * self.values(measure)).sum())

    def values(self, measure: str) -> Figures:
        """[day, code]: what a cell adds to the measure. A double shift is two shifts, on one holiday."""
        problem = self.problem
        if measure == WORKLOAD:
            return problem.workloads
        counts = self.counted(measure).astype(float)
        by_the_day = measure in BY_THE_DAY or measure in self.shifts
        for code, parts in problem.part_minutes.items():
            counts[code] = min(counts[list(parts)].sum(), 1 if by_the_day else len(parts))
        values = np.zeros((problem.days, len(problem.codes)))
        values[list(problem.day_list(self.days(measure)))] = counts
        return values

    def counted(self, measure: str) -> Mask:
        """[code]: the duties and standby of one part that the measure counts."""
        problem = self.problem
        if measure in self.shifts:
            return problem.cells(self.shifts[measure]) & _single(problem)
        standby = np.array([bool(shift and shift.kind == "standby") for shift in problem.shift_of])
        if measure == STANDBY:
            return standby & _single(problem)
        work = problem.cells("work") & _single(problem)
        if measure == NIGHTS:
            return work & [bool(shift and shift.night) for shift in problem.shift_of]
        return work & ~standby if measure in (SHIFTS, WEEKEND_DAYS) else work

    def days(self, measure: str) -> tuple[str, ...] | None:
        """The day selector of a measure."""
        if measure in (WEEKENDS, WEEKEND_DAYS):
            return self.problem.weekend
        return ("holiday",) if measure == HOLIDAYS else None

    def wishes_made(self) -> Figures:
        made = [0] * len(self.problem.staff)
        for wish in self.wishes:
            for row in self.problem.people(wish.staff):
                made[row] += len(self.problem.day_list(wish.days))
        return np.array(made, float)

    def _spare(self, team: Team, needed: Figures) -> Figures:
        """[day, code]: the shifts beyond the demand that contract hours will add, wherever there is room."""
        problem, room = self.problem, needed > 0
        due = np.zeros(len(problem.staff))
        for rule in problem.rules:
            if isinstance(rule, Total) and (rule.unit, rule.per, rule.days) == ("minutes", "roster", None):
                if rule.min and rule.max:
                    due[list(problem.people(rule.staff))] = (rule.min + rule.max) / 2
            elif isinstance(rule, Cover) and rule.hard and rule.max is not None:
                place = np.ix_(
                    np.array(problem.day_list(rule.days), int), np.flatnonzero(problem.cells(rule.of))
                )
                if team.members[list(problem.people(rule.staff))].any():
                    room[place] &= needed[place].sum(axis=1, keepdims=True) < rule.max - 1e-6
        spare, minutes = (
            due[team.members].sum() - (needed * problem.minutes).sum(),
            (room * problem.minutes).sum(),
        )
        return room * (spare / minutes if spare > 0 and minutes else 0.0)

    def _refused(self, grid: Grid) -> Figures:
        refused = np.zeros(len(self.problem.staff))
        for wish in self.wishes:
            rows, days = list(self.problem.people(wish.staff)), list(self.problem.day_list(wish.days))
            refused[rows] += refusing_codes(self.problem, wish)[grid[rows][:, days]].sum(axis=1)
        return refused


def _open_cells(problem: Problem) -> NDArray[np.bool_]:
    """[person, day, code]: whether leave and standing limits allow the cell.

    Pins and one-off requests are ignored, so they do not reduce anybody's share.
    """
    cells = np.ones((len(problem.staff), problem.days, len(problem.codes)), bool)
    for rule in problem.rules:
        if not (isinstance(rule, Request) and rule.hard):
            continue
        if problem.granted_rest(rule) is not None or set(rule.days or ()) <= set(WEEKDAYS):
            rows, days = np.array(problem.people(rule.staff), int), np.array(problem.day_list(rule.days), int)
            cells[rows[:, None], days] &= ~problem.unwanted(rule)
    for code, parts in problem.part_minutes.items():  # Standby may be open only beside a shift.
        for part in parts:
            if (shift := problem.shift_of[part]) and shift.kind == "standby":
                cells[:, :, part] |= cells[:, :, code]
    return cells


def people_needed(problem: Problem) -> Figures:
    """[day, code]: the fewest people who meet every cover rule on work, if each has one duty.

    A rule over several duties adds only what the rules over fewer duties leave short.
    """
    return Shares(problem).needed


def standby_needed(problem: Problem, standby: Words) -> Figures:
    """[day]: the people that the demand asks for on this standby."""
    among = problem.cells(standby) & _single(problem)
    demand = (team.demand for team in Shares(problem).teams)
    return np.sum([_spread_demand(problem, each, among, only_these=True) for each in demand], axis=(0, 2))


def _spread_demand(problem: Problem, demand: list[Cover], among: Mask, only_these: bool = False) -> Figures:
    """[day, code]: the demand for these codes. `only_these` leaves out the rules that others can meet.

    The demand for two groups with no member in common adds up.
    """
    nothing, single = np.zeros((problem.days, len(problem.codes))), _single(problem)
    people = {staff: frozenset(problem.people(staff)) for staff in {cover.staff for cover in demand}}
    needed: dict[frozenset[int], Figures] = defaultdict(nothing.copy)
    waiting = np.zeros(nothing.shape, int)  # how many of the rules that are still to come count each cell
    for cover in demand:
        waiting[list(problem.day_list(cover.days))] += problem.cells(cover.of)
    for cover in sorted(
        demand, key=lambda rule: ((problem.cells(rule.of) & single).sum(), len(people[rule.staff]))
    ):
        waiting[list(problem.day_list(cover.days))] -= problem.cells(cover.of)
        named = problem.cells(cover.of) & single
        codes = np.flatnonzero(named & among)
        if codes.size and not (only_these and (named & ~among).any()):
            place = np.ix_(np.array(problem.day_list(cover.days), int), codes)
            able = people[cover.staff]
            met = sum((its[place] for group, its in needed.items() if group & able), nothing[place])
            short = np.maximum(cover.min - met.sum(axis=1, keepdims=True), 0)
            # A long day meets the morning's demand and the afternoon's, where an early meets only one.
            best = waiting[place] == waiting[place].max(axis=1, keepdims=True)
            needed[able][place] += short * best / best.sum(axis=1, keepdims=True)
    return sum(needed.values(), nothing)


def _demand(problem: Problem) -> list[Cover]:
    return [rule for rule in problem.rules if isinstance(rule, Cover) and rule.min]


def _single(problem: Problem) -> Mask:
    """[code]: all but the days of several parts."""
    return ~np.isin(range(len(problem.codes)), list(problem.part_minutes))
