"""Rules that state the contract leave out overtime and bank hours. Safety and legal limits count them."""

import datetime as dt

import pytest

from scheduling.catalogue.entries.days_off import WeeklyDaysOff
from scheduling.catalogue.entries.hours import MostHours, ShiftCount
from scheduling.catalogue.vocabulary import WORK
from scheduling.rosters.grid.context import for_a_run
from scheduling.rosters.selectors.extra_work import extra_work
from scheduling.rosters.selectors.rosters import month_of
from scheduling.units.services.rules import add_rule
from solvers.check import check
from tests.factories import make_staff, make_unit, make_ward
from tests.support.actuals import extra, worked
from tests.support.preset_wards import MONDAY, in_force, make_service
from tests.support.wards import draft_of

pytestmark = pytest.mark.django_db
FIVE_DAYS = "D D D D D - -"


def day(number):
    return MONDAY + dt.timedelta(number)


def refusals(unit, person, number, code, tag="overtime"):
    return extra_work(unit, day(number), code, [person.pk], tag=tag)[person.pk].reasons


def broken(roster):
    findings = month_of(roster).open_violations
    return [each.violation.amount for each in findings if each.violation.person is not None]


def ward_with(entry):
    unit = make_ward(staff=1)
    add_rule(unit, entry)
    return unit, unit.staff.get()


@pytest.mark.parametrize(
    ("preset", "group", "row", "free_day", "code"),
    [
        ("three_shift", None, "D D D - D D - -", 6, "D"),
        ("twelve_hour", None, "D D - - D - -", 5, "D"),
        ("imaging", None, "R1 R1 R1 R1 R1 - -", 5, "R1"),
        ("acute_england", None, "LD LD - - LD - -", 5, "LD"),
        ("doctors_england", None, "D D D D D - - " * 5, 5, "LD"),
        ("imaging_taiwan", None, "R1 R1 R1 R1 R1 - RD", 5, "R1"),
        ("medical_surgical_us", "Days", "D D - D - - -", 4, "D"),
        ("nursery", None, "M M M M M PO -", 5, "M"),
    ],
)
def test_a_full_timer_of_each_preset_can_take_overtime_on_a_free_day(preset, group, row, free_day, code):
    unit = make_service(preset, {"Ann": group})
    in_force(draft_of(unit, MONDAY, row))
    assert refusals(unit, unit.staff.get(), free_day, code) == []


def test_the_us_unit_bars_a_fourth_shift_that_is_not_tagged_and_a_sixth_that_is():
    unit = make_service("medical_surgical_us", {"Ann": "Days"})
    ann, roster = unit.staff.get(), in_force(draft_of(unit, day(-1), "D D - - D - -"))
    assert "No rostered overtime" in refusals(unit, ann, 1, "D", tag="")[0]
    for number in (1, 4):
        extra(ann, day(number), "D", tag="overtime")
    assert broken(roster) == []
    (reason,) = refusals(unit, ann, 5, "D")
    assert "At most 60 hours in any 7 days" in reason


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("R1 R1 R1 R1 R1 - RD " * 4, "At most 160 hours"),
        ("R1 R1 R1 R1 R1 RD - " + "R1 R1 R1 R1 - - RD " * 3, "例假"),
    ],
)
def test_taiwans_limits_hold_for_overtime_too(row, rule):
    unit = make_service("imaging_taiwan", {"Ann": None})
    in_force(draft_of(unit, MONDAY, row))
    assert rule in " ".join(refusals(unit, unit.staff.get(), 5, "R1"))


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        (MostHours, {"per": "week", "hours": 40}),
        (MostHours, {"per": "window", "hours": 40}),
        (MostHours, {"per": "cycle", "cycle_start": str(MONDAY), "hours": 80}),
        (MostHours, {"per": "roster", "hours": 80}),
        (MostHours, {"per": "average", "weeks": 2, "hours": 40}),
        (ShiftCount, {"per": "week", "least": 5, "most": 5, "of": (WORK,), "pro_rata": False}),
        (WeeklyDaysOff, {"least": 2}),
    ],
)
@pytest.mark.parametrize("besides_overtime", [False, True])
def test_a_count_leaves_out_tagged_work_only_if_it_says_so(kind, settings, besides_overtime):
    unit, ann = ward_with(kind(**settings, besides_overtime=besides_overtime))
    roster = in_force(draft_of(unit, MONDAY, f"{FIVE_DAYS} {FIVE_DAYS}"))
    assert refusals(unit, ann, 5, "D", tag="")
    assert bool(refusals(unit, ann, 5, "D", tag="bank")) != besides_overtime
    extra(ann, day(5), "D", tag="bank")
    month = month_of(roster)
    assert bool(broken(roster)) != besides_overtime
    to_solve = check(for_a_run(month.problem, month.own_problem), month.grid)
    assert any(each.hard and each.person == 0 for each in to_solve.violations) != besides_overtime


def test_only_the_tagged_part_of_a_day_is_left_out():
    unit, ann = ward_with(MostHours("week", hours=40, besides_overtime=True))
    roster = in_force(draft_of(unit, MONDAY, FIVE_DAYS))
    worked(ann, day(0), "D", "07:00", "17:00", tag="overtime")
    worked(ann, day(1), "D", "07:00", "15:30")
    assert broken(roster) == [30]


@pytest.mark.parametrize(("later", "over"), [("D - -", []), ("D D -", [8 * 60])])
def test_overtime_in_the_roster_before_leaves_the_rest_of_the_week_its_hours(later, over):
    unit, ann = ward_with(MostHours("week", hours=32, besides_overtime=True))
    in_force(draft_of(unit, MONDAY, "D D D -"))
    extra(ann, day(3), "D", tag="overtime")
    assert broken(draft_of(unit, day(4), later)) == over


def test_a_banks_people_are_not_held_to_the_hosts_contract():
    unit, _ann = ward_with(MostHours("week", hours=8, besides_overtime=True))
    add_rule(unit, MostHours("week", hours=16))
    bea = make_staff(make_unit(unit.hospital, is_bank=True), "Bea")
    extra(bea, day(0), "D", unit, tag="bank")
    assert refusals(unit, bea, 1, "D", tag="bank") == []
    extra(bea, day(1), "D", unit, tag="bank")
    (reason,) = refusals(unit, bea, 2, "D", tag="bank")
    assert "At most 16 hours" in reason


def test_a_rule_that_was_stored_without_the_setting_counts_every_hour():
    assert MostHours.load({"per": "week", "hours": 40}).counts_tagged_work
