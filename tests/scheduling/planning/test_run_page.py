import datetime as dt
import re
import threading
from types import SimpleNamespace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.jobs.services.runner import run_job
from scheduling.models.jobs import Job
from scheduling.models.runs import Run
from scheduling.planning.selectors.convergence import Convergence
from scheduling.planning.selectors.problem import build_problem
from scheduling.planning.services.run_job import MOST_POINTS, ProgressRecorder, save, work
from scheduling.planning.services.runs import create_run
from scheduling.rosters.selectors.rosters import month_of
from scheduling.samples import imaging, sample_hospital
from solvers.formats.problem_file import parse_problem
from solvers.result import Progress
from tests.factories import make_head_nurse, make_leave


def start(client, unit, **values):
    week = {"first_day": "2031-03-03", "last_day": "2031-03-09"}
    client.post(reverse("unit_home", args=[unit.pk]), week | values)
    return Run.objects.first()


def url(route, run):
    return reverse(route, args=[run.unit_id, run.pk])


def test_the_runs_address_waits_and_then_leads_to_the_grid(client, unit, run_jobs):
    run = start(client, unit)
    assert "Waiting" in client.get(run.get_absolute_url()).text
    assert "<html" not in client.get(url("run_progress", run)).text
    run_jobs()
    assert client.get(url("run_progress", run))["HX-Refresh"] == "true"
    assert client.get(run.get_absolute_url()).url == run.rosters.get().get_absolute_url()
    assert "Best possible" in client.get(url("run_report", run)).text


def test_a_page_asks_for_news_less_often_the_further_back_its_run_waits(client, unit, settings):
    settings.JOB_MAX_UNFINISHED = {"quick": 27}
    runs = [start(client, unit) for _ in range(27)]

    def pause(run):
        return int(re.search(r'hx-trigger="every (\d+)ms"', client.get(url("run_progress", run)).text)[1])

    assert [pause(runs[ahead]) for ahead in (0, 1, 2, 25, 26)] == [600, 600, 1200, 15_000, 15_000]
    Job.objects.update(state="running")
    assert pause(runs[-1]) == 600


def test_only_the_run_at_the_head_of_the_queue_is_asked_about_at_once(client, unit):
    pages = [client.get(start(client, unit).get_absolute_url()).text for _ in range(2)]
    assert ['hx-trigger="load delay:' in page for page in pages] == [True, False]
    assert all('hx-trigger="every 600ms"' in page for page in pages)


def test_a_second_run_is_a_new_draft_and_a_second_delivery_is_not(client, unit, run_jobs):
    first, second = start(client, unit), start(client, unit)
    run_jobs()
    run_job(first.job_id, 1)
    assert list(unit.rosters.order_by("version").values_list("run", flat=True)) == [first.pk, second.pk]


def test_a_run_keeps_the_problem_that_it_was_given(client, unit, run_jobs):
    problem = build_problem(unit, dt.date(2031, 3, 3), 7, unit.demand_settings.get())
    run = create_run(unit, problem, list(unit.staff.all()), None)
    unit.staff.filter(name="S01").delete()
    run_jobs()
    assert run.rosters.get().rows.count() == 6
    assert parse_problem(client.get(url("run_problem", run)).content).staff[0].name == "S01"


def test_cancel_saves_no_roster(client, unit, run_jobs):
    run = start(client, unit)
    page = client.post(url("run_stop", run), follow=True)
    run_jobs()
    assert "was cancelled" in page.text
    assert "first_day=2031-03-03" in page.text
    assert not unit.rosters.exists()


