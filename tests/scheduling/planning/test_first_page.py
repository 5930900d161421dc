import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.catalogue.entries.fairness import EvenShare
from scheduling.models.periods import following_period, period_name
from scheduling.models.runs import Run
from scheduling.planning.forms.solver import MethodSettingsForm
from scheduling.planning.selectors.runs import preview_of_queued
from scheduling.rosters.services.publishing import publish
from scheduling.units.services.rules import add_rule
from solvers.methods import METHODS
from tests.factories import (
    make_administrator,
    make_demand,
    make_leave,
    make_request,
    make_staff,
    make_unit,
    make_user,
    make_ward,
)
from tests.scheduling.catalogue.support import publish_rows

MARCH = dt.date(2031, 3, 1)


def submit(client, unit, route="unit_home", **values):
    return client.post(reverse(route, args=[unit.pk]), {"month": "2031-03", **values})


def test_home_leads_to_the_unit_that_was_open_last(client, db):
    first, second = make_ward(), make_ward()
    client.force_login(make_administrator())
    assert client.get("/").url == reverse("unit_home", args=[first.pk])
    client.get(reverse("unit_home", args=[second.pk]))
    assert client.get("/").url == reverse("unit_home", args=[second.pk])


def test_staff_land_on_the_portal_and_see_no_managers_menus(client, db):
    client.force_login(make_staff(make_ward(), user=make_user()).user)
    page = client.get("/", follow=True)
    assert page.redirect_chain == [(reverse("portal"), 302)]
    assert "/units/" not in page.text
    assert reverse("user_list") not in page.text


def test_with_no_unit_the_page_says_what_to_do(client, db):
    client.force_login(make_user())
    assert "Ask your head nurse" in client.get("/").text
    client.force_login(make_administrator())
    assert "Create a unit" in client.get("/").text


def test_a_run_takes_the_month_the_demand_and_those_not_left_out(client, unit, run_jobs):
    busy, out = make_demand(unit, "Busy", D=2), unit.staff.first()
    response = submit(client, unit, demand=busy.pk, left_out=[out.pk])
    run_jobs()
    run = Run.objects.get()
    assert response.url == run.get_absolute_url()
    assert (run.start, run.days, run.demand, run.solver, run.time_limit) == (MARCH, 31, busy, "auto", None)
    assert [person["name"] for person in run.problem["staff"]] == ["S02", "S03", "S04", "S05", "S06"]


def test_any_range_wins_over_the_month(client, unit):
    submit(client, unit, first_day="2031-03-21", last_day="2031-04-20")
    assert Run.objects.get().period == "21 Mar to 20 Apr 2031"


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"month": ""}, "Choose a month"),
        ({"month": "March"}, "Write the month as"),
        ({"month": "9999-12"}, "Choose a year"),
        ({"first_day": "2031-03-02"}, "Give both dates"),
        ({"first_day": "2031-03-02", "last_day": "2031-03-01"}, "cannot come before"),
        ({"first_day": "2031-03-02", "last_day": "2041-03-01"}, "at most 732 days"),
        ({"solver": "magic"}, "valid choice"),
        ({"time_limit": "1e9"}, "less than or equal to"),
        ({"seed": "-1"}, "greater than or equal to"),
        ({"solver": "bat", "bat-shown": "True", "bat-members": "0"}, "greater than or equal to"),
    ],
)
def test_bad_input_is_explained_and_starts_nothing(client, unit, values, words):
    assert words in submit(client, unit, **values).text
    assert not Run.objects.exists()


def test_another_units_demand_is_refused(client, unit):
    assert "valid choice" in submit(client, unit, demand=make_ward().demand_settings.get().pk).text


def test_a_unit_that_is_not_ready_says_what_it_lacks(client, unit):
    assert "Nobody takes part" in submit(client, unit, left_out=[p.pk for p in unit.staff.all()]).text
    client.force_login(make_administrator())
    assert "no shifts yet" in submit(client, make_unit()).text
    assert not Run.objects.exists()


def test_the_limit_on_waiting_runs_is_said_on_the_page(client, unit, settings):
    settings.JOB_MAX_UNFINISHED = {"quick": 1}
    submit(client, unit)
    assert "at most 1 runs" in submit(client, unit).text


