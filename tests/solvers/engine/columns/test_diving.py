"""Diving and branch and price, against the best of every roster."""

import numpy as np
import pytest

from solvers.check import check
from solvers.engine.branch_and_price import BranchAndPrice
from solvers.engine.columns.diving import best_response, dive, fix_most_decided
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.rules import SCALE, Cover, Total
from tests.solvers.engine.columns.cases import start_from, tiny_case
from tests.solvers.problems import ward


def test_a_dive_ends_at_a_feasible_roster_near_the_optimum(case):
    incumbent, root = case.start()
    root.converge(30, 0)
    dive(root, 0.1, 0)
    report = check(case.problem, root.apply_to(incumbent.current.grid))
    assert (report.hard, report.thousandths) == (0, pytest.approx(root.best_cost))
    assert case.optimum() <= report.thousandths <= 1.1 * case.optimum() < root.initial_cost


@pytest.mark.parametrize("seed", range(4))
def test_fixing_cells_makes_a_fractional_solution_whole(seed):
    _, root = tiny_case(seed, with_gap=True).start()
    root.converge(30, 0)
    steps = 0
    while steps < 50 and fix_most_decided(root, 0.1):
        root.converge(3, 0)
        steps += 1
    assert 0 < steps < 50
    assert root.leading_codes()[1].min() > 0.97


def test_a_best_response_repairs_a_total_on_the_days_that_need_cover():
    rules = [Cover(of="D", days=("Tue", "Fri"), min=1, weight=5), Total(of="work", min=2, max=2)]
    problem = ward(rules)
    incumbent, workspace = start_from(problem, problem.empty_grid())
    relaxation = Relaxation(workspace, incumbent.current, Subproblem.whole(incumbent.tables))
    best_response(relaxation)
    assert np.flatnonzero(relaxation.best_rows[0] == problem.code_index["D"]).tolist() == [1, 4]
    assert check(problem, relaxation.best_rows).hard == 0


def search(incumbent, workspace, most_open=1000):
    root = Relaxation(workspace, incumbent.current, Subproblem.whole(incumbent.tables))
    tree = BranchAndPrice(incumbent, root)
    tree.most_open = most_open
    tree.search(600)
    return tree


def start_at_the_optimum(case):
    incumbent, root = case.start()
    search(incumbent, root.workspace)
    return start_from(case.problem, incumbent.current.grid)


def test_branch_and_price_finds_the_optimum_from_the_worst_rows(case):
    incumbent, root = case.start()
    search(incumbent, root.workspace)
    report = check(case.problem, incumbent.current.grid)
    assert (report.hard, report.thousandths) == (0, case.optimum())
    assert (incumbent.monitor.bound or 0) <= case.optimum()


@pytest.mark.parametrize("seed", range(4))
def test_branching_proves_an_optimum_that_the_relaxation_cannot(seed):
    case = tiny_case(seed, with_gap=True)
    assert case.relaxed_optimum() <= case.optimum() - SCALE
    incumbent, workspace = start_at_the_optimum(case)
    assert search(incumbent, workspace).branch_count.sum() > 0
    assert incumbent.monitor.bound == incumbent.monitor.best.soft == case.optimum()


@pytest.mark.parametrize("seed", range(4))
def test_a_node_abandoned_for_lack_of_memory_proves_nothing(seed):
    case = tiny_case(seed, with_gap=True)
    incumbent, workspace = start_at_the_optimum(case)
    search(incumbent, workspace, most_open=0)
    assert (incumbent.monitor.bound or 0) < case.optimum()
