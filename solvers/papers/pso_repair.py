"""`pso-repair`: the improved particle swarm of Chen, Huang, Chiang and Chen (2020), section 3.2.4."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from solvers.monitor import Monitor
from solvers.papers.correcting_operators import CorrectingOperators
from solvers.papers.corrections import TAKE_A_DAY_OFF, TRADE_DAY_AFTER
from solvers.papers.operators import fitness, should_replace, turns
from solvers.papers.pso import swarm_velocity
from solvers.papers.settings import SwarmSettings
from solvers.tables.arrays import Floats, Tables
from solvers.tables.incremental import IncrementalScore

REPAIRS = {TAKE_A_DAY_OFF: "Repair 1 (too many days on)", TRADE_DAY_AFTER: "Repair 2 (order of shifts)"}


class Position(NamedTuple):
    roster: IncrementalScore
    displacement: Floats  # [day]: how many places down the staff list that day's shifts have moved


@dataclass
class DisplacementParticle:
    position: Position
    best: Position
    velocity: Floats  # [day]


def search(tables: Tables, params: SwarmSettings, rng: Generator, monitor: Monitor) -> None:
    """The swarm moves displacement vectors, and each roster's days turn by as much as theirs has moved."""
    operators = CorrectingOperators(tables, rng, monitor, REPAIRS)
    rosters = operators.population(params.members)  # steps 1 to 4
    positions = [Position(roster, rng.uniform(0, tables.people, tables.days)) for roster in rosters]
    swarm = [
        DisplacementParticle(position, position, rng.uniform(-1, 1, tables.days)) for position in positions
    ]
    best = min(positions, key=_fitness)
    for member in turns(len(swarm), params.iterations, monitor):
        particle = swarm[member]
        roster, here = particle.position
        pulls = particle.best.displacement - here, best.displacement - here
        velocity = swarm_velocity(params, particle.velocity, *pulls, rng.random(), rng.random())  # equation 8
        particle.velocity = np.clip(velocity, -tables.people, tables.people)
        there = here + particle.velocity  # equation 9
        moved = operators.evaluate(
            operators.rotated(roster, np.rint(there) - np.rint(here))
        )  # steps 9, 3 and 4
        particle.position = Position(moved if should_replace(moved, roster) else roster, there)
        particle.best = min(particle.best, particle.position, key=_fitness)  # step 6
        best = min(best, particle.best, key=_fitness)


def warm_up(tables: Tables, params: SwarmSettings, rng: Generator, monitor: Monitor) -> None:
    CorrectingOperators(tables, rng, monitor, REPAIRS).warm_up()


def _fitness(position: Position) -> tuple[int, int, int]:
    return fitness(position.roster)
