"""Hours and numbers of shifts, for part-timers, joiners and people on leave. Full time is 40 hours a week."""

import datetime as dt

import pytest

from scheduling.catalogue.clock import clock_gain, span_of
from scheduling.catalogue.entries.hours import ContractHours, ShiftCount
from scheduling.units.services.rules import add_rule
from solvers.problem import Shift
from tests.factories import make_leave
from tests.scheduling.catalogue.support import amount, bounds, day, problem_for
from tests.scheduling.rosters.support import small_problem

HOUR = 60


@pytest.mark.parametrize(
    ("person", "days_of_leave", "pro_rata", "expected"),
    [
        ({}, 0, True, (7, 9)),
        ({"contract_hours": 20}, 0, True, (3, 5)),  # 3.5 to 4.5
        ({"contract_hours": 20}, 0, False, (7, 9)),
        ({"joined": day(21)}, 0, True, (1, 3)),  # 1.75 to 2.25
        ({}, 7, True, (5, 9)),  # Leave lowers only the minimum, to 5.25.
    ],
)
def test_a_range_of_shifts_is_cut_pro_rata_and_rounded_outwards(
    nurse, person, days_of_leave, pro_rata, expected
):
    nurse.staff.update(**person)
    if days_of_leave:
        make_leave(nurse.staff.get(), day(0), day(days_of_leave - 1))
    rule = add_rule(nurse, ShiftCount(least=7, most=9, pro_rata=pro_rata))
    assert bounds(problem_for(nurse, days=28), rule, "S01") == expected


@pytest.mark.parametrize(
    ("row", "expected"), [("-------", 1), ("D------", 0), ("DD-----", 0), ("DDD----", 1)]
)
def test_three_shifts_a_week_are_one_or_two_at_half_time(nurse, row, expected):
    nurse.staff.update(contract_hours=20)
    assert amount(nurse, ShiftCount("week", least=3, most=3, of=("work",)), row) == expected


@pytest.mark.parametrize(("margin", "hours"), [(8, (32, 48)), (50, (0, 90))])
def test_the_margin_lies_on_both_sides_of_the_contract(nurse, margin, hours):
    rule = add_rule(nurse, ContractHours(margin))
    assert bounds(problem_for(nurse), rule, "S01") == (hours[0] * HOUR, hours[1] * HOUR)


def test_somebody_on_unpaid_leave_throughout_owes_no_hours(nurse):
    nurse.rest_kinds.create(code="UL", name="Unpaid leave", minutes=0)
    make_leave(nurse.staff.get(), day(0), day(6), code="UL")
    rule = add_rule(nurse, ContractHours(0))
    assert bounds(problem_for(nurse), rule, "S01") == (0, 0)


def test_seven_days_of_leave_are_a_weeks_hours_whatever_day_they_start_on(nurse):
    """From Thursday to Wednesday it is 40 hours out of 80."""
    make_leave(nurse.staff.get(), day(3), day(9))
    rule = add_rule(nurse, ContractHours(0))
    assert bounds(problem_for(nurse, day(3), days=14), rule, "S01") == (40 * HOUR, 40 * HOUR)


def test_leave_after_the_rosters_end_is_not_credited_to_it(nurse):
    make_leave(nurse.staff.get(), day(6), day(9))
    rule = add_rule(nurse, ContractHours(0))
    assert bounds(problem_for(nurse), rule, "S01") == (32 * HOUR, 32 * HOUR)


@pytest.mark.parametrize(
    ("zone", "saturday", "minutes"),
    [
        ("Europe/Berlin", dt.date(2027, 3, 27), 60),
        ("Europe/Berlin", dt.date(2027, 10, 30), -60),
        ("Europe/Berlin", dt.date(2027, 3, 20), 0),
        ("Australia/Lord_Howe", dt.date(2027, 10, 2), 30),
    ],
)
def test_the_clocks_move_by_so_many_minutes_in_a_saturday_night(zone, saturday, minutes):
    problem, _grid = small_problem("--", start=saturday - dt.timedelta(1), timezone=zone)
    assert clock_gain(problem, 1, 23 * HOUR, 31 * HOUR) == minutes


@pytest.mark.parametrize(("offset", "span"), [(0, (1350, 1830)), (-1, (-90, 390))])
def test_a_shift_is_placed_from_the_midnight_of_its_own_column(offset, span):
    assert span_of(Shift("N", 480, start="22:30", day_offset=offset)) == span
