import numpy as np
import pytest

from solvers.check import check
from solvers.engine.anneal import Annealer
from solvers.engine.scale import scale_of
from solvers.monitor import Monitor
from solvers.tables.ledger import open_ledger
from solvers.tables.lower import lower
from tests.solvers.problems import random_problem


@pytest.mark.parametrize("seed", range(60))
def test_thousands_of_deltas_add_up_to_the_checkers_score(seed):
    problem = random_problem(seed)
    tables = lower(problem)
    annealer = Annealer(tables, scale_of(tables), np.random.default_rng(seed), Monitor(problem), lambda: True)
    annealer.cold = annealer.hot = 1e6
    annealer.cool(5_000)

    ledger, report = annealer.ledger, check(problem, annealer.ledger.grid)
    assert tuple(ledger.score[:2]) == (report.hard, report.thousandths)
    for kept, recounted in zip(ledger, open_ledger(tables, ledger.grid), strict=True):
        np.testing.assert_allclose(kept, recounted, atol=1e-6)
    assert report.thousandths % scale_of(tables).grain == 0 or report.hard
