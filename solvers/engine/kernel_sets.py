"""The default solver's kernels, in sets that two processes can compile side by side.

A search can begin with the first tier, and takes up the others as they arrive.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.engine.chain import MarkovChain, new_chain
from solvers.engine.columns.diving import fix_most_decided
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.construction import construct_grid
from solvers.engine.cost_scale import cost_scale_of
from solvers.engine.exchanges import new_exchanges
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.lanes import lanes_of
from solvers.engine.metropolis import Stage, run_plain_moves, run_with_exchanges
from solvers.monitor import Monitor
from solvers.problem import Problem
from solvers.tables.arrays import Tables
from solvers.tables.incremental import IncrementalScore, commit_row, new_incremental_score, uncounted_score
from solvers.tables.rng import new_rng_state

NO_MOVES = Stage(1.0, 0, 0, 1.0, 1.0)


@dataclass
class KernelSet:
    call_each: Callable[[Problem, Tables], None]  # on a tiny problem
    is_awaited: bool = False  # it is yet to be compiled, and searches go on without it

    @property
    def name(self) -> str:
        return self.call_each.__name__.strip("_")


def _annealing(problem: Problem, tables: Tables) -> None:
    scored, chain = _uncounted(problem, tables)
    run_plain_moves(tables, scored, chain, NO_MOVES)
    commit_row(tables, scored, 0, (0, 0, 0, 0))


def _construction(problem: Problem, tables: Tables) -> None:
    rng_state = new_rng_state(np.random.default_rng(0))
    new_incremental_score(tables, construct_grid(tables, cost_scale_of(tables), rng_state, lambda: True))


def _exchanges(problem: Problem, tables: Tables) -> None:
    exchanges = new_exchanges(lanes_of(tables), np.random.default_rng(0))
    run_with_exchanges(tables, *_uncounted(problem, tables), exchanges, NO_MOVES)


def _master(problem: Problem, tables: Tables) -> None:
    relaxation = _relaxation(problem, tables)
    relaxation.solve_master(1)
    fix_most_decided(relaxation, 1)


def _pricing(problem: Problem, tables: Tables) -> None:
    _relaxation(problem, tables).converge(1, 0)


def _uncounted(problem: Problem, tables: Tables) -> tuple[IncrementalScore, MarkovChain]:
    """Arguments of the right types, made without any kernel."""
    scored = uncounted_score(tables, problem.empty_grid())
    return scored, new_chain(tables, scored, new_rng_state(np.random.default_rng(0)))


def _relaxation(problem: Problem, tables: Tables) -> Relaxation:
    shared = SharedIncumbent(tables, Monitor(problem))
    workspace = PricingWorkspace(
        problem, tables, shared.graph, shared.scale, np.random.default_rng(0), lambda: True
    )
    return Relaxation(
        workspace, new_incremental_score(tables, problem.empty_grid()), Subproblem.whole(tables)
    )


EXCHANGES, PRICING = KernelSet(_exchanges), KernelSet(_pricing)
TIERS = ((KernelSet(_annealing), KernelSet(_construction)), (EXCHANGES, KernelSet(_master)), (PRICING,))
