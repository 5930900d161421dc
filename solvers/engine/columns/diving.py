"""Diving: turns a fractional solution into whole rows, by fixing cells and solving again."""

import math
from collections.abc import Callable

import numpy as np

from solvers.engine.columns.relaxation import BEAM_WIDTH, DUTIES_PRICED, Relaxation
from solvers.tables.arrays import ints

DECIDED = 0.98
NOISE = 0.1
ROUNDS_PER_STEP = 3
RESPONSE_ATTEMPTS = 6


def dive(
    relaxation: Relaxation,
    fix_share: float,
    tolerance: float,
    is_hopeless: Callable[[float], bool] = lambda _: False,
    rounds: int = ROUNDS_PER_STEP,
) -> bool:
    """Fixes a share of the undecided cells at each step, until none is left or no gain is possible.

    Each step is followed by up to `rounds` of pricing. Returns False if it gave up, because the relaxation's
    value after a step `is_hopeless`.
    """
    margin = relaxation.workspace.scale.granularity / 2
    while relaxation.workspace.keep_going():
        relaxation.round()
        # Until it has gained, a dive goes on for an equal roster too, which moves the search along a plateau.
        cutoff = relaxation.best_cost + (
            -margin if relaxation.best_cost < relaxation.initial_cost else margin
        )
        if relaxation.floor > cutoff or not fix_most_decided(relaxation, fix_share):
            break
        relaxation.converge(rounds, tolerance, cutoff)
        if is_hopeless(relaxation.value):
            return False
    return True


def fix_most_decided(relaxation: Relaxation, share: float) -> bool:
    """Fixes this share of the undecided cells, most nearly decided first. Returns False if there are none."""
    leading_code, largest_share = relaxation.leading_codes()
    members, days = np.nonzero(largest_share < DECIDED)
    noisy = largest_share[members, days] + NOISE * relaxation.workspace.rng.random(len(members))
    chosen = np.argsort(-noisy)[: math.ceil(share * len(members))]
    cells = ints(members[chosen]), ints(days[chosen])
    relaxation.restrict(*cells, leading_code[cells][:, None] == np.arange(relaxation.workspace.tables.codes))
    return bool(len(chosen))


def best_response(relaxation: Relaxation) -> None:
    """Finds one person's best row over the whole period, given the cover that the others leave open."""
    workspace, covers, resources, pool = (
        relaxation.workspace,
        relaxation.workspace.tables.covers,
        relaxation.sub.resources,
        relaxation.master.pool,
    )
    costs = covers.soft + relaxation.master.hard_cover_cost * covers.hard
    without = covers.curve_origin + np.minimum(relaxation.sub.counts, covers.most - 1)
    marginal = costs[without + 1] - costs[without]
    # Without noise, similar days would tie, and no multiplier could choose some of them but not all.
    relaxation.master.price[:] = marginal * workspace.rng.uniform(0.8, 1.2, len(marginal))
    relaxation.master.price[:] += workspace.admm_penalty * workspace.rng.uniform(-1, 1, len(marginal))
    resources.must_hold[:], resources.multiplier[:] = True, workspace.multipliers[resources.counter]
    for attempt in range(RESPONSE_ATTEMPTS):
        relaxation.price(
            BEAM_WIDTH, DUTIES_PRICED if attempt < RESPONSE_ATTEMPTS - 1 else workspace.tables.codes, sweeps=0
        )
        relaxation.round()
        if (
            relaxation.best_cost < relaxation.initial_cost
            and pool.cost[0, : pool.size[0]].min() < relaxation.sub.hard_row_cost / 100
        ):
            break
    used = slice(resources.start[1])
    workspace.multipliers[resources.counter[used]] = resources.multiplier[used]
