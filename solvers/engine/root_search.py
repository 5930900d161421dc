"""Tactics that start from the whole problem's relaxation, which gives the bound. Each returns its gain."""

import math

import numpy as np

from solvers.engine.branch_and_price import Tree
from solvers.engine.columns.diving import dive
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Cut
from solvers.engine.columns.workspace import Workshop
from solvers.engine.incumbent import Team
from solvers.engine.neighbourhoods import HASTE, Neighbourhood

ROOT_SHARE = 1 / 8  # of the budget, at each visit
TREE_SHARE = 1 / 100


class Whole:
    def __init__(self, team: Team, shop: Workshop) -> None:
        self.team, self.shop = team, shop
        self.cut = Cut.whole(team.tables)
        self.near = Neighbourhood(team, shop, 0.5)
        self.haste = 2 * HASTE
        self.root: Relaxation | None = None
        self.tree: Tree | None = None
        self.settled = False

    def dive(self) -> float:
        """A fresh dive. If that is no better, the cells where it differs from the roster are solved again."""
        mix = self._relax().fork()
        mix.best_cost = math.inf
        dive(mix, self.haste, self.shop.scale.least)
        self.haste = HASTE * self.shop.rng.uniform(0.3, 1.0)
        gain, ledger = self.team.submit(mix.written_into), self.team.current
        if not gain and self.team.going():
            gain = self.near.improve(ledger, self.cut._replace(held=mix.best_rows == ledger.grid))
        return gain

    def around_root(self) -> float:
        """Holds the cells where the roster and the relaxation agree most, as RINS does."""
        if self.root is None:
            return self.dive()
        ledger, rng = self.team.current, self.shop.rng
        likeliest, sureness = self.root.cells()
        agreement = np.where(likeliest == ledger.grid, sureness, 0)
        agreement += 0.3 * rng.random((len(agreement), 1)) + 0.1 * rng.random(agreement.shape)
        held = agreement > np.quantile(agreement, self.near.size)
        return self.near.improve(ledger, self.cut._replace(held=held))

    def branch(self) -> float:
        """Takes the branch-and-price tree a little further."""
        if self.root is None or not self.team.monitor.feasible:
            return self.dive()
        self.tree = self.tree or Tree(self.team, self._relax().fork())
        return self.tree.search(TREE_SHARE * self.team.budget) if self.tree.open else self.dive()

    def _relax(self) -> Relaxation:
        """Each call takes the relaxation further, until it has settled."""
        team, tolerance = self.team, self.team.scale.least / 5
        root = self.root = self.root or Relaxation(self.shop, team.current, self.cut)
        deadline = team.monitor.seconds + ROOT_SHARE * team.budget
        for _ in range(0 if self.settled else 4):
            for _ in range(4):
                if root.converge(5, tolerance) or team.monitor.seconds > deadline:
                    break
            bound = root.proved_bound()
            team.prove(bound)
            self.shop.prices, self.settled = root.master.price.copy(), abs(root.value - bound) < tolerance
            if self.settled or team.monitor.seconds > deadline or not team.going():
                break
        return root
