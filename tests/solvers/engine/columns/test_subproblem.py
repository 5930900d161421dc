"""A subproblem's costs differ from the checker's penalty by a constant, for every kind of rule."""

import numpy as np
import pytest

from solvers.check import check
from solvers.engine.columns.generation import add_rows, round_shares
from solvers.engine.columns.master import new_master
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from tests.solvers.engine.columns.cases import DAYS, PEOPLE, start_from
from tests.solvers.problems import random_grid, random_problem


def cost_of(relaxation, rows):
    """What the subproblem charges when these are its only columns."""
    workspace, sub = relaxation.workspace, relaxation.sub
    master = new_master(workspace.tables, sub, relaxation.master.hard_cover_cost, 1.0, workspace.prices)
    add_rows(workspace.tables, workspace.graph, sub, master, workspace.pricer, rows)
    return round_shares(workspace.tables, sub, master, sub.counts.copy(), np.zeros(len(rows), np.int32))


@pytest.mark.parametrize("seed", range(60))
def test_new_rows_change_its_cost_as_they_change_the_penalty(seed):
    problem, rng = random_problem(seed, hard=0, rules=12), np.random.default_rng(seed)
    incumbent, workspace = start_from(problem, random_grid(problem, rng))
    before = incumbent.current.grid
    people = rng.permutation(len(before))[: rng.integers(1, len(before) + 1)].astype(np.int32)
    first, stop = sorted(rng.choice(problem.days + 1, 2, replace=False).tolist())
    stop = next((days[-1] + 1 for days in problem.weekends if days[0] < stop <= days[-1]), stop)
    relaxation = Relaxation(workspace, incumbent.current, Subproblem(people, range(first, stop)))
    for _ in range(5):
        after = before.copy()
        after[people, first:stop] = incumbent.within_requests(random_grid(problem, rng))[people, first:stop]
        change = cost_of(relaxation, after[people, first:stop].copy()) - relaxation.initial_cost
        assert change == pytest.approx(check(problem, after).thousandths - check(problem, before).thousandths)


def test_solving_one_row_around_fixed_cells_gives_the_best_that_the_checker_finds(case):
    incumbent, root = case.start()
    grid, fixed = incumbent.current.grid, np.array([[False, True, False, False]])
    relaxation = Relaxation(root.workspace, incumbent.current, Subproblem(np.int32([1]), range(4), fixed))
    relaxation.converge(30, 0)
    relaxation.round()
    solved, held = relaxation.apply_to(grid), np.ones((PEOPLE, DAYS), bool)
    held[1, [0, 2, 3]] = False
    assert (solved[held] == grid[held]).all()
    grids = [np.array([grid[0], row, grid[2]]) for row in case.rows[1]]
    best = min(check(case.problem, each).thousandths for each in grids if (each[held] == grid[held]).all())
    report = check(case.problem, solved)
    assert (report.hard, report.thousandths) == (0, best)
