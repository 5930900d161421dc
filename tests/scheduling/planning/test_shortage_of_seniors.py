"""A night needs three seniors, and two are free."""

import datetime as dt

from django.urls import reverse

from scheduling.models.runs import Run
from scheduling.rosters.selectors.rosters import month_of
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.services.demand import set_demand
from tests.factories import make_leave, make_staff

NIGHT = dt.date(2031, 3, 5)
WEEK = {"month": "2031-03", "first_day": "2031-03-03", "last_day": "2031-03-09", "time_limit": 2}


def test_she_is_told_the_night_and_who_is_away_and_gets_the_nearest_roster(client, unit, run_jobs):
    seniors = [make_staff(unit, name, groups=["senior"]) for name in ("Ann", "Bea", "Cy")]
    night = unit.duties.get(code="N")
    needs = {
        DemandTarget(night): {NIGHT: StaffingLevel(3)},
        DemandTarget(night, seniors[0].groups.get()): {NIGHT: StaffingLevel(3)},
    }
    set_demand(unit.demand_settings.get(), needs)
    make_leave(seniors[2], NIGHT)
    client.post(reverse("unit_home", args=[unit.pk]), WEEK)
    run_jobs()
    run = Run.objects.get()
    (cause,) = run.causes
    assert all(words in cause["message"] for words in ("Night", "Wed 5 Mar", "needs 3", "has 2", "Away: Cy"))
    assert "Away: Cy" in client.get(run.get_absolute_url(), follow=True).text
    (gap,) = month_of(run.rosters.get()).open_violations
    assert (gap.violation.days, gap.violation.amount) == ((2,), 1)
