"""Yang's bat algorithm, with the equation numbers of Chen and Zeng (2020). Both bat papers build on it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.papers.operators import RosterOperators, fitness, should_replace
from solvers.papers.settings import Echolocation
from solvers.tables.arrays import Floats
from solvers.tables.incremental import IncrementalScore


def frequency(beta: float, days: int) -> float:
    """Equation 1, from f_min = 0 to f_max = the number of days."""
    return days * beta


def bat_velocity(velocity: Floats, distance: Floats, frequency: float, people: int) -> Floats:
    """Equation 2 for each day, as the remainder after dividing by the number of people (section 3.3)."""
    return (velocity + distance * frequency) % people


@dataclass
class Bat:
    roster: IncrementalScore
    velocity: Floats  # [day]
    loudness: float
    first_pulse_rate: float
    pulse_rate: float


class BatColony:
    """The loop of Fig. 1. The papers differ in how a bat flies, and in how it searches near the best."""

    def __init__(
        self,
        operators: RosterOperators,
        params: Echolocation,
        rosters: list[IncrementalScore],
        fly: Callable[[IncrementalScore, Floats], IncrementalScore],
        search_near: Callable[[IncrementalScore, float], IncrementalScore],
    ) -> None:
        self.operators, self.params, self.fly, self.search_near = operators, params, fly, search_near
        self.bats = [self._new_bat(roster) for roster in rosters]
        self.best = min(rosters, key=fitness)

    def move(self, member: int) -> None:
        bat, tables = self.bats[member], self.operators.tables
        beta, pulse, acceptance_draw = self.operators.rng.random(3).tolist()
        distance = self.operators.distance(bat.roster, self.best)
        bat.velocity = bat_velocity(bat.velocity, distance, frequency(beta, tables.days), tables.people)
        if pulse > bat.pulse_rate:  # steps 14 to 17: the local search takes the flight's place
            roster = self.search_near(self.best, sum(each.loudness for each in self.bats) / len(self.bats))
        else:
            roster = self.fly(bat.roster, bat.velocity)  # equation 3
        if should_replace(roster, bat.roster):
            bat.roster = roster
        new, best = fitness(roster), fitness(self.best)
        if acceptance_draw < bat.loudness and new < best:
            bat.loudness *= self.params.alpha  # equation 5
            growth = 1 - math.exp(-self.params.gamma * self.operators.monitor.iteration)
            bat.pulse_rate = bat.first_pulse_rate * growth  # equation 6
        if new <= best:  # step 26
            self.best = roster

    def _new_bat(self, roster: IncrementalScore) -> Bat:
        params, (louder, faster) = self.params, self.operators.rng.random(2).tolist()
        loudness = params.loudness_low + louder * (params.loudness_high - params.loudness_low)
        pulse_rate = params.pulse_low + faster * (params.pulse_high - params.pulse_low)
        return Bat(roster, np.zeros(self.operators.tables.days), loudness, pulse_rate, pulse_rate)
