"""For a long period: solves everybody's rows one window after another, with limits on totals priced.

A window alone cannot move work from one month to another, since the rest of the row has used up the totals.
So here those limits are `priced_limits`, which grow firm again only towards the end.
"""

import math
import threading
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property

import numpy as np

from solvers.engine.columns.diving import dive
from solvers.engine.columns.relaxation import BEAM_WIDTH, Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.neighbourhoods import past_the_weekend, reserve_people
from solvers.engine.priced_limits import PricedLimits
from solvers.problem import Grid
from solvers.tables.arrays import Ints, Tables, ints
from solvers.tables.incremental import HARD, new_incremental_score

SHORTEST_WINDOW, LONGEST_WINDOW = 35, 84  # days
MARGIN = 7  # days between the windows of two threads
FEWEST_SWEEPS, SWEEPS = 3, 20  # windows are made as long as allows the second number
ROUNDS, FIX_SHARE = 10, 0.2  # for the shortest window; a longer one is solved more carefully
TOLERANCE = 0.1  # likewise, as a share of the scale's max_step
FIRST_STEP, LAST_STEP = 0.3, 0.12  # of a price's logarithm, in one sweep
SETTLING = 0.7  # the share of the time after which the limits grow firm
FIRM, LATEST = 0.3, 1.5  # the firmness from which a valid roster ends a series, and the longest overrun
SHARES = (0.1, 0.75)  # of the time left, for each series
BOUND_SHARE, BOUND_ROUNDS = 0.05, 8  # of the budget, and of the multipliers


