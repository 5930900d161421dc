"""The master problem's value and bound, against the linear programme over every row."""

import numpy as np
import pytest

from solvers.check import check
from solvers.engine.columns.generation import add_rows
from solvers.engine.columns.master import POOL_SIZE
from solvers.rules import SCALE
from tests.solvers.engine.columns.cases import PEOPLE


def assert_shares_explain_the_loads(case, relaxation):
    pool, covers = relaxation.master.pool, relaxation.workspace.tables.covers
    assert pool.share.min() >= -1e-9
    np.testing.assert_allclose(pool.share.sum(axis=1), 1)
    counted = covers.codes[np.arange(len(covers.day)), pool.rows[:, :, covers.day]]
    np.testing.assert_allclose(relaxation.master.load, np.einsum("mc,mck->k", pool.share, counted), atol=1e-6)
    for person in range(PEOPLE):
        for row, cost in zip(pool.rows[person, : pool.size[person]], pool.cost[person], strict=False):
            assert cost == pytest.approx(case.costs[person][case.index_of(person, row)])


def test_the_bound_rises_to_the_linear_programmes_value_and_never_passes_it(case):
    _, root = case.start()
    truth, bounds = case.relaxed_optimum(), []
    for _ in range(40):
        bounds.append(root.proved_bound())
        root.converge(3, 0)
    assert max(bounds) <= truth + 1e-3
    assert bounds[-1] == pytest.approx(truth, abs=SCALE / 20)
    assert root.value == pytest.approx(truth, abs=SCALE / 20)
    assert_shares_explain_the_loads(case, root)


def test_any_prices_give_a_true_bound(case):
    incumbent, root = case.start()
    root.master.price[:], _ = case.draw_prices(incumbent.tables)
    root.master.augmented_price[:] = root.master.price
    assert root.proved_bound() <= case.relaxed_optimum() + 1e-3


def test_a_full_pool_takes_new_rows_and_keeps_those_in_use(case):
    incumbent, root = case.start()
    root.converge(5, 0)
    loads = root.master.load.copy()
    for index in range(2 * POOL_SIZE):
        rows = np.array([own[index % len(own)] for own in case.rows])
        add_rows(incumbent.tables, incumbent.graph, root.sub, root.master, root.workspace.pricer, rows)
    assert root.master.pool.size.tolist() == [POOL_SIZE] * PEOPLE
    np.testing.assert_allclose(root.master.load, loads, atol=1e-9)
    assert_shares_explain_the_loads(case, root)


def test_rounding_returns_the_checkers_penalty(case):
    incumbent, root = case.start()
    root.converge(5, 0)
    cost = root.round()
    report = check(case.problem, root.apply_to(incumbent.current.grid))
    assert (report.hard, report.thousandths) == (0, pytest.approx(cost))


def test_restricting_a_copy_drops_the_other_codes_and_leaves_the_original(case):
    incumbent, root = case.start()
    root.converge(5, 0)
    leading_code, largest_share = root.leading_codes()
    person, day = np.unravel_index(largest_share.argmin(), largest_share.shape)
    kept, allowed = np.arange(incumbent.tables.codes) == leading_code[person, day], root.sub.allowed.copy()
    branch = root.copy_for_branching()
    branch.restrict(np.int32([person]), np.int32([day]), kept[None])
    branch.converge(5, 0)
    pool = branch.master.pool
    assert set(pool.rows[person, : pool.size[person], day]) == {leading_code[person, day]}
    assert_shares_explain_the_loads(case, branch)
    assert (root.sub.allowed == allowed).all()
    assert (root.leading_codes()[1] == largest_share).all()
