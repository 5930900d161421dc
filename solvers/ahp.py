"""The analytic hierarchy process: weights from pairwise comparisons (Chen and Zeng, 2020, eqs. 28-29).

Cell (i, j) of a comparison matrix says how many times more item i matters than item j.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Weights = NDArray[np.float64]
Pair = tuple[int, int]

MIN_ITEMS, MAX_ITEMS = 2, 10
CONSISTENCY_LIMIT = 0.1
RANDOM_INDEX = {3: 0.58, 4: 0.90, 5: 1.12, 6: 1.24, 7: 1.32, 8: 1.41, 9: 1.45, 10: 1.49}


def geometric_weights(matrix: Matrix) -> Weights:
    """Each row's geometric mean (equation 29)."""
    return _shares(np.exp(np.log(matrix).mean(axis=1)))


def eigenvector_weights(matrix: Matrix) -> Weights:
    """The principal eigenvector, as Saaty has it."""
    values, vectors = np.linalg.eig(matrix)
    return _shares(np.abs(vectors[:, values.real.argmax()]))


def column_weights(matrix: Matrix) -> Weights:
    """Each row's mean, once every column is scaled to sum to 1."""
    return _shares((matrix / matrix.sum(axis=0)).mean(axis=1))


METHODS: dict[str, Callable[[Matrix], Weights]] = {
    "geometric": geometric_weights,
    "eigenvector": eigenvector_weights,
    "column": column_weights,
}


@dataclass(frozen=True)
class Priorities:
    """What a group's answers come to. `agreement` runs from 0 to 1."""

    matrix: Matrix
    weights: Weights
    consistency_ratio: float
    agreement: float


def prioritise(answers: Sequence[Matrix], method: str = "geometric") -> Priorities:
    """Combine people's matrices by geometric mean, which keeps the result reciprocal, and weigh the items."""
    weigh = METHODS[method]
    matrix = np.exp(np.log(answers).mean(axis=0))
    return Priorities(
        matrix,
        weigh(matrix),
        consistency_ratio(matrix),
        agreement([*map(weigh, answers)]),
    )


def matrix_from_pairs(size: int, ratios: Mapping[Pair, float]) -> Matrix:
    matrix = np.ones((size, size))
    for (row, column), ratio in ratios.items():
        matrix[row, column], matrix[column, row] = ratio, 1 / ratio
    return matrix


def consistency_ratio(matrix: Matrix) -> float:
    """How far the answers contradict each other, where random answers score 1. Two items never do."""
    size = len(matrix)
    if size not in RANDOM_INDEX:
        return 0.0
    principal = float(np.linalg.eigvals(matrix).real.max())
    return max(0.0, (principal - size) / (size - 1) / RANDOM_INDEX[size])


def is_consistent(matrix: Matrix) -> bool:
    return consistency_ratio(matrix) <= CONSISTENCY_LIMIT


def implied_ratio(matrix: Matrix, pair: Pair) -> float:
    """What the other answers say about a pair: the geometric mean of the routes through each third item."""
    row, column = pair
    routes = np.delete(matrix[row] * matrix[:, column], pair)
    return float(np.exp(np.log(routes).mean()))


def worst_clashes(matrix: Matrix, count: int = 3) -> list[Pair]:
    """The answers that stray furthest from what the others imply, worst first; none if all is consistent."""
    if is_consistent(matrix):
        return []
    strain = {
        pair: abs(np.log(matrix[pair] / implied_ratio(matrix, pair)))
        for pair in combinations(range(len(matrix)), 2)
    }
    return sorted(strain, key=lambda pair: -strain[pair])[:count]


def agreement(weights: Sequence[Weights]) -> float:
    """The share of their weight that two people place alike, averaged over every two people."""
    people = len(weights)
    if people < 2:
        return 1.0
    # Of two people's weights for an item the smaller is shared, and the k-th smallest is the smaller
    # in people - k pairs.
    pairs_as_smaller = np.arange(people - 1, -1, -1)
    return float((pairs_as_smaller @ np.sort(weights, axis=0)).sum() / pairs_as_smaller.sum())


def question_order(size: int) -> list[Pair]:
    """Every pair once, as a round-robin tournament, so that no item is asked about many times running."""
    seats = list(range(size + size % 2))
    pairs = []
    for _round in range(len(seats) - 1):
        pairs += [(seats[seat], seats[-1 - seat]) for seat in range(len(seats) // 2)]
        seats.insert(1, seats.pop())
    return [(min(pair), max(pair)) for pair in pairs if size not in pair]


def apportion(total: int, weights: Weights, most: int) -> list[int]:
    """Split `total` whole units by largest remainders. No part passes `most`, and none is 0 needlessly."""
    exact = _shares(weights) * total
    if len(weights) > 1 and exact.max() > most:
        largest = int(exact.argmax())
        others = apportion(total - most, np.delete(weights, largest), most)
        return [*others[:largest], most, *others[largest:]]
    parts = np.floor(exact).astype(np.int64)
    parts[np.argsort(parts - exact, kind="stable")[: total - parts.sum()]] += 1
    while total >= len(parts) and parts.min() == 0:
        parts[parts.argmax()] -= 1
        parts[parts.argmin()] += 1
    return [int(part) for part in parts]


def _shares(values: NDArray[np.float64]) -> Weights:
    return values / values.sum()
