"""Heuristics that start from the root relaxation, which also gives the lower bound. Each returns its gain."""

import itertools
import math

import numpy as np

from solvers.engine.branch_and_price import BranchAndPrice
from solvers.engine.columns.diving import dive
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.neighbourhoods import Neighbourhood
from solvers.tables.incremental import SOFT

ROOT_SHARE, LONGEST_ROOT_SHARE = 1 / 8, 1 / 3  # of the budget, at each visit
TREE_SHARE = 1 / 100
# The share of the undecided cells that a dive fixes at each step, and the most rounds of pricing that follow.
# Large steps with few rounds fix cells by a relaxation that has not recovered from the step before.
DIVES = ((0.08, 4), (0.12, 12), (0.04, 3), (0.2, 25))
TRIAL_DIVE = (0.24, 3)  # a quick first one, where pricing has proved no bound and annealing is likely to win


class RootSearch:
    def __init__(self, incumbent: SharedIncumbent, workspace: PricingWorkspace) -> None:
        self.incumbent, self.workspace = incumbent, workspace
        self.subproblem = Subproblem.whole(incumbent.tables)
        self.neighbourhood = Neighbourhood(incumbent, workspace, 0.5)
        self.dives = itertools.cycle(DIVES)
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
        is_trial = not contest.pricing_is_sound and contest.best_dived is None
        fix_share, rounds = TRIAL_DIVE if is_trial else next(self.dives)
        if not dive(relaxation, fix_share, self.workspace.scale.min_step, contest.is_hopeless, rounds):
            return 0.0
        contest.dived(relaxation.best_cost)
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
        can_prove = self.converged or self.incumbent.contest.pricing_is_sound
        if self.root is None or not (self.incumbent.monitor.feasible and can_prove):
            return self.dive()
        self.tree = self.tree or BranchAndPrice(self.incumbent, self._relax().copy_for_branching())
        return self.tree.search(TREE_SHARE * self.incumbent.budget) if self.tree.open else self.dive()

    def _relax(self) -> Relaxation:
        """Returns the root relaxation, after solving it further if it has not converged."""
        incumbent, contest = self.incumbent, self.incumbent.contest
        tolerance = incumbent.scale.min_step / 5
        root = self.root = self.root or Relaxation(self.workspace, incumbent.current, self.subproblem)
        began = incumbent.monitor.seconds

        def is_time_up() -> bool:
            """A root that is still far from solved gets longer, unless annealing has passed it."""
            is_worth_more = not (
                contest.is_close(root.value, root.floor, tolerance) or contest.is_hopeless(root.value)
            )
            allowed = (LONGEST_ROOT_SHARE if is_worth_more else ROOT_SHARE) * incumbent.budget
            return incumbent.monitor.seconds > began + allowed or not incumbent.keep_going()

        for _ in range(0 if self.converged else 4):
            root.add_rows(incumbent.current.grid)
            self.workspace.suit_steps_to(int(incumbent.current.score[SOFT]))
            root.master.admm_penalty[0] = self.workspace.admm_penalty
            for _ in range(20):
                if root.converge(1, tolerance) or is_time_up():
                    break
            is_hopeless = contest.is_hopeless(root.value)
            bound = root.proved_bound() if root.floor > 0 and not is_hopeless else 0
            incumbent.prove(bound)
            contest.root_value = root.value
            contest.pricing_is_sound |= bound > 0 and contest.is_close(root.value, bound, tolerance)
            self.workspace.prices = root.master.price.copy()
            self.converged = abs(root.value - bound) < tolerance
            if self.converged or is_time_up():
                break
        return root
