"""The Celery task. This one task runs every kind of job."""

from celery import Task, shared_task

from scheduling.jobs.services import runner
from scheduling.jobs.services.queue import TASK_NAME


@shared_task(name=TASK_NAME, bind=True)
def run_job(task: Task, job_id: int, attempt: int) -> None:
    runner.run_job(job_id, attempt, host=task.app.conf.get("job_host"))
