"""Pressing Run only queues the run. Its worker builds the problem."""

import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.jobs.services.context import JobContext
from scheduling.models.runs import Run
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.planning.services import run_job
from scheduling.units.services.staff import add_names
from tests.factories import make_administrator, make_demand, make_leave

MONDAY = dt.date(2031, 3, 3)


@pytest.fixture
def press(client, unit):
    def press(**fields):
        week = {"first_day": MONDAY, "last_day": MONDAY + dt.timedelta(6)}
        client.post(reverse("unit_home", args=[unit.pk]), week | fields)
        return Run.objects.first()

    return press


def test_a_press_reads_no_rule_request_or_roster_however_many_staff(unit, press):
    press()
    counts = []
    for names in ([], [f"Nurse {number}" for number in range(200)]):
        add_names(unit, names)
        with CaptureQueriesContext(connection) as queries:
            press()
        counts.append(len(queries))
        read = " ".join(query["sql"] for query in queries)
        assert not [
            table for table in ("unitrule", "request", "roster") if f'FROM "scheduling_{table}"' in read
        ]
    assert counts[0] == counts[1]


def test_the_run_takes_the_unit_as_it_stands_when_it_starts(unit, press, run_jobs):
    on_leave, deleted, leaver, left_out, *others = unit.staff.all()
    run = press(left_out=[left_out.pk])
    make_leave(on_leave, MONDAY)
    deleted.delete()
    unit.staff.filter(pk=leaver.pk).update(left=MONDAY - dt.timedelta(1))
    run_jobs()
    rows = list(run.rosters.get().rows.all())
    assert [row.staff for row in rows] == [on_leave, *others]
    assert rows[0].codes[0] == "AL"


def test_a_second_try_solves_the_problem_of_the_first(unit, press, run_jobs):
    job = press().job
    type(job).objects.update(state="running")
    with JobContext(job, on_runaway=lambda: None) as context:
        run_job.work(job, context)  # and then its worker dies
    type(job).objects.update(state="queued", attempt=2)
    make_leave(unit.staff.first(), MONDAY)
    run_jobs()
    assert unit.rosters.get().rows.first().codes[0] != "AL"


def test_a_run_whose_demand_was_deleted_says_so(client, unit, press, run_jobs):
    busy = make_demand(unit, "Busy", D=2)
    run = press(demand=busy.pk)
    busy.delete()
    said = "demand setting was deleted while it waited"
    assert said in client.get(reverse("run_problem", args=[unit.pk, run.pk]), follow=True).text
    run_jobs()
    assert said in client.get(run.get_absolute_url()).text
    assert not unit.rosters.exists()


def test_a_waiting_run_gives_the_problem_file_that_it_then_solves(client, unit, press, run_jobs):
    url = reverse("run_problem", args=[unit.pk, press().pk])
    waiting = client.get(url).text
    run_jobs()
    assert "S01" in waiting
    assert client.get(url).text == waiting


def test_a_run_that_was_cancelled_while_it_waited_does_not_hinder_anonymising(client, unit, press):
    run = press()
    client.post(reverse("run_stop", args=[unit.pk, run.pk]))
    anonymise(unit.staff.first(), None, by=make_administrator())
    assert not unit.staff.filter(name="S01").exists()
