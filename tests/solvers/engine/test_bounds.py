"""On small random problems, CP-SAT's proved optimum is the truth that `auto` is held to."""

import numpy as np
import pytest

from solvers.engine.annealing import Annealing
from solvers.engine.columns import relaxation
from solvers.engine.columns import workspace as workshop
from solvers.engine.incumbent import Team
from solvers.engine.neighbourhoods import Window
from solvers.engine.root_search import Whole
from solvers.monitor import Monitor
from solvers.solve import solve
from solvers.tables.build import build_tables
from tests.solvers.problems import random_problem


def small_problem(seed):
    return random_problem(seed, hard=0.15, most_people=3, most_days=10, rules=10)


@pytest.mark.parametrize("seed", range(80))
def test_no_bound_stands_above_the_optimum(seed, monkeypatch):
    if seed % 2:  # no room for counters in the table and a beam of one: the weakest pricing there is
        monkeypatch.setattr(workshop, "TABLE_SIZE_PER_DAY", 0)
        monkeypatch.setattr(relaxation, "PROVING_BEAM", 1)
    problem, rng = small_problem(seed), np.random.default_rng(seed)
    truth = solve(problem, "exact", threads=1)
    team = Team(build_tables(problem), Monitor(problem, time_limit=600))
    team.submit(lambda grid: team.within_requests(grid))
    shop = workshop.Workshop(problem, team.tables, team.graph, team.scale, rng, lambda: True)
    whole = Whole(team, shop)
    for tactic in (
        whole.dive,
        whole.branch,
        Window(team, shop, 0.5),
        Annealing(team, rng).reheat,
        whole.branch,
    ):
        tactic()

    assert truth.status in ("optimal", "impossible")
    if truth.found:
        assert (team.monitor.bound or 0) <= truth.report.thousandths
        assert team.monitor.best.hard or team.monitor.best.soft >= truth.report.thousandths


@pytest.mark.parametrize("seed", range(100, 130))
def test_auto_reaches_the_verdict_of_exact(seed):
    problem = small_problem(seed)
    truth, result = solve(problem, "exact", threads=1), solve(problem, time_limit=60, threads=1 + seed % 2)
    assert result.status == truth.status
    assert result.report.penalty == truth.report.penalty if truth.found else result.causes
