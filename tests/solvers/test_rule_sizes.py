"""Rules that are too much work are refused when solving, and only then."""

from dataclasses import replace

import pytest

from solvers import limits
from solvers.alternatives import alternatives
from solvers.check import check
from solvers.errors import ProblemError
from solvers.formats.problem_file import parse_problem, problem_text
from solvers.problem import Person
from solvers.repair import repair
from solvers.rule_sizes import size_of
from solvers.rules import Cover, Mentor, Pattern, Refusals, Request, Stretch, Total, Weekends
from solvers.shortages import count_shortages
from solvers.solve import solve
from solvers.tables import automata
from solvers.tables.build import build_tables
from solvers.tables.terms import Terms
from tests.solvers.problems import random_problem, ward


def year(rules):
    return replace(ward(rules, days=366), staff=tuple(Person(f"P{row}") for row in range(300)))


@pytest.mark.parametrize(
    ("rule", "size"),
    [
        (Request(avoid="N", staff="A", days="Mon"), (2, 0)),
        (Cover(of="N", min=1), (42, 14)),
        (Mentor(of="N", staff="A", mentors=["B", "C"]), (42, 14)),
        (Pattern(sequence=["N", "D"]), (84, 0)),
        (Stretch(of="N", min=2, max=3), (168, 0)),
        (Stretch(of="N", max=10_000), (42, 0)),
        (Total(of="N", max=3), (42, 3)),
        (Total(of="N", max=3, per="week"), (42, 6)),
        (Total(of="N", max=3, per=5), (210, 42)),
        (Weekends(max=1), (42, 3)),
        (Refusals(max=1), (42, 3)),
    ],
)
def test_a_rules_size_is_as_documented(rule, size):
    assert size_of(ward([rule], people=3, days=14), rule) == size


@pytest.mark.parametrize("seed", range(20))
def test_the_counts_are_never_fewer_than_the_terms(seed):
    problem = random_problem(2 * seed)
    terms = Terms(problem)
    made = len(terms.headcounts) + len(terms.row_sums) + len(terms.weekend_limits)
    assert made <= sum(size_of(problem, rule).counts for rule in problem.rules)


def test_too_many_cells_are_refused_by_name_but_the_file_opens_and_is_checked():
    problem = parse_problem(problem_text(year([Request(label="at work", want="work")] * 1000)))
    grid = problem.empty_grid()
    message = r"rules\[455\].*'at work'.*read 109,800,000 cells, and the limit is 50,000,000"
    for attempt in (solve, lambda it: repair(it, grid, 3), lambda it: alternatives(it, grid, 1)):
        with pytest.raises(ProblemError, match=message):
            attempt(problem)
    assert count_shortages(problem) == []
    report = check(problem, grid)
    assert (report.hard, report.first_violations(5)[1]) == (109_800_000, 109_799_995)


def test_too_many_counts_are_refused():
    with pytest.raises(ProblemError, match=r"rules\[18\].*make 2,196,000 counts"):
        solve(year([Total(of="N", per=2, max=1)] * 20))


def test_sequences_that_would_become_too_many_counts_are_refused(monkeypatch):
    monkeypatch.setattr(automata, "MOST_STATES", 1)
    monkeypatch.setattr(limits, "COUNTS", 6)
    with pytest.raises(ProblemError, match="patterns and runs overlap for A"):
        build_tables(ward([Pattern(sequence=["N", "D"])]))
