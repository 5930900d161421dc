"""The file that `ahp` reads: `items`, a list of names, and `answers`, one comparison matrix a person."""

from __future__ import annotations

import math
import reprlib
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np

from solvers.ahp import MAX_ITEMS, MIN_ITEMS, Matrix
from solvers.errors import ProblemError
from solvers.formats.text import decode, parse_json, read_bytes

MAX_ANSWERS = 10_000
MAX_RATIO = 1_000_000


@dataclass(frozen=True)
class Answers:
    """A group's pairwise comparisons of some items.

    Attributes:
        items: The items' names, in the order of the matrices' rows.
        matrices: One comparison matrix for each person.
    """

    items: tuple[str, ...]
    matrices: tuple[Matrix, ...]


def read_answers(path: Path) -> Answers:
    """Reads a JSON file of pairwise comparisons.

    Args:
        path: The file's path.

    Raises:
        ProblemError: If the file cannot be read or is not valid.
    """
    try:
        return answers_from_dict(parse_json(decode(read_bytes(path))))
    except ProblemError as error:
        raise ProblemError(f"{path}: {error}") from None


def answers_from_dict(data: object) -> Answers:
    """Checks and converts the parsed JSON of an answers file.

    Args:
        data: A dictionary with "items" and "answers".

    Raises:
        ProblemError: If it is not valid.
    """
    if not isinstance(data, dict):
        raise ProblemError('the file must hold an object with "items" and "answers"')
    items, answers = data.get("items"), data.get("answers")
    if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
        raise ProblemError("items: must be a list of names")
    if not MIN_ITEMS <= len(items) <= MAX_ITEMS:
        raise ProblemError(f"items: needs {MIN_ITEMS} to {MAX_ITEMS} names, and has {len(items)}")
    if not isinstance(answers, list) or not 1 <= len(answers) <= MAX_ANSWERS:
        raise ProblemError(f"answers: must be a list of 1 to {MAX_ANSWERS:,} matrices, one for each person")
    matrices = [_matrix(rows, items, f"answer {number}") for number, rows in enumerate(answers, 1)]
    return Answers(tuple(items), tuple(matrices))


def _matrix(rows: object, items: list[str], place: str) -> Matrix:
    """A square, positive, reciprocal matrix. Rounded reciprocals, such as 0.33, are made exact."""

    def cell(row: int, column: int) -> str:
        return f"{place}, row {row + 1}, column {column + 1} ({items[row]!r} against {items[column]!r})"

    size = len(items)
    if not isinstance(rows, list) or len(rows) != size:
        raise ProblemError(f"{place}: must be a square matrix of {size} rows, one for each item")
    matrix = np.ones((size, size))
    for row, values in enumerate(rows):
        if not isinstance(values, list) or len(values) != size:
            raise ProblemError(f"{place}, row {row + 1}: needs {size} cells for the matrix to be square")
        matrix[row] = [_ratio(value, cell(row, column)) for column, value in enumerate(values)]
        if matrix[row, row] != 1:
            raise ProblemError(f"{cell(row, row)}: must be 1, not {values[row]}")
    for row, column in combinations(range(size), 2):
        above, below = matrix[row, column], matrix[column, row]
        if not _reciprocal(above, below):
            raise ProblemError(
                f"{cell(column, row)}: must be {1 / above:.3g}, the reciprocal of {rows[row][column]} "
                f"in row {row + 1}, column {column + 1}, not {rows[column][row]}"
            )
        exact = above if above >= below else 1 / below
        matrix[row, column], matrix[column, row] = exact, 1 / exact
    return matrix


def _ratio(value: object, place: str) -> float:
    ratio = _number(value)
    if not ratio > 0:
        raise ProblemError(f'{place}: must be a positive number or a fraction like "1/3", not {_show(value)}')
    if not 1 / MAX_RATIO <= ratio <= MAX_RATIO:
        raise ProblemError(f"{place}: must be between 1/{MAX_RATIO} and {MAX_RATIO}, not {_show(value)}")
    return ratio


def _number(value: object) -> float:
    """The value of a number or of a fraction in text, or else NaN."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        return math.nan
    top, slash, bottom = str(value).partition("/")
    try:
        return float(top) / float(bottom) if slash else float(top)
    except (ValueError, ZeroDivisionError):
        return math.nan


def _reciprocal(one: float, other: float) -> bool:
    """Whether the smaller is one over the larger, to two decimals: 0.33 for 1/3, but not 0.12 for 1/9."""
    return abs(min(one, other) - 1 / max(one, other)) < 0.01 and abs(one * other - 1) < 0.05


def _show(value: object) -> str:
    return "empty" if value is None else reprlib.repr(value)
