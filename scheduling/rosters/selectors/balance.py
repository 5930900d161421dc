"""Works out how a saved roster's workload could be evened out."""

import time
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from scheduling.codes.roles import role_codes
from scheduling.models.rosters import Roster
from scheduling.rosters.selectors.rosters import month_of, version_in_force
from solvers.problem import Problem
from solvers.workload import BalanceResult, balance, can_balance

# In seconds. Only a very large unit's balancing is cut short, and its result is still valid.
LONGEST_WAIT = 10


def balance_of(roster: Roster) -> tuple[Problem, BalanceResult | None]:
    """The roster's problem and its balance.

    The balance is None if no shift has duties of different workloads.
    """
    month = month_of(roster)
    weighed = _with_todays_workloads(month.own_problem, roster, month.problem)
    if not can_balance(weighed):
        return month.problem, None
    deadline = time.monotonic() + LONGEST_WAIT
    result = balance(
        month.own_problem, month.grid, _locked(roster), lambda: time.monotonic() > deadline, weighed
    )
    return month.problem, result


def _with_todays_workloads(problem: Problem, roster: Roster, own: Problem) -> Problem:
    """The problem with today's workloads, as long as the unit still has all of its duties."""
    today = {duty.code: duty for duty in roster.unit.duties.all()}
    today |= {code: today[role.duty] for code, role in role_codes(own).items() if role.duty in today}
    if any(duty.code not in today for duty in own.duties if not duty.parts):
        return problem
    duties = (
        replace(duty, workload=today[duty.code].workload, weekend_workload=today[duty.code].weekend_workload)
        if duty.code in today
        else duty
        for duty in problem.duties
    )
    return replace(problem, duties=tuple(duties))


def _locked(roster: Roster) -> NDArray[np.bool_]:
    pins = list(roster.rows.values_list("pins", flat=True))
    locked = np.zeros((len(pins), roster.days), bool)
    for position, days in enumerate(pins):
        locked[position, days] = True
    if version_in_force(roster):
        begun = (roster.unit.hospital.today() - roster.start).days + 1
        locked[:, : max(0, begun)] = True
    return locked