def test_an_impossible_period_gets_its_cause_and_the_nearest_roster(client, unit, run_jobs):
    for person in unit.staff.all()[:4]:
        make_leave(person, dt.date(2031, 3, 5))
    run = start(client, unit, time_limit=1)
    run_jobs()
    page = client.get(run.get_absolute_url(), follow=True).text
    assert all(words in page for words in ("It is impossible", "5 Mar", 'id="roster"'))


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (
            {"status": "feasible", "hard": 0, "penalty": 12.5, "bound": 10.25},
            "Within 2.25 of the best possible",
        ),
        ({"status": "feasible", "hard": 0, "penalty": 12.5}, ">Found<"),
        ({"status": "feasible", "hard": 0, "penalty": 12.5, "bound": 0}, ">Found<"),
        ({"status": "not_found", "hard": 2, "penalty": 0}, "One may still exist"),
    ],
)
def test_the_page_claims_only_what_is_proved(client, unit, result, words):
    run = start(client, unit)
    Run.objects.update(seconds=1, **result)
    Job.objects.update(state="finished")
    page = client.get(url("run_report", run)).text
    assert words in page
    assert "impossible" not in page.lower()


@pytest.mark.parametrize(
    ("solver", "advice"), [("auto", "has no time limit"), ("bat", "uses the default method")]
)
def test_a_run_that_found_nothing_points_to_what_its_draft_offers(client, week, solver, advice):
    Run.objects.update(status="not_found", hard=1, solver=solver, time_limit=4)
    page = client.get(url("run_report", week.run)).text
    assert advice in page
    assert reverse("remedies_for_draft", args=(week.unit_id, week.pk)) in page


def test_a_failure_is_shown_with_its_reason(client, unit):
    run = start(client, unit)
    Job.objects.update(state="failed", error="The solver ran out of memory.")
    assert "ran out of memory" in client.get(run.get_absolute_url()).text


def test_the_chart_draws_the_bound_and_leaves_out_rosters_that_break_hard_rules():
    history = ([0.1, 3, 1.0, None], [0.2, 0, 9.0, None], [0.5, 0, 7.0, 4.0])
    penalty, bound = Convergence(2.0, 0, 7.0, 5.0, history=history).chart["series"]
    assert penalty["points"] == [(0.2, 9.0), (0.5, 7.0), (2.0, 7.0)]
    assert bound["points"] == [(0.5, 4.0), (2.0, 5.0)]
    assert Convergence(0.15, 3, 1.0, history=history[:1]).chart["yLabel"] == "Hard-rule violations"


def test_a_long_search_is_thinned_and_keeps_its_ends():
    trace = ProgressRecorder()
    for step in range(5000):
        trace.add(Progress(step, 0, 5000 - step))
    assert len(trace.points) <= MOST_POINTS
    assert (trace.points[0][0], trace.points[-1][0]) == (0, 4999)


def test_the_list_of_runs_takes_no_more_queries_as_it_grows(client, unit):
    def queries():
        start(client, unit)
        with CaptureQueriesContext(connection) as captured:
            client.get(reverse("run_list", args=[unit.pk]))
        return len(captured)

    assert queries() == queries() == queries()


def test_stopping_before_there_is_a_roster_saves_no_blank(client, unit, monkeypatch):
    loaded = threading.Event()
    monkeypatch.setattr("solvers.precompile.is_loaded", lambda solver: False)
    monkeypatch.setattr("solvers.precompile.load_start", lambda solver: loaded.wait(30))
    run = start(client, unit)
    stopped = SimpleNamespace(
        threads=1, report=lambda progress: None, should_stop=lambda: True, start_clock=lambda: None
    )
    save(run.job, work(run.job, stopped))
    loaded.set()
    Job.objects.update(state="finished", stop="keep")
    assert "stopped before it had a roster" in client.get(run.get_absolute_url()).text


def test_the_workload_can_be_evened_out_afterwards(client, run_jobs):
    unit = imaging.load(sample_hospital())
    client.force_login(make_head_nurse(unit))
    run = start(client, unit, balance="on", time_limit=0.5)
    run_jobs()
    run.refresh_from_db()
    assert run.loads["sd_after"] < run.loads["sd_before"]
    assert "Spread after" in client.get(url("run_report", run)).text
    report = month_of(run.rosters.get()).report
    assert (report.hard, report.penalty) == (run.hard, run.penalty)
