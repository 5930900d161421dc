"""Pricing, its cost-to-go table and its beam, against a list of every row."""

import numpy as np
import pytest

from solvers.engine.columns.cost_to_go import arc_step, cost_to_go, first_arc, start_node
from solvers.engine.columns.pricing import WIDEST_BEAM, price_row
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.rules import Cover, Total
from tests.solvers.engine.columns.cases import DAYS, PEOPLE, start_from
from tests.solvers.problems import grid_of, ward


def price(relaxation, person, prices, width=WIDEST_BEAM, cutoff=np.inf):
    """The row found, or None, and the bound."""
    workspace = relaxation.workspace
    found, bound = price_row(
        workspace.tables, workspace.graph, relaxation.sub, person, prices, workspace.pricer, width, cutoff
    )
    return workspace.pricer.row.copy() if found else None, bound


@pytest.mark.parametrize("counters_fit_in_table", [True, False])
def test_it_finds_the_cheapest_row_and_proves_it(case, counters_fit_in_table):
    incumbent, root = case.start()
    root.sub.resources.too_large[:] = not counters_fit_in_table
    prices, reduced = case.draw_prices(incumbent.tables)
    for person in range(PEOPLE):
        row, bound = price(root, person, prices)
        assert reduced[person][case.index_of(person, row)] == pytest.approx(reduced[person].min())
        assert bound == pytest.approx(reduced[person].min())
    assert root.sub.resources.in_table.any() == counters_fit_in_table


def test_it_finds_a_row_only_if_one_is_below_the_cutoff(case):
    incumbent, root = case.start()
    prices, reduced = case.draw_prices(incumbent.tables)
    assert price(root, 0, prices, cutoff=reduced[0].min() - 1)[0] is None
    assert price(root, 0, prices, cutoff=reduced[0].min() + 1)[0] is not None


def test_it_keeps_to_the_allowed_codes(case):
    incumbent, root = case.start()
    prices, reduced = case.draw_prices(incumbent.tables)
    best = case.rows[0][reduced[0].argmin()]
    day = int(best.argmax())
    root.sub.allowed[0, day, best[day]] = False
    row, _ = price(root, 0, prices)
    assert row[day] != best[day]
    others = reduced[0][case.rows[0][:, day] != best[day]]
    assert reduced[0][case.index_of(0, row)] == pytest.approx(others.min())


def test_the_table_holds_the_cheapest_completion_of_every_start_of_a_row(case):
    incumbent, root = case.start()
    tables, graph, pricer = incumbent.tables, incumbent.graph, root.workspace.pricer
    root.sub.resources.in_table[:] = True
    prices, reduced = case.draw_prices(tables)
    price(root, 0, prices)
    assert not root.sub.resources.too_large.any()
    layout, table, rows = pricer.layout, pricer.table, case.rows[0]
    for row in rows:  # Inner kernels have no entry from Python, so their source is called.
        node, outer, slot, spent = start_node.py_func(tables, graph, root.sub, 0), 0, 0, 0.0
        for day, code in enumerate(row):
            arc = first_arc.py_func(tables, graph, root.sub, 0, day, node) + code
            cost, outer_step, slot_step = arc_step.py_func(tables, layout, table, day, arc, code)
            node, outer, slot, spent = graph.next[arc], outer + outer_step, slot + slot_step, spent + cost
            ahead = cost_to_go.py_func(layout, table, day + 1, node, outer, slot)
            same_start = (rows[:, : day + 1] == row[: day + 1]).all(axis=1)
            assert spent + ahead == pytest.approx(reduced[0][same_start].min())
            spent, slot = spent + layout.surcharge[slot], layout.true_slot[slot]


def test_a_narrow_beam_never_claims_too_high_a_bound(case):
    incumbent, root = case.start()
    root.sub.resources.too_large[:] = True
    prices, reduced = case.draw_prices(incumbent.tables)
    for person in range(PEOPLE):
        bounds = [
            price(root, person, prices, width=1)[1] for _ in range(10)
        ]  # the multipliers move each time
        assert max(bounds) <= reduced[person].min() + 1e-6


def test_the_beam_keeps_a_hard_total_that_the_table_leaves_out():
    problem = ward([Cover(of="D", min=1, weight=9), Total(of="work", max=2)], days=DAYS)
    incumbent, workspace = start_from(problem, problem.empty_grid())
    root = Relaxation(workspace, incumbent.current, Subproblem.whole(incumbent.tables))
    root.sub.resources.too_large[:] = True
    row, bound = price(root, 0, np.array([-1000.0, -5000, -2000, -4000, -3000]))
    assert row.tolist() == grid_of(problem, "-D-D-")[0].tolist()
    assert bound == pytest.approx(-9000)
