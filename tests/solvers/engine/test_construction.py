import numpy as np

from solvers.check import check
from solvers.engine import construction as construction
from solvers.engine.cost_scale import cost_scale_of
from solvers.rules import Cover, Pattern, Request, Total, Weekends
from solvers.tables.build import build_tables
from solvers.tables.rng import new_rng_state
from tests.solvers.problems import dates, ward

COVERED = [Cover(of=shift, min=5, max=6) for shift in "DN"]


def construct_grid(problem, keep_going=lambda: True):
    tables = build_tables(problem)
    return construction.construct_grid(
        tables, cost_scale_of(tables), new_rng_state(np.random.default_rng(0)), keep_going
    )


def test_it_keeps_hard_cover_sequences_and_maximums():
    limits = [Total(of="work", per="week", max=4), Total(of="N", per=10, max=3), Weekends(max=9)]
    problem = ward([*COVERED, Pattern(sequence=["N", "D"]), *limits], people=32, days=91)
    assert check(problem, construct_grid(problem)).hard == 0


def test_totals_fill_at_an_even_pace():
    problem = ward([*COVERED, Total(of="work", min=48, max=54, weight=5)], people=20, days=100)
    by_halfway = (construct_grid(problem)[:, :50] >= problem.first_duty).sum(axis=1)
    assert by_halfway.min() >= 22
    assert by_halfway.max() <= 29


def test_a_stop_leaves_the_later_days_to_the_hard_requests(monkeypatch):
    monkeypatch.setattr(construction, "CHOICES_BETWEEN_CHECKS", 0)
    problem = ward([*COVERED, Request(staff="A", days=dates(4), want="L")], people=20)
    grid = construct_grid(problem, keep_going=lambda: False)
    assert np.count_nonzero(grid[:, 0]) >= 10
    assert np.argwhere(grid[:, 1:]).tolist() == [[0, 3]]
