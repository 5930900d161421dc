import datetime as dt
import logging

import pytest
from django.test import Client
from django.urls import reverse

from roster_site.logs import RedactingFormatter
from scheduling.models.installation import Strike
from scheduling.models.links import CalendarFeed, new_token
from scheduling.web.attempts import WINDOW
from scheduling.web.throttle import WRONG_LINKS
from tests.factories import make_head_nurse, make_staff, make_unit, make_user

pytestmark = pytest.mark.django_db
PASSWORD = "a long sample password"


def log_in(client, name, password=PASSWORD, **extra):
    return client.post(reverse("login"), {"username": name, "password": password, **extra})


def test_five_wrong_passwords_lock_that_name_and_no_colleague(client):
    make_user("ann", PASSWORD)
    make_user("ben", PASSWORD)
    for _ in range(5):
        log_in(client, "ann", "wrong")
    refused = log_in(client, "ann")
    assert refused.status_code == 429
    assert "Too many tries" in refused.text
    assert log_in(client, "ben").status_code == 302


def test_login_goes_on_only_to_this_site(client):
    make_user("ann", PASSWORD)
    assert log_in(client, "ann", next="https://elsewhere.example/").url == "/"


def test_a_post_without_the_csrf_token_is_refused():
    make_user("ann", PASSWORD)
    assert log_in(Client(enforce_csrf_checks=True), "ann").status_code == 403


def test_an_expired_login_during_polling_sends_the_window_to_the_login_page(client):
    headers = {"HX-Request": "true", "HX-Current-URL": "http://testserver/units/3/runs/9/"}
    response = client.get(reverse("worker_list"), headers=headers)
    assert (response["HX-Redirect"], response.text) == ("/login/?next=/units/3/runs/9/", "")


def test_a_leaver_is_logged_out_after_the_last_day_even_as_head_nurse(client):
    unit = make_unit()
    staff = make_staff(unit, user=make_head_nurse(unit, username="ann", password=PASSWORD))
    staff.left = unit.hospital.today()
    staff.save()
    log_in(client, "ann")
    assert client.get(reverse("staff_list", args=[unit.pk])).status_code == 200

    staff.left -= dt.timedelta(1)
    staff.save()
    assert client.get(reverse("staff_list", args=[unit.pk])).url.startswith("/login/")
    assert log_in(client, "ann").context["form"].errors


def test_guessing_links_is_throttled_by_address_for_a_while(client):
    staff = make_staff(make_unit(), user=make_user())
    feed = reverse("calendar_feed", args=[CalendarFeed.objects.create(staff=staff).token])
    for _ in range(WRONG_LINKS):
        assert client.get(f"/t/calendar/{new_token()}/shifts.ics").status_code == 404
    assert client.get(feed).status_code == 429
    assert client.get(feed, REMOTE_ADDR="127.0.0.2").status_code == 200
    Strike.objects.update(at=Strike.objects.first().at - WINDOW)
    assert client.get(feed).status_code == 200


def test_a_calendar_that_polls_a_revoked_link_locks_nobody_out(client):
    assert {client.get("/t/calendar/revoked/shifts.ics").status_code for _ in range(WRONG_LINKS + 2)} == {404}


def test_tokens_and_passwords_stay_out_of_the_log():
    token = new_token()
    message = f"Not Found: /t/survey/{token}/2/ and /t/calendar/{token}.ics at redis://:hunter2@redis:6379/0"
    line = RedactingFormatter().format(logging.makeLogRecord({"msg": message}))
    assert line == (
        "Not Found: /t/survey/[hidden]/2/ and /t/calendar/[hidden].ics at redis://:[hidden]@redis:6379/0"
    )


def test_pages_have_a_strict_policy_and_are_not_cached(client):
    response = client.get(reverse("login"))
    assert "default-src 'self'" in response["Content-Security-Policy"]
    assert "unsafe" not in response["Content-Security-Policy"]
    assert "no-store" in client.get("/healthz")["Cache-Control"]


@pytest.mark.parametrize(("status", "traced"), [(403, False), (500, True)])
def test_only_a_fault_is_logged_with_its_traceback(status, traced):
    error = ValueError("why")
    fields = {"msg": "/people/", "status_code": status, "exc_info": (ValueError, error, None)}
    assert ("ValueError" in RedactingFormatter().format(logging.makeLogRecord(fields))) == traced
