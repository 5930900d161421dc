"""`pso`: the particle swarm of Chen and Zeng (2020), Fig. 2."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from solvers.monitor import Monitor
from solvers.papers.operators import Workshop, fitness, takes_place_of, turns
from solvers.papers.settings import PsoSettings, SwarmSettings
from solvers.tables.arrays import Floats, Tables
from solvers.tables.incremental import Ledger


@dataclass
class Particle:
    roster: Ledger
    best: Ledger  # pBest
    velocity: Floats  # [day]


def swarm_velocity(
    params: SwarmSettings, velocity: Floats, to_own_best: Floats, to_swarm_best: Floats, r1: float, r2: float
) -> Floats:
    """Equation 7, for each day. It is equation 8 of the allocation paper."""
    return params.inertia * velocity + params.c1 * r1 * to_own_best + params.c2 * r2 * to_swarm_best


def cells_to_exchange(velocity: Floats, people: int) -> Floats:
    """The ceiling (section 3.3). Past the number of people it is the remainder, as a bat's velocity is."""
    return np.ceil(velocity) % people


def search(tables: Tables, params: PsoSettings, rng: Generator, monitor: Monitor) -> None:
    shop = Workshop(tables, rng, monitor)
    rosters = shop.population(params.members, params.tree)
    swarm = [Particle(roster, roster, rng.uniform(1, 2, tables.days)) for roster in rosters]
    best = min(rosters, key=fitness)  # gBest
    for member in turns(len(swarm), params.iterations, monitor):
        particle = swarm[member]
        distances = shop.distance(particle.roster, particle.best), shop.distance(particle.roster, best)
        velocity = swarm_velocity(params, particle.velocity, *distances, rng.random(), rng.random())
        particle.velocity = cells_to_exchange(velocity, tables.people)
        moved = shop.settle(shop.scattered(particle.roster, particle.velocity))  # equation 8
        if takes_place_of(moved, particle.roster):
            particle.roster = moved
        particle.best = min(moved, particle.best, key=fitness)
        if params.greedy:  # step 21: the adjacent particle is the neighbour of pBest
            particle.best = min(shop.settle(particle.best.grid, greedy=True), particle.best, key=fitness)
        best = min(best, particle.best, key=fitness)


def warm_up(tables: Tables, params: object, rng: Generator, monitor: Monitor) -> None:
    """Compiles what both of the paper's methods use."""
    shop = Workshop(tables, rng, monitor)
    shop.warm_up()
    shop.settle(shop.population(1, tree=True)[0].grid, greedy=True)
