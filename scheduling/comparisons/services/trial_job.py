"""The job that runs one replication of one method in a comparison."""

from scheduling.jobs.services.context import JobContext
from scheduling.jobs.services.queue import JobFailed
from scheduling.models.comparisons import Trial
from scheduling.models.jobs import Job
from solvers.formats.problem_file import problem_from_dict
from solvers.problem import ProblemError
from solvers.result import Result
from solvers.solve import solve


def work(job: Job, context: JobContext) -> Result:
    """Solves the trial. Every method gets one core, so that their times can be compared."""
    contender = job.trial.contender
    try:
        return solve(
            problem_from_dict(contender.comparison.problem),
            contender.solver,
            time_limit=contender.comparison.time_limit,
            seed=job.trial.seed,
            threads=1,
            settings=contender.settings,
            on_progress=lambda progress: context.report({"phase": progress.phase}),
            should_stop=context.should_stop,
        )
    except ProblemError as error:
        raise JobFailed(str(error)) from error


def save(job: Job, outcome: Result) -> None:
    Trial.objects.filter(job=job).update(
        hard=outcome.report.hard,
        penalty=outcome.report.penalty,
        seconds=outcome.seconds,
        curve=[[point.seconds, point.penalty] for point in outcome.history if point.hard == 0],
        penalty_by_rule=outcome.report.penalty_by_rule,
        notes=outcome.notes,
    )
