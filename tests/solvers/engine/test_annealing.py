import numpy as np
import pytest

from solvers.check import check
from solvers.engine import incumbent as team_module
from solvers.engine.annealing import Annealer
from solvers.engine.cost_scale import scale_of
from solvers.monitor import Monitor
from solvers.tables.build import build_tables
from solvers.tables.incremental import open_ledger
from tests.solvers.problems import random_grid, random_problem


def assert_is_a_true_ledger(tables, ledger):
    recounted = open_ledger(tables, ledger.grid)._replace(moved=ledger.moved)
    for kept, true in zip(ledger, recounted, strict=True):
        np.testing.assert_allclose(kept, true, atol=1e-6)


@pytest.mark.parametrize("seed", range(60))
def test_thousands_of_deltas_add_up_to_the_checkers_score(seed):
    problem = random_problem(seed)
    tables = build_tables(problem)
    annealer = Annealer(tables, scale_of(tables), np.random.default_rng(seed), Monitor(problem), lambda: True)
    annealer.cold = annealer.hot = 1e6
    annealer.cool(5_000)

    ledger, report = annealer.ledger, check(problem, annealer.ledger.grid)
    assert tuple(ledger.score[:2]) == (report.hard, report.thousandths)
    assert_is_a_true_ledger(tables, ledger)
    best = check(problem, annealer.walk.best_grid)
    assert tuple(annealer.walk.best_score[:2]) == (best.hard, best.thousandths)
    assert report.thousandths % scale_of(tables).grain == 0 or report.hard


@pytest.mark.parametrize("seed", range(30))
def test_a_team_that_recounts_only_changed_rows_keeps_a_true_ledger(seed, monkeypatch):
    monkeypatch.setattr(team_module, "SMALL_GRID", -(10**6))
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    team = team_module.Team(build_tables(problem), Monitor(problem))
    for _ in range(20):
        before, drawn = team.ledger, random_grid(problem, rng)
        rows = rng.random((len(drawn), 1)) < 0.4
        team.submit(lambda grid, drawn=drawn, rows=rows: np.where(rows, drawn, grid))
        assert_is_a_true_ledger(team.tables, before or team.current)

    best, report = team.monitor.best, check(problem, team.monitor.best.grid)
    assert (best.hard, best.soft) == (report.hard, report.thousandths)
