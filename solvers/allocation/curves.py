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
FEASIBILITY_TIME_FACTOR = 5  # only head counts that are barely possible use this longer time
OPEN_ENDED = ("auto", "exact")


class RosterTask(NamedTuple):
    """One roster to solve. Equal tasks are solved once, whichever method, total or hospital asks.

    Attributes:
        fingerprint: The fingerprint of the hospital's problem.
        heads: The hospital's number of staff.
        seed: The seed of the random numbers, 0 or more.
        hard_only: Whether to ask only if any roster keeps the hard rules.
    """

    fingerprint: str
    heads: int
    seed: int
    hard_only: bool = False

    def problem(self, model: Problem, prefix: str = "") -> Problem:
        """Returns the problem to solve: the hospital's, with this task's head count.

        Args:
            model: The hospital's problem with its present staff.
            prefix: What the names of the numbered posts begin with.
        """
        problem = with_head_count(model, self.heads, prefix)
        if self.hard_only:
            return replace(problem, rules=tuple(rule for rule in problem.rules if rule.hard))
        return problem

    def default_limit(self, model: Problem, solver: str) -> float | None:
        """Returns the seconds to allow for this task, or None for a method that counts iterations.

        Args:
            model: The hospital's problem with its present staff.
            solver: The name of a solver in `METHODS`, such as "auto" or "exact".
        """
        if solver not in OPEN_ENDED:
            return None
        seconds = max(BRIEF_SECONDS, self.heads * model.days / CELLS_A_SECOND)
        return seconds * FEASIBILITY_TIME_FACTOR if self.hard_only else seconds


class RosterScore(NamedTuple):
    """The score of a solved roster.

    Attributes:
        hard: Its hard score.
        thousandths: Its penalty, in thousandths.
        impossible: Whether it is proved that no roster keeps the hard rules, rather than none being found.
    """

    hard: int
    thousandths: int
    impossible: bool = False

    @property
    def penalty(self) -> float:
        """The penalty, in the units of the rules' weights."""
        return self.thousandths / SCALE


def total_score(scores: Iterable[RosterScore]) -> RosterScore:
    """Adds up the hard scores and the penalties of several rosters.

    Args:
        scores: The rosters' scores.
    """
    scores = list(scores)
    return RosterScore(sum(score.hard for score in scores), sum(score.thousandths for score in scores))


class UnsolvedError(Exception):
    """A method cannot go on until these rosters are solved. Solve them, and call the method again.

    Args:
        tasks: The rosters that are needed.
    """

    def __init__(self, tasks: Iterable[RosterTask]) -> None:
        self.tasks = list(dict.fromkeys(tasks))
        super().__init__(self.tasks)


@dataclass(frozen=True)
class PenaltyCurves:
    """Each hospital's score by head count, in one replication. The allocation methods read these.

    Attributes:
        network: The hospitals that share their staff.
        solved: The score of each roster that has been solved so far.
        seed: The replication's seed.
    """

    network: Network
    solved: Mapping[RosterTask, RosterScore]
    seed: int = 0

    def task(self, place: int, heads: int, hard_only: bool = False) -> RosterTask:
        """Returns the task that solves one hospital at one head count.

        Args:
            place: The hospital's index in the network.
            heads: The hospital's number of staff.
            hard_only: Whether to ask only if any roster keeps the hard rules.
        """
        return RosterTask(self.network.hospitals[place].fingerprint, heads, self.seed, hard_only)

    def tasks(self, split: Sequence[int]) -> list[RosterTask]:
        """Returns the task of each hospital under a split of the pool.

        Args:
            split: A head count for each hospital, in the network's order.
        """
        return [self.task(place, heads) for place, heads in enumerate(split)]

    def known(self, place: int, heads: int) -> RosterScore | None:
        """Returns a hospital's score at a head count, or None if that has not been solved.

        Args:
            place: The hospital's index in the network.
            heads: The hospital's number of staff.
        """
        return self.solved.get(self.task(place, heads))

    def require(self, tasks: Sequence[RosterTask]) -> list[RosterScore]:
        """Returns the scores of some tasks.

        Args:
            tasks: The tasks whose scores are needed.

        Raises:
            UnsolvedError: With those that have not been solved.
        """
        if missing := [task for task in tasks if task not in self.solved]:
            raise UnsolvedError(missing)
        return [self.solved[task] for task in tasks]

    def scores(self, split: Sequence[int]) -> list[RosterScore]:
        """Returns each hospital's score under a split of the pool.

        Args:
            split: A head count for each hospital, in the network's order.

        Raises:
            UnsolvedError: With the tasks that have not been solved.
        """
        return self.require(self.tasks(split))

    def curve(self, place: int) -> list[tuple[int, RosterScore]]:
        """Returns every head count solved for a hospital, in order, with its score.

        Args:
            place: The hospital's index in the network.
        """
        found = self.solved.items()
        return sorted((task.heads, score) for task, score in found if task == self.task(place, task.heads))
