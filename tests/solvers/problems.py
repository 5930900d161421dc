"""Small problems for tests: written by hand as rows of letters, or drawn at random."""

import datetime as dt
import importlib.util
from dataclasses import replace

import numpy as np

from solvers.check import check
from solvers.problem import WEEKDAYS, Duty, Person, Problem, Rest, Shift
from solvers.rules import Cover, Cycle, Mentor, Pattern, Refusals, Request, Stretch, Total, Weekends
from solvers.waivers import waive

MONDAY = dt.date(2024, 1, 1)
LETTERS = {"-": "off", "L": "L", "D": "D", "N": "N"}
CELLS = ["off", "rest", "work", "D", "N", "D1", "east", "X", "not N", "not off", "any"]


def ward(rules, people=1, days=7, start=MONDAY, history=(), **fields):
    """People A, B, C...; shifts D (8 hours) and N (10 hours); and leave, L."""
    return Problem(
        start=start,
        days=days,
        shifts=(Shift("D", 480, "Day"), Shift("N", 600, "Night")),
        duties=(Duty("D", "D", workload=2), Duty("N", "N", workload=1.5)),
        rests=(Rest("L", "Leave", 480, fixed=True),),
        staff=tuple(Person(chr(ord("A") + row), history=tuple(history)) for row in range(people)),
        rules=tuple(rules),
        **fields,
    )


def grid_of(problem, *rows):
    return np.array([[problem.code_index[LETTERS[letter]] for letter in row] for row in rows], np.int16)


def dates(*days):
    return tuple((MONDAY + dt.timedelta(day)).isoformat() for day in days)


def random_grid(problem, rng):
    grid = rng.integers(len(problem.codes), size=(len(problem.staff), problem.days))
    for day in range(1, problem.days):  # runs, and days off, are far likelier than chance makes them
        grid[:, day] = np.where(rng.random(len(grid)) < 0.4, grid[:, day - 1], grid[:, day])
    return np.where(rng.random(grid.shape) < 0.2, 0, grid).astype(np.int16)


def random_problem(seed, extended=True, hard=0.3, most_people=4, most_days=16, rules=8):
    """With every kind of rule, and every field for odd seeds. Unless `extended`, what the referee knows."""
    rng = np.random.default_rng(seed)
    days, start = int(rng.integers(1, most_days + 1)), MONDAY + dt.timedelta(int(rng.integers(7)))
    codes = ["off", "L", "X", "D1", "D2", "N"]
    staff = tuple(
        Person(f"P{row}", ("senior",) * (row % 2 == 0), tuple(rng.choice(codes, rng.integers(9)).tolist()))
        for row in range(rng.integers(1, most_people + 1))
    )
    draw = _Draw(rng, [person.name for person in staff], start, days, hard)
    kinds = [
        draw.cover,
        draw.request,
        draw.leave,
        draw.pattern,
        draw.run,
        draw.total,
        draw.total,
        draw.weekends,
    ]
    kinds += [draw.mentor, draw.refusals, draw.workload] if extended else []
    weekends = [("Sat", "Sun"), ("Fri", "Sat"), ("Sun",), ("Fri", "Sun"), ("Sun", "Mon", "Sat")]
    problem = Problem(
        start=start,
        days=days,
        holidays=(start + dt.timedelta(2),),
        weekend=weekends[rng.integers(len(weekends)) if extended else 0],
        shifts=(Shift("D", 480), Shift("N", 600)),
        duties=(Duty("D1", "D", "east", 2, 3.5), Duty("D2", "D", "west", 1), Duty("N", "N", "east", 0.5)),
        rests=(Rest("L", minutes=450, fixed=True), Rest("X")),
        staff=staff,
        rules=tuple(kinds[rng.integers(len(kinds))]() for _ in range(rules)),
    )
    if seed % 2:
        problem = _with_cycles(problem, rng)
    if seed % 2 and extended:
        problem = _with_other_rosters(_with_days_of_several_parts(problem, rng), rng)
        problem = _with_chosen_weekends_and_clock_windows(problem, seed, hard)
    if extended and seed % 3 == 0:
        problem = waive(problem, check(problem, random_grid(problem, rng)).violations[::2])
    return problem


def _with_cycles(problem, rng):
    """Adds another first day of the week, an unpaid break, and fixed cycles in place of some periods."""

    def cycle():
        return Cycle(int(rng.integers(1, 15)), problem.start + dt.timedelta(int(rng.integers(-20, 20))))

    return replace(
        problem,
        week_start=WEEKDAYS[rng.integers(7)],
        shifts=(Shift("D", 480, start="07:00", unpaid_minutes=30), Shift("N", 600, start="14:00")),
        rules=tuple(
            replace(rule, per=cycle()) if isinstance(rule, Total) and rng.random() < 0.5 else rule
            for rule in problem.rules
        ),
    )


