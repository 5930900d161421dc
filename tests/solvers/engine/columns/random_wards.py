"""Random wards with paid minutes, rolling windows and several counters, and every row of each person."""

import datetime as dt
import itertools
from dataclasses import replace
from functools import cache

import numpy as np
from ortools.linear_solver import pywraplp

from solvers.check import check
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.problem import Duty, Person, Problem, Shift
from solvers.rules import Cover, Cycle, Pattern, Request, Stretch, Total, Weekends
from tests.solvers.engine.columns.cases import THURSDAY, start_from

DAYS, NAMES, SHIFTS = 6, "ABC", "ELN"
EVERY_ROW = np.array(list(itertools.product(range(1 + len(SHIFTS)), repeat=DAYS)), np.int16)
DATES = [(THURSDAY + dt.timedelta(day)).isoformat() for day in range(DAYS)]


class RandomWard:
    """Three people with their own histories and rules, and weighted cover of everyone and of the seniors."""

    def __init__(self, seed):
        self.seed, rng = seed, np.random.default_rng([seed, 18])
        breaks = rng.choice([0, 20, 30, 45], len(SHIFTS)).tolist()
        times = zip(SHIFTS, (480, 750, 615), ("07:00", "08:00", "21:00"), breaks, strict=True)
        empty = Problem(
            start=THURSDAY,
            days=DAYS,
            shifts=tuple(
                Shift(code, length, start=at, unpaid_minutes=gap) for code, length, at, gap in times
            ),
            duties=tuple(Duty(code, code) for code in SHIFTS),
            staff=tuple(
                Person(name, ("senior",) * (name != "C"), tuple(rng.choice(["off", *SHIFTS], 3).tolist()))
                for name in NAMES
            ),
        )
        own_rules = [_row_rules(rng) for _ in NAMES]
        self.covers = [cover for date in DATES for cover in _covers(date, rng)]
        named = [
            replace(rule, staff=name) for name, own in zip(NAMES, own_rules, strict=True) for rule in own
        ]
        self.problem = replace(empty, rules=(*named, *self.covers))
        self.rows, self.costs = zip(
            *(_valid_rows(empty, *each) for each in zip(empty.staff, own_rules, strict=True)), strict=True
        )

    def start(self, days=range(DAYS)):
        """An incumbent of random valid rows, and the relaxation of everyone over some days."""
        rng = np.random.default_rng(self.seed)
        incumbent, workspace = start_from(
            self.problem, np.array([rng.choice(own) for own in self.rows]), self.seed
        )
        whole = Subproblem.whole(incumbent.tables)
        return incumbent, Relaxation(workspace, incumbent.current, whole._replace(days=days))

    def reduced_costs(self, tables, person, prices):
        """[row]: its cost, plus the prices of the tables' covers that it counts towards."""
        covers = tables.covers
        counts_everyone = covers.most == len(NAMES)
        belongs = counts_everyone | ("senior" in self.problem.staff[person].groups)
        counted = covers.codes[np.arange(len(covers.day)), self.rows[person][:, covers.day]]
        return self.costs[person] + counted @ (prices * belongs)

    def relaxed_optimum(self, allowed=None):
        """The linear programme over every row that keeps to `allowed`, solved by GLOP."""
        lp = pywraplp.Solver.CreateSolver("GLOP")
        objective, heads = lp.Objective(), []
        for cover in self.covers:
            heads.append(lp.Constraint(cover.min, lp.infinity() if cover.max is None else cover.max))
            for sign in (1, -1):
                slack = lp.NumVar(0, lp.infinity(), "")
                heads[-1].SetCoefficient(slack, sign)
                objective.SetCoefficient(slack, cover.price)
        for person, (rows, costs) in enumerate(zip(self.rows, self.costs, strict=True)):
            one_row, counted = lp.Constraint(1, 1), self._counted(person)
            for index, row in enumerate(rows):
                if allowed is None or allowed[person, np.arange(DAYS), row].all():
                    share = lp.NumVar(0, 1, "")
                    objective.SetCoefficient(share, float(costs[index]))
                    for constraint in (one_row, *itertools.compress(heads, counted[index])):
                        constraint.SetCoefficient(share, 1)
        assert lp.Solve() == lp.OPTIMAL
        return objective.Value()

    def _counted(self, person):
        """[row][cover rule]"""
        problem, rows = self.problem, self.rows[person]
        columns = [
            problem.cells(cover.of)[rows[:, problem.day_list(cover.days)[0]]]
            & (person in problem.people(cover.staff))
            for cover in self.covers
        ]
        return np.transpose(columns).tolist()


random_ward = cache(RandomWard)


def _valid_rows(empty, person, rules):
    """The rows that keep the hard rules, and their penalties. The checker scores each as a twin's row."""
    twins = tuple(replace(person, name=str(row)) for row in range(len(EVERY_ROW)))
    valid, costs = np.ones(len(EVERY_ROW), bool), np.zeros(len(EVERY_ROW), np.int64)
    hard, weighted = (tuple(rule for rule in rules if rule.hard == kind) for kind in (True, False))
    valid[[each.person for each in check(replace(empty, staff=twins, rules=hard), EVERY_ROW).violations]] = (
        False
    )
    rows, costs = EVERY_ROW[valid], costs[valid]
    for each in check(replace(empty, staff=twins[: len(rows)], rules=weighted), rows).violations:
        costs[each.person] += each.amount * each.rule.price
    return rows, costs


def _row_rules(rng):
    def between(low, high):
        return int(rng.integers(low, high + 1))

    def hard_or(weight):
        return None if rng.random() < 0.4 else weight

    due, by_minute = between(1200, 2400), between(2, 20) / 1000
    return [
        Pattern(sequence=("N", ("E", "L"))),
        Stretch(of="work", min=2, max=between(3, 5), weight=between(1, 5)),
        Total(of="work", unit="minutes", max=due + 700),
        Total(of="work", unit="minutes", min=due - 60, max=due + 60, weight=by_minute),
        Total(
            of="work", unit="minutes", per=between(3, 5), max=between(1400, 2200), weight=hard_or(by_minute)
        ),
        Total(
            of="work", unit="minutes", per=2, starts_at="02:00", max=between(1000, 1400), weight=hard_or(0.01)
        ),
        Total(of="off", per=4, min=1, weight=between(1, 5)),
        Total(of="N", min=1, max=between(1, 2), weight=between(1, 5)),
        Total(of="L", per=Cycle(3, THURSDAY - dt.timedelta(1)), max=1, weight=hard_or(2)),
        Total(of="work", days=("Sat", "Sun"), max=1, weight=between(1, 5)),
        Weekends(max=0, weight=between(1, 5)),
        Request(days=DATES[between(0, DAYS - 1)], avoid="E"),
        Request(days=DATES[between(0, DAYS - 1)], want="off", weight=between(1, 5)),
    ]


def _covers(date, rng):
    for shift in SHIFTS:
        least = int(rng.integers(2))
        yield Cover(
            of=shift, days=date, min=least, max=least + int(rng.integers(2)), weight=int(rng.integers(4, 12))
        )
    yield Cover(of=("E", "L"), staff="senior", days=date, min=1, weight=int(rng.integers(2, 8)))
