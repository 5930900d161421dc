"""Small rosters written as text: a word for each person, a letter for each day, `-` off and `L` leave."""

import datetime as dt
import json

from django.urls import reverse

from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.editing import Change, edit_cells
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import Duty, Person, Problem, Rest, Shift
from solvers.rules import Cover, Pattern
from tests.factories import make_ward

MONDAY = dt.date(2047, 3, 4)
LETTERS = {"-": "off", "L": "AL", "S": "SL"}
SHIFTS = (
    Shift("D", 480, "Day", "07:00"),
    Shift("E", 480, "Evening", "15:00"),
    Shift("N", 480, "Night", "23:00"),
)
# For a problem that also has a short morning, a study day, and standby with two hours' credit.
WITH_STANDBY = {
    "shifts": (
        *SHIFTS,
        Shift("M", 240, "Morning", "08:00"),
        Shift("ST", 480, "Study", "09:00", kind="other"),
        Shift("OC", 900, "On call", "17:00", unpaid_minutes=780, kind="standby"),
    ),
    "duties": tuple(Duty(code, code) for code in ("D", "E", "N", "M", "ST")),
    "rests": (Rest("AL", "Annual leave", 480, fixed=True), Rest("OC", "On call", 120, shift="OC")),
}
ONE_BY_DAY = Cover(label="cover", of="D", min=1, max=1)
NO_DAY_AFTER_NIGHT = Pattern(label="rest after a night", sequence=("N", "D"))


def on(day):
    return MONDAY + dt.timedelta(day)


def small_problem(text, rules=(), names=None, seniors=(), **fields):
    """The problem and the grid."""
    rows = [[LETTERS.get(letter, letter) for letter in word] for word in text.split()]
    names = names or [f"S{number + 1:02}" for number in range(len(rows))]
    defaults = {
        "start": MONDAY,
        "days": len(rows[0]),
        "shifts": SHIFTS,
        "duties": tuple(Duty(shift.code, shift.code) for shift in SHIFTS),
        "rests": (Rest("AL", "Annual leave", 480, fixed=True),),
        "staff": tuple(Person(name, ("senior",) if row in seniors else ()) for row, name in enumerate(names)),
    }
    problem = Problem(rules=tuple(rules), **(defaults | fields))
    return problem, grid_from_rows(problem, rows)


def make_roster(text, rules=(), unit=None, staff=None, **fields):
    unit = unit or make_ward(staff=len(text.split()))
    staff = staff or list(unit.staff.all())
    problem, grid = small_problem(text, rules, [each.name for each in staff], **fields)
    return create_roster(unit, problem, grid, staff, by=None)


def text_of(roster):
    letters = {code: letter for letter, code in LETTERS.items()}
    return " ".join("".join(letters.get(code, code) for code in row.codes) for row in roster.rows.all())


def set_cell(roster, position, day, code, by):
    edit_cells(roster, [Change(position, day, roster.rows.get(position=position).codes[day], code)], by)


def open_violations(roster):
    return [finding.message for finding in month_of(roster).open_violations]


def url(name, roster):
    return reverse(name, args=(roster.unit_id, roster.pk))


def post_cells(client, name, roster, cells, **fields):
    return client.post(url(name, roster), {"cells": json.dumps(cells), **fields})