class Sweeps:
    """One series of sweeps, which every thread joins. It takes about `seconds`."""

    def __init__(self, incumbent: SharedIncumbent, limits: PricedLimits, grid: Grid, seconds: float) -> None:
        self.incumbent, self.limits, self.seconds = incumbent, limits, seconds
        self.began, self.grid = incumbent.monitor.seconds, grid
        self.price_sums, self.price_weights = np.zeros((2, len(incumbent.tables.covers.day)))  # [cover]
        self.length, self.next_day, self.busy = float(SHORTEST_WINDOW), 0, list[range]()
        self.windows, self.is_over, self.is_too_slow, self.has_gained = 0, False, False, False
        self.lock = threading.Lock()

    def join(self, workspace: PricingWorkspace) -> None:
        incumbent = self.incumbent
        while not self.is_over and incumbent.keep_going():
            began = incumbent.monitor.seconds
            with self.lock:
                if (days := self._next_window()) is None:
                    return
                tables, grid, firmness = self._reprice(len(days)), self.grid, self._firmness
            with self._people(workspace, firmness) as people:
                relaxation = self._solve(workspace.for_tables(tables), grid, Subproblem(people, days))
                with self.lock:
                    self.busy.remove(days)
                    self.grid = relaxation.apply_to(self.grid)
                    self._review(len(days) * len(people) / tables.people, incumbent.monitor.seconds - began)

    def prove_bound(self, workspace: PricingWorkspace) -> None:
        """Proves the bound that the windows' mean prices give.

        Where people have many totals it can be below 0. So first comes what the rows cost with no prices.
        """
        incumbent, tables = self.incumbent, self.incumbent.tables
        deadline = incumbent.monitor.seconds + BOUND_SHARE * incumbent.budget
        for prices, rounds in ((0, 1), (self.price_sums / (self.price_weights + 1e-9), BOUND_ROUNDS)):
            root = Relaxation(workspace, incumbent.current, Subproblem.whole(tables))
            root.master.price[:] = prices
            for _ in range(rounds):
                incumbent.prove(root.proved_bound(sweeps=0, width=BEAM_WIDTH))
                if incumbent.monitor.seconds > deadline:
                    return

    @property
    def _progress(self) -> float:
        return (self.incumbent.monitor.seconds - self.began) / self.seconds

    @property
    def _firmness(self) -> float:
        return min(1, max(0, self._progress - SETTLING) / (1 - SETTLING))

    def _people(self, workspace: PricingWorkspace, firmness: float) -> AbstractContextManager[Ints]:
        """Everybody, until the limits are so firm that two threads must not spend the same person's total."""
        people = self.incumbent.tables.people
        if firmness < FIRM:
            return nullcontext(ints(range(people)))
        return reserve_people(
            self.incumbent, workspace.rng, max(1, people // self.incumbent.monitor.threads), 0
        )

    def _next_window(self) -> range | None:
        """Windows go round the period, out of each other's way. None if there is no room for another."""
        problem, length = self.incumbent.monitor.problem, round(self.length)
        for _ in range(2 * problem.days // length + 2):
            first = self.next_day % (problem.days + length // 2) - length // 2
            self.next_day += 2 * length + MARGIN // 2
            days = range(max(0, first), past_the_weekend(problem, min(first + length, problem.days)))
            if all(
                days.start >= other.stop + MARGIN or other.start >= days.stop + MARGIN for other in self.busy
            ):
                self.busy.append(days)
                return days
        return None

    def _reprice(self, length: int) -> Tables:
        """Moves the limits' prices by one window's step. Returns the tables in which they are soft."""
        tables, progress = self.incumbent.tables, self._progress
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** min(1, progress / SETTLING)
        self.limits.move_prices(new_incremental_score(tables, self.grid).values, step * length / tables.days)
        return self.limits.as_tables(self._firmness)

    def _solve(self, workspace: PricingWorkspace, grid: Grid, subproblem: Subproblem) -> Relaxation:
        tables, effort = workspace.tables, self.length / SHORTEST_WINDOW
        tolerance = TOLERANCE * workspace.scale.max_step / effort
        relaxation = Relaxation(workspace, new_incremental_score(tables, grid), subproblem)
        relaxation.converge(round(ROUNDS * effort), tolerance)
        master = relaxation.master
        covers = slice(master.first_cover, master.stop_cover)
        workspace.prices[:] = master.price
        # Prices near a window's ends say more about its fixed neighbours than about the period.
        day, days = tables.covers.day[covers], subproblem.days
        weights = np.minimum(day - days.start + 1, days.stop - day) * self._progress * (not self._firmness)
        self.price_sums[covers] += weights * master.price[covers]
        self.price_weights[covers] += weights
        dive(relaxation, FIX_SHARE / effort, tolerance)
        return relaxation

    def _review(self, length: float, seconds: float) -> None:
        """Submits the roster if it keeps every limit, and suits the windows' length to the time."""
        incumbent = self.incumbent
        is_valid = not new_incremental_score(incumbent.tables, self.grid).score[HARD]
        if is_valid and incumbent.submit(lambda _: self.grid):
            self.has_gained = True
        sweeps = self.seconds * incumbent.monitor.threads * length / (seconds * incumbent.tables.days)
        longest = min(LONGEST_WINDOW, incumbent.tables.days / (incumbent.monitor.threads + 1) - MARGIN)
        self.length *= min(1.2, max(0.9, math.sqrt(sweeps / SWEEPS)))
        self.length, self.windows = max(SHORTEST_WINDOW, min(self.length, longest)), self.windows + 1
        self.is_too_slow |= self.windows <= incumbent.monitor.threads and sweeps < FEWEST_SWEEPS
        self.is_over |= self.is_too_slow or self._progress > LATEST or (is_valid and self._firmness > FIRM)


class SweepPlan:
    """A short series, so that a good roster comes early, and a long one if that has gained."""

    def __init__(self, incumbent: SharedIncumbent) -> None:
        self.incumbent, self.series, self.lock = incumbent, list[Sweeps](), threading.Lock()

    @cached_property
    def limits(self) -> PricedLimits:
        return PricedLimits(self.incumbent.tables, self.incumbent.scale, LONGEST_WINDOW)

    def follow(self, workspace: PricingWorkspace, proves: bool) -> None:
        incumbent = self.incumbent
        for number, share in enumerate(SHARES if len(self.limits.price) else ()):
            with self.lock:
                if number == len(self.series):
                    if self.series and not (self.series[-1].has_gained or self.series[-1].is_too_slow):
                        break
                    grid = self.series[-1].grid if self.series else incumbent.current.grid
                    self.series.append(Sweeps(incumbent, self.limits, grid, share * incumbent.seconds_left))
            self.series[number].join(workspace)
        if proves and self.series and incumbent.keep_going():
            self.series[-1].prove_bound(workspace)
