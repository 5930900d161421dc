"""The figures of `benchmark services`, on rows that are short enough to count by hand."""

import datetime as dt
from dataclasses import replace

import pytest

from scheduling.benchmarks import roster_figures
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import Duty, Person, Problem, Rest, Shift

MONDAY = dt.date(2024, 1, 1)
SHIFTS = (Shift("D", 510, unpaid_minutes=30), Shift("N", 600, night=True))
PLAIN = (Duty("D", "D"), Duty("N", "N"))
ROOMS = (Duty("A", "D", "east"), Duty("B", "D", "west"), Duty("N", "N", "east"), Duty("D", "D"))


def roster(*rows, **fields):
    """Each letter is a day from Monday. D pays 8 hours, N is a night of 10, L is leave and a dash is off."""
    staff = tuple(Person(f"P{row}") for row in range(len(rows)))
    usual = {"shifts": SHIFTS, "duties": PLAIN, "staff": staff}
    rests = (Rest("L", minutes=480, fixed=True),)
    problem = Problem(start=MONDAY, days=len(rows[0]), rests=rests, **usual | fields)
    return problem, grid_from_rows(problem, [[code.replace("-", "off") for code in row] for row in rows])


@pytest.mark.parametrize(
    ("rows", "hours"),
    [
        (["----DDDNNN----"], 54),  # 24 in one week and 30 in the next
        (["D------D"], 8),
        (["D-----D-"], 16),
        (["LLLLLDD", "NN-----"], 20),  # Leave is no work, and people are not added up.
        (["DN"], 18),
    ],
)
def test_the_most_paid_hours_in_any_seven_days(rows, hours):
    assert roster_figures.most_hours_in_seven_days(*roster(*rows)) == hours


@pytest.mark.parametrize(
    ("rows", "days"),
    [
        (["NN--D-NN---N"], 3),
        (["N-D--N", "DN--N-"], 2),
        (["N-NLN-", "N-D--N"], 4),  # The first works only nights.
        (["NNN--D"], None),
    ],
)
def test_the_fewest_days_between_blocks_of_nights(rows, days):
    assert roster_figures.least_days_between_nights(*roster(*rows)) == days


def test_a_unit_without_nights_has_no_days_between_them():
    by_day = roster("D-D", shifts=SHIFTS[:1], duties=PLAIN[:1])
    assert roster_figures.least_days_between_nights(*by_day) is None


def test_weekday_staffing_leaves_out_weekends_and_holidays():
    rows = ("DDDDD--", "DD-DD--", "D--NN--")  # By day there are 3, 2, 1, 2 and 2, and then nobody.
    assert roster_figures.weekday_staffing_range(*roster(*rows)) == 2
    assert roster_figures.weekday_staffing_range(*roster(*rows, holidays=(MONDAY,))) == 1


def test_a_shifts_staffing_adds_up_its_rooms():
    assert roster_figures.weekday_staffing_range(*roster("AAB", "ABB", duties=ROOMS)) == 0


def test_counts_are_compared_only_among_people_with_the_same_contract_and_leave():
    problem, grid = roster("DDDDD", "DDDNN", "LLLL-", "D----")
    assert roster_figures.range_among_equals(problem, grid) == 4  # 5 days against the last one's 1
    part_time = (*problem.staff[:3], replace(problem.staff[3], contract=0.2))
    assert roster_figures.range_among_equals(replace(problem, staff=part_time), grid) == 2


@pytest.mark.parametrize(
    ("rows", "share"),
    [
        (["AAB-A", "ANDBB"], 1 / 4),  # of AA, AB, AN and BB. N is in A's room, and D in none.
        (["ABAB"], 1),
        (["A-B-"], None),
    ],
)
def test_the_share_of_following_days_in_another_room(rows, share):
    assert roster_figures.share_of_room_changes(*roster(*rows, duties=ROOMS)) == share


def test_a_unit_without_rooms_has_no_room_changes():
    assert roster_figures.share_of_room_changes(*roster("DDN")) is None
