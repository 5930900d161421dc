"""Shares of one shift, shares within teams, and holidays in turn."""

import datetime as dt

import pytest

from scheduling.catalogue import shares
from scheduling.catalogue.entries.fairness import EvenShare, HolidayTurns, ShiftShare
from scheduling.timeline.fairness import year_ledger
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.services.demand import set_demand
from scheduling.units.services.presets import apply_preset
from scheduling.units.services.rules import add_rule
from tests.factories import make_hospital, make_leave, make_staff, make_unit, make_ward
from tests.scheduling.catalogue.support import bounds, day, problem_for, publish_rows, ref, report_for

pytestmark = pytest.mark.django_db


def test_a_shift_is_shared_by_days_present_and_made_up_for_later(ward):
    demand, rule = ward.demand_settings.get(), add_rule(ward, ShiftShare(ref(ward, "E")))
    make_leave(ward.staff.get(name="S04"), day(0), day(6))
    problem = problem_for(ward, days=14, demand=demand)
    assert [bounds(problem, rule, name) for name in ("S01", "S04")] == [(4, 4), (2, 2)]

    publish_rows(ward, "E" * 6, "-" * 6 + "E" * 4, "-" * 10 + "E" * 4, "L" * 7, days=14, demand=demand)
    later = problem_for(ward, day(14), 16, demand)
    assert [bounds(later, rule, name) for name in ("S01", "S02", "S04")] == [(2, 2), (4, 4), (6, 6)]


def test_nurses_and_assistants_each_share_their_own_nights():
    unit = make_ward(staff=4)
    for name in "AB":
        make_staff(unit, name, groups=["Assistant"])
    demand, night, group = unit.demand_settings.get(), unit.duties.get(code="N"), unit.groups.get()
    one = dict.fromkeys(range(7), StaffingLevel(1, None, 1))
    set_demand(demand, {DemandTarget(night, group): one, DemandTarget(night, group, True): one})
    rule = add_rule(unit, EvenShare(shares.NIGHTS))
    problem = problem_for(unit, days=9, demand=demand)
    assert bounds(problem, rule, "A") == (3, 3), "rows that anybody can meet make them one team"

    demand.lines.filter(group=None).delete()
    problem = problem_for(unit, days=8, demand=demand)
    assert [bounds(problem, rule, name) for name in ("S01", "A")] == [(2, 2), (4, 4)]


def test_standby_that_stands_only_beside_a_shift_is_shared():
    unit = make_unit()
    apply_preset(unit, "imaging_taiwan")
    for number in range(14):
        make_staff(unit, f"S{number:02}")
    problem = problem_for(unit, days=28, demand=unit.demand_settings.get())
    (rule,) = (rule for rule in problem.rules if rule.label == "An even share of standby")
    assert (rule.min, rule.max) == (2, 2)


def test_a_published_roster_keeps_the_share_of_each_shift(ward):
    publish_rows(ward, "EEE-", "---E", demand=ward.demand_settings.get())
    standings = year_ledger(ward, 2027).standings(ref(ward, "E"))
    assert [standings[person.pk].balance for person in ward.staff.all()] == [2, 0, -1, -1]


@pytest.mark.parametrize(
    ("last_year", "this_year"),
    [(dt.date(2026, 11, 26), dt.date(2027, 11, 25)), (dt.date(2026, 12, 25), dt.date(2027, 12, 25))],
)
def test_whoever_worked_a_holiday_has_it_off_next_year(last_year, this_year):
    unit = make_ward(staff=2, hospital=make_hospital(country="US"))
    publish_rows(unit, "D-", "-D", start=last_year)
    add_rule(unit, HolidayTurns())
    assert report_for(unit, "-D", "DD", start=this_year).hard == 0
    assert report_for(unit, "N-", "--", start=this_year).hard == 1