@pytest.mark.parametrize("solver", METHODS)
def test_each_methods_panel_posts_settings_that_it_accepts(client, unit, solver):
    panel = client.get(reverse("method_settings"), {"solver": solver})
    form = MethodSettingsForm(solver)
    assert all(f'name="{field.html_name}"' in panel.text for field in form.visible_fields())
    shown = {field.html_name: field.value() for field in form if field.value() not in (None, False)}
    submit(client, unit, solver=solver, **shown)
    kind = METHODS[solver].settings
    assert kind(**Run.objects.get().settings) == kind()


def test_an_unticked_box_is_off_but_one_never_shown_keeps_its_default(client, unit):
    submit(client, unit, solver="bat", **{"bat-shown": "True", "bat-greedy": "on"})
    assert Run.objects.first().settings == {"tree": False, "greedy": True}
    submit(client, unit, solver="bat")
    assert Run.objects.first().settings == {}


def test_counting_shows_a_shortage_and_waiting_requests_before_the_run(client, unit):
    staff = list(unit.staff.all())
    assert "no shortage" in submit(client, unit, "run_checks").text
    for person in staff[:4]:
        make_leave(person, dt.date(2031, 3, 16))
    make_request(staff[5], MARCH, status="pending")
    page = submit(client, unit, "run_checks").text
    assert all(words in page for words in ("cannot keep every hard rule", "16 Mar", "S04", "1 request"))


def test_the_list_of_people_follows_the_period(client, unit):
    make_staff(unit, "Joiner", joined=dt.date(2031, 4, 1))
    assert "Joiner" not in submit(client, unit, "run_people").text
    assert "Joiner" in submit(client, unit, "run_people", month="2031-04").text


def test_the_page_offers_the_period_after_the_last_published(client, unit, run_jobs):
    submit(client, unit, first_day="2031-03-03", last_day="2031-03-09")
    run_jobs()
    publish(unit.rosters.get(), None)
    preview = client.get(reverse("unit_home", args=[unit.pk])).context["form"].preview
    assert (preview.start, preview.days) == (dt.date(2031, 3, 10), 7)
    assert "already published" in submit(client, unit, "run_checks").text


@pytest.mark.parametrize(
    ("start", "days", "following"),
    [
        ("2031-01-01", 31, "February 2031"),
        ("2031-02-01", 28, "March 2031"),
        ("2031-01-21", 31, "21 Feb to 20 Mar 2031"),
        ("2031-02-21", 28, "21 Mar to 20 Apr 2031"),
        ("2031-02-03", 28, "3 Mar to 30 Mar 2031"),
        ("2031-11-17", 28, "15 Dec 2031 to 11 Jan 2032"),
    ],
)
def test_a_period_is_followed_by_one_of_its_kind(start, days, following):
    assert period_name(*following_period(dt.date.fromisoformat(start), days)) == following


def test_the_checks_have_every_hard_rule_and_the_run_has_the_fair_shares_too(client, unit):
    weighted, hard = add_rule(unit, EvenShare(), 20), add_rule(unit, EvenShare(measure="shifts"), None)
    form = submit(client, unit, "run_checks").context["form"]
    full = form.preview.problem.rules
    assert hard.key in {rule.key for rule in form.checks.problem.rules}
    assert form.checks.problem.rules == tuple(rule for rule in full if rule.key != weighted.key)
    submit(client, unit)
    assert weighted.key in {rule.key for rule in preview_of_queued(Run.objects.get())[0].problem.rules}


@pytest.mark.parametrize("method", ["get", "post"])
def test_more_staff_and_a_longer_past_cost_no_more_queries(client, unit, method):
    def queries():
        with CaptureQueriesContext(connection) as made:
            getattr(client, method)(reverse("unit_home", args=[unit.pk]), {"month": "2031-03"})
        return len(made)

    add_rule(unit, EvenShare(), 20)
    publish_rows(unit, "NN-----", start=MARCH - dt.timedelta(7))
    queries()  # The first visit also saves the session.
    before = queries()
    for weeks in range(2, 6):
        make_staff(unit).limits.create(shift=unit.shifts.first())
        publish_rows(unit, "NN-----", start=MARCH - dt.timedelta(7 * weeks))
    assert queries() == before
