"""A comparison's results as plain data, which its page and its workbook both draw."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from solvers.compare import (
    Curve,
    RankSum,
    SampleSummary,
    mean_curve,
    pairwise_tests,
    penalty_shares,
    summarise,
)

CURVE_POINTS = 120
SHORTEST_TIME = 0.001


class TrialResult(NamedTuple):
    """The result of one finished run."""

    seed: int
    hard: int
    penalty: float
    seconds: float
    curve: Curve
    penalty_by_rule: Mapping[str, float]
    notes: Mapping[str, Any]


@dataclass(frozen=True)
class MethodSummary:
    """One method's runs.

    Only the penalties of runs that kept the hard rules count, as others are not comparable.
    """

    label: str
    solver: str
    settings: Mapping[str, Any]
    outcomes: Sequence[TrialResult]

    @cached_property
    def kept(self) -> list[TrialResult]:
        return [outcome for outcome in self.outcomes if not outcome.hard]

    @property
    def broke_rules(self) -> bool:
        return len(self.kept) < len(self.outcomes)

    @cached_property
    def penalties(self) -> list[float]:
        return [outcome.penalty for outcome in self.kept]

    @cached_property
    def summary(self) -> SampleSummary | None:
        return summarise(self.penalties) if self.kept else None

    @property
    def mean_seconds(self) -> float | None:
        return fmean(outcome.seconds for outcome in self.outcomes) if self.outcomes else None

    @cached_property
    def shares(self) -> dict[str, float]:
        return penalty_shares(outcome.penalty_by_rule for outcome in self.kept)

    @cached_property
    def mean_counts(self) -> list[tuple[str, float]]:
        """The mean of each counter that the method reports, such as its number of corrections."""
        counts = defaultdict(list)
        for outcome in self.outcomes:
            for name, value in outcome.notes.items():
                if isinstance(value, int | float):
                    counts[name].append(value)
        return sorted((name, fmean(values)) for name, values in counts.items())


class Verdict(NamedTuple):
    first: str
    second: str
    test: RankSum

    @property
    def words(self) -> str:
        if not self.test.significant:
            return _("No clear difference")
        return _("%s is better") % (self.first if self.test.first_is_lower else self.second)


@dataclass(frozen=True)
class ComparisonResults:
    standings: Sequence[MethodSummary]

    @cached_property
    def scored(self) -> list[MethodSummary]:
        return [standing for standing in self.standings if standing.kept]

    @cached_property
    def verdicts(self) -> list[Verdict]:
        samples = {standing.label: standing.penalties for standing in self.scored}
        return [Verdict(*pair) for pair in pairwise_tests(samples)]

    @cached_property
    def shares(self) -> list[tuple[str, list[float]]]:
        """Each rule with its percentage of each scored method's penalty, the heaviest rules first."""
        rules = penalty_shares(standing.shares for standing in self.scored)
        return [(rule, [100 * standing.shares.get(rule, 0) for standing in self.scored]) for rule in rules]

    @cached_property
    def times(self) -> list[float]:
        """The times at which the curves are sampled. They are closer at the start, where most is gained."""
        ends = [outcome.seconds for standing in self.scored for outcome in standing.kept]
        last = max([2 * SHORTEST_TIME, *ends]) + SHORTEST_TIME
        return sorted(set(np.geomspace(SHORTEST_TIME, last, CURVE_POINTS).round(4).tolist()))

    @cached_property
    def curves(self) -> list[list[float | None]]:
        """Each scored method's mean best penalty at each of the `times`."""
        return [mean_curve([outcome.curve for outcome in each.kept], self.times) for each in self.scored]

    @property
    def box_chart(self) -> dict[str, Any]:
        series = [
            {"label": standing.label, "values": standing.summary.five_numbers}
            for standing in self.scored
            if standing.summary
        ]
        return {"type": "box", "series": series, "yLabel": _("Penalty")}

    @property
    def curve_chart(self) -> dict[str, Any]:
        series = [
            {
                "label": standing.label,
                "points": [p for p in zip(self.times, curve, strict=True) if p[1] is not None],
            }
            for standing, curve in zip(self.scored, self.curves, strict=True)
        ]
        return {"type": "step", "series": series, "xLabel": _("Seconds"), "yLabel": _("Penalty"), "log": True}
