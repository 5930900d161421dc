"""The progress of a run's search, for its chart, while it runs and afterwards."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from scheduling.models.runs import Run

# Use a log axis if the first score is this many times the last, since it would flatten a linear one.
LOG_FROM_RATIO = 200


@dataclass(frozen=True)
class Convergence:
    seconds: float = 0
    hard: int | None = None
    penalty: float | None = None
    bound: float | None = None
    phase: str = "preparing"
    iteration: int = 0
    history: tuple[list[Any], ...] = ()

    @property
    def activity(self) -> str:
        if self.phase == "preparing":
            return _("Getting the solver ready")
        if self.phase == "explaining":
            return _("Finding out which rules clash")
        if self.hard == 0:
            return _("Every hard rule is kept. Looking for a better roster")
        return _("Looking for a roster that keeps every hard rule")

    @property
    def chart(self) -> dict[str, Any] | None:
        """The penalty and its bound. Until a roster keeps the hard rules, the number of violations."""
        if self.hard is None:
            return None
        steps = [*self.history, [round(self.seconds, 4), self.hard, self.penalty, self.bound]]
        if self.hard:
            label, points = _("Hard-rule violations"), [(at, hard) for at, hard, *_rest in steps]
        else:
            label, points = _("Penalty"), [(at, penalty) for at, hard, penalty, _bound in steps if not hard]
        series: list[dict[str, Any]] = [{"label": label, "points": points}]
        if not self.hard and self.bound:
            bounds = [(at, bound) for at, *_rest, bound in steps if bound is not None]
            if len(bounds) == 1:  # proved only at the end; it held all along
                bounds.insert(0, (points[0][0], self.bound))
            series.append({"label": _("Proved lower bound"), "points": bounds, "dashed": True})
        steep = points[0][1] > LOG_FROM_RATIO * max(points[-1][1], 1)
        return {"type": "step", "series": series, "xLabel": _("Seconds"), "yLabel": label, "log": steep}


def convergence(run: Run) -> Convergence:
    if run.seconds is None:
        return Convergence(**run.job.progress)
    return Convergence(run.seconds, run.hard, run.penalty, run.bound, "ended", history=tuple(run.history))
