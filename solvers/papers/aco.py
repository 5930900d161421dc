"""`aco`: the ant colony with hill climbing of Ramli, Abd Rahman and Rohim (2019), Figure 1."""

import numpy as np
from numpy.random import Generator

from solvers.monitor import Monitor
from solvers.papers.ants import build_roster, climb
from solvers.papers.branch_costs import lightest_weight
from solvers.papers.lookahead import new_outlook
from solvers.papers.night_blocks import assign_nights, totals_change
from solvers.papers.operators import fitness, keeps_the_rules
from solvers.papers.pheromone import Pheromone, Tour
from solvers.papers.recovery import effort, recover
from solvers.papers.settings import AntSettings
from solvers.papers.violations import new_scratch
from solvers.rules import SCALE
from solvers.tables.arrays import Floats, Tables
from solvers.tables.incremental import HARD, SOFT, Ledger, open_ledger

HARD_LENGTH = 1000  # a broken hard rule lengthens a tour by this many lightest weights


def search(tables: Tables, params: AntSettings, rng: Generator, monitor: Monitor) -> None:
    alpha, beta, rho = params.alpha_beta_rho()
    nest = _Nest(tables, beta, rng, monitor)
    pheromone = Pheromone((tables.people, tables.days, tables.codes), rho, params.q)
    best, improved_in = None, 0
    for iteration in range(1, params.iterations + 1):
        monitor.iteration = iteration
        tours: list[Tour] = []
        for _ in range(params.members):
            roster = nest.send_ant(pheromone.tau**alpha)  # steps 3 and 4
            tours.append(nest.tour(roster))
            pheromone.update_locally(tours[-1])  # step 5
            if best is None or fitness(roster) < fitness(best):
                best, improved_in = roster, iteration
                monitor.offer(best.grid, tuple(best.score.tolist()))
            if not monitor.keep_going():
                return
        assert best is not None
        pheromone.update_globally(tours, nest.tour(best), params.ranks)  # step 6
        if iteration - improved_in >= params.stagnation:  # step 7
            monitor.notes["Stopped by stagnation at iteration"] = iteration
            return


def warm_up(tables: Tables, params: AntSettings, rng: Generator, monitor: Monitor) -> None:
    """Calls each kernel once, those for blocks of nights and for broken rules too."""
    nest = _Nest(tables, 1.0, rng, monitor)
    roster = nest.send_ant(np.ones((tables.people, tables.days, tables.codes)))
    totals_change(tables, 0, roster.grid[0], roster.grid[0])
    recover(tables, roster, nest.scratch, 0)


class _Nest:
    """What every ant starts from: the assigned nights, and the view ahead to them."""

    def __init__(self, tables: Tables, beta: float, rng: Generator, monitor: Monitor) -> None:
        self.tables, self.beta = tables, beta
        self.assigned = assign_nights(monitor.problem, tables, lambda: monitor.seconds_left > 0)
        self.outlook, self.lightest = new_outlook(self.assigned), lightest_weight(tables)
        self.scratch, self.effort = new_scratch(tables, rng), effort(tables)

    def send_ant(self, scent: Floats) -> Ledger:
        """The nights are moved only where no roster around them could be made to keep the hard rules."""
        grid = build_roster(self.assigned, scent, self.beta, self.outlook, self.lightest, self.scratch.dice)
        roster = open_ledger(self.tables, grid)
        climb(self.assigned, roster, self.scratch, self.effort)
        if not keeps_the_rules(roster):
            recover(self.tables, roster, self.scratch, self.effort)
        return roster

    def tour(self, roster: Ledger) -> Tour:
        """A penalty of 0 would end the search, but is taken as half the lightest weight."""
        length = int(roster.score[SOFT]) + HARD_LENGTH * self.lightest * int(roster.score[HARD])
        return Tour(roster.grid, max(length, self.lightest / 2) / SCALE)
