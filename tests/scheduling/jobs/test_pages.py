import pytest
from django.db import OperationalError
from django.urls import reverse

from scheduling.jobs.services.workers import record_heartbeat
from scheduling.models.jobs import Worker
from tests.factories import make_administrator
from tests.support.scripted import scripted_job, state_of

pytestmark = pytest.mark.django_db


def test_health_needs_a_worker_unless_only_the_web_is_asked_about(client):
    assert client.get("/healthz").status_code == 503
    assert client.get("/healthz?web").status_code == 200
    record_heartbeat(Worker(name="w", group="g", lane="quick", threads=1))
    response = client.get("/healthz")
    assert (response.status_code, response.json()) == (200, {"database": True, "workers": 1})


def test_an_administrator_sees_workers_failures_and_the_queue_and_cancels(client, run_jobs):
    scripted_job("refuse")
    run_jobs()
    waiting = scripted_job()
    record_heartbeat(Worker(name="quick-1@ward", group="g", lane="quick", threads=1))
    client.force_login(make_administrator())

    page = client.get(reverse("worker_list")).text
    for words in ("quick-1@ward", "There are no duties.", "No worker is taking “Comparisons"):
        assert words in page
    client.post(reverse("job_cancel", args=[waiting.pk]))
    assert state_of(waiting) == "cancelled"
    assert "<html" not in client.get(reverse("worker_list"), headers={"HX-Request": "true"}).text


@pytest.mark.parametrize(
    "place", ["scheduling.jobs.views.operations_summary", "roster_site.authentication.may_log_in"]
)
def test_a_lost_database_is_explained(client, monkeypatch, place):
    def fail(*args):
        raise OperationalError("the connection is closed")

    client.force_login(make_administrator())
    monkeypatch.setattr(place, fail)
    response = client.get(reverse("worker_list"))
    assert response.status_code == 503
    assert "What was saved before is safe" in response.text
