"""On small random problems, CP-SAT's proved optimum is the truth that `auto` is held to."""

import numpy as np
import pytest

from solvers.engine.columns import relaxation
from solvers.engine.columns import workspace as workspace
from solvers.engine.coolings import Coolings
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.neighbourhoods import WindowNeighbourhood
from solvers.engine.root_search import RootSearch
from solvers.monitor import Monitor
from solvers.solve import solve
from solvers.tables.build import build_tables
from tests.solvers.problems import random_problem


def small_problem(seed):
    return random_problem(seed, hard=0.15, most_people=3, most_days=10, rules=10)


@pytest.mark.parametrize("seed", range(80))
def test_no_bound_stands_above_the_optimum(seed, monkeypatch):
    if seed % 2:  # no room for counters in the table and a beam of one: the weakest pricing there is
        monkeypatch.setattr(workspace, "TABLE_SIZE_PER_DAY", 0)
        monkeypatch.setattr(relaxation, "PROVING_BEAM_WIDTH", 1)
    problem, rng = small_problem(seed), np.random.default_rng(seed)
    truth = solve(problem, "exact", threads=1)
    incumbent = SharedIncumbent(build_tables(problem), Monitor(problem, time_limit=600))
    incumbent.submit(lambda grid: incumbent.within_requests(grid))
    pricing = workspace.PricingWorkspace(
        problem, incumbent.tables, incumbent.graph, incumbent.scale, rng, lambda: True
    )
    root_search = RootSearch(incumbent, pricing)
    for heuristic in (
        root_search.dive,
        root_search.branch,
        WindowNeighbourhood(incumbent, pricing, 0.5),
        Coolings(incumbent, rng).reheat,
        root_search.branch,
    ):
        heuristic()

    assert truth.status in ("optimal", "impossible")
    if truth.found:
        assert (incumbent.monitor.bound or 0) <= truth.report.thousandths
        assert incumbent.monitor.best.hard or incumbent.monitor.best.soft >= truth.report.thousandths


@pytest.mark.parametrize("seed", range(100, 130))
def test_auto_reaches_the_verdict_of_exact(seed):
    problem = small_problem(seed)
    truth, result = solve(problem, "exact", threads=1), solve(problem, time_limit=60, threads=1 + seed % 2)
    assert result.status == truth.status
    assert result.report.penalty == truth.report.penalty if truth.found else result.causes
