"""What each rule counts. `D` day, `N` night, `-` off, `L` leave, `|` the period's start."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
from ortools.sat.python import cp_model

from solvers.check import check
from solvers.engine.cpsat_model import RosterModel, constraints, new_solver
from solvers.problem import Shift
from solvers.rules import SCALE, Cover, Mentor, Pattern, Refusals, Request, Stretch, Total, Weekends
from solvers.tables import automata
from solvers.tables.build import build_tables
from solvers.tables.scoring import grid_score
from solvers.tables.terms import Terms
from solvers.waivers import waive
from tests.solvers.problems import LETTERS, MONDAY, dates, grid_of, random_grid, random_problem, ward


def sat_penalty(problem, grid):
    """CP-SAT's least penalty with every cell held by a constraint, or None if it finds that impossible."""
    model = RosterModel(Terms(problem), np.ones((*grid.shape, len(problem.codes)), bool))
    for constraint in constraints(model.terms):
        model.add(constraint)
    for (person, day), code in np.ndenumerate(grid):
        model.cp.add_bool_or([model.holds(person, day, np.arange(len(problem.codes)) == code)])
    model.minimise()
    solver = new_solver(30, workers=1)
    return round(solver.objective_value) if solver.solve(model.cp) == cp_model.OPTIMAL else None


def amount(rule, *rows, others=(), **fields):
    """By the checker, the kernels and CP-SAT, which must agree. The rule weighs 1."""
    history, _, first = rows[0].rpartition("|")
    problem = ward([rule, *others], len(rows), len(first), history=[LETTERS[c] for c in history], **fields)
    grid = grid_of(problem, first, *rows[1:])
    report = check(problem, grid)
    assert grid_score(build_tables(problem), grid)[:2] == (report.hard, report.thousandths)
    assert sat_penalty(problem, grid) == report.thousandths
    return report.thousandths / SCALE


@pytest.mark.parametrize(
    ("row", "over"), [("D----D", 0), ("D------D", 2), ("--LL---", 0), ("---|--D", 1), ("------|D", 0)]
)
def test_each_day_off_past_the_limit_counts_once(row, over):
    assert amount(Stretch(of="off", max=4, weight=1), row) == over


@pytest.mark.parametrize(
    ("row", "short"), [("-D-", 2), ("D--", 0), ("--D", 0), ("-D|-", 2), ("D|-", 0), ("-D|D-", 1)]
)
def test_a_run_is_short_only_between_two_known_days(row, short):
    assert amount(Stretch(of="work", min=3, weight=1), row) == short


@pytest.mark.parametrize(("row", "found"), [("NNN", 2), ("N|N-", 1), ("NN|--", 0)])
def test_patterns_overlap_and_may_begin_in_the_history(row, found):
    assert amount(Pattern(sequence=["N", "N"], weight=1), row) == found


def test_a_pattern_with_days_starts_only_on_them_and_never_in_the_history():
    rule = Pattern(sequence=["work", "rest"], days=["Sat", "Sun"], weight=1)
    assert amount(rule, "D|-D---D-D") == 1


@pytest.mark.parametrize(
    ("row", "outside"), [("DD|DD---", 1), ("D|-----", 0), ("--|D----", 1), ("DD|D----DDDD", 1)]
)
def test_a_week_reads_the_history_and_a_cut_week_binds_only_its_maximum(row, outside):
    rule = Total(of="work", per="week", min=2, max=3, weight=1)
    assert amount(rule, row, start=MONDAY + dt.timedelta(2)) == outside


@pytest.mark.parametrize(("row", "over"), [("DDD", 2), ("DD|-", 0), ("DD|D", 1), ("D|D", 0)])
def test_a_window_does_not_count_what_the_history_alone_has_over(row, over):
    assert amount(Total(of="work", per=3, max=1, weight=1), row) == over


def test_minutes_include_the_credit_for_leave():
    assert amount(Total(of=["work", "L"], unit="minutes", max=1500, weight=1), "DNL-") == 60


def test_workload_counts_in_tenths():
    assert amount(Total(of="work", unit="workload", max=30, weight=1), "DN-") == 5


