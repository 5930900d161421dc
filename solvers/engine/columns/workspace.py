"""The working memory and dual prices that one thread keeps from one subproblem to the next."""

import copy
import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from solvers.engine.columns.pricing import new_pricer
from solvers.engine.columns.pricing_graph import PricingGraph
from solvers.engine.cost_scale import CostScale
from solvers.problem import Problem
from solvers.tables.arrays import Floats, Tables, longs
from solvers.tables.rng import new_rng_state

TABLE_SIZE_PER_DAY = 25_000
ADMM_PENALTY = 0.35  # as a share of the geometric mean of the scale's min_step and max_step
STEP_PER_COVER = 2.5  # and at most this many times a roster's penalty for each cover


class PricingWorkspace:
    def __init__(
        self,
        problem: Problem,
        tables: Tables,
        graph: PricingGraph,
        scale: CostScale,
        rng: Generator,
        keep_going: Callable[[], bool],
    ) -> None:
        self.tables, self.graph, self.scale, self.rng, self.keep_going = tables, graph, scale, rng, keep_going
        self.rng_state = new_rng_state(rng)
        self.weekends = longs([weekend[-1] for weekend in problem.weekends])
        table_size = TABLE_SIZE_PER_DAY * max(tables.days, 60)
        self.pricer = new_pricer(
            tables, graph, table_size, tolerance=1e-4 * scale.min_step, daily_gap=scale.max_step / 12
        )
        self.admm_penalty = ADMM_PENALTY * math.sqrt(scale.min_step * scale.max_step)
        self.prices: Floats = np.zeros(len(tables.covers.day))  # [cover]: where the next relaxation starts
        self.multipliers: Floats = np.zeros(len(tables.counters.unit) + 1)  # [counter]: for whole rows

    def for_tables(self, tables: Tables) -> "PricingWorkspace":
        """The same memory, for tables that differ only in what the counters' limits cost."""
        other = copy.copy(self)
        other.tables = tables
        return other

    def suit_steps_to(self, penalty: int) -> None:
        """Makes the prices' steps smaller where a roster's penalty shows that the prices must be small."""
        usual = ADMM_PENALTY * math.sqrt(self.scale.min_step * self.scale.max_step)
        self.admm_penalty = min(usual, max(usual / 10, STEP_PER_COVER * penalty / (len(self.prices) + 1)))
