"""A day that must be off breaks no rule that leave would not break."""

import pytest

from scheduling.catalogue.entries.days_off import MostDaysOff, WeeklyDaysOff
from scheduling.catalogue.entries.patterns import Rota
from tests.factories import make_request, make_staff
from tests.scheduling.catalogue.support import MONDAY, amount, day, ref


def must_be_off(unit, row, start=MONDAY):
    """Enters each `u` of the first person's row as a firm request, and returns the row with days off."""
    for offset, letter in enumerate(row.replace("|", ""), -max(row.find("|"), 0)):
        if letter == "u":
            make_request(unit.staff.first(), day(offset, start), must=True)
    return row.replace("u", "-")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("DuuuuuD", 0),
        ("----u----", 0),
        ("u------D", 2),
        ("---|--Du", 1),
        ("----|u----", 0),
        ("uuuuu|----D", 0),
    ],
)
def test_they_end_a_run_of_days_off(nurse, row, expected):
    assert amount(nurse, MostDaysOff(4), must_be_off(nurse, row)) == expected


def test_they_excuse_only_their_own_person(nurse):
    make_staff(nurse, "Other")
    assert amount(nurse, MostDaysOff(4), must_be_off(nurse, "uuuuuD"), "-----D") == 1


def test_a_wish_to_be_off_excuses_nothing(nurse):
    make_request(nurse.staff.get(), day(0), day(4))
    assert amount(nurse, MostDaysOff(4), "-----D") == 1


def test_someone_who_works_only_weekends_keeps_the_rule(nurse):
    nurse.staff.get().limits.create(weekdays=[0, 1, 2, 3, 4])
    assert amount(nurse, MostDaysOff(4), "-----DD") == 0


@pytest.mark.parametrize(
    ("row", "start", "expected"),
    [("uuu--DD", 0, 0), ("u---DDD", 0, 1), ("--|u-DDD", 2, 1), ("uu|--DDD", 2, 0)],
)
def test_they_are_not_among_a_weeks_most_days_off(nurse, row, start, expected):
    row = must_be_off(nurse, row, day(start))
    assert amount(nurse, WeeklyDaysOff(None, 2), row, start=day(start)) == expected


def test_a_rota_gives_way_to_them(nurse):
    rota = Rota((ref(nurse, "D"), "off"), MONDAY.isoformat())
    assert amount(nurse, rota, must_be_off(nurse, "D-u-D-")) == 0
