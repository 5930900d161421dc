"""Reading comparisons of methods."""

from collections import defaultdict
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet
from django.shortcuts import get_object_or_404

from scheduling.access import Visitor, managed_units
from scheduling.comparisons.results import ComparisonResults, MethodSummary, TrialResult
from scheduling.jobs.selectors.queue import waiting_reason
from scheduling.models.comparisons import Comparison, Trial
from scheduling.models.jobs import Job
from scheduling.models.units import Unit
from solvers.papers.experiments import LineUpEntry


class ComparisonProgress(NamedTuple):
    """How far a comparison's jobs have come."""

    total: int
    finished: int
    unfinished: int
    cancelled: int
    failed: int
    waiting: str  # why nothing is running, or empty
    error: str  # the error of the first job that failed


def managed_comparison_or_404(user: Visitor, unit_id: int, comparison_id: int) -> Comparison:
    comparisons = Comparison.objects.filter(unit__in=managed_units(user)).select_related("unit__hospital")
    return get_object_or_404(comparisons.defer("problem"), unit=unit_id, pk=comparison_id)


def unit_comparisons(unit: Unit) -> QuerySet[Comparison]:
    """The unit's comparisons, each annotated with its numbers of `finished` and `unfinished` trials."""
    state = "contenders__trials__job__state"
    return (
        unit.comparisons.defer("problem")
        .annotate(
            finished=Count("contenders__trials", filter=Q(**{state: Job.State.FINISHED})),
            unfinished=Count("contenders__trials", filter=Q(**{f"{state}__in": Job.UNFINISHED})),
        )
        .prefetch_related("contenders")
        .order_by("-pk")
    )


def jobs_of(comparison: Comparison) -> QuerySet[Job]:
    return Job.objects.filter(trial__contender__comparison=comparison).order_by("pk")


def entrants_of(comparison: Comparison) -> list[LineUpEntry]:
    return [LineUpEntry(*row) for row in comparison.contenders.values_list("label", "solver", "settings")]


def comparison_progress(comparison: Comparison) -> ComparisonProgress:
    jobs: dict[str, list[Job]] = defaultdict(list)
    for job in jobs_of(comparison):
        jobs[job.state].append(job)
    unfinished, failed = jobs[Job.State.RUNNING] + jobs[Job.State.QUEUED], jobs[Job.State.FAILED]
    return ComparisonProgress(
        total=sum(map(len, jobs.values())),
        finished=len(jobs[Job.State.FINISHED]),
        unfinished=len(unfinished),
        cancelled=len(jobs[Job.State.CANCELLED]),
        failed=len(failed),
        waiting=waiting_reason(unfinished[0]) if unfinished else "",
        error=failed[0].error if failed else "",
    )


def results_of(comparison: Comparison) -> ComparisonResults:
    """The results of the trials that have finished so far."""
    outcomes = defaultdict(list)
    finished = Trial.objects.filter(contender__comparison=comparison, penalty__isnull=False)
    for contender, *fields in finished.values_list("contender", *TrialResult._fields):
        outcomes[contender].append(TrialResult(*fields))
    return ComparisonResults(
        [
            MethodSummary(contender.label, contender.solver, contender.settings, outcomes[contender.pk])
            for contender in comparison.contenders.all()
        ]
    )
