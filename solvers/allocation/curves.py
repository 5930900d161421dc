"""Each hospital's score by head count, as far as it has been solved."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from solvers.allocation.network import Network
from solvers.allocation.staffing import with_head_count
from solvers.problem import Problem
from solvers.rules import SCALE

BRIEF_SECONDS = 2.0
CELLS_A_SECOND = 750
PATIENCE_AT_THE_EDGE = 5  # only a head count at the very edge of the possible uses its time
OPEN_ENDED = ("auto", "exact")


class Task(NamedTuple):
    """One roster to solve. Equal tasks are solved once, whichever method, total or hospital asks."""

    fingerprint: str
    heads: int
    seed: int
    hard_only: bool = False  # asks only whether any roster keeps the hard rules

    def problem(self, model: Problem, prefix: str = "") -> Problem:
        problem = with_head_count(model, self.heads, prefix)
        if self.hard_only:
            return replace(problem, rules=tuple(rule for rule in problem.rules if rule.hard))
        return problem

    def default_limit(self, model: Problem, solver: str) -> float | None:
        """The time for one of many rosters. A paper's method has none: it runs its iterations."""
        if solver not in OPEN_ENDED:
            return None
        seconds = max(BRIEF_SECONDS, self.heads * model.days / CELLS_A_SECOND)
        return seconds * PATIENCE_AT_THE_EDGE if self.hard_only else seconds


class Score(NamedTuple):
    hard: int
    thousandths: int
    impossible: bool = False  # proved, where `hard` alone says only that no roster was found

    @property
    def penalty(self) -> float:
        return self.thousandths / SCALE


def summed(scores: Iterable[Score]) -> Score:
    scores = list(scores)
    return Score(sum(score.hard for score in scores), sum(score.thousandths for score in scores))


class UnsolvedError(Exception):
    """A method cannot go on until these rosters are solved. Solve them, and call the method again."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self.tasks = list(dict.fromkeys(tasks))
        super().__init__(self.tasks)


@dataclass(frozen=True)
class Curves:
    """What the methods see: one replication's scores, by a hospital's place in the network."""

    network: Network
    solved: Mapping[Task, Score]
    seed: int = 0

    def task(self, place: int, heads: int, hard_only: bool = False) -> Task:
        return Task(self.network.hospitals[place].fingerprint, heads, self.seed, hard_only)

    def tasks(self, split: Sequence[int]) -> list[Task]:
        return [self.task(place, heads) for place, heads in enumerate(split)]

    def known(self, place: int, heads: int) -> Score | None:
        return self.solved.get(self.task(place, heads))

    def require(self, tasks: Sequence[Task]) -> list[Score]:
        if missing := [task for task in tasks if task not in self.solved]:
            raise UnsolvedError(missing)
        return [self.solved[task] for task in tasks]

    def scores(self, split: Sequence[int]) -> list[Score]:
        return self.require(self.tasks(split))

    def curve(self, place: int) -> list[tuple[int, Score]]:
        """Every head count solved for a hospital, in order."""
        found = self.solved.items()
        return sorted((task.heads, score) for task, score in found if task == self.task(place, task.heads))
