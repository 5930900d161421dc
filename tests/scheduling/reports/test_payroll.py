"""One person's timesheet. Rows start on a Monday, and full time is 40 hours a week."""

import datetime as dt

from scheduling.reports.payroll import Timesheet
from solvers.problem import Person, Rest, Shift
from tests.scheduling.rosters.support import LETTERS, SHIFTS, on, small_problem

HOUR = 60
RESTS = (Rest("AL", "Annual leave", 480, fixed=True), Rest("U", fixed=True), Rest("R", "Recovery day"))


def timesheet(*rows, contract=1, **fields):
    """Each row is a roster of its own, which begins on the day after the one before."""
    sheet, start = Timesheet(), on(0)
    for row in rows:
        staff = (Person("S01", contract=contract),)
        problem, _grid = small_problem(row, start=start, rests=RESTS, staff=staff, **fields)
        cells = {day: LETTERS.get(letter, letter) for day, letter in zip(problem.dates, row, strict=True)}
        sheet.add(problem, 0, cells, 40 * HOUR, {"AL", "U"}, dt.UTC)
        start += dt.timedelta(len(row))
    return sheet


def test_unpaid_leave_is_counted_in_days_and_a_recovery_day_is_no_leave():
    sheet = timesheet("LUUR-")
    assert (sheet.leave_days, sheet.leave, sheet.worked) == ({"Annual leave": 1, "U": 2}, 8 * HOUR, 0)


def test_a_weekend_night_on_a_holiday_counts_under_all_three_and_is_worked_once():
    shifts = (*SHIFTS[:2], Shift("N", 600, start="21:00", night=True))
    sheet = timesheet("DEN-DND", shifts=shifts, holidays=(on(4), on(5)))
    minutes = (sheet.worked, sheet.plain, sheet.night, sheet.weekend, sheet.holiday)
    assert (sheet.shifts, [each / HOUR for each in minutes]) == (6, [52, 16, 20, 18, 18])


def test_a_week_of_leave_that_spans_two_rosters_is_still_worth_one_week():
    assert timesheet("LLLL", "LLLL").leave == (40 + 8) * HOUR


def test_a_part_timers_leave_is_paid_pro_rata():
    assert timesheet("LL-----LLLLLLL", contract=0.75).leave == (12 + 30) * HOUR
