"""Queues jobs that misbehave to order. scripted_handler.py carries the orders out."""

from django.contrib.auth.models import User

import tests.support.scripted_settings  # noqa: F401
from scheduling.jobs.services.queue import enqueue
from scheduling.models.units import Hospital


def scripted_job(order="succeed", **options):
    return enqueue("scripted", User.objects.get_or_create(username=order)[0], **options)


def times_saved(job):
    return Hospital.objects.filter(name__startswith=f"Saved by job {job.pk},").count()


def state_of(job):
    job.refresh_from_db()
    return job.state
