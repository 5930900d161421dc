from functools import partial
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.allocation.curves import RosterScore, total_score
from solvers.allocation.methods import SPLITTERS, most_rosters, plan
from solvers.allocation.minimum_staff import MinimumHeadCount, minimum_head_count
from solvers.allocation.study import AllocationStudy
from tests.solvers.allocation.networks import answer, paper_network

NETWORK = paper_network()


def split_by(method, total, score=lambda place, heads: RosterScore(0, 0), network=NETWORK):
    return answer(network, partial(plan, method=method, total=total), score)


@pytest.mark.parametrize(("method", "split"), [("size", (33, 27, 20)), ("even", (33, 26, 21))])
def test_the_papers_fixed_splits(method, split):
    assert split_by(method, 80)[0].split == split


@pytest.mark.parametrize("method", SPLITTERS)
def test_with_nobody_spare_each_gets_its_need(method):
    assert split_by(method, 60)[0].split == (25, 20, 15)


def test_a_total_below_the_need_is_refused():
    with pytest.raises(ValueError, match="fewer than the need"):
        split_by("best", 59)


def test_hra3_gives_each_person_to_the_heaviest_penalty():
    penalties = {(1, 20): 9, (1, 21): 4, (2, 15): 5}
    found, _ = split_by("penalty", 63, lambda *at: RosterScore(0, penalties.get(at, 0)))
    assert [step.place for step in found.steps] == [1, 2, 1]
    assert found.split == (25, 22, 16)


def test_hra3_mends_hard_rules_first_and_breaks_a_tie_by_patients_per_head():
    found, _ = split_by("penalty", 62, lambda *at: RosterScore(at == (2, 15), 0))
    assert [step.place for step in found.steps] == [2, 0]


def test_best_breaks_a_tie_by_patients_per_head_and_stops_at_zero():
    found, solved = split_by("best", 80)
    assert found.split == (34, 26, 20)
    assert len(solved) == 3


@given(st.data(), st.integers(0, 5))
def test_best_is_the_least_of_every_split(data, spare):
    scores = st.builds(RosterScore, st.sampled_from([0, 0, 0, 1]), st.integers(0, 4))
    table = [data.draw(st.lists(scores, min_size=spare + 1, max_size=spare + 1)) for _ in range(3)]
    every = [
        total_score(table[place][more] for place, more in enumerate(extra))
        for extra in product(range(spare + 1), repeat=3)
        if sum(extra) == spare
    ]
    for method in SPLITTERS:
        found, solved = split_by(method, 60 + spare, lambda at, heads: table[at][heads - NETWORK.needs[at]])
        assert sum(found.split) == 60 + spare
        assert len(solved) <= most_rosters(method, 3, spare)
        assert found.score == min(every) if method == "best" else found.score >= min(every)


def test_one_hospital_takes_the_whole_pool():
    alone = type(NETWORK)("", 22, NETWORK.hospitals[:1])
    assert {split_by(method, 31, network=alone)[0].split for method in SPLITTERS} == {(31,)}


@pytest.mark.parametrize(
    ("works", "proof", "least"),
    [
        (range(21, 99), True, MinimumHeadCount(21, proved=True)),
        (range(21, 99), False, MinimumHeadCount(21, proved=False)),
        (range(28, 31), True, MinimumHeadCount(28, proved=True)),
        ((), True, MinimumHeadCount(None)),
    ],
)
def test_the_least_head_count_says_whether_it_is_proved(works, proof, least):
    def score(place, heads):
        return RosterScore(0, 0) if heads in works else RosterScore(1, 0, proof)

    found, solved = answer(NETWORK, partial(minimum_head_count, place=0), score)
    assert found == least
    assert all(task.heads >= 15 for task in solved), "counting rules out fewer than a day's cover"


def test_a_study_asks_nothing_of_totals_below_the_need():
    study = AllocationStudy(NETWORK, ("best", "size"), 80, (50, 60, 80), range(2))
    assert study.workable_totals == [80, 60]
    assert len(study.questions({})) == 2 * 2 * 2 + 3 + 3
    assert study.most_rosters == 3 * 21 * 2
