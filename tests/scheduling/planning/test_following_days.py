import datetime as dt

import pytest

from scheduling.catalogue.entries.hours import ShiftCount
from scheduling.catalogue.vocabulary import WORK
from scheduling.planning.selectors.following_days import following_days
from scheduling.rosters.services.publishing import publish
from scheduling.units.services.rules import add_rule
from tests.factories import (
    make_demand,
    make_head_nurse,
    make_request,
    make_shift,
    make_staff,
    make_unit,
)
from tests.support.wards import draft_of, queue_new_run, rows_of

MONDAY, SATURDAY, SUNDAY = (dt.date(2047, 8, 26) + dt.timedelta(day) for day in (0, 5, 6))


@pytest.fixture
def unit(db):
    """Two people may work four shifts a week each, and one of them is needed each day."""
    unit = make_unit()
    make_shift(unit)
    make_staff(unit), make_staff(unit)
    make_demand(unit, D=1)
    add_rule(unit, ShiftCount("week", most=4, of=(WORK,), pro_rata=False))
    return unit


def test_a_run_leaves_a_shift_of_the_week_to_the_one_who_can_work_sunday(unit, run_jobs):
    keen, other = unit.staff.all()
    make_request(other, MONDAY, SATURDAY)  # She would like to be off, so that the other would work four.
    make_request(other, SUNDAY, must=True)
    queue_new_run(unit, MONDAY, 6, make_head_nurse(unit))
    run_jobs()
    assert [row.count("D") for row in rows_of(unit.rosters.get())] == [3, 3]
    assert keen.roster_rows.get().roster.run.notes["penalty before making room for the next period"] == 20


def test_a_published_period_needs_no_room(unit):
    demand = unit.demand_settings.get()
    assert following_days(unit, SATURDAY, demand).start == SUNDAY
    publish(draft_of(unit, SUNDAY, "D"), by=None)
    assert following_days(unit, SATURDAY, demand) is None
