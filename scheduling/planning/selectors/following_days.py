"""The days after a period, for which a run must leave enough people free."""

import datetime as dt

from scheduling.models.demand import DemandSetting
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.units.selectors.published import published_rosters
from solvers.problem import Problem, ProblemError

DAYS = 7  # to the end of any week that the period's end cuts


def following_days(unit: Unit, end: dt.date, demand: DemandSetting | None) -> Problem | None:
    """Their problem, or None if they are published already, or cannot be rostered as the unit now stands."""
    first = end + dt.timedelta(1)
    if demand is None or published_rosters(unit, first, first).exists():
        return None
    staff = period_staff(unit, first, DAYS)
    try:
        return build_problem(unit, first, DAYS, demand, staff, for_counting=True) if staff else None
    except ProblemError:
        return None
