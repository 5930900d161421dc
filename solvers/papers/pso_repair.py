"""`pso-repair`: the improved particle swarm of Chen, Huang, Chiang and Chen (2020), section 3.2.4."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from solvers.monitor import Monitor
from solvers.papers.correcting_operators import CorrectingWorkshop
from solvers.papers.corrections import TAKE_A_DAY_OFF, TRADE_DAY_AFTER
from solvers.papers.operators import fitness, takes_place_of, turns
from solvers.papers.pso import swarm_velocity
from solvers.papers.settings import SwarmSettings
from solvers.tables.arrays import Floats, Tables
from solvers.tables.incremental import Ledger

REPAIRS = {TAKE_A_DAY_OFF: "Repair 1 (too many days on)", TRADE_DAY_AFTER: "Repair 2 (order of shifts)"}


class Place(NamedTuple):
    roster: Ledger
    displacement: Floats  # [day]: how many places down the staff list that day's shifts have moved


@dataclass
class Particle:
    place: Place
    best: Place
    velocity: Floats  # [day]


def search(tables: Tables, params: SwarmSettings, rng: Generator, monitor: Monitor) -> None:
    """The swarm moves displacement vectors, and each roster's days turn by as much as theirs has moved."""
    shop = CorrectingWorkshop(tables, rng, monitor, REPAIRS)
    rosters = shop.population(params.members)  # steps 1 to 4
    places = [Place(roster, rng.uniform(0, tables.people, tables.days)) for roster in rosters]
    swarm = [Particle(place, place, rng.uniform(-1, 1, tables.days)) for place in places]
    best = min(places, key=_fitness)
    for member in turns(len(swarm), params.iterations, monitor):
        particle = swarm[member]
        roster, here = particle.place
        pulls = particle.best.displacement - here, best.displacement - here
        velocity = swarm_velocity(params, particle.velocity, *pulls, rng.random(), rng.random())  # equation 8
        particle.velocity = np.clip(velocity, -tables.people, tables.people)
        there = here + particle.velocity  # equation 9
        moved = shop.settle(shop.rotated(roster, np.rint(there) - np.rint(here)))  # steps 9, 3 and 4
        particle.place = Place(moved if takes_place_of(moved, roster) else roster, there)
        particle.best = min(particle.best, particle.place, key=_fitness)  # step 6
        best = min(best, particle.best, key=_fitness)


def warm_up(tables: Tables, params: SwarmSettings, rng: Generator, monitor: Monitor) -> None:
    CorrectingWorkshop(tables, rng, monitor, REPAIRS).warm_up()


def _fitness(place: Place) -> tuple[int, int, int]:
    return fitness(place.roster)
