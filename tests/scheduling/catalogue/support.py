"""Rows are written as text: `D` a day shift, `-` off, `L` leave, and `|` the start of the period."""

import datetime as dt

from scheduling.models.staff import HistoryDay
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.rules import add_rule
from solvers.check import check
from solvers.formats.roster_file import grid_from_rows
from solvers.validation import validate
from tests.factories import make_leave

MONDAY = dt.date(2027, 3, 1)
LETTERS = {"-": "off", "L": "AL", "o": "NO", "p": "PO", ">": "OUT"}


def day(offset, start=MONDAY):
    return start + dt.timedelta(offset)


def codes(row):
    return [LETTERS.get(letter, letter) for letter in row]


def ref(unit, code):
    return ref_of(unit.shifts.filter(code=code).first() or unit.rest_kinds.get(code=code))


def problem_for(unit, start=MONDAY, days=7, demand=None):
    problem = build_problem(unit, start, days, demand)
    validate(problem)
    return problem


def grid_for(problem, rows):
    """People without a row are off, and a short row ends in days off."""
    rows = [*rows, *[""] * (len(problem.staff) - len(rows))]
    return grid_from_rows(problem, [codes(row.ljust(problem.days, "-")) for row in rows])


def report_for(unit, *rows, start=MONDAY, days=None, demand=None):
    problem = problem_for(unit, start, days or len(rows[0]), demand)
    return check(problem, grid_for(problem, rows))


def amount(unit, entry, *rows, start=MONDAY, **details):
    """Adds the rule, enters each row's history and leave, and returns the hard score."""
    add_rule(unit, entry, **details)
    for person, row in zip(unit.staff.all(), rows, strict=False):
        past, _bar, present = row.rpartition("|")
        enter_history(person, past, start)
        for offset, letter in enumerate(present):
            if letter == "L":
                make_leave(person, day(offset, start))
    return report_for(unit, *(row.rpartition("|")[2] for row in rows), start=start).hard


def enter_history(person, row, start=MONDAY):
    for offset, code in enumerate(codes(row), -len(row)):
        duty, rest = (rows.filter(code=code).first() for rows in (person.unit.duties, person.unit.rest_kinds))
        HistoryDay.objects.create(staff=person, date=day(offset, start), duty=duty, rest=rest)


def publish_rows(unit, *rows, start=MONDAY, days=None, demand=None):
    days = days or len(rows[0])
    problem = problem_for(unit, start, days, demand)
    draft = create_roster(unit, problem, grid_for(problem, rows), period_staff(unit, start, days), by=None)
    return publish(draft, by=None, reason="For the test")


def bounds(problem, row, name):
    """The range that a unit's rule gives to one person."""
    person = problem.person_index[name]
    (rule,) = (rule for rule in problem.rules if rule.key == row.key and person in problem.people(rule.staff))
    return rule.min, rule.max
