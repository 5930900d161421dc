"""Fills a scratch database with many wards and their past rosters, for the load benchmark."""

import datetime as dt
from dataclasses import dataclass, replace

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduling.models.periods import month_length, period_name
from scheduling.models.rosters import Roster
from scheduling.models.units import Hospital, Unit
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.rosters.services.drafts import create_roster
from scheduling.samples import ward
from scheduling.timeline.fairness import count_tally
from scheduling.units.services.staff import add_names

STAFF = 30
SOLVE_SECONDS = 0.5


@dataclass(frozen=True)
class HospitalGroup:
    head_nurses: list[User]  # each heads one unit, and is on its roster
    next_month: dt.date


def fill(units: int, months: int, password: str) -> HospitalGroup:
    """Copies of the sample ward, each with a published roster for every month up to this one."""
    hospital = Hospital.objects.create(name="Sample group")
    this_month = hospital.today().replace(day=1)
    hashed = make_password(password)
    wards = [_add_ward(hospital, number + 1, this_month, hashed) for number in range(units)]
    starts = [this_month]
    while len(starts) < months:
        starts.insert(0, (starts[0] - dt.timedelta(1)).replace(day=1))
    for start in starts:
        _publish_everywhere(wards, start)
    return HospitalGroup(
        list(User.objects.order_by("pk")), this_month + dt.timedelta(month_length(this_month))
    )


@transaction.atomic
def _add_ward(hospital: Hospital, number: int, month: dt.date, hashed_password: str) -> Unit:
    unit = ward.load(hospital, month)
    unit.name = f"Ward {number:04}"
    unit.save()
    add_names(unit, [f"Nurse {index + 1:02}" for index in range(STAFF)])
    head = unit.head_nurses.create(username=f"head{number}", password=hashed_password)
    unit.staff.filter(name="Nurse 01").update(user=head)
    return unit


@transaction.atomic
def _publish_everywhere(wards: list[Unit], start: dt.date) -> None:
    """Publishes one solved grid in every ward.

    Their problems differ, or a cache would make the pages look faster.
    """
    from solvers.solve import solve

    days = month_length(start)
    problem = build_problem(wards[0], start, days, wards[0].demand_settings.get())
    grid = solve(problem, time_limit=SOLVE_SECONDS).grid
    for unit in wards:
        own = replace(problem, name=f"{unit.name}, {period_name(start, days)}")
        count_tally(create_roster(unit, own, grid, period_staff(unit, start, days), by=None)).save()
    Roster.objects.filter(start=start).update(state=Roster.State.PUBLISHED, published_at=timezone.now())
