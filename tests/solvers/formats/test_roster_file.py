import dataclasses

import pytest

from solvers.errors import ProblemError
from solvers.formats.roster_file import parse_roster, roster_text
from solvers.problem import Person
from tests.solvers.problems import grid_of, ward

PROBLEM = ward([], people=2, days=2)
HEADER = "staff,2024-01-01,2024-01-02\n"


def test_awkward_names_survive_the_round_trip():
    problem = dataclasses.replace(PROBLEM, staff=(Person("O'Neil, Jo"), Person("陳怡君")))
    grid = grid_of(problem, "D-", "LN")
    assert roster_text(problem, grid).splitlines()[1] == '"O\'Neil, Jo",D,'
    assert (parse_roster(problem, roster_text(problem, grid)) == grid).all()


def test_people_may_come_in_any_order():
    assert (parse_roster(PROBLEM, HEADER + "B,N,\nA,,D\n") == grid_of(PROBLEM, "-D", "N-")).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("staff,2024-01-02,2024-01-03\nA,,\nB,,", "line 1"),
        (HEADER + "A,,", "B has no row"),
        (HEADER + "A,,\nA,,\nB,,", "A has two rows"),
        (HEADER + "A,,\nB,,\nC,,", "'C' is not among"),
        (HEADER + "A,\nB,,", "the row of A has 1 days"),
        (HEADER + "A,,Q\nB,,", "A, 2024-01-02: 'Q' is not a duty"),
    ],
)
def test_a_bad_roster_is_refused_by_place(text, message):
    with pytest.raises(ProblemError, match=message):
        parse_roster(PROBLEM, text)
