"""`pso`: the particle swarm of Chen and Zeng (2020), Fig. 2."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from solvers.monitor import Monitor
from solvers.papers.operators import RosterOperators, fitness, should_replace, turns
from solvers.papers.settings import PsoSettings, SwarmSettings
from solvers.tables.arrays import Floats, Tables
from solvers.tables.incremental import IncrementalScore


@dataclass
class Particle:
    roster: IncrementalScore
    best: IncrementalScore  # pBest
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
    operators = RosterOperators(tables, rng, monitor)
    rosters = operators.population(params.members, params.tree)
    swarm = [Particle(roster, roster, rng.uniform(1, 2, tables.days)) for roster in rosters]
    best = min(rosters, key=fitness)  # gBest
    for member in turns(len(swarm), params.iterations, monitor):
        particle = swarm[member]
        distances = (
            operators.distance(particle.roster, particle.best),
            operators.distance(particle.roster, best),
        )
        velocity = swarm_velocity(params, particle.velocity, *distances, rng.random(), rng.random())
        particle.velocity = cells_to_exchange(velocity, tables.people)
        moved = operators.evaluate(
            operators.exchanged_at_random(particle.roster, particle.velocity)
        )  # equation 8
        if should_replace(moved, particle.roster):
            particle.roster = moved
        particle.best = min(moved, particle.best, key=fitness)
        if params.greedy:  # step 21: the adjacent particle is the neighbour of pBest
            particle.best = min(
                operators.evaluate(particle.best.grid, greedy=True), particle.best, key=fitness
            )
        best = min(best, particle.best, key=fitness)


def warm_up(tables: Tables, params: object, rng: Generator, monitor: Monitor) -> None:
    """Compiles what both of the paper's methods use."""
    operators = RosterOperators(tables, rng, monitor)
    operators.warm_up()
    operators.evaluate(operators.population(1, tree=True)[0].grid, greedy=True)
