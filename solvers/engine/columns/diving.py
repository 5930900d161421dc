"""From a relaxation to whole rows."""

import math

import numpy as np

from solvers.engine.columns.relaxation import BEAM, DUTIES, Relaxation
from solvers.tables.arrays import ints

SURE = 0.98
NOISE = 0.1
ROUNDS_PER_STEP = 3
RESPONSES = 6


def dive(mix: Relaxation, haste: float, tolerance: float) -> None:
    """Each step fixes the share `haste` of the undecided cells. Ends where it could only do worse."""
    margin = mix.shop.scale.grain / 2
    while mix.shop.going():
        mix.round()
        # Until it has gained, a dive goes on for an equal roster too, which moves the search along a plateau.
        cutoff = mix.best_cost + (-margin if mix.best_cost < mix.given_cost else margin)
        if mix.floor > cutoff or not fix_surest(mix, haste):
            return
        mix.converge(ROUNDS_PER_STEP, tolerance, cutoff)


def fix_surest(mix: Relaxation, share: float) -> bool:
    """Of the undecided cells. False if there are none."""
    likeliest, sureness = mix.cells()
    members, days = np.nonzero(sureness < SURE)
    noisy = sureness[members, days] + NOISE * mix.shop.rng.random(len(members))
    chosen = np.argsort(-noisy)[: math.ceil(share * len(members))]
    cells = ints(members[chosen]), ints(days[chosen])
    mix.narrow(*cells, likeliest[cells][:, None] == np.arange(mix.shop.tables.codes))
    return bool(len(chosen))


def respond(mix: Relaxation) -> None:
    """For one person over the whole period: the best row against the cover that the others leave open."""
    shop, covers, gauges, pool = mix.shop, mix.shop.tables.covers, mix.region.gauges, mix.master.pool
    costs = covers.soft + mix.master.shortfall * covers.hard
    without = covers.zero + np.minimum(mix.region.counts, covers.most - 1)
    marginal = costs[without + 1] - costs[without]
    # Without noise, all of a kind of day would tie, and no multiplier could ration them.
    mix.master.price[:] = marginal * shop.rng.uniform(0.8, 1.2, len(marginal))
    mix.master.price[:] += shop.stiffness * shop.rng.uniform(-1, 1, len(marginal))
    gauges.holds[:], gauges.multiplier[:] = True, shop.multipliers[gauges.counter]
    for attempt in range(RESPONSES):
        mix.price(BEAM, DUTIES if attempt < RESPONSES - 1 else shop.tables.codes, sweeps=0)
        mix.round()
        if mix.best_cost < mix.given_cost and pool.cost[0, : pool.size[0]].min() < mix.region.breach / 100:
            break
    used = slice(gauges.start[1])
    shop.multipliers[gauges.counter[used]] = gauges.multiplier[used]