def _with_days_of_several_parts(problem, rng):
    """Adds standby, a double shift that overlaps by an hour, and rules that name them or one part alone."""
    named = ["OC", "only OC", "only D1", "not only N", "D1+N", "not OC"]

    def widened(selector):
        return (*selector[1:], str(rng.choice(named))) if rng.random() < 0.3 else selector

    def changed(rule):
        if isinstance(rule, Pattern):
            return replace(rule, sequence=tuple(map(widened, rule.sequence)))
        return replace(rule, of=widened(rule.of)) if hasattr(rule, "of") else rule

    days = (Duty("D1+N", "D", workload=2.5, parts=("D1", "N")), Duty("D2+OC", "D", parts=("D2", "OC")))
    return replace(
        problem,
        shifts=(*problem.shifts, Shift("S", 720, start="20:00", kind="standby")),
        rests=(*problem.rests, Rest("OC", minutes=60, shift="S")),
        duties=(*problem.duties, *days),
        rules=tuple(map(changed, problem.rules)),
    )


def _with_chosen_weekends_and_clock_windows(problem, seed, hard):
    rng = np.random.default_rng([seed, 1])
    draw = _Draw(rng, [person.name for person in problem.staff], problem.start, problem.days, hard)
    per = int(rng.integers(1, 5))
    clock = Total(
        of=draw.some([*CELLS, "OC"]),
        unit="minutes",
        per=per,
        max=int(rng.integers(600 * per)),
        starts_at=str(rng.choice(["00:00", "07:00", "14:30", "23:00"])),
        **draw.common(),
    )
    weekends = (replace(draw.weekends(), days=draw.some(draw.dates, 8)) for _ in range(2))
    return replace(
        problem, rules=(*problem.rules, *(rule for rule in (clock, *weekends) if rng.random() < 0.6))
    )


def _with_other_rosters(problem, rng):
    """Gives everyone days after the period, and some people days in it that another roster decides."""

    def codes(count):
        return rng.choice(["off", "off", *problem.codes], count).tolist()

    def person(row, before):
        dates = [date for date in problem.dates if row % 2 and rng.random() < 0.3]
        return replace(
            before,
            history=(*before.history, *codes(rng.integers(3))),
            future=tuple(codes(rng.integers(9))),
            elsewhere=tuple(zip(dates, codes(len(dates)), strict=True)),
        )

    return replace(problem, staff=tuple(person(*pair) for pair in enumerate(problem.staff)))


class _Draw:
    def __init__(self, rng, names, start, days, hard):
        self.rng, self.names, self.hard = rng, [*names, "senior"], hard
        self.dates = [(start + dt.timedelta(day)).isoformat() for day in range(-1, days + 1)]

    def some(self, words, most=2):
        return tuple(self.rng.choice(words, self.rng.integers(1, most + 1)).tolist())

    def maybe(self, value):
        return value if self.rng.random() < 0.5 else None

    def days(self):
        return self.maybe(self.some([*WEEKDAYS, "holiday", *self.dates], 4))

    def common(self):
        weight = None if self.rng.random() < self.hard else float(self.rng.choice([0, 0.001, 0.25, 1, 3, 40]))
        return {
            "staff": self.maybe(self.some(self.names)),
            "weight": weight,
            "label": self.maybe("some rule"),
        }

    def limits(self, most, unit=1):
        low, high = sorted((self.rng.integers(most + 1, size=2) * unit).tolist())
        return {"min": self.maybe(low) or 0, "max": high if self.rng.random() < 0.7 else None}

    def cover(self):
        return Cover(of=self.some(CELLS), days=self.days(), **self.limits(2), **self.common())

    def request(self):
        return Request(
            days=self.days(), **{self.some(["want", "avoid"])[0]: self.some(CELLS)}, **self.common()
        )

    def leave(self):
        return Request(staff=self.some(self.names, 1), days=self.some(self.dates), want="L")

    def pattern(self):
        steps = tuple(self.some(CELLS) for _ in range(self.rng.integers(1, 5)))
        return Pattern(sequence=steps, days=self.days(), **self.common())

    def run(self):
        return Stretch(of=self.some(CELLS), **self.limits(4), **self.common())

    def total(self):
        per = ["roster", "week", int(self.rng.integers(1, 9))][self.rng.integers(3)]
        unit, size = [("days", 1), ("minutes", 500)][self.rng.integers(2)]
        return Total(
            of=self.some(CELLS), days=self.days(), per=per, unit=unit, **self.limits(6, size), **self.common()
        )

    def workload(self):
        return Total(
            of="work",
            per=self.some(["roster", "week"])[0],
            unit="workload",
            **self.limits(9, 9),
            **self.common(),
        )

    def weekends(self):
        return Weekends(**self.limits(2), **self.common())

    def refusals(self):
        return Refusals(**self.limits(3), **self.common())

    def mentor(self):
        return Mentor(of=self.some(CELLS), mentors=self.some(self.names), days=self.days(), **self.common())


def load_referee(shared):
    spec = importlib.util.spec_from_file_location("referee", shared / "tools" / "referee.py")
    referee = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(referee)
    return referee
