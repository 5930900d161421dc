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
    """Returns weights that sum to 1, from each row's geometric mean (equation 29).

    Args:
        matrix: A comparison matrix, in which cell (i, j) says how many times more item i matters than item j.
    """
    return _shares(np.exp(np.log(matrix).mean(axis=1)))


def eigenvector_weights(matrix: Matrix) -> Weights:
    """Returns weights that sum to 1, from the principal eigenvector (Saaty's method).

    Args:
        matrix: A comparison matrix, in which cell (i, j) says how many times more item i matters than item j.
    """
    values, vectors = np.linalg.eig(matrix)
    return _shares(np.abs(vectors[:, values.real.argmax()]))


def column_weights(matrix: Matrix) -> Weights:
    """Returns weights that sum to 1, from each row's mean once every column is scaled to sum to 1.

    Args:
        matrix: A comparison matrix, in which cell (i, j) says how many times more item i matters than item j.
    """
    return _shares((matrix / matrix.sum(axis=0)).mean(axis=1))


METHODS: dict[str, Callable[[Matrix], Weights]] = {
    "geometric": geometric_weights,
    "eigenvector": eigenvector_weights,
    "column": column_weights,
}


@dataclass(frozen=True)
class Priorities:
    """The combined result of a group's pairwise comparisons.

    Attributes:
        matrix: The group's comparison matrix.
        weights: Each item's weight. They sum to 1.
        consistency_ratio: How far the matrix contradicts itself. Up to 0.1 is acceptable.
        agreement: How alike the people's own weights are, from 0 to 1.
    """

    matrix: Matrix
    weights: Weights
    consistency_ratio: float
    agreement: float


def prioritise(answers: Sequence[Matrix], method: str = "geometric") -> Priorities:
    """Combines people's comparisons by their geometric mean, and derives the items' weights.

    Args:
        answers: One comparison matrix for each person.
        method: How to derive weights: "geometric", "eigenvector" or "column".
    """
    weigh = METHODS[method]
    matrix = np.exp(np.log(answers).mean(axis=0))
    return Priorities(
        matrix,
        weigh(matrix),
        consistency_ratio(matrix),
        agreement([*map(weigh, answers)]),
    )


def matrix_from_pairs(size: int, ratios: Mapping[Pair, float]) -> Matrix:
    """Builds a comparison matrix. Pairs that are left out count as equally important.

    Args:
        size: The number of items.
        ratios: For each pair (i, j), how many times more item i matters than item j.
    """
    matrix = np.ones((size, size))
    for (row, column), ratio in ratios.items():
        matrix[row, column], matrix[column, row] = ratio, 1 / ratio
    return matrix


def consistency_ratio(matrix: Matrix) -> float:
    """Returns how far the comparisons contradict each other: 0 for not at all, about 1 if random.

    Args:
        matrix: A comparison matrix, in which cell (i, j) says how many times more item i matters than item j.
    """
    size = len(matrix)
    if size not in RANDOM_INDEX:
        return 0.0
    principal = float(np.linalg.eigvals(matrix).real.max())
    return max(0.0, (principal - size) / (size - 1) / RANDOM_INDEX[size])


def is_consistent(matrix: Matrix) -> bool:
    """Returns whether the consistency ratio is at most `CONSISTENCY_LIMIT`.

    Args:
        matrix: A comparison matrix, in which cell (i, j) says how many times more item i matters than item j.
    """
    return consistency_ratio(matrix) <= CONSISTENCY_LIMIT


def implied_ratio(matrix: Matrix, pair: Pair) -> float:
    """Returns the ratio that the other answers imply for a pair, going through each third item.

    Args:
        matrix: A comparison matrix, in which cell (i, j) says how many times more item i matters than item j.
        pair: The indices of the two items.
    """
    row, column = pair
    routes = np.delete(matrix[row] * matrix[:, column], pair)
    return float(np.exp(np.log(routes).mean()))


def most_inconsistent_pairs(matrix: Matrix, count: int = 3) -> list[Pair]:
    """Returns the pairs whose answers are furthest from what the others imply, worst first.

    A consistent matrix has none.

    Args:
        matrix: A comparison matrix, in which cell (i, j) says how many times more item i matters than item j.
        count: The most pairs to return.
    """
    if is_consistent(matrix):
        return []
    strain = {
        pair: abs(np.log(matrix[pair] / implied_ratio(matrix, pair)))
        for pair in combinations(range(len(matrix)), 2)
    }
    return sorted(strain, key=lambda pair: -strain[pair])[:count]


def agreement(weights: Sequence[Weights]) -> float:
    """Returns the share of weight that two people give alike, averaged over every two people.

    Args:
        weights: Each person's weights, which sum to 1.
    """
    people = len(weights)
    if people < 2:
        return 1.0
    # Of two people's weights for an item the smaller is shared, and the k-th smallest is the smaller
    # in people - k pairs.
    pairs_as_smaller = np.arange(people - 1, -1, -1)
    return float((pairs_as_smaller @ np.sort(weights, axis=0)).sum() / pairs_as_smaller.sum())


def question_order(size: int) -> list[Pair]:
    """Returns every pair once, in round-robin order, so that no item comes up many times in a row.

    Args:
        size: The number of items.
    """
    seats = list(range(size + size % 2))
    pairs = []
    for _round in range(len(seats) - 1):
        pairs += [(seats[seat], seats[-1 - seat]) for seat in range(len(seats) // 2)]
        seats.insert(1, seats.pop())
    return [(min(pair), max(pair)) for pair in pairs if size not in pair]


def apportion(total: int, weights: Weights, most: int) -> list[int]:
    """Splits a whole number in proportion to weights, by largest remainders.

    No part is 0 if there is enough to give each part 1.

    Args:
        total: The number to split.
        weights: One weight for each part.
        most: The largest that a part may be.
    """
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
