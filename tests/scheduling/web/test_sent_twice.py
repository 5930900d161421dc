"""A form that is sent several times has one effect, and every sending is answered as a success."""

import re
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from threading import Barrier

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import Client
from django.urls import reverse

from scheduling.accounts.services.links import invite
from scheduling.models.imports import Upload
from scheduling.models.installation import Submission
from scheduling.models.sick_calls import SickCall
from scheduling.web import repeats
from tests.factories import make_administrator, make_head_nurse, make_ward
from tests.scheduling.access.routes import ALLOWED, all_routes
from tests.scheduling.access.world import World
from tests.support.html_forms import forms_of

WRITE = re.compile(r'\s*(INSERT|UPDATE|DELETE)[^"]*"(scheduling|auth)_(?!strike|submission)')
PASSWORD = "a long sample password"


class Page:
    """A page in a browser, which sends its forms with the cookies that it had when the page was drawn."""

    def __init__(self, user, url, cookies=None):
        client = Client()
        if cookies:
            client.cookies = deepcopy(cookies)
        elif user:
            client.force_login(user)
        self.url, self.text = url, client.get(url).content.decode(errors="replace")
        self.cookies = client.cookies
        token = re.search(r'(?:name="csrfmiddlewaretoken" value|data-csrf)="(\w+)"', self.text)
        self.token = token and token[1]

    def send(self, data, action=None, cookies=None):
        """The answer, with `writes` counted and `client` ready to follow it."""
        client, writes, savepoints = Client(enforce_csrf_checks=True), [], {}
        client.cookies = deepcopy(cookies or self.cookies)

        def note(execute, sql, values, many, context):
            result = execute(sql, values, many, context)
            if WRITE.match(sql) and (context["cursor"].rowcount or "INSERT" in sql):
                writes.append(sql)
            elif sql.startswith("SAVEPOINT"):
                savepoints[sql] = len(writes)
            elif sql.startswith("ROLLBACK TO"):  # as an import's preview does
                del writes[savepoints[sql.removeprefix("ROLLBACK TO ")] :]
            return result

        with connection.execute_wrapper(note):
            response = client.post(action or self.url, data | {"csrfmiddlewaretoken": self.token})
        response.writes = writes
        return response


def as_seen(response):
    cookies = {name: cookie.value for name, cookie in response.cookies.items()}
    return response.status_code, response.get("Location"), response.content, cookies


def at_once(pages, data):
    start = Barrier(len(pages))

    def send(page):
        start.wait()
        try:
            return page.send(data)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(pages)) as pool:
        return list(pool.map(send, pages))


def test_every_form_of_every_page_has_one_effect(db):
    ward = World("Zebedee", first_id=7001)
    users = {"stranger": None, "staff": ward.staff_login, "owner": ward.head_nurse}
    users["administrator"] = make_administrator()
    tried, effective, faults = set(), set(), []
    for name, route in all_routes().items():
        who = next(who for who in users if who in ALLOWED[name])
        page = Page(users[who], ward.url(name, *route))
        for form in forms_of(page.text, page.url):
            if form.method != "post" or form.action in tried or not page.token:  # a fragment of a page
                continue
            tried.add(form.action)
            for button in form.buttons[:3] or [{}]:
                data = form.offered | form.values | button
                with transaction.atomic():
                    first = page.send(data, form.action)
                    if first.writes:
                        effective.add(first.resolver_match.url_name)
                        repeated = [page.send(data, form.action) for _ in range(2)]
                        if any(again.writes or as_seen(again) != as_seen(first) for again in repeated):
                            faults.append(f"{form.action} {button} on {name}")
                    transaction.set_rollback(True)
    assert not faults
    assert len(effective) >= 45, sorted(effective)
    assert {"staff_create", "user_create", "account_issue", "unit_home", "roster_publish"} <= effective


