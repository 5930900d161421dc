import datetime as dt
from dataclasses import replace

import numpy as np
import pytest

from solvers.check import check
from solvers.edit_check import EditCheck
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import Duty, Person, Problem, Rest, Shift
from solvers.rules import Cover, Mentor, Pattern, Refusals, Request, Stretch, Total
from solvers.waivers import waive

PROBLEM = Problem(
    start=dt.date(2027, 3, 1),
    days=8,
    shifts=(Shift("D", 480), Shift("N", 480)),
    duties=(Duty("D", "D"), Duty("N", "N")),
    rests=(Rest("AL", fixed=True),),
    staff=(Person("A", ("senior",), ("D",)), Person("B", ("senior",)), Person("C"), Person("E")),
    rules=(
        Cover(of="N", staff="senior", min=1, days="Wed"),
        Cover(of="D", max=2),
        Mentor(staff="C", of="N", mentors="senior"),
        Pattern(sequence=("N", "D")),
        Pattern(sequence=("D", "N"), weight=5),
        Stretch(of="work", max=3),
        Total(of="N", max=3, staff="senior"),
        Request(staff="E", days="2027-03-02", want="AL"),
        Request(staff="B", days="Fri", want="off", weight=1),
        Refusals(max=0),
    ),
)


@pytest.mark.parametrize("seed", range(5))
def test_it_refuses_just_the_edits_that_a_full_recount_finds_worse(seed):
    rng = np.random.default_rng(seed)
    rows = rng.choice(["off", "off", "D", "N"], (4, 8)).tolist()
    grid = grid_from_rows(PROBLEM, rows)
    forgiving = waive(PROBLEM, [each for each in check(PROBLEM, grid).violations if each.hard])
    edits, verdicts = EditCheck(PROBLEM, rows), set()
    for _ in range(60):
        cells = {(int(rng.integers(4)), int(rng.integers(8))): str(rng.choice(PROBLEM.codes)) for _ in "12"}
        edited = grid.copy()
        for cell, code in cells.items():
            edited[cell] = PROBLEM.code_index[code]
        refused = bool(edits.new_violations(cells))
        assert refused == (check(forgiving, edited).hard > 0), cells
        verdicts.add(refused)
    assert verdicts == {True, False}


def test_a_change_to_the_day_before_the_period_is_checked_against_its_first_day():
    problem = replace(PROBLEM, rules=(Pattern(label="night then day", sequence=("N", "D")),))
    edits = EditCheck(problem, [["D"] + ["off"] * 7] * 4)
    assert [each.rule.label for each in edits.new_violations({(0, -1): "N"})] == ["night then day"]
    assert edits.new_violations({(0, -1): "off"}) == []
