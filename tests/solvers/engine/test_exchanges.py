import numpy as np
import pytest

from solvers.check import check
from solvers.engine import vectors
from solvers.engine.chain import new_chain
from solvers.engine.exchanges import find_exchanges, new_exchanges, take_best
from solvers.engine.lanes import lanes_of
from solvers.jit import lean
from solvers.rules import Cover, Request, Total
from solvers.tables.build import build_tables
from solvers.tables.incremental import new_incremental_score
from solvers.tables.rng import new_rng_state
from tests.solvers.problems import dates, grid_of, random_grid, random_problem, ward


@lean
def best_exchange(tables, scored, chain, exchanges):
    other, found = find_exchanges(tables, scored, chain, exchanges, 0, 0, 1e-6)
    spans, _ = take_best(exchanges, found) if found else ((0, 0, 0, 0), 0.0)
    return other, found, spans


@lean
def compiled_sums(sums, sizes):
    vectors.add_change(sums, 8, 0, sizes, 8, 3)
    return vectors.cost_of_change(sums, 8, (0, 8, 16, 24), (32, 40, 48))


def search(problem, grid):
    """The first person's best exchange as a grid, and what the search expects it to cost, or None."""
    tables, rng = build_tables(problem), np.random.default_rng(0)
    scored, exchanges = new_incremental_score(tables, grid), new_exchanges(lanes_of(tables), rng)
    chain = new_chain(tables, scored, new_rng_state(rng))
    chain.row_price[:] = chain.cover_price[:] = exchanges.reach[:] = 1e9
    other, found, spans = best_exchange(tables, scored, chain, exchanges)
    if not found:
        return None
    after = grid.copy()
    for day in (*range(*spans[:2]), *range(*spans[2:])):
        if exchanges.days[day]["differs"]:
            after[[0, other], day] = grid[[other, 0], day]
    return after, exchanges.found[0]["rank"], spans


def test_two_blocks_are_exchanged_where_either_alone_would_break_a_total():
    wishes = [Request(staff=("A",), days=dates(0), avoid=("D",), weight=5)]
    problem = ward([Cover(of=("D",), min=1, max=1), Total(of=("D",), min=1, max=1), *wishes], 2, days=2)
    after, cost, _ = search(problem, grid_of(problem, "D-", "-D"))
    assert after.tolist() == grid_of(problem, "-D", "D-").tolist()
    assert cost == pytest.approx(-5000)

    # The days between have to stay as they are, so no single block will do.
    wishes += [Request(staff=("A",), days=dates(2), want=("N",), weight=9)]
    problem = ward([Total(of=("D",), min=1, max=1), *wishes], 2, days=5)
    after, cost, spans = search(problem, grid_of(problem, "D-N--", "----D"))
    assert after.tolist() == grid_of(problem, "--N-D", "D----").tolist()
    assert (cost, spans) == (pytest.approx(-5000), (0, 1, 4, 5))


def test_the_estimate_of_one_block_is_the_checkers_count():
    compared = 0
    for seed in range(150):
        problem = random_problem(seed, hard=0, most_days=8, rules=4)
        grid, tables = random_grid(problem, np.random.default_rng(seed)), build_tables(problem)
        grid = np.where(
            tables.cells.allowed[tables.cells.kind, grid], grid, tables.cells.choices[tables.cells.kind, 0]
        )
        if tables.people > 1 and (found := search(problem, grid)) and not found[2][3]:
            before, after = check(problem, grid), check(problem, found[0])
            if not (before.hard or after.hard):
                assert found[1] == pytest.approx(after.thousandths - before.thousandths, rel=1e-4, abs=20), (
                    seed
                )
                compared += 1
    assert compared > 20


def test_the_vector_instructions_do_what_their_numpy_says():
    rng = np.random.default_rng(0)
    sums, sizes = (rng.integers(-9, 9, size).astype(np.float32) for size in (64, 16))
    plain = sums.copy()
    vectors.add_change(plain, 8, 0, sizes, 8, 3)
    expected = vectors.cost_of_change(plain, 8, (0, 8, 16, 24), (32, 40, 48))
    assert compiled_sums(sums, sizes) == expected != 0
    assert sums.tolist() == plain.tolist()
