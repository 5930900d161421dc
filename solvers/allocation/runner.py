"""Solves the rosters that the methods ask for, in this process."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from solvers.allocation.curves import Curves, Score, Task, UnsolvedError
from solvers.allocation.least import Least, least_head_count
from solvers.allocation.methods import Plan, most_rosters, plan
from solvers.allocation.network import Hospital, Network
from solvers.problem import Problem
from solvers.result import Result
from solvers.solve import check_options, core_count, solve

Answer = TypeVar("Answer")


def solve_task(task: Task, model: Problem, solver: str, time_limit: float | None, **options: Any) -> Result:
    """Whether any roster exists is always asked of `auto`, since a paper's method can prove nothing."""
    problem = task.problem(model)
    if task.hard_only:
        solver, options = "auto", {**options, "settings": None}
    limit = time_limit or task.default_limit(model, solver)
    return solve(problem, solver=solver, time_limit=limit, seed=task.seed, **options)


def score_of(result: Result) -> Score:
    return Score(result.report.hard, result.report.thousandths, result.status == "impossible")


class Allocator:
    """Keeps every roster that it solves, so later methods and totals start from them."""

    def __init__(
        self,
        network: Network,
        *,
        solver: str = "auto",
        settings: Any = None,
        time_limit: float | None = None,
        seed: int = 0,
        threads: int | None = None,
        on_solved: Callable[[Hospital, Task, Result], None] | None = None,
    ) -> None:
        check_options(solver, time_limit, seed, threads)
        self.network = network
        self.solver, self.settings, self.time_limit = solver, settings, time_limit
        self.threads = threads or core_count()
        self.on_solved = on_solved
        self.results: dict[Task, Result] = {}
        self._scores: dict[Task, Score] = {}
        self._hospitals = {hospital.fingerprint: hospital for hospital in reversed(network.hospitals)}
        self.curves = Curves(network, self._scores, seed)

    def allocate(self, method: str, total: int) -> Plan:
        rosters = most_rosters(method, len(self.network.hospitals), total - sum(self.network.needs))
        return self._answer(partial(plan, self.curves, method, total), rosters)

    def least(self, place: int) -> Least:
        return self._answer(partial(least_head_count, self.curves, place), 1)

    def _answer(self, question: Callable[[], Answer], rosters: int) -> Answer:
        while True:
            try:
                return question()
            except UnsolvedError as unsolved:
                self._solve_all(unsolved.tasks, rosters)

    def _solve_all(self, tasks: list[Task], rosters: int) -> None:
        workers = min(self.threads, len(tasks))
        abandoned = threading.Event()

        def solve_one(task: Task) -> Result:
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

    def _time_for(self, task: Task, hospital: Hospital, rosters: int) -> float | None:
        """A long limit is shared among the rosters that may be needed, down to the default for one."""
        default = task.default_limit(hospital.problem, self.solver)
        if self.time_limit is None or default is None:
            return self.time_limit
        return min(self.time_limit, max(default, self.time_limit / rosters))
