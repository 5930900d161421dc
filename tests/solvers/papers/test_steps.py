"""The steps that the methods are made of, each on a roster small enough to read."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.check import check
from solvers.papers.ants import climb
from solvers.papers.branch_costs import lightest_weight
from solvers.papers.corrections import (
    KINDS,
    TAKE_A_DAY_OFF,
    TAKE_A_SHIFT,
    TRADE_DAY_AFTER,
    TRADE_DAY_BEFORE,
    correct,
    kind_mask,
    subunit_numbers,
)
from solvers.papers.day_by_day import random_start
from solvers.papers.decision_tree import tree_start
from solvers.papers.greedy import greedy_search
from solvers.papers.night_blocks import assign_nights, night_codes
from solvers.papers.recovery import recover
from solvers.problem import Person, Shift
from solvers.rules import Cover, Pattern, Request, Stretch, Total
from solvers.tables.build import build_tables
from solvers.tables.rng import new_rng_state
from tests.solvers.papers.wards import (
    DISLIKES,
    FORWARD,
    STRETCHES,
    imaging,
    kernel_arguments,
    nursery,
    rows_of,
    ward,
)


def started(problem, tree, seed=0):
    tables, rng_state = build_tables(problem), new_rng_state(np.random.default_rng(seed))
    return tree_start(tables, rng_state, lightest_weight(tables)) if tree else random_start(tables, rng_state)


@pytest.mark.parametrize("tree", [False, True])
def test_either_start_meets_demand_and_keeps_leave(tree):
    problem = imaging(16, 21, Request(label="leave", staff="P3", days=("Mon", "Tue"), want="L"))
    assert not {"cover", "leave", "fixed rest not granted"} & set(
        check(problem, started(problem, tree)).by_rule
    )


def test_the_tree_starts_far_lower_than_chance():
    problem = imaging()
    by_tree, by_chance = (check(problem, started(problem, tree)) for tree in (True, False))
    assert by_tree.penalty < by_chance.penalty / 3
    assert by_tree.hard < by_chance.hard / 3


def test_the_tree_follows_the_units_rules_even_where_they_are_the_papers_opposite():
    never_twice = (Pattern(sequence=(shift, shift), weight=1) for shift in "DEN")
    problem = ward(6, 14, *(Cover(of=shift, min=1, max=1) for shift in "DEN"), *never_twice)
    assert check(problem, started(problem, tree=True)).penalty == 0


def test_the_greedy_search_repairs_one_violation_the_heaviest():
    problem = ward(
        4, 14, *DISLIKES, Request(staff=("P0", "P1"), avoid="D"), Request(staff=("P2", "P3"), avoid="N")
    )
    tables, scored, scratch = kernel_arguments(
        problem, "-N------------", "--NN----------", "----------D---", "-----------DD-"
    )
    greedy_search(tables, scored, scratch)
    assert check(problem, scored.grid).by_rule == {"lone day": 1}
    greedy_search(tables, scored, scratch)
    assert check(problem, scored.grid).by_rule == {}


def test_the_greedy_search_never_violates_a_hard_rule_to_repair_a_weighted_one():
    problem = ward(
        2, 4, *DISLIKES, Stretch(of="N", max=2), Request(staff="P0", days=("Wed", "Thu"), want="off")
    )
    tables, scored, scratch = kernel_arguments(problem, "-N--", "--NN")
    greedy_search(tables, scored, scratch)
    assert rows_of(problem, scored.grid) == ["-N--", "--NN"]


@pytest.mark.parametrize(
    ("kind", "rows", "day"),
    [
        (TAKE_A_SHIFT, ("-----DD", "DDDDD--"), None),
        (TAKE_A_DAY_OFF, ("DDDDDDD", "---D---"), None),
        (TRADE_DAY_BEFORE, ("ND", "DN"), 0),
        (TRADE_DAY_AFTER, ("ND", "DN"), 1),
    ],
)
def test_each_correction_repairs_its_rule_by_one_exchange_and_is_counted(kind, rows, day):
    problem = ward(2, len(rows[0]), *FORWARD, *STRETCHES)
    tables, scored, scratch = kernel_arguments(problem, *rows)
    before, made = scored.grid.copy(), np.zeros(len(KINDS), np.int64)
    correct(tables, scored, scratch, kind_mask(kind), subunit_numbers(problem), made)
    assert check(problem, before).hard == 1
    assert check(problem, scored.grid).hard == 0
    assert made.tolist() == kind_mask(kind).astype(int).tolist()
    changed_days = np.flatnonzero((scored.grid != before).any(axis=0)).tolist()
    assert len(changed_days) == 1
    assert day in (None, *changed_days)
    assert (np.sort(scored.grid, axis=0) == np.sort(before, axis=0)).all()


def test_the_recovery_also_repairs_rules_that_the_papers_do_not_have():
    problem = ward(
        3,
        7,
        Cover(of="D", min=1),
        Total(of="work", unit="minutes", min=1920, max=1920),
        Stretch(of="work", min=2),
    )
    tables, scored, scratch = kernel_arguments(problem, "DDDDDD-", "-------", "--D----")
    recover(tables, scored, scratch, 10_000)
    assert check(problem, scored.grid).hard == 0


def test_the_recovery_gives_up_on_what_cannot_be_repaired():
    tables, scored, scratch = kernel_arguments(ward(1, 2, Cover(of="D", min=2)), "DD")
    recover(tables, scored, scratch, 1000)
    assert scored.score.tolist() == [2, 0, 2]


def test_hill_climbing_moves_a_shift_where_there_is_nobody_to_swap_with():
    problem = ward(1, 7, *DISLIKES)
    tables, scored, scratch = kernel_arguments(problem, "-D--DD-")
    climb(tables, scored, scratch, 1000)
    assert check(problem, scored.grid).penalty == 0
    assert rows_of(problem, scored.grid)[0].count("D") == 3


def assigned_nights(problem):
    cells = assign_nights(problem, build_tables(problem), lambda: True).cells
    allowed = cells.allowed[cells.kind]
    pinned = allowed[..., problem.code_index["N"]] & (allowed.sum(axis=2) == 1)
    return {
        person.name: "".join("-N"[int(night)] for night in row)
        for person, row in zip(problem.staff, pinned, strict=True)
        if row.any()
    }


def test_nights_go_out_in_staggered_blocks_seniors_first():
    assert assigned_nights(nursery(days=7)) == {
        "S0": "NNN----",
        "S1": "---NNN-",
        "S2": "------N",
        "J0": "NN-----",
        "J1": "--NNN--",
        "J2": "-----NN",
    }


def test_a_block_from_last_month_is_finished_and_those_owed_nights_come_next():
    problem = nursery(days=7)
    staff = (*problem.staff[:-1], Person("S5", ("senior",), history=("off", "N")))
    owed = Total(staff="S3", of="N", min=3, weight=1)
    nights = assigned_nights(replace(problem, staff=staff, rules=(*problem.rules, owed)))
    assert (nights["S5"], nights["S3"]) == ("NN-----", "--NNN--")


def test_no_nights_are_assigned_where_no_rule_asks_for_blocks():
    assert assigned_nights(ward(4, 7, Cover(of="N", min=1), Stretch(of="D", min=3))) == {}


def test_a_night_is_known_by_its_hours_and_not_by_its_name():
    shifts = (Shift("D", 600, start="21:00"), Shift("E", 420, start="14:00"), Shift("N", 420, start="07:00"))
    problem = replace(ward(1, 1), shifts=shifts)
    assert (night_codes(problem) == problem.cells("D")).all()
