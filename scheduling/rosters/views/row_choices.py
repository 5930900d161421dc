"""What the lists above a grid offer for grouping and filtering its rows."""

from collections.abc import Iterable
from typing import NamedTuple

from scheduling.rosters.grid.groups import groups_of, outside
from solvers.problem import Problem


class GroupChoice(NamedTuple):
    """The rows are positions with spaces between, as the page's script reads them."""

    name: str
    rows: str
    others_name: str
    others: str


def group_choices(problem: Problem) -> list[GroupChoice]:
    everyone = set(range(len(problem.staff)))
    return [
        GroupChoice(name, _listed(rows), outside(name), _listed(everyone.difference(rows)))
        for name, rows in groups_of(problem).items()
    ]


def _listed(rows: Iterable[int]) -> str:
    return " ".join(map(str, sorted(rows)))
