"""The job that solves one unit's roster at one head count."""

from scheduling.jobs.services.context import JobContext
from scheduling.jobs.services.queue import JobFailed
from scheduling.models.allocation import HeadCount
from scheduling.models.jobs import Job
from scheduling.pools.services.allocations import lock_pool, queue_next_solves
from solvers.allocation.runner import score_of, solve_task
from solvers.formats.problem_file import problem_from_dict
from solvers.formats.roster_file import rows_from_grid
from solvers.problem import ProblemError


def work(job: Job, context: JobContext) -> dict[str, object]:
    task, brief = job.head_count.task, job.head_count.brief
    model = problem_from_dict(brief.problem)
    try:
        result = solve_task(
            task,
            model,
            brief.solver,
            brief.time_limit,
            settings=brief.settings,
            threads=context.threads,
            on_progress=lambda progress: context.report({"phase": progress.phase}),
            should_stop=context.should_stop,
        )
    except ProblemError as error:
        raise JobFailed(str(error)) from error
    return {
        **score_of(result)._asdict(),
        "penalty_by_rule": result.report.penalty_by_rule,
        "rows": [] if task.hard_only else rows_from_grid(model, result.grid),
    }


def save(job: Job, outcome: dict[str, object]) -> None:
    brief = job.head_count.brief
    lock_pool(brief.pool)
    if HeadCount.objects.filter(job=job).update(**outcome):
        queue_next_solves(brief)
