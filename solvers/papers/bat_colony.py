"""Yang's bat algorithm, with the equation numbers of Chen and Zeng (2020). Both bat papers build on it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.papers.operators import Workshop, fitness, takes_place_of
from solvers.papers.settings import Echolocation
from solvers.tables.arrays import Floats
from solvers.tables.incremental import Ledger


def frequency(beta: float, days: int) -> float:
    """Equation 1, from f_min = 0 to f_max = the number of days."""
    return days * beta


def bat_velocity(velocity: Floats, distance: Floats, frequency: float, people: int) -> Floats:
    """Equation 2 for each day, as the remainder after dividing by the number of people (section 3.3)."""
    return (velocity + distance * frequency) % people


@dataclass
class Bat:
    roster: Ledger
    velocity: Floats  # [day]
    loudness: float
    first_pulse_rate: float
    pulse_rate: float


class Colony:
    """The loop of Fig. 1. The papers differ in how a bat flies, and in how it searches near the best."""

    def __init__(
        self,
        shop: Workshop,
        params: Echolocation,
        rosters: list[Ledger],
        fly: Callable[[Ledger, Floats], Ledger],
        search_near: Callable[[Ledger, float], Ledger],
    ) -> None:
        self.shop, self.params, self.fly, self.search_near = shop, params, fly, search_near
        self.bats = [self._hatch(roster) for roster in rosters]
        self.best = min(rosters, key=fitness)

    def move(self, member: int) -> None:
        bat, tables = self.bats[member], self.shop.tables
        beta, pulse, echo = self.shop.rng.random(3).tolist()
        distance = self.shop.distance(bat.roster, self.best)
        bat.velocity = bat_velocity(bat.velocity, distance, frequency(beta, tables.days), tables.people)
        if pulse > bat.pulse_rate:  # steps 14 to 17: the local search takes the flight's place
            roster = self.search_near(self.best, sum(each.loudness for each in self.bats) / len(self.bats))
        else:
            roster = self.fly(bat.roster, bat.velocity)  # equation 3
        if takes_place_of(roster, bat.roster):
            bat.roster = roster
        new, best = fitness(roster), fitness(self.best)
        if echo < bat.loudness and new < best:
            bat.loudness *= self.params.alpha  # equation 5
            growth = 1 - math.exp(-self.params.gamma * self.shop.monitor.iteration)
            bat.pulse_rate = bat.first_pulse_rate * growth  # equation 6
        if new <= best:  # step 26
            self.best = roster

    def _hatch(self, roster: Ledger) -> Bat:
        params, (louder, faster) = self.params, self.shop.rng.random(2).tolist()
        loudness = params.loudness_low + louder * (params.loudness_high - params.loudness_low)
        pulse_rate = params.pulse_low + faster * (params.pulse_high - params.pulse_low)
        return Bat(roster, np.zeros(self.shop.tables.days), loudness, pulse_rate, pulse_rate)
