"""The rules that follow from a unit's roles: one person for each on a shift, and only from its group."""

from collections.abc import Iterator
from dataclasses import replace

from scheduling.codes.roles import role_rule
from scheduling.models.demand import DemandSetting
from scheduling.planning.selectors.demand_and_requests import cover_for
from scheduling.timeline.team import PeriodTeam
from scheduling.units.selectors.demand import DemandTarget, demand_table, levels_on
from scheduling.units.selectors.roles import staffed_shifts
from scheduling.units.selectors.vocabulary import ref_of
from solvers.problem import Problem
from solvers.rules import Rule


def role_rules(problem: Problem, team: PeriodTeam) -> Iterator[Rule]:
    for role, codes in team.cells.roles.items():
        allowed = set(problem.people(team.selectors.get(ref_of(role.group), ()) if role.group else None))
        yield role_rule(codes, role.group_id, (each.name for each in team.members if each.row not in allowed))


def role_covers(problem: Problem, team: PeriodTeam, setting: DemandSetting) -> Iterator[Rule]:
    """Exactly one on the days when a role's shift is staffed, and nobody on the others."""
    cells = team.cells
    if not cells.roles:
        return
    table, shift_of = demand_table(setting), {duty.code: duty.shift for duty in cells.duties}
    staffed = {
        date: staffed_shifts(levels_on(table, date, date in problem.holidays), cells.duties)
        for date in problem.dates
    }
    for role, codes in cells.roles.items():
        for shift in dict.fromkeys(shift_of[each.duty] for each in codes):
            of = tuple(each.code for each in codes if shift_of[each.duty] == shift)
            needed = {date: date.weekday() in role.weekdays and shift in staffed[date] for date in staffed}
            for number in (1, 0):
                if dates := [date for date in staffed if needed[date] == number]:
                    cover = cover_for(problem, team, DemandTarget(shift, role.group), dates)
                    yield replace(cover, of=of, label=role.name, min=number, max=number)
