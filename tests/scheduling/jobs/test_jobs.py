import datetime as dt
import threading

import pytest
from django.db import InterfaceError, connection
from django.utils import timezone
from kombu.exceptions import OperationalError

from roster_site.celery import app
from scheduling.benchmarks.processes import wait_until
from scheduling.jobs.selectors.queue import waiting_reason
from scheduling.jobs.services import context as job_context
from scheduling.jobs.services.queue import JobRefused, request_stop
from scheduling.jobs.services.recovery import MAX_ATTEMPTS, retire_worker, sweep
from scheduling.jobs.services.runner import Host, run_job
from scheduling.jobs.services.workers import free_threads, record_heartbeat
from scheduling.models.jobs import Job, Lane, Worker
from tests.support.scripted import scripted_job, state_of, times_saved

pytestmark = pytest.mark.django_db
LONG_AGO = timezone.now() - dt.timedelta(hours=2)


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(app, "send_task", lambda name, args, **options: messages.append(args))
    return messages


def change(job, **fields):
    Job.objects.filter(pk=job.pk).update(**fields)
    job.refresh_from_db()


def add_worker(name="w", lane=Lane.QUICK, threads=2):
    worker = Worker(name=name, group="g", lane=lane, threads=threads)
    record_heartbeat(worker)
    return worker


def run_in_background(job):
    def work():
        run_job(job.pk, job.attempt)
        connection.close()

    thread = threading.Thread(target=work)
    thread.start()
    wait_until(lambda: state_of(job) == "running" and job.progress, "the job to report")
    return thread


def test_a_job_is_published_only_once_it_is_committed(sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = scripted_job()
        assert sent == []
    assert sent == [(job.pk, 1)]


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ("raise", "unexpected error (ZeroDivisionError)"),
        ("refuse", "There are no duties."),
        ("exhaust", "ran out of memory"),
        ("fail-saving", "unexpected error (ValueError)"),
    ],
)
def test_a_failure_gives_its_reason_and_saves_nothing(run_jobs, order, reason):
    job = scripted_job(order)
    run_jobs()
    assert (state_of(job), times_saved(job)) == ("failed", 0)
    assert reason in job.error
    assert "secret" not in job.error


def test_a_job_cancelled_in_the_queue_never_runs():
    job = scripted_job()
    request_stop(job, keep=True)
    run_job(job.pk, 1)
    assert (state_of(job), times_saved(job)) == ("cancelled", 0)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("keep", "ending"), [(False, ("cancelled", 0)), (True, ("finished", 1))])
def test_a_running_job_is_stopped(keep, ending):
    job = scripted_job("wait")
    thread = run_in_background(job)
    request_stop(job, keep)
    thread.join()
    assert (state_of(job), times_saved(job)) == ending


@pytest.mark.django_db(transaction=True)
def test_a_worker_given_up_for_dead_stops_and_saves_nothing():
    job = scripted_job("wait")
    thread = run_in_background(job)
    retire_worker(job.worker, crashed=True)
    thread.join()
    assert (state_of(job), job.attempt, times_saved(job)) == ("queued", 2, 0)


@pytest.mark.django_db(transaction=True)
def test_a_job_that_ignores_its_time_limit_is_failed_and_abandoned(monkeypatch):
    monkeypatch.setattr(job_context, "GRACE_SECONDS", 0)
    host, abandoned = Host(), threading.Event()
    host.abandon = abandoned.set
    job = scripted_job("hang", time_limit=0.1)
    run_job(job.pk, 1, host)
    assert (state_of(job), times_saved(job), abandoned.is_set()) == ("failed", 0, True)
    assert "did not stop in time" in job.error


def test_a_silent_job_is_queued_again_and_its_old_message_is_ignored(sent):
    job = scripted_job()
    change(job, state="running", beat=LONG_AGO)
    assert "stopped answering" in waiting_reason(job)
    sweep()
    assert sent == [(job.pk, 2)]
    run_job(job.pk, 1)
    assert state_of(job) == "queued"


def test_a_job_that_keeps_losing_its_worker_fails():
    job = scripted_job()
    change(job, state="running", beat=LONG_AGO, attempt=MAX_ATTEMPTS)
    sweep()
    assert state_of(job) == "failed"
    assert "worker died" in job.error


def test_stopping_a_worker_never_fails_its_job():
    job = scripted_job()
    change(job, state="running", worker="w", attempt=MAX_ATTEMPTS)
    retire_worker("w", crashed=False)
    assert state_of(job) == "queued"


def test_clean_stops_use_none_of_the_three_tries():
    job, states = scripted_job(), []
    for crashed in (False, False, True, False, True, True):
        change(job, state="running", worker="w")
        retire_worker("w", crashed)
        states.append((state_of(job), job.tries))
    assert states == [*[("queued", tries) for tries in (1, 1, 2, 2, 3)], ("failed", 3)]


def test_the_sweeper_resends_only_what_has_waited_long(sent):
    scripted_job()
    forgotten = scripted_job()
    change(forgotten, sent_at=LONG_AGO)
    sweep()
    sweep()
    assert sent == [(forgotten.pk, 1)]


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("error", [OperationalError("refused"), ImportError("packaging"), ValueError()])
def test_a_job_is_kept_whatever_publishing_it_raises(monkeypatch, sent, error):
    def refuse(*args, **options):
        raise error

    add_worker()
    with monkeypatch.context() as patch:
        patch.setattr(app, "send_task", refuse)
        job = scripted_job()
        sweep()
    assert state_of(job) == "queued"
    assert "queue cannot be reached" in waiting_reason(job)
    sweep()
    assert sent == [(job.pk, 1)]


@pytest.mark.django_db(transaction=True)
def test_a_job_is_kept_when_the_database_fails_just_after_it_is_saved(monkeypatch):
    def fail(job):
        raise InterfaceError("the connection is closed")

    monkeypatch.setattr("scheduling.jobs.services.queue.wake_worker", fail)
    assert state_of(scripted_job()) == "queued"


def test_the_reason_for_waiting_follows_the_queue():
    first, second = scripted_job(), scripted_job()
    add_worker("bulk", Lane.BULK)
    assert "None is running" in waiting_reason(first)
    add_worker()
    assert "get ready" in waiting_reason(second)
    Worker.objects.update(compiled=True)
    assert (waiting_reason(first), waiting_reason(second)) == (
        "Waiting to start.",
        "Waiting behind 1 other run.",
    )
    Worker.objects.update(compiled=False)
    change(first, state="running", worker="w", beat=timezone.now())
    assert "get ready" in waiting_reason(first)


def test_each_user_has_a_limit_in_each_lane(settings, run_jobs):
    settings.JOB_MAX_UNFINISHED = {"quick": 1, "bulk": 1}
    scripted_job()
    with pytest.raises(JobRefused, match="at most 1 runs"):
        scripted_job()
    scripted_job(lane=Lane.BULK)
    scripted_job("another")
    assert run_jobs() == 3
    assert scripted_job().state == "queued"


@pytest.mark.parametrize("seconds", [901, float("inf"), float("nan")])
def test_a_run_past_the_longest_is_refused(seconds):
    with pytest.raises(JobRefused, match="at most 900 seconds"):
        scripted_job(time_limit=seconds)
    assert not Job.objects.exists()


def test_a_run_leaves_the_cores_that_a_bulk_job_is_using():
    quick = add_worker("q1", threads=4)
    add_worker("q2", threads=4)
    add_worker("b", Lane.BULK, threads=4)
    assert free_threads(quick) == 4
    change(scripted_job(lane=Lane.BULK), state="running", worker="b")
    assert free_threads(quick) == 2
