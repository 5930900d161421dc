"""A job that waits beside a free worker is a fault, and every check of health must say so."""

import datetime as dt

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from scheduling.jobs.selectors.queue import stalled_workers, waiting_reason
from scheduling.jobs.services.recovery import sweep
from scheduling.jobs.services.workers import record_heartbeat
from scheduling.models.jobs import Job, Worker
from tests.factories import make_administrator

pytestmark = pytest.mark.django_db
NAME = "quick-1@ward.1"


def minutes_ago(minutes):
    return timezone.now() - dt.timedelta(minutes=minutes)


def old_job(**fields):
    job = Job.objects.create(kind="scripted", sent_at=timezone.now(), **fields)
    Job.objects.filter(pk=job.pk).update(created_at=minutes_ago(5))
    return job


@pytest.fixture(autouse=True)
def free_worker(db):
    record_heartbeat(Worker(name=NAME, group="ward.1", lane="quick", threads=1, compiled=True))


def test_every_check_fails_while_a_job_waits_beside_a_free_worker(client):
    old_job(state="finished", worker=NAME, ended_at=minutes_ago(4))
    job = old_job()
    response = client.get("/healthz")
    assert (response.status_code, response.json()["stalled"]) == (503, 1)
    assert client.get("/healthz?web").status_code == 200
    with pytest.raises(CommandError, match=NAME):
        call_command("health", machine="ward")
    client.force_login(make_administrator())
    page = client.get(reverse("worker_list")).text
    assert "Not taking jobs" in page
    assert "a free worker is not taking them" in page
    job.refresh_from_db()
    assert "is not taking jobs" in waiting_reason(job)


def test_a_busy_worker_on_another_machine_is_still_healthy(capsys):
    record_heartbeat(Worker(name="quick-1@other.1", group="other.1", lane="quick", threads=1))
    old_job(state="running", worker="quick-1@other.1", beat=timezone.now())
    old_job()
    call_command("health", machine="other")
    assert capsys.readouterr().out == "Workers alive on other: 1\n"
    assert [worker.name for worker in stalled_workers()] == [NAME]


def test_a_job_that_was_just_queued_or_is_in_another_lane_is_no_fault(client):
    Job.objects.create(kind="scripted")
    old_job(lane="bulk")
    assert client.get("/healthz").status_code == 200


def test_a_long_queue_is_no_fault_even_between_two_jobs(client):
    old_job(state="finished", worker=NAME, ended_at=timezone.now())
    old_job()
    assert client.get("/healthz").status_code == 200


def test_a_job_that_was_just_taken_back_from_a_dead_worker_is_no_fault(client):
    job = old_job(state="running", worker="dead", beat=minutes_ago(1))
    sweep()
    job.refresh_from_db()
    assert (job.state, client.get("/healthz").status_code) == ("queued", 200)
