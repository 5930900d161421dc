import datetime as dt
from dataclasses import replace

import numpy as np
import pytest

from solvers.check import check
from solvers.formats.problem_file import read_problem
from solvers.formats.roster_file import read_roster
from solvers.problem import Duty, Person, Problem, Shift
from solvers.rules import Cover, Mentor, Pattern, Refusals, Request, Stretch, Total
from solvers.waivers import waive
from solvers.workload import balance, can_balance

OFF, HEAVY, LIGHT, NIGHT = range(4)
UNEVEN = np.array([[HEAVY] * 4, [LIGHT] * 4], np.int16)


def centre(people=2, days=4, rules=(), heavy_at_weekends=None):
    return Problem(
        start=dt.date(2024, 1, 4),  # a Thursday
        days=days,
        shifts=(Shift("D", 480), Shift("N", 480)),
        duties=(Duty("R1", "D", "R", 9, heavy_at_weekends), Duty("P1", "D", "P", 5), Duty("R3", "N", "R", 1)),
        staff=tuple(Person(f"T{n}", ("senior",) * (n % 2 == 0)) for n in range(people)),
        rules=rules,
    )


def test_two_people_come_to_share_the_heavy_subunit():
    result = balance(centre(), UNEVEN)
    assert (result.before.tolist(), result.after.tolist()) == ([9, 5], [7, 7])
    assert (result.sd_before, result.sd_after, result.spread_reduction, result.changes) == (2, 0, 1, 4)
    assert (UNEVEN[0] == HEAVY).all()


def test_weekends_have_their_own_workloads():
    result = balance(centre(heavy_at_weekends=5), UNEVEN)
    assert (result.before.tolist(), result.after.tolist(), result.changes) == ([7, 5], [6, 6], 2)


def test_someone_with_no_shift_is_left_out_of_the_spread():
    result = balance(centre(3), np.vstack([UNEVEN, np.zeros((1, 4), np.int16)]))
    assert (result.sd_before, result.sd_after) == (2, 0)


def test_locked_cells_stay():
    locked = np.array([[True, True, True, False], [False] * 4])
    assert balance(centre(), UNEVEN, locked).grid[0].tolist() == [HEAVY, HEAVY, HEAVY, LIGHT]


def test_a_total_of_workload_moves_only_within_its_range():
    capped = centre(rules=(Total(staff="T1", of="work", unit="workload", max=240),))
    assert balance(capped, UNEVEN).after.tolist() == [8, 6]


def test_a_stop_is_heeded():
    assert balance(centre(), UNEVEN, should_stop=lambda: True).changes == 0


@pytest.mark.parametrize(
    "rule",
    [
        Request(staff="T1", avoid="R"),
        Request(staff="T0", avoid="R", weight=1),
        Cover(of="R1", staff="senior", min=1),
        Mentor(staff="T1", of="R", mentors="senior"),
        Total(staff="T1", of="work", unit="workload", max=200, weight=0.01),
        Total(staff="T0", of="R1", min=4),
        Stretch(staff="T0", of="R", max=0, weight=1),
        Pattern(staff="T1", sequence=("R1",)),
    ],
)
def test_no_exchange_is_made_that_a_rule_would_count_even_for_the_better(rule):
    assert balance(centre(rules=(rule,)), UNEVEN).changes == 0


@pytest.mark.parametrize("seed", range(8))
def test_on_any_roster_only_subunits_move_and_the_score_stays(seed):
    rules = (
        Cover(of="R1", staff="senior", min=1, weight=2),
        Mentor(staff="T1", of="P", mentors="senior", days=("Mon", "Sat")),
        Request(staff="T2", days="Fri", want="P1", weight=1),
        Refusals(max=0, weight=3),
        Pattern(sequence=("R1", "R1", "R1"), weight=0.5),
        Total(of="work", unit="workload", per="week", max=330),
        Total(staff=("T4", "T5", "T6"), of="work", unit="workload", min=350, max=480, weight=0.01),
        Stretch(staff="T3", of="P", min=2),
    )
    problem = centre(9, 12, rules, heavy_at_weekends=3)
    grid = np.random.default_rng(seed).integers(4, size=(9, 12), dtype=np.int16)
    problem = waive(problem, check(problem, grid).violations[::3])
    result = balance(problem, grid)
    before, after = check(problem, grid), check(problem, result.grid)
    assert (after.hard, after.penalty, after.by_rule) == (before.hard, before.penalty, before.by_rule)
    assert result.sd_after < result.sd_before
    assert (np.isin(result.grid, (HEAVY, LIGHT)) == np.isin(grid, (HEAVY, LIGHT))).all()
    assert (np.sort(result.grid, axis=0) == np.sort(grid, axis=0)).all()


def test_without_workloads_there_is_nothing_to_balance_unless_newer_ones_are_given():
    bare = replace(centre(), duties=tuple(replace(duty, workload=None) for duty in centre().duties))
    assert (can_balance(bare), can_balance(centre())) == (False, True)
    assert balance(bare, UNEVEN).changes == balance(bare, UNEVEN).spread_reduction == 0
    assert balance(bare, UNEVEN, weighed_as=centre()).sd_after == 0


def test_the_imaging_rosters_spread_falls_by_four_fifths(shared):
    problem = read_problem(shared / "cases" / "imaging-01.json")
    result = balance(problem, read_roster(problem, shared / "cases" / "imaging-01.roster.csv"))
    assert result.spread_reduction >= 0.8
    assert check(problem, result.grid).violations == ()
