import numpy as np
import pytest

from solvers.check import check
from solvers.engine import incumbent as incumbent_module
from solvers.engine.annealing import Annealer
from solvers.engine.cost_scale import cost_scale_of
from solvers.engine.exchanges import new_exchanges
from solvers.engine.lanes import lanes_of
from solvers.monitor import Monitor
from solvers.tables.build import build_tables
from solvers.tables.incremental import new_incremental_score
from tests.solvers.problems import random_grid, random_problem


def assert_equals_a_recount(tables, scored):
    recounted = new_incremental_score(tables, scored.grid)._replace(moved=scored.moved)
    for kept, true in zip(scored, recounted, strict=True):
        np.testing.assert_allclose(kept, true, atol=1e-6)


@pytest.mark.parametrize("with_exchanges", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_thousands_of_deltas_add_up_to_the_checkers_score(seed, with_exchanges):
    problem = random_problem(seed)
    tables = build_tables(problem)
    annealer = Annealer(
        tables, cost_scale_of(tables), np.random.default_rng(seed), Monitor(problem), lambda: True
    )
    if with_exchanges and tables.people > 1:
        annealer.use_exchanges(new_exchanges(lanes_of(tables), np.random.default_rng(seed)))
    annealer.frozen = annealer.cold = annealer.hot = 1e6
    annealer.cool(5_000)

    scored, report = annealer.scored, check(problem, annealer.scored.grid)
    assert tuple(scored.score[:2]) == (report.hard, report.thousandths)
    assert_equals_a_recount(tables, scored)
    best = check(problem, annealer.chain.best_grid)
    assert tuple(annealer.chain.best_score[:2]) == (best.hard, best.thousandths)
    assert report.thousandths % cost_scale_of(tables).granularity == 0 or report.hard


@pytest.mark.parametrize("seed", range(30))
def test_an_incumbent_that_recounts_only_changed_rows_keeps_true_scores(seed, monkeypatch):
    monkeypatch.setattr(incumbent_module, "SMALL_GRID", -(10**6))
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    incumbent = incumbent_module.SharedIncumbent(build_tables(problem), Monitor(problem))
    for _ in range(20):
        before, drawn = incumbent.scored, random_grid(problem, rng)
        rows = rng.random((len(drawn), 1)) < 0.4
        incumbent.submit(lambda grid, drawn=drawn, rows=rows: np.where(rows, drawn, grid))
        assert_equals_a_recount(incumbent.tables, before or incumbent.current)

    best, report = incumbent.monitor.best, check(problem, incumbent.monitor.best.grid)
    assert (best.hard, best.soft) == (report.hard, report.thousandths)
