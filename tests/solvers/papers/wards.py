"""Small problems in the papers' style, and rows written as text."""

import datetime as dt
from dataclasses import replace

import numpy as np

from solvers.formats.roster_file import grid_from_rows
from solvers.papers.violations import new_scratch
from solvers.problem import Duty, Person, Problem, Rest, Shift
from solvers.rules import Cover, Pattern, Request, Stretch, Total
from solvers.tables.build import build_tables
from solvers.tables.incremental import new_incremental_score

MONDAY = dt.date(2024, 1, 1)
SHIFTS = (
    Shift("D", 480, start="08:00"),
    Shift("E", 480, start="16:00"),
    Shift("N", 480, start="00:00", day_offset=1),
)
FORWARD = (Pattern(sequence=("E", "D")), Pattern(sequence=("N", ("D", "E"))))
STRETCHES = (Stretch(of="off", max=4), Stretch(of="work", max=6))
DISLIKES = (
    Pattern(label="day then evening", sequence=("D", "E"), weight=0.055),
    Pattern(label="day then night", sequence=("D", "N"), weight=0.051),
    Pattern(label="evening then night", sequence=("E", "N"), weight=0.046),
    Pattern(label="lone day", sequence=("off", "D", "off"), weight=0.17),
    Pattern(label="lone evening", sequence=("off", "E", "off"), weight=0.153),
    Pattern(label="lone night", sequence=("off", "N", "off"), weight=0.269),
    Pattern(label="night, off, day", sequence=("N", "off", "D"), weight=0.257),
)


def ward(people, days, *rules):
    return Problem(
        start=MONDAY,
        days=days,
        shifts=SHIFTS,
        duties=tuple(Duty(shift.code, shift.code) for shift in SHIFTS),
        rests=(Rest("L", fixed=True),),
        staff=tuple(Person(f"P{number}") for number in range(people)),
        rules=rules,
    )


def imaging(people=16, days=21, *more_rules):
    """Chen and Zeng's model, with one person for each shift of three subunits."""
    duties = tuple(
        Duty(f"{subunit}{number}", shift.code, subunit, workload=load * number)
        for number, shift in enumerate(SHIFTS, 1)
        for load, subunit in enumerate("RPC", 1)
    )
    covers = (Cover(of=duty.code, min=1, max=1) for duty in duties)
    return replace(ward(people, days, *covers, *FORWARD, *STRETCHES, *DISLIKES, *more_rules), duties=duties)


def nursery(days=14):
    """Ramli et al.'s rules, for six seniors and twelve juniors."""
    rules = (
        *(Cover(of=shift, min=2) for shift in "DEN"),
        *(Cover(of="N", staff=group, min=1) for group in ("junior", "senior")),
        Total(of="off", per="week", min=1, max=1),
        Total(of="N", max=3),
        Stretch(of="work", min=2, max=6),
        Stretch(of="N", min=3, max=3),
        Stretch(of="NO", max=2),
        Pattern(sequence=("N", ("D", "E", "off"))),
        Pattern(sequence=("N", "NO", "not NO")),
        Pattern(sequence=(("D", "E", "off"), "NO")),
        Request(days=MONDAY, avoid="NO"),
        Pattern(sequence=("E", "D")),
        Pattern(sequence=("rest", "D", "E", "rest"), weight=10),
        Pattern(sequence=("E",) * 5, weight=10),
    )
    staff = [Person(f"J{n}", ("junior",)) for n in range(12)] + [
        Person(f"S{n}", ("senior",)) for n in range(6)
    ]
    return replace(ward(0, days, *rules), staff=tuple(staff), rests=(Rest("NO"),))


def grid_of(problem, *rows):
    """Each row is a letter a day, with `-` for off."""
    return grid_from_rows(problem, [["" if letter == "-" else letter for letter in row] for row in rows])


def rows_of(problem, grid):
    return ["".join(problem.codes[code] if code else "-" for code in row) for row in grid]


def kernel_arguments(problem, *rows, seed=0):
    """The tables, a scored roster and a scratch: the first three arguments of most kernels."""
    tables = build_tables(problem)
    return (
        tables,
        new_incremental_score(tables, grid_of(problem, *rows)),
        new_scratch(tables, np.random.default_rng(seed)),
    )