@pytest.mark.parametrize("tabs", [1, 3])
def test_three_at_once_add_one_person_one_user_and_one_sick_call(transactional_db, tabs):
    """From one page they are one sending. From three pages they are three, and still make no twins."""
    ward, administrator = World("Zebedee", first_id=7001), make_administrator()
    SickCall.objects.all().delete()
    day = ward.start.isoformat()
    for url, data, rows, second_is_refused in [
        (
            reverse("staff_create", args=[ward.unit.pk]),
            {"name": "Ada"},
            ward.unit.staff.filter(name="Ada"),
            True,
        ),
        (reverse("user_create"), {"username": "ada"}, User.objects.filter(username="ada"), True),
        (
            reverse("roster_sick_report", args=[ward.unit.pk, ward.published.pk]),
            {"position": 1, "first_day": day, "last_day": day, "leave": ward.unit.rest_kinds.get().pk},
            SickCall.objects.all(),
            False,
        ),
    ]:
        pages = [Page(administrator, url) for _ in range(tabs)] * (3 // tabs)
        statuses = sorted(answer.status_code for answer in at_once(pages, data))
        assert rows.count() == 1, url
        assert statuses == ([200, 200, 302] if tabs == 3 and second_is_refused else [302] * 3), url


@pytest.mark.parametrize("first_answer_arrived", [False, True])
def test_a_second_tap_on_create_my_account_logs_her_in(db, first_answer_arrived):
    person = make_ward(staff=1).staff.get()
    page = Page(None, reverse("account_link", args=[invite(person).token]))
    data = {"username": "ada", "password1": PASSWORD, "password2": PASSWORD}
    first = page.send(data)
    second = page.send(data, cookies=first.client.cookies if first_answer_arrived else None)
    assert second.client.get(second["Location"], follow=True).resolver_match.url_name == "portal"
    assert User.objects.get().staff == person


def test_another_browser_never_gets_the_kept_answer(db):
    unit = make_ward(staff=1)
    page = Page(make_head_nurse(unit), reverse("account_list", args=[unit.pk]))
    action = reverse("account_invite_all", args=[unit.pk])
    (token,) = set(re.findall(r"/t/account/([\w-]+)", page.send({}, action).text))
    assert token.encode() not in bytes(Submission.objects.get().answer)
    assert page.send({}, action, cookies=Page(None, reverse("login")).cookies).status_code == 403
    assert token in page.send({}, action).text


def test_a_form_counts_again_after_another_one_or_from_a_new_drawing_of_its_page(db):
    ward = World("Zebedee", first_id=7001)
    rule = ward.unit.rules.first()
    page = Page(ward.head_nurse, reverse("rule_list", args=[ward.unit.pk]))
    action = reverse("rule_switch", args=[ward.unit.pk, rule.pk])
    for data in ({}, {"enabled": "on"}, {}):
        page.send(data, action)
        rule.refresh_from_db()
        assert rule.enabled == bool(data)
    assert Page(None, page.url, page.cookies).send({}, action).writes


def test_a_refused_form_is_judged_afresh(db):
    unit = make_ward(staff=1)
    page = Page(make_head_nurse(unit), reverse("staff_create", args=[unit.pk]))
    assert "already in use" in page.send({"name": "S01"}).text
    unit.staff.update(name="Renamed")
    assert page.send({"name": "S01"}).status_code == 302


def test_files_are_told_apart_by_their_contents(db):
    unit = make_ward(staff=1)
    page = Page(make_head_nurse(unit), reverse("import_start", args=[unit.pk]))
    places = [
        page.send({"kind": "staff", "file": SimpleUploadedFile("staff.csv", content)})["Location"]
        for content in (b"Name\nAda\n", b"Name\nAda\n", b"Name\nBea\n")
    ]
    assert places[0] == places[1] != places[2]
    assert bytes(Upload.objects.latest("pk").content) == b"Name\nBea\n"


def test_a_form_whose_first_sending_never_ends_is_not_carried_out_blindly(db, monkeypatch):
    unit = make_ward(staff=1)
    page = Page(make_head_nurse(unit), reverse("staff_create", args=[unit.pk]))
    page.send({"name": "Ada"})
    Submission.objects.update(answer=None)  # as a web process that died would leave it
    monkeypatch.setattr(repeats, "LONGEST_WAIT_SECONDS", 0.1)
    again = page.send({"name": "Ada"})
    assert (again.status_code, again.writes) == (409, [])
    assert "check whether your change is there" in again.text
