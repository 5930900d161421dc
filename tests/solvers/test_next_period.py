import datetime as dt
from dataclasses import replace

import pytest

from solvers.check import check
from solvers.next_period import PENALTY_BEFORE, make_room
from solvers.rules import Cover, Pattern, Request, Total
from solvers.solve import solve
from tests.solvers.problems import MONDAY, dates, random_problem, ward

TWO_A_WEEK = Total(of="work", per="week", max=2)


def after(problem, *rules, days=1):
    return replace(problem, start=problem.start + dt.timedelta(problem.days), days=days, rules=rules)


def eager_ward(weight=1):
    """Monday to Saturday. A and B each want two shifts, which leaves nobody for Sunday. A wants them more."""
    wishes = [Total(staff=name, of="work", min=2, weight=w) for name, w in (("A", 3 * weight), ("B", weight))]
    return ward([TWO_A_WEEK, *wishes], people=2, days=6)


def shifts_of(problem, result):
    return (result.grid >= problem.first_duty).sum(axis=1).tolist()


def test_somebody_is_left_for_the_rest_of_the_week():
    problem = eager_ward()
    first = solve(problem)
    assert (shifts_of(problem, first), first.status) == ([2, 2], "optimal")
    result = make_room(problem, first, after(problem, Cover(of="D", min=1)))
    assert sorted(shifts_of(problem, result)) == [1, 2]
    assert (result.status, result.bound, result.notes[PENALTY_BEFORE]) == ("feasible", 0, 0)
    assert result.history[-1].penalty == result.report.penalty == check(problem, result.grid).penalty


def test_it_is_not_someone_who_is_on_leave_then():
    problem = eager_ward()
    following = after(problem, Cover(of="D", min=1), Request(staff="B", days=dates(6), want="L"))
    assert shifts_of(problem, make_room(problem, solve(problem), following)) == [1, 2]


def test_nor_someone_who_has_left():
    problem = eager_ward()
    following = replace(after(problem, Cover(of="D", min=1)), staff=problem.staff[1:])
    assert shifts_of(problem, make_room(problem, solve(problem), following)) == [2, 1]


@pytest.mark.parametrize(("weight", "shifts"), [(1, 3), (100, 4)])
def test_an_ideal_number_is_weighed_against_the_penalty(weight, shifts):
    problem = eager_ward(weight)
    result = make_room(problem, solve(problem), after(problem, Cover(of="D", min=1, weight=50)))
    assert sum(shifts_of(problem, result)) == shifts


def test_not_everyone_ends_on_a_night():
    problem = ward([Pattern(sequence=["N", "D"]), Request(want="N", weight=1)], people=2, days=10)
    result = make_room(problem, solve(problem), after(problem, Cover(of="D", min=1), days=7))
    assert (result.report.hard, result.report.penalty) == (0, 1)
    assert (result.grid[:, -1] != problem.code_index["N"]).sum() == 1


@pytest.mark.parametrize("needed", [0, 3])
def test_the_roster_stands_where_there_is_no_need_or_no_way(needed):
    problem = eager_ward()
    first = solve(problem)
    result = make_room(problem, first, after(problem, Cover(of="D", min=needed)))
    assert (result.grid == first.grid).all()
    assert (result.status, PENALTY_BEFORE in result.notes) == ("optimal", False)


def test_pinned_days_stay():
    problem = ward([TWO_A_WEEK, Request(days=dates(0, 1), want="D")], people=2, days=6, start=MONDAY)
    first = solve(problem)
    assert (make_room(problem, first, after(problem, Cover(of="D", min=1))).grid == first.grid).all()


@pytest.mark.parametrize("seed", range(30))
def test_no_kind_of_rule_is_broken_to_make_room(seed):
    problem = random_problem(seed, hard=0.15, most_people=3, most_days=10)
    first = solve(problem, time_limit=0.1, threads=1)
    following = after(problem, Cover(of="work", min=len(problem.staff)), days=2)
    following = replace(following, staff=tuple(replace(each, elsewhere=()) for each in problem.staff))
    result = make_room(problem, first, following, threads=1)
    assert check(problem, result.grid).hard == first.report.hard
