"""What one thread keeps from one region to the next."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from solvers.engine.columns.pricing import new_pricer
from solvers.engine.columns.pricing_graph import Graph
from solvers.engine.cost_scale import Scale
from solvers.problem import Problem
from solvers.tables.arrays import Floats, Tables, longs
from solvers.tables.rng import new_dice

TABLE_SIZE_PER_DAY = 25_000
STIFFNESS = 0.35  # of the geometric mean of the cheapest and dearest steps


class Workshop:
    def __init__(
        self,
        problem: Problem,
        tables: Tables,
        graph: Graph,
        scale: Scale,
        rng: Generator,
        going: Callable[[], bool],
    ) -> None:
        self.tables, self.graph, self.scale, self.rng, self.going = tables, graph, scale, rng, going
        self.dice = new_dice(rng)
        self.weekends = longs([weekend[-1] for weekend in problem.weekends])
        table_size = TABLE_SIZE_PER_DAY * max(tables.days, 60)
        self.pricer = new_pricer(
            tables, graph, table_size, tolerance=1e-4 * scale.least, daily_gap=scale.most / 12
        )
        self.stiffness = STIFFNESS * math.sqrt(scale.least * scale.most)
        self.prices: Floats = np.zeros(len(tables.covers.day))  # [cover]: where the next relaxation starts
        self.multipliers: Floats = np.zeros(len(tables.counters.unit) + 1)  # [counter]: for whole rows

    @property
    def work(self) -> float:
        return float(self.pricer.work[0])
