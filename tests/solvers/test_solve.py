import threading

import pytest

from solvers.alternatives import alternatives
from solvers.errors import ProblemError
from solvers.formats.problem_file import read_problem
from solvers.formats.roster_file import rows_from_grid
from solvers.rules import Cover, Pattern, Request, Stretch, Total
from solvers.solve import solve
from tests.solvers.problems import dates, load_referee, ward

COVERED = [Cover(label="cover", of=shift, min=1, max=1) for shift in "DN"]
NO_QUICK_RETURN = Pattern(label="quick return", sequence=["N", "D"])


@pytest.mark.parametrize(
    ("path", "best"),
    [
        ("cases/imaging-01.json", 0),
        ("cases/imaging-fair.json", 0),
        ("cases/nursery.json", 0),
        ("cases/ward-30.json", 57),
        ("benchmarks/curtois/Instance2.txt", 828),
    ],
)
def test_auto_proves_the_best_known_roster_and_the_referee_agrees(shared, path, best):
    problem, referee = read_problem(shared / path), load_referee(shared)
    result = solve(problem, time_limit=120)
    recount = referee.score(referee.read_problem(shared / path), rows_from_grid(problem, result.grid))
    assert (result.status, result.bound, recount["hard"], recount["penalty"]) == ("optimal", best, 0, best)


@pytest.mark.parametrize("solver", ["auto", "exact"])
def test_a_stopped_search_hands_back_its_best(shared, solver):
    seen, threads = [], set()

    def should_stop():
        threads.add(threading.current_thread())
        return seen[-1].phase == "searching"

    problem = read_problem(shared / "benchmarks/curtois/Instance15.txt")
    result = solve(problem, solver, time_limit=3600, on_progress=seen.append, should_stop=should_stop)
    assert result.status in ("feasible", "not_found")
    assert result.grid.shape == (45, 42)
    assert threads == {threading.current_thread()}


@pytest.mark.parametrize("solver", ["auto", "exact"])
def test_too_few_people_is_explained_and_cover_is_what_gives(solver):
    leave = Request(label="leave", staff=["A", "B"], days=dates(3), want="L")
    result = solve(ward([*COVERED, NO_QUICK_RETURN, leave], people=3), solver)
    (cause,) = result.causes
    assert (result.status, result.report.by_rule) == ("impossible", {"cover": 1})
    assert (cause.rules, cause.staff, cause.days) == (("cover", "leave"), ("A", "B"), dates(3))
    assert "Thu 4 Jan needs 2, has 1 free. Away: A and B (leave)." in cause.message


@pytest.mark.parametrize("solver", ["auto", "exact"])
def test_clashing_pins_are_named_alone_and_are_kept(solver):
    pins = [Request(label="pin", staff="B", days=dates(day), want=code) for day, code in ((2, "N"), (3, "D"))]
    result = solve(ward([*COVERED, NO_QUICK_RETURN, Stretch(of="work", max=5), *pins], people=4), solver)
    (cause,) = result.causes
    assert (result.status, result.report.by_rule) == ("impossible", {"quick return": 1})
    assert (set(cause.rules), cause.staff, cause.days) == ({"pin", "quick return"}, ("B",), dates(2, 3))


def test_a_conflict_between_cover_and_a_row_rule_is_found():
    leave = Request(label="leave", staff="B", days=dates(2, 3), want="L")
    needs = [
        Cover(label="night", of="N", days=dates(2), min=1),
        Cover(label="day", of="D", days=dates(3), min=1),
    ]
    result = solve(ward([*needs, NO_QUICK_RETURN, leave], people=2))
    assert set(result.causes[0].rules) == {"night", "day", "quick return", "leave"}
    assert result.report.hard == 1
    assert "quick return" not in result.report.by_rule


def test_too_few_shifts_in_the_whole_period_is_counted():
    result = solve(ward([*COVERED, Total(label="four shifts", of="work", max=4)], people=3))
    assert result.causes[0].message.startswith("The period needs 14 shifts, but 3 people can work at most 12")
    assert result.report.by_rule == {"cover": 2}


def test_alternatives_are_as_good_and_differ():
    problem = ward([*COVERED, NO_QUICK_RETURN, Stretch(of="work", min=2, weight=1)], people=5, days=14)
    first = solve(problem)
    others = alternatives(problem, first.grid, 3, time_limit=120)
    assert [other.report.penalty for other in others] == [0, 0, 0]
    assert all(other.changes >= 10 for other in others)
    assert len({other.grid.tobytes() for other in others}) == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "magic"}, "solver: there is no 'magic'"),
        ({"time_limit": 0}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"threads": 0}, "threads"),
        ({"seed": -1}, "seed"),
        ({"settings": {"tree": "false"}}, "setting tree: this solver has no such setting"),
        ({"solver": "bat", "settings": {"tree": "perhaps"}}, "setting tree: must be true or false"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ProblemError, match=message):
        solve(ward(COVERED, people=3), **options)
