"""What a search does while the kernels of exchanges and columns are still to be compiled."""

import threading

import pytest

from solvers import precompile
from solvers.engine import kernel_sets
from solvers.rules import Cover, Request
from solvers.solve import solve
from tests.solvers.problems import ward

EASY = ward([Cover(of=("D",), min=1, max=1)], 3)
WITH_A_PENALTY = ward([Cover(of=("D",), min=1), Request(avoid=("D",), weight=1)], 3)


@pytest.fixture
def slow_compiler(monkeypatch):
    """As in a new installation. The later kernels are ready once `finished` is set."""
    asked, finished = threading.Event(), threading.Event()

    def compile_slowly(problem, tables):
        asked.set()
        finished.wait(60)

    precompile.load("auto")
    for name, fresh in (("_loaded", {}), ("_begun", set()), ("_loaded_sets", set())):
        monkeypatch.setattr(precompile, name, fresh)
    monkeypatch.setattr(precompile.cache_folders, "compiled_mark", lambda module: None)
    monkeypatch.setattr(kernel_sets.EXCHANGES, "call_each", compile_slowly)
    others = set(threading.enumerate())
    yield asked, finished
    finished.set()
    for loading in set(threading.enumerate()) - others:  # or it would go on loading in the next test
        loading.join(60)
    precompile.load("auto")


def test_an_easy_problem_does_not_wait_for_the_rest(slow_compiler):
    asked, _ = slow_compiler
    assert solve(EASY).status == "optimal"
    assert not asked.is_set()


def test_a_harder_one_waits_off_the_clock_and_then_gets_the_whole_solver(slow_compiler):
    asked, finished = slow_compiler
    phases = []

    def on_progress(progress):
        phases.append(progress.phase)
        if asked.is_set():
            finished.set()

    result = solve(WITH_A_PENALTY, time_limit=30, on_progress=on_progress)
    assert (result.status, result.bound, phases[0]) == ("optimal", 7, "preparing")
    assert precompile.is_loaded("auto")


def test_a_stop_while_it_waits_keeps_the_roster_that_annealing_has_made(slow_compiler):
    asked, _ = slow_compiler
    result = solve(WITH_A_PENALTY, should_stop=asked.is_set)
    assert (result.status, result.report.penalty) == ("feasible", 7)


def test_a_worker_that_is_still_compiling_anneals_meanwhile(slow_compiler):
    asked, _ = slow_compiler
    threading.Thread(target=precompile.load, args=["auto"], daemon=True).start()
    assert asked.wait(60)
    result = solve(WITH_A_PENALTY, time_limit=0.3)
    assert (result.status, result.report.penalty, result.bound) == ("feasible", 7, None)
    assert not precompile.is_loaded("auto")
