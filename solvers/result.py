"""What a solver hands back."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from solvers.check import Report
from solvers.problem import Grid

Status = Literal["optimal", "feasible", "impossible", "not_found"]


class Progress(NamedTuple):
    """The best roster so far. `hard` and `penalty` are None until there is one."""

    seconds: float
    hard: int | None
    penalty: float | None
    bound: float | None = None
    phase: str = "searching"  # or "preparing" (loading compiled code), or "explaining"
    iteration: int = 0


@dataclass(frozen=True)
class Cause:
    """A proved reason why no roster can keep every hard rule."""

    message: str
    rules: tuple[str, ...]  # labels
    staff: tuple[str, ...]  # names
    days: tuple[str, ...]  # ISO dates
    remedy: str = ""


@dataclass(frozen=True)
class Result:
    """`grid` is always there: where no roster keeps every hard rule, it is the nearest one found."""

    status: Status
    grid: Grid
    report: Report
    seconds: float
    bound: float | None = None  # a proved lower bound on the penalty
    causes: tuple[Cause, ...] = ()
    history: tuple[Progress, ...] = ()  # each improvement
    notes: dict[str, Any] = field(default_factory=dict)  # what a method counted on its way
    changes: int | None = None  # in a repair: cells that differ from the given roster

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")
