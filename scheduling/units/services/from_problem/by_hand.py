"""Turns the rules by which a downloaded problem keeps codes for use by hand back into settings."""

from collections import defaultdict
from dataclasses import replace

from scheduling.codes.by_hand import BY_HAND, by_hand_codes, only_where_asked_for
from scheduling.models.units import Combination, Duty, RestKind
from scheduling.units.selectors.combinations import is_by_hand
from scheduling.units.selectors.demand import duties_in_demand
from scheduling.units.services.from_problem.rows import StoredRows
from solvers.problem import Problem
from solvers.rules import Request


def store_by_hand(rows: StoredRows) -> set[int]:
    """Marks those codes, and returns the indexes of the rules that this replaces.

    Where the unit would not make the same rules again, as in an edited file, they stay rules.
    """
    problem = rows.problem
    taken = {place for place, rule in enumerate(problem.rules) if rule.key == BY_HAND}
    bans = [problem.rules[place] for place in taken]
    if not bans or not all(isinstance(rule, Request) and rule.hard and not rule.waived for rule in bans):
        return set()
    codes = by_hand_codes(problem)
    others = replace(problem, rules=tuple(rule for rule in problem.rules if rule.key != BY_HAND))
    rests = [rest for code, rest in rows.rests.items() if code in codes]
    if any(rest.fixed for rest in rests) or _banned(only_where_asked_for(others, codes)) != _banned(problem):
        return set()
    duties = [duty for code, duty in rows.duties.items() if code in codes]
    days = [day for code, day in rows.combinations.items() if code in codes]
    needed = duties_in_demand(rows.unit.demand_settings.get())
    for duty in duties:
        duty.placed = Duty.Placed.BY_HAND
    if any(is_by_hand(day, needed) for day in rows.combinations.values() if day not in days):
        return set()
    Duty.objects.bulk_update(duties, ["placed"])
    RestKind.objects.filter(pk__in=[rest.pk for rest in rests]).update(placed=RestKind.Placed.WITH_RULE)
    Combination.objects.filter(pk__in=[day.pk for day in days]).update(placed=False)
    return taken


def _banned(problem: Problem) -> dict[tuple[int, int], list[tuple[int, ...]]]:
    """By code and person, the days of each of these rules."""
    found = defaultdict(list)
    for rule in problem.rules:
        if rule.key == BY_HAND and isinstance(rule, Request):
            for code in problem.unwanted(rule).nonzero()[0]:
                for row in problem.people(rule.staff):
                    found[int(code), row].append(problem.day_list(rule.days))
    return found
