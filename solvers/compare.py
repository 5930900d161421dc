"""Statistics over replications of a search: summaries, rank-sum tests and mean convergence curves."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

SIGNIFICANCE = 0.05
_Z_95 = 1.959964

Curve = Sequence[tuple[float, float]]  # (seconds, best penalty so far), in order of time


@dataclass(frozen=True)
class SampleSummary:
    """Descriptive statistics of a sample in which lower is better, such as penalties.

    Attributes:
        count: How many values there are.
        mean: Their mean.
        sd: The sample standard deviation, as the papers report it; 0 for a single value.
        best: The lowest value.
        lower_quartile: The 25th percentile.
        median: The 50th percentile.
        upper_quartile: The 75th percentile.
        worst: The highest value.
    """

    count: int
    mean: float
    sd: float
    best: float
    lower_quartile: float
    median: float
    upper_quartile: float
    worst: float

    @property
    def five_numbers(self) -> list[float]:
        """What a box plot draws."""
        return [self.best, self.lower_quartile, self.median, self.upper_quartile, self.worst]


@dataclass(frozen=True)
class RankSum:
    """The result of a two-sided Mann-Whitney test, which is also Wilcoxon's rank-sum test.

    Attributes:
        u: The number of pairs in which the first sample's value is the higher. A tie counts half.
        w: The first sample's rank sum, which the papers print.
        p: The p-value.
        shift: The median of all differences, first less second (the Hodges-Lehmann estimate).
        interval: The 95 % confidence interval of the shift; None where the samples are too small.
        first_is_lower: Whether the first sample tends to be the lower.
    """

    u: float
    w: float
    p: float
    shift: float
    interval: tuple[float, float] | None
    first_is_lower: bool

    @property
    def significant(self) -> bool:
        """Whether `p` is below `SIGNIFICANCE`."""
        return self.p < SIGNIFICANCE


def summarise(values: Sequence[float]) -> SampleSummary:
    """Returns the descriptive statistics of a sample.

    Args:
        values: The sample.

    Raises:
        ValueError: If it is empty.
    """
    if not len(values):
        raise ValueError("There are no values to summarise.")
    sd = float(np.std(values, ddof=1)) if len(values) > 1 else 0.0
    five_numbers = np.percentile(values, [0, 25, 50, 75, 100]).tolist()
    return SampleSummary(len(values), float(np.mean(values)), sd, *five_numbers)


def rank_sum_test(first: Sequence[float], second: Sequence[float]) -> RankSum:
    """Tests whether one of two independent samples tends to be lower.

    Args:
        first: One sample.
        second: The other sample.

    Raises:
        ValueError: If either is empty.
    """
    from scipy.stats import mannwhitneyu  # slow to import, and most pages never need it

    if not len(first) or not len(second):
        raise ValueError("A rank-sum test needs at least one value on each side.")
    pairs = len(first) * len(second)
    if len({*first, *second}) == 1:
        u, p = pairs / 2, 1.0
    else:
        u, p = map(float, mannwhitneyu(first, second, alternative="two-sided"))
    differences = np.sort(np.subtract.outer(first, second), axis=None)
    outside = int(pairs / 2 - _Z_95 * np.sqrt(pairs * (len(first) + len(second) + 1) / 12))
    return RankSum(
        u=u,
        w=u + len(first) * (len(first) + 1) / 2,
        p=p,
        shift=float(np.median(differences)),
        interval=(float(differences[outside - 1]), float(differences[-outside])) if outside > 0 else None,
        first_is_lower=u < pairs / 2,
    )


def pairwise_tests(
    samples: Mapping[str, Sequence[float]],
) -> list[tuple[str, str, RankSum]]:
    """Tests every two samples against each other, and returns both names with each result.

    Args:
        samples: The samples by name. Those with fewer than two values are left out.
    """
    names = [name for name, values in samples.items() if len(values) > 1]
    return [
        (one, other, rank_sum_test(samples[one], samples[other])) for one, other in combinations(names, 2)
    ]


def mean_curve(curves: Sequence[Curve], times: Sequence[float]) -> list[float | None]:
    """Returns the mean best penalty at each time, or None until every replication has a roster.

    A replication that has ended keeps its last value, so the mean never rises.

    Args:
        curves: For each replication, its (seconds, best penalty so far) in order of time.
        times: The seconds at which to take the mean.
    """
    if not curves or not all(curves):
        return [None] * len(times)
    total = np.zeros(len(times))
    for curve in curves:
        seconds, penalties = np.asarray(curve, dtype=float).T
        reached = np.searchsorted(seconds, times, side="right")
        total += np.concatenate([[np.nan], penalties])[reached]
    return [None if np.isnan(value) else value / len(curves) for value in total.tolist()]


def penalty_shares(
    penalties_by_rule: Iterable[Mapping[str, float]],
) -> dict[str, float]:
    """Returns each rule's share, from 0 to 1, of the penalty of all replications, largest first.

    Args:
        penalties_by_rule: Each replication's `Report.penalty_by_rule`.
    """
    totals: dict[str, float] = defaultdict(float)
    for penalties in penalties_by_rule:
        for label, penalty in penalties.items():
            totals[label] += penalty
    whole = sum(totals.values())
    ranked = sorted(totals.items(), key=lambda item: -item[1])
    return {label: penalty / whole for label, penalty in ranked if penalty > 0}
