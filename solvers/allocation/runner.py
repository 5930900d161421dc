"""Solves the rosters that the methods ask for, in this process."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from solvers.allocation.curves import PenaltyCurves, RosterScore, RosterTask, UnsolvedError
from solvers.allocation.methods import AllocationPlan, most_rosters, plan
from solvers.allocation.minimum_staff import MinimumHeadCount, minimum_head_count
from solvers.allocation.network import Network, NetworkHospital
from solvers.problem import Problem
from solvers.result import Result
from solvers.solve import check_options, core_count, solve

Answer = TypeVar("Answer")


def solve_task(
    task: RosterTask, model: Problem, solver: str, time_limit: float | None, **options: Any
) -> Result:
    """Solves one hospital's roster at one head count.

    Args:
        task: The head count and the seed.
        model: The hospital's problem with its present staff.
        solver: The name of a solver. A `hard_only` task always uses "auto", since a paper's method proves
            nothing.
        time_limit: The most seconds to search for; None for the task's default.
        options: Other keyword arguments of `solve`.
    """
    problem = task.problem(model)
    if task.hard_only:
        solver, options = "auto", {**options, "settings": None}
    limit = time_limit or task.default_limit(model, solver)
    return solve(problem, solver=solver, time_limit=limit, seed=task.seed, **options)


def score_of(result: Result) -> RosterScore:
    """Returns the part of a result that the allocation methods need.

    Args:
        result: What `solve` returned.
    """
    return RosterScore(result.report.hard, result.report.thousandths, result.status == "impossible")


class Allocator:
    """Runs allocation methods, solving the rosters that they need and keeping them for later calls.

    Args:
        network: The hospitals that share their staff.
        solver: The name of a solver in `METHODS`, such as "auto" or "exact".
        settings: Values for the solver's own settings, by name. The others keep their defaults.
        time_limit: The most seconds for a roster; None for a default by its size. A long limit is shared
            among the rosters that a method may need.
        seed: The seed of the random numbers, 0 or more.
        threads: How many threads to search with; None for one on each core.
        on_solved: Called with the hospital, the task and the result after each roster.
    """

    def __init__(
        self,
        network: Network,
        *,
        solver: str = "auto",
        settings: Any = None,
        time_limit: float | None = None,
        seed: int = 0,
        threads: int | None = None,
        on_solved: Callable[[NetworkHospital, RosterTask, Result], None] | None = None,
    ) -> None:
        check_options(solver, time_limit, seed, threads)
        self.network = network
        self.solver, self.settings, self.time_limit = solver, settings, time_limit
        self.threads = threads or core_count()
        self.on_solved = on_solved
        self.results: dict[RosterTask, Result] = {}
        self._scores: dict[RosterTask, RosterScore] = {}
        self._hospitals = {hospital.fingerprint: hospital for hospital in reversed(network.hospitals)}
        self.curves = PenaltyCurves(network, self._scores, seed)

    def allocate(self, method: str, total: int) -> AllocationPlan:
        """Splits a pool among the hospitals by one of the methods.

        Args:
            method: The allocation method: "size", "even", "penalty" or "best".
            total: The number of people in the pool.

        Raises:
            ValueError: If the pool is smaller than the hospitals' need.
        """
        rosters = most_rosters(method, len(self.network.hospitals), total - sum(self.network.needs))
        return self._answer(partial(plan, self.curves, method, total), rosters)

    def minimum_head_count(self, place: int) -> MinimumHeadCount:
        """Finds the fewest people with whom a hospital can keep its hard rules.

        Args:
            place: The hospital's index in the network.
        """
        return self._answer(partial(minimum_head_count, self.curves, place), 1)

    def _answer(self, question: Callable[[], Answer], rosters: int) -> Answer:
        while True:
            try:
                return question()
            except UnsolvedError as unsolved:
                self._solve_all(unsolved.tasks, rosters)

    def _solve_all(self, tasks: list[RosterTask], rosters: int) -> None:
        workers = min(self.threads, len(tasks))
        abandoned = threading.Event()

        def solve_one(task: RosterTask) -> Result:
            hospital = self._hospitals[task.fingerprint]
            return solve_task(
                task,
                hospital.problem,
                self.solver,
                self._time_for(task, hospital, rosters),
                settings=self.settings,
                threads=self.threads // workers,
                should_stop=abandoned.is_set,
            )

        with ThreadPoolExecutor(workers) as pool:
            try:
                for task, result in zip(tasks, pool.map(solve_one, tasks), strict=True):
                    self.results[task], self._scores[task] = result, score_of(result)
                    if self.on_solved:
                        self.on_solved(self._hospitals[task.fingerprint], task, result)
            finally:
                abandoned.set()  # so that Ctrl-C need not wait for the other solves

    def _time_for(self, task: RosterTask, hospital: NetworkHospital, rosters: int) -> float | None:
        """A long limit is shared among the rosters that may be needed, down to the default for one."""
        default = task.default_limit(hospital.problem, self.solver)
        if self.time_limit is None or default is None:
            return self.time_limit
        return min(self.time_limit, max(default, self.time_limit / rosters))
