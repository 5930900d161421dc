import numpy as np
import pytest

from solvers.check import check
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.cost_scale import cost_scale_of
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.priced_limits import PricedLimits
from solvers.engine.sweeps import SweepPlan, Sweeps
from solvers.monitor import Monitor
from solvers.rules import Cover, Total
from solvers.tables.build import build_tables
from solvers.tables.incremental import new_incremental_score
from tests.solvers.problems import dates, ward

DAYS = 140


class Counted(Monitor):
    """A second passes for each window that is solved."""

    seconds = 0.0


def year():
    """Two people may work 20 days each. A day's cover is worth 1 early on, and 10 in the last 20 days."""
    early = Cover(of=("D",), days=dates(*range(120)), min=2, weight=1)
    late = Cover(of=("D",), days=dates(*range(120, DAYS)), min=2, weight=10)
    return ward([early, late, Total(of=("work",), max=20), Total(of=("work",), per=7, max=7)], 2, DAYS)


def working_first(problem, days):
    grid = problem.empty_grid()
    grid[:, :days] = problem.codes.index("D")
    return grid


@pytest.mark.parametrize(("days", "prices"), [(17, 0), (19, 1.2), (20, 2.05), (21, 3.2), (22, 4.85)])
def test_a_long_total_costs_ever_more_from_just_before_its_limit(days, prices):
    problem = ward([Total(of=("work",), max=20), Cover(of=("N",), max=0, weight=10)], 1, DAYS)
    tables = build_tables(problem)
    limits = PricedLimits(tables, cost_scale_of(tables), 84)
    scored = new_incremental_score(limits.as_tables(0), working_first(problem, days))
    assert tuple(scored.score[:2]) == (0, round(prices * 10_000))

    limits.move_prices(scored.values, 0.1)
    assert np.sign(limits.price - 10_000).tolist() == [np.sign(days - 20)]
    firm = new_incremental_score(limits.as_tables(1), scored.grid).score[1]
    assert firm == 0 if days <= 20 else firm > 200_000


def test_sweeps_move_work_to_a_distant_month_and_prove_no_more_than_is_true(monkeypatch):
    problem = year()
    incumbent = SharedIncumbent(build_tables(problem), Counted(problem, time_limit=100))
    incumbent.submit(lambda _: working_first(problem, 20))
    assert incumbent.monitor.best.soft == (200 + 400) * 1000
    solve = Sweeps._solve

    def solve_in_a_second(*arguments):
        incumbent.monitor.seconds += 0.5
        return solve(*arguments)

    monkeypatch.setattr(Sweeps, "_solve", solve_in_a_second)
    workspace = PricingWorkspace(
        problem, incumbent.tables, incumbent.graph, incumbent.scale, np.random.default_rng(0), lambda: True
    )
    SweepPlan(incumbent).follow(workspace, proves=True)

    report = check(problem, incumbent.monitor.best.grid)
    assert (report.hard, report.penalty) == (0, 240)
    assert 0 < incumbent.monitor.bound <= 240_000