@pytest.mark.parametrize(("row", "worked"), [("D|D-----D", 1), ("-|D-----D", 2), ("------DD", 1)])
def test_a_weekend_worked_in_the_history_is_not_counted_again(row, worked):
    assert amount(Weekends(max=0, weight=1), row, start=MONDAY - dt.timedelta(1)) == worked


@pytest.mark.parametrize(
    ("row", "outside"), [("DD-----D-------D", 1), ("D-------------DD", 0), ("-" * 16, 1)]
)
def test_only_the_weekends_that_have_a_chosen_day_count(row, outside):
    rule = Weekends(days=dates(6, 12), min=1, max=1, weight=1)
    assert amount(rule, row, start=MONDAY + dt.timedelta(5)) == outside


def test_a_window_by_the_clock_counts_the_part_of_a_shift_that_lies_inside():
    shifts = (Shift("D", 480, start="08:00"), Shift("N", 600, start="22:00"))
    rule = Total(of="work", unit="minutes", per=2, max=720, starts_at="12:00", weight=1)
    problem = replace(ward([rule], days=3), shifts=shifts)
    # From Monday at noon to Wednesday at noon: the night's 10 hours, and 4 of Wednesday's 8.
    assert [each.detail for each in check(problem, grid_of(problem, "N-D")).violations] == [
        "A has 14 hours of work in the 48 hours from 12:00 on Mon 1 Jan; the most is 12 hours."
    ]


def test_the_weekend_can_be_other_days():
    assert amount(Weekends(max=0, weight=1), "----DD-------D", weekend=("Fri", "Sat")) == 1


def test_cover_counts_people_short_and_over():
    assert amount(Cover(of="D", min=1, max=1, weight=1), "D-D", "DN-") == 2


def test_a_trainee_needs_a_mentor_on_the_same_shift():
    assert amount(Mentor(staff="A", mentors=["B", "C"], of="N", weight=1), "NND", "ND-", "N--") == 1


def test_refusals_count_the_cells_that_miss_a_wish():
    wish = Request(days=dates(0, 1, 2), want="off", weight=0)
    assert amount(Refusals(max=1, weight=1), "DDD-", others=[wish]) == 2


def test_leave_that_no_request_grants_is_a_hard_fault():
    problem = ward([Request(days=dates(0), want="L")], days=2)
    assert check(problem, grid_of(problem, "LL")).by_rule == {"fixed rest not granted": 1}


def test_a_waiver_excuses_the_accepted_break_and_no_worse_one():
    problem = ward([Stretch(of="work", max=2), Cover(of="N", days=dates(0), min=1)], days=5)
    accepted = grid_of(problem, "DDD-L")
    excused = waive(problem, check(problem, accepted).violations)
    assert check(excused, accepted).hard == 0
    assert check(excused, grid_of(problem, "DDDD-")).hard == 1


@pytest.mark.parametrize("seed", range(150))
def test_the_kernels_score_random_rosters_as_the_checker_does(seed):
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    tables = build_tables(problem)
    for grid in (random_grid(problem, rng) for _ in range(5)):
        report = check(problem, grid)
        assert grid_score(tables, grid)[:2] == (report.hard, report.thousandths)
        assert all(violation.message.endswith(".") for violation in report.violations)


@pytest.mark.parametrize("seed", range(60))
def test_cp_sat_scores_random_rosters_as_the_checker_does(seed):
    problem = random_problem(seed, hard=0.05)
    grid = random_grid(problem, np.random.default_rng(seed))
    report = check(problem, grid)
    broken = any(violation.hard for violation in report.violations if violation.rule in problem.rules)
    assert sat_penalty(problem, grid) == (None if broken else report.thousandths)


@pytest.mark.parametrize("seed", range(25))
def test_sequences_that_outgrow_the_automaton_score_the_same(seed, monkeypatch):
    monkeypatch.setattr(automata, "MOST_STATES", 3)
    problem = random_problem(seed, rules=14)
    grid = random_grid(problem, np.random.default_rng(seed))
    report = check(problem, grid)
    assert grid_score(build_tables(problem), grid)[:2] == (report.hard, report.thousandths)
