from itertools import combinations

import numpy as np
import pytest

from solvers import ahp

TEXTBOOK = ahp.matrix_from_pairs(4, {(0, 1): 4, (0, 2): 3, (0, 3): 7, (1, 2): 1 / 3, (1, 3): 3, (2, 3): 5})


def consistent(*weights):
    return np.divide.outer(weights, weights)


@pytest.mark.parametrize(
    ("method", "weights"),
    [
        ("eigenvector", [0.5476, 0.1266, 0.2699, 0.0559]),
        ("geometric", [0.5462, 0.1276, 0.2698, 0.0564]),
        ("column", [0.5396, 0.1315, 0.2715, 0.0573]),
    ],
)
def test_each_method_gives_the_textbook_figures(method, weights):
    result = ahp.prioritise([TEXTBOOK], method)
    assert result.weights == pytest.approx(weights, abs=5e-5)
    assert result.consistency_ratio == pytest.approx(0.0439, abs=5e-5)


@pytest.mark.parametrize("method", ahp.METHODS)
@pytest.mark.parametrize("size", range(2, 11))
def test_consistent_answers_give_back_the_weights_behind_them(method, size):
    weights = np.random.default_rng(size).dirichlet(np.ones(size))
    result = ahp.prioritise([consistent(*weights)], method)
    assert result.weights == pytest.approx(weights)
    assert 0 <= result.consistency_ratio < 1e-9


def test_opposite_answers_cancel_out_and_the_matrix_stays_reciprocal():
    result = ahp.prioritise([TEXTBOOK, TEXTBOOK.T])
    assert result.matrix == pytest.approx(np.ones((4, 4)))


def test_the_one_answer_turned_round_is_the_worst_clash():
    matrix = consistent(1, 2, 3, 5, 8)
    assert ahp.most_inconsistent_pairs(matrix) == []
    matrix[1, 4], matrix[4, 1] = 7, 1 / 7
    assert ahp.most_inconsistent_pairs(matrix)[0] == (1, 4)
    assert ahp.implied_ratio(matrix, (1, 4)) == pytest.approx(2 / 8)


def test_agreement_is_the_mean_overlap_of_every_two_people():
    people = list(np.random.default_rng(1).dirichlet(np.ones(5), size=6))
    overlaps = [np.minimum(one, other).sum() for one, other in combinations(people, 2)]
    assert ahp.agreement(people) == pytest.approx(np.mean(overlaps))
    assert ahp.agreement([people[0]] * 3) == pytest.approx(1)


@pytest.mark.parametrize("size", range(2, 11))
def test_every_pair_is_asked_once(size):
    assert sorted(ahp.question_order(size)) == list(combinations(range(size), 2))


@pytest.mark.parametrize(
    ("total", "weights", "parts"),
    [
        (1001, [1, 1, 1], [334, 334, 333]),
        (10, [0.98, 0.01, 0.01], [8, 1, 1]),
        (1, [1, 2], [0, 1]),
        (2500, [1, 90, 9], [500, 1000, 1000]),
    ],
)
def test_apportioning_keeps_the_total_and_drops_no_item_needlessly(total, weights, parts):
    assert ahp.apportion(total, np.array(weights), most=1000) == parts
