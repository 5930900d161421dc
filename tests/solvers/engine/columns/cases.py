"""Problems so small that every row can be listed and scored by the plain checker."""

import datetime as dt
import itertools
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import linprog

from solvers.check import check
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.incumbent import SharedIncumbent
from solvers.monitor import Monitor
from solvers.rules import SCALE, Cover, Pattern, Request, Stretch, Total, Weekends
from solvers.tables.build import build_tables
from tests.solvers.problems import ward

PEOPLE, DAYS = 3, 5
THURSDAY = dt.date(2024, 1, 4)  # so that the weekend is inside the period
DATES = [(THURSDAY + dt.timedelta(day)).isoformat() for day in range(DAYS)]


def start_from(problem, grid, seed=0):
    """An incumbent that holds the grid, and a workspace for it."""
    incumbent = SharedIncumbent(build_tables(problem), Monitor(problem, time_limit=600), lambda: True)
    incumbent.submit(lambda _: incumbent.within_requests(grid))
    rng = np.random.default_rng(seed)
    return incumbent, PricingWorkspace(
        problem, incumbent.tables, incumbent.graph, incumbent.scale, rng, lambda: True
    )


class Case:
    """Three people over five days, with hard and weighted rules on rows, and weighted cover.

    `with_gap` makes A keep to one shift and B alternate. Halves of their rows then meet cover exactly, while
    whole rows cannot, so the relaxation lies below the optimum.
    """

    def __init__(self, seed, with_gap=False):
        self.seed, rng = seed, np.random.default_rng(seed)
        own_rules = [_row_rules(name, rng) for name in "ABC"]
        demand = rng.integers(1, 3, (DAYS, 2))
        if with_gap:
            own_rules[:2] = _always_working("A", ("DN", "ND"), rng), _always_working("B", ("DD", "NN"), rng)
            demand[:] = 1
        self.covers = [
            Cover(of=shift, days=date, min=wanted, max=wanted, weight=_weight(rng) + 3)
            for date, wants in zip(DATES, demand.tolist(), strict=True)
            for shift, wanted in zip("DN", wants, strict=True)
        ]
        rules = [*itertools.chain(*own_rules), *self.covers]
        self.problem = ward(rules, people=PEOPLE, days=DAYS, start=THURSDAY)
        self.rows, self.costs = [], []  # [person][row]: those that keep the hard rules, without cover
        codes = [self.problem.code_index[code] for code in ("off", "D", "N")]
        every_row = np.array(list(itertools.product(codes, repeat=DAYS)), np.int16)
        for person, rules in zip(self.problem.staff, own_rules, strict=True):
            alone = replace(self.problem, staff=(person,), rules=tuple(rules))
            reports = [check(alone, row[None]) for row in every_row]
            self.rows.append(every_row[[not report.hard for report in reports]])
            self.costs.append(np.array([report.thousandths for report in reports if not report.hard]))

    def start(self):
        """An incumbent in which everyone has their costliest row, and its root relaxation."""
        grid = np.array([rows[costs.argmax()] for rows, costs in zip(self.rows, self.costs, strict=True)])
        incumbent, workspace = start_from(self.problem, grid, self.seed)
        return incumbent, Relaxation(workspace, incumbent.current, Subproblem.whole(incumbent.tables))

    def counted(self, person):
        """[row, cover]: whether the row counts towards the cover."""
        rows = self.rows[person]
        codes = [self.problem.code_index[shift] for shift in "DN"]
        return (rows[:, :, None] == codes).reshape(len(rows), -1).astype(np.int8)

    def optimum(self):
        """The least penalty over every choice of three rows."""
        total = sum(np.ix_(*self.costs))
        counted = [self.counted(person) for person in range(PEOPLE)]
        for index, cover in enumerate(self.covers):
            count = sum(np.ix_(*(each[:, index] for each in counted)))
            total += np.abs(count - cover.min).astype(np.int64) * cover.price
        return int(total.min())

    def relaxed_optimum(self):
        """The linear programme over every row, solved by HiGHS."""
        covers, prices = len(self.covers), [cover.price for cover in self.covers]
        owners = np.repeat(np.eye(PEOPLE), [len(rows) for rows in self.rows], axis=1)
        counted = np.concatenate([self.counted(person) for person in range(PEOPLE)]).T
        matrix = np.block(
            [[owners, np.zeros((PEOPLE, 2 * covers))], [counted, np.eye(covers), -np.eye(covers)]]
        )
        wanted = [1] * PEOPLE + [cover.min for cover in self.covers]
        return linprog(np.concatenate([*self.costs, prices, prices]), A_eq=matrix, b_eq=wanted).fun

    def draw_prices(self, tables):
        """Dual prices that mostly reward work, and each [person][row]'s reduced cost at them."""
        by_shift = np.random.default_rng(self.seed).uniform(-12, 2, (DAYS, 2)) * SCALE
        is_night = tables.covers.codes[:, self.problem.code_index["N"]]
        reduced = [self.costs[person] + self.counted(person) @ by_shift.ravel() for person in range(PEOPLE)]
        return by_shift[tables.covers.day, is_night.astype(int)], reduced

    def index_of(self, person, row):
        """Fails if the row violates a hard rule."""
        return self.rows[person].tolist().index(row.tolist())


tiny_case = cache(Case)


def _weight(rng):
    return int(rng.integers(1, 6))


def _row_rules(name, rng):
    return [
        Pattern(staff=name, sequence=("N", "D")),
        Pattern(staff=name, sequence=("off", "work", "off"), weight=_weight(rng)),
        Stretch(staff=name, of="N", min=2, weight=_weight(rng) if rng.random() < 0.5 else None),
        Total(staff=name, of="work", min=1, max=int(rng.integers(3, 5))),
        Total(staff=name, of="work", unit="minutes", max=1560, weight=0.01),
        Total(staff=name, of="N", max=int(rng.integers(1, 3)), weight=_weight(rng)),
        Weekends(staff=name, max=0, weight=_weight(rng)),
        Request(staff=name, days=DATES[rng.integers(DAYS)], avoid="D"),
        Request(staff=name, days=DATES[rng.integers(DAYS)], want="off", weight=_weight(rng)),
    ]


def _always_working(name, disliked, rng):
    patterns = [Pattern(staff=name, sequence=tuple(pair), weight=_weight(rng) + 5) for pair in disliked]
    return [Request(staff=name, want="work"), *patterns]
