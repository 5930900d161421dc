import numpy as np
import pytest

from solvers.engine.contest import Contest
from solvers.rules import Total
from solvers.tables.build import build_tables
from tests.solvers.problems import ward


def favoured(contest):
    return [contest.favours_columns(thread) for thread in (0, 1)]


def test_columns_lose_their_thread_once_annealing_passes_a_root_that_proves_nothing():
    contest = Contest()
    contest.root_value = 300
    contest.annealed(np.array([1, 10, 0]), 0.1)  # It violates a hard rule.
    contest.annealed(np.array([0, 400, 0]), 0.1)
    assert favoured(contest) == [True, False]
    contest.annealed(np.array([0, 250, 0]), 0.4)
    assert favoured(contest) == [False, False]


def test_sound_columns_get_every_thread_until_annealing_beats_their_dives():
    contest = Contest()
    contest.root_value, contest.pricing_is_sound = 100, True
    contest.annealed(np.array([0, 400, 0]), 0.1)
    contest.dived(150)
    assert favoured(contest) == [True, True]
    contest.annealed(np.array([0, 120, 0]), 2)
    assert favoured(contest) == [True, False]


@pytest.mark.parametrize(("per", "columns"), [("week", True), (7, False)])
def test_a_long_period_goes_to_columns_unless_its_limits_roll(per, columns):
    contest = Contest()
    contest.decide_without_a_root(build_tables(ward([Total(of=("work",), per=per, max=5)], 2, days=140)))
    contest.annealed(np.array([0, 400, 0]), 0.1)
    assert favoured(contest) == [columns, columns]
