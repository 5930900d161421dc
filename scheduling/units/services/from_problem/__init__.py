"""Creates a unit from a problem file. For the file's period, it scores every roster as the file does.

A rule becomes demand, leave, a request or a standing limit if that expresses it exactly, so that it is on the
page where a head nurse would look for it. All others become rules of the unit.
"""

from itertools import count
from zoneinfo import available_timezones

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models.units import NAME_LENGTH, Holiday, Hospital, Unit
from scheduling.units.services.from_problem.by_hand import store_by_hand
from scheduling.units.services.from_problem.demand import store_demand
from scheduling.units.services.from_problem.parts import check_parts
from scheduling.units.services.from_problem.requests import store_requests
from scheduling.units.services.from_problem.rows import store_rows
from scheduling.units.services.rules import add_problem_rules
from scheduling.units.services.units import open_unit
from solvers.problem import WEEKDAYS, Problem


@transaction.atomic
def create_unit_from_problem(
    problem: Problem, hospital: Hospital, name: str | None = None, by: User | None = None
) -> Unit:
    """Creates the unit.

    Raises ProblemError, and stores nothing, if the file holds something that a unit cannot.
    """
    check_parts(problem)
    if hospital.pk is None and problem.timezone in available_timezones():
        hospital.timezone = problem.timezone
    unit = open_unit(
        hospital,
        name or _free_name(hospital, problem.name.strip() or _("Uploaded unit")),
        by,
        weekend=list(dict.fromkeys(WEEKDAYS.index(day) for day in problem.weekend)),
        week_start=WEEKDAYS.index(problem.week_start),
        follows_hospital_holidays=False,
        default_start=problem.start,
        default_days=problem.days,
    )
    Holiday.objects.bulk_create(
        Holiday(hospital=hospital, unit=unit, date=day) for day in set(problem.holidays)
    )
    rows = store_rows(unit, problem)
    taken = store_demand(rows) | store_by_hand(rows)
    taken |= store_requests(rows, taken)
    add_problem_rules(unit, problem, [rule for index, rule in enumerate(problem.rules) if index not in taken])
    return unit


def _free_name(hospital: Hospital, wanted: str) -> str:
    used = set(hospital.units.values_list("name", flat=True)) if hospital.pk else set()
    stem = wanted[: NAME_LENGTH - 10]
    candidates = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
    return next(name for name in candidates if name not in used)
