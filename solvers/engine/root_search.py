"""Heuristics that start from the root relaxation, which also gives the lower bound. Each returns its gain."""

import math

import numpy as np

from solvers.engine.branch_and_price import BranchAndPrice
from solvers.engine.columns.diving import dive
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.neighbourhoods import FIX_SHARE, Neighbourhood

ROOT_SHARE = 1 / 8  # of the budget, at each visit
TREE_SHARE = 1 / 100


class RootSearch:
    def __init__(self, incumbent: SharedIncumbent, workspace: PricingWorkspace) -> None:
        self.incumbent, self.workspace = incumbent, workspace
        self.subproblem = Subproblem.whole(incumbent.tables)
        self.neighbourhood = Neighbourhood(incumbent, workspace, 0.5)
        self.fix_share = 2 * FIX_SHARE
        self.root: Relaxation | None = None
        self.tree: BranchAndPrice | None = None
        self.converged = False

    def dive(self) -> float:
        """Dives from the root. With no gain, solves again the cells that differ from the incumbent's."""
        contest, root = self.incumbent.contest, self._relax()
        if contest.is_hopeless(root.value):
            return 0.0
        relaxation = root.copy_for_branching()
        relaxation.best_cost = math.inf
        if not dive(relaxation, self.fix_share, self.workspace.scale.min_step, contest.is_hopeless):
            return 0.0
        contest.dived(relaxation.best_cost)
        self.fix_share = FIX_SHARE * self.workspace.rng.uniform(0.3, 1.0)
        gain, scored = self.incumbent.submit(relaxation.apply_to), self.incumbent.current
        if not gain and contest.favours_columns(0) and self.incumbent.keep_going():
            gain = self.neighbourhood.improve(
                scored, self.subproblem._replace(fixed=relaxation.best_rows == scored.grid)
            )
        return gain

    def around_root(self) -> float:
        """Fixes the cells where incumbent and relaxation agree most, and solves the rest, as RINS does."""
        if self.root is None:
            return self.dive()
        scored, rng = self.incumbent.current, self.workspace.rng
        leading_code, largest_share = self.root.leading_codes()
        agreement = np.where(leading_code == scored.grid, largest_share, 0)
        agreement += 0.3 * rng.random((len(agreement), 1)) + 0.1 * rng.random(agreement.shape)
        fixed = agreement > np.quantile(agreement, self.neighbourhood.size)
        return self.neighbourhood.improve(scored, self.subproblem._replace(fixed=fixed))

    def branch(self) -> float:
        """Takes the branch-and-price tree a little further."""
        if self.root is None or not self.incumbent.monitor.feasible:
            return self.dive()
        self.tree = self.tree or BranchAndPrice(self.incumbent, self._relax().copy_for_branching())
        return self.tree.search(TREE_SHARE * self.incumbent.budget) if self.tree.open else self.dive()

    def _relax(self) -> Relaxation:
        """Returns the root relaxation, after solving it further if it has not converged."""
        incumbent, tolerance = self.incumbent, self.incumbent.scale.min_step / 5
        root = self.root = self.root or Relaxation(self.workspace, incumbent.current, self.subproblem)
        deadline = incumbent.monitor.seconds + ROOT_SHARE * incumbent.budget
        for _ in range(0 if self.converged else 4):
            for _ in range(20):
                is_close = root.converge(1, tolerance)
                incumbent.contest.relaxed(root.value, root.floor, tolerance)
                if is_close or incumbent.monitor.seconds > deadline:
                    break
            bound = root.proved_bound()
            incumbent.prove(bound)
            self.workspace.prices, self.converged = (
                root.master.price.copy(),
                abs(root.value - bound) < tolerance,
            )
            if self.converged or incumbent.monitor.seconds > deadline or not incumbent.keep_going():
                break
        return root
