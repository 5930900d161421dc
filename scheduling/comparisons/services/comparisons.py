"""Starting, stopping and deleting comparisons of methods."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction

from scheduling.comparisons.selectors import jobs_of
from scheduling.errors import RefusalError
from scheduling.jobs.services.queue import enqueue, request_stop
from scheduling.models.comparisons import Comparison, Trial
from scheduling.models.jobs import Job, Lane
from scheduling.models.units import Unit
from solvers.formats.problem_file import problem_to_dict
from solvers.papers.experiments import LineUpEntry
from solvers.problem import Problem, ProblemError
from solvers.validation import validate


@transaction.atomic
def create_comparison(
    unit: Unit, problem: Problem, entrants: Sequence[LineUpEntry], seeds: range, time_limit: float, by: User
) -> Comparison:
    """Queues a job for each seed of each method, seed by seed, so that early results are evenly spread."""
    try:
        validate(problem)
    except ProblemError as error:
        raise RefusalError(str(error)) from error
    comparison = unit.comparisons.create(
        start=problem.start,
        days=problem.days,
        problem=problem_to_dict(problem),
        replications=len(seeds),
        time_limit=time_limit,
        created_by=by,
    )
    contenders = [
        comparison.contenders.create(label=label, solver=solver, settings=dict(settings))
        for label, solver, settings in entrants
    ]
    Trial.objects.bulk_create(
        Trial(contender=contender, seed=seed, job=enqueue("trial", by, Lane.BULK, time_limit))
        for seed in seeds
        for contender in contenders
    )
    return comparison


@transaction.atomic
def stop_comparison(comparison: Comparison) -> None:
    """Cancels what has not finished. A run cut short would distort the figures, so none is kept."""
    for job in jobs_of(comparison).filter(state__in=Job.UNFINISHED):
        request_stop(job)


@transaction.atomic
def delete_comparison(comparison: Comparison) -> None:
    """Deletes a comparison and its jobs. A worker that is running one finds the job gone, and stops."""
    jobs_of(comparison).delete()
    comparison.delete()
