"""Runs CP-SAT, reporting to a monitor and stopping when it says so."""

import math
import threading
from collections.abc import Callable

from ortools.sat.python import cp_model

from solvers.engine.cpsat_model import RosterModel, constraints, new_solver
from solvers.monitor import Monitor
from solvers.tables.arrays import Tables
from solvers.tables.scoring import grid_score
from solvers.tables.terms import StoppedError, Terms

WATCH_SECONDS = 0.05
EXACT_FLOATS = 2**53


def solve_while(
    solver: cp_model.CpSolver,
    model: RosterModel,
    keep_going: Callable[[], bool],
    callback: cp_model.CpSolverSolutionCallback | None = None,
) -> cp_model.CpSolverStatus:
    """Solves, but stops as soon as `keep_going` says no."""
    done = threading.Event()

    def watch() -> None:
        while not done.wait(WATCH_SECONDS):
            if not keep_going():
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        return solver.solve(model.cp, callback)
    finally:
        done.set()


class _ReportSolutions(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: RosterModel, tables: Tables, monitor: Monitor) -> None:
        super().__init__()
        self.model, self.tables, self.monitor = model, tables, monitor

    def on_solution_callback(self) -> None:
        grid = self.model.grid(self)
        self.monitor.offer(grid, grid_score(self.tables, grid))


def optimise(
    tables: Tables,
    monitor: Monitor,
    seed: int,
    workers: int,
    seconds: float = math.inf,
    hard_only: bool = False,
) -> None:
    """Solves the whole problem, and tells the monitor each roster, each bound, and whether none can exist."""
    deadline = monitor.seconds + seconds

    def keep_going() -> bool:
        return monitor.keep_going() and monitor.seconds < deadline and not (hard_only and monitor.feasible)

    def prove(bound: float) -> None:
        if not hard_only and abs(bound) < EXACT_FLOATS:
            monitor.prove(math.ceil(bound - 1e-3))

    try:
        terms = Terms(monitor.problem, hard_only, keep_going)
        model = RosterModel(terms, tables.cells.allowed[tables.cells.kind])
        for constraint in terms.stoppable(constraints(terms), 1):
            model.add(constraint)
        if not hard_only:
            model.minimise()
    except StoppedError:
        return
    if (hint := monitor.start if monitor.best is None else monitor.best.grid) is not None:
        model.hint(hint)
    solver = new_solver(min(monitor.seconds_left, deadline - monitor.seconds), workers, seed)
    if workers == 1:
        solver.parameters.linearization_level = 2
    solver.best_bound_callback = prove
    status = solve_while(solver, model, keep_going, _ReportSolutions(model, tables, monitor))
    if status == cp_model.INFEASIBLE:
        monitor.impossible = True
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        prove(solver.best_objective_bound)
