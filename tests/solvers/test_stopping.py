"""A time limit or a request to stop also ends the work that comes before the search."""

import itertools

import pytest

from solvers import solve as solving
from solvers.rules import Cover, Mentor, Pattern, Refusals, Request, Stretch, Total, Weekends
from solvers.shortages import shortages_in
from solvers.tables.build import pack_tables
from solvers.tables.terms import StoppedError, Terms
from tests.solvers.problems import dates, grid_of, ward

RULES = [
    Request(avoid="N", days="Mon"),
    Cover(of="D", min=1),
    Mentor(of="N", mentors="A"),
    Pattern(sequence=["N", "D"]),
    Stretch(of="work", min=2, max=4),
    Total(of="work", per="week", max=5),
    Total(of="work", per=3, unit="minutes", max=1500, starts_at="07:00"),
    Weekends(max=1),
    Refusals(max=1),
]
LEAVE = Request(staff="A", days=dates(1), want="L")
SMALL = ward([Cover(label="cover", of="D", min=1), LEAVE], people=2, days=3)


def prepare(problem, keep_going):
    terms = Terms(problem, keep_going=keep_going)
    pack_tables(terms)
    shortages_in(terms)


def until_stopped(terms):
    while True:
        terms.stop_if_asked()


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.kind)
def test_preparing_ends_at_the_first_no(rule):
    problem, asked = ward([rule], people=3, days=14), itertools.count(1)
    prepare(problem, asked.__next__)
    questions = next(asked) - 1
    for yeses in (0, questions // 3, 2 * questions // 3, questions - 1):
        with pytest.raises(StoppedError):
            prepare(problem, iter([True] * yeses + [False]).__next__)


@pytest.mark.parametrize("stop", ["time limit", "request"])
def test_a_solve_that_never_gets_its_tables_says_so_and_keeps_the_requests(stop, monkeypatch):
    monkeypatch.setattr(solving, "pack_tables", until_stopped)
    solving.warm_up("auto")
    options = {"time_limit": 0.01} if stop == "time limit" else {"should_stop": lambda: True}
    result = solving.solve(SMALL, **options)
    assert (result.status, result.report.by_rule, result.bound) == ("not_found", {"cover": 3}, None)
    assert result.grid.tolist() == grid_of(SMALL, "-L-", "---").tolist()


def test_it_hands_back_the_roster_that_it_was_to_begin_from(monkeypatch):
    monkeypatch.setattr(solving, "pack_tables", until_stopped)
    start = grid_of(SMALL, "DLD", "-D-")
    assert solving.solve(SMALL, start=start, time_limit=0.01).grid.tolist() == start.tolist()


def test_slow_counting_of_shortages_leaves_the_search_its_turn(monkeypatch):
    searches = []
    solving.warm_up("auto")
    monkeypatch.setattr(solving, "shortages_in", until_stopped)
    monkeypatch.setattr(
        solving.precompile, "search_of", lambda _solver: lambda *given: searches.append(given)
    )
    solving.solve(SMALL, time_limit=1)
    assert len(searches) == 1
