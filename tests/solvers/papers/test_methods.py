"""Each method from end to end. `solve` itself fails if a search's score differs from the checker's."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from solvers.formats.problem_file import read_problem
from solvers.monitor import Monitor
from solvers.papers.settings import PAPER_METHODS
from solvers.precompile import load
from solvers.problem import Person
from solvers.rules import Cover, Mentor, Refusals, Request, Total, Weekends
from solvers.solve import solve
from solvers.tables.build import build_tables
from tests.solvers.papers.wards import imaging, nursery, ward

BRIEFLY = {"iterations": 8, "members": 3}
NEVER_ZERO = Request(staff="P0", want="L", weight=1)

every_method = pytest.mark.parametrize("solver", PAPER_METHODS)


def every_kind_of_rule():
    problem = imaging(
        16,
        14,
        Request(label="leave", staff="P1", days=("Mon", "Tue"), want="L"),
        Request(label="pin", staff="P2", days="Wed", want="R3"),
        Request(staff="P3", avoid="N", weight=0.3),
        Cover(of="N", staff="senior", min=1),
        Cover(of="work", staff="senior", min=5, weight=0.2),
        Mentor(staff="P15", of="D", mentors="senior"),
        Total(of="work", unit="minutes", per="week", max=2880),
        Total(of="work", unit="workload", max=300, weight=0.001),
        Total(of="N", per=5, max=3, weight=0.1),
        Weekends(max=1, weight=0.4),
        Refusals(max=0, weight=1),
    )
    staff = (Person(f"P{n}", ("senior",) * (n < 8), history=("R3", "off")[: n % 3]) for n in range(16))
    return replace(problem, staff=tuple(staff))


@every_method
def test_it_keeps_hard_rules_of_every_kind(solver):
    assert solve(every_kind_of_rule(), solver, settings=BRIEFLY).status == "feasible"


@every_method
def test_a_seed_repeats_its_roster_and_another_seed_gives_another(solver):
    first, again, other = (solve(imaging(), solver, seed=seed, settings=BRIEFLY) for seed in (5, 5, 6))
    assert (first.grid == again.grid).all()
    assert first.notes == again.notes
    assert (first.grid != other.grid).any()


@every_method
def test_where_no_roster_exists_it_gives_up_cover_and_keeps_leave(solver):
    problem = ward(3, 4, Cover(of="D", min=3), Request(staff="P0", days="Tue", want="L"))
    result = solve(problem, solver, settings=BRIEFLY)
    assert not result.found
    assert result.report.by_rule == {"cover": 1}


@every_method
@pytest.mark.parametrize("rules", [(), (NEVER_ZERO,), (NEVER_ZERO, Cover(of="D", min=1))])
def test_it_copes_with_one_person_and_one_day(solver, rules):
    assert solve(ward(1, 1, *rules), solver, settings=BRIEFLY).found


class StopsInThirdIteration(Monitor):
    def keep_going(self):
        return self.iteration < 3


@every_method
def test_it_runs_its_iterations_unless_it_is_stopped(solver):
    problem = imaging(16, 7, NEVER_ZERO)
    for monitor, last in ((Monitor(problem), 8), (StopsInThirdIteration(problem), 3)):
        load(solver)(
            build_tables(problem),
            PAPER_METHODS[solver].settings(**BRIEFLY),
            np.random.default_rng(0),
            monitor,
        )
        assert monitor.iteration == last


@every_method
def test_it_has_a_roster_even_if_it_is_stopped_at_once(solver):
    monitor = Monitor(nursery())
    monitor.stop()
    load(solver)(build_tables(nursery()), PAPER_METHODS[solver].settings(), np.random.default_rng(0), monitor)
    assert monitor.best is not None


@pytest.mark.parametrize("solver", ["bat", "pso"])
def test_the_tree_and_the_greedy_search_each_help(solver):
    def penalty(tree, greedy):
        settings = {"iterations": 10, "members": 3, "tree": tree, "greedy": greedy}
        return solve(imaging(), solver, settings=settings).report.penalty

    assert penalty(True, True) < min(penalty(True, False), penalty(False, True))
    assert max(penalty(True, False), penalty(False, True)) < penalty(False, False)


@pytest.mark.parametrize(("solver", "counted"), [("bat1", 3), ("bat2", 3), ("bat3", 3), ("pso-repair", 2)])
def test_corrections_are_counted_and_the_search_improves_on_its_start(solver, counted):
    result = solve(imaging(), solver, settings={"iterations": 30, "members": 3})
    counts = [count for name, count in result.notes.items() if name.startswith(("Correction", "Repair"))]
    assert len(counts) == counted
    assert min(counts) > 0
    assert result.report.penalty < result.history[0].penalty


def test_the_ants_stop_when_they_stagnate():
    result = solve(imaging(16, 7, NEVER_ZERO), "aco", settings={"members": 2, "stagnation": 2})
    assert result.notes["Stopped by stagnation at iteration"] == result.history[-1].iteration + 2


@pytest.mark.parametrize("preset", ["aco1", "aco2"])
def test_the_ants_work_around_the_assigned_nights(preset):
    problem = nursery()
    result = solve(problem, "aco", settings={"preset": preset, **BRIEFLY})
    assert result.report.hard == 0
    assert (result.grid == problem.code_index["N"]).sum(axis=0).tolist() == [2] * problem.days


@pytest.mark.parametrize(
    ("solver", "case", "target"),
    [("bat", "imaging-03", 0.07), ("pso", "imaging-10", 0.19), ("aco", "nursery", 10)],
)
def test_the_published_penalty_is_reached(shared, solver, case, target):
    report = solve(read_problem(shared / "cases" / f"{case}.json"), solver).report
    assert report.hard == 0
    assert report.penalty <= target


def test_no_method_imports_another_solver():
    modules = ", ".join(sorted({method.search.partition(":")[0] for method in PAPER_METHODS.values()}))
    others = "[name for name in sys.modules if name.startswith(('ortools', 'solvers.engine'))]"
    code = f"import sys, {modules}; print({others})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
