"""Sending, approving and publishing through the pages."""

from django.test import Client
from django.urls import reverse

from scheduling.rosters.services.editing import Change, edit_cells
from scheduling.sign_off.services import send_for_approval
from tests.factories import make_administrator
from tests.support.html_forms import forms_of


def browser_of(user):
    client = Client()
    client.force_login(user)
    return client


def main_form(page):
    url = page.request["PATH_INFO"]
    return next(form for form in forms_of(page.text, url) if form.action == url)


def test_a_draft_is_sent_back_sent_again_approved_and_published(unit, draft, head, approver):
    hers, his = browser_of(head), browser_of(approver)
    publish_url = reverse("roster_publish", args=[unit.pk, draft.pk])

    def send(note):
        page = hers.get(publish_url, follow=True)
        assert "Who can approve it: Abel." in page.text
        form = main_form(page)
        assert (
            "No email goes to Abel" in hers.post(form.action, form.values | {"note": note}, follow=True).text
        )
        return draft.approvals.first().get_absolute_url()

    assert his.get(draft.get_absolute_url()).status_code == 404
    url = send("For March")
    first_page = his.get("/", follow=True)
    assert "For March" in first_page.text
    assert first_page.context["menus"].approvals.count == 1
    grid = his.get(draft.get_absolute_url()).text
    assert 'aria-readonly="true"' in grid
    assert "data-edit" not in grid
    assert hers.post(url, {"decision": "approve"}).status_code == 404
    assert "Say why you send it back" in his.post(url, {"decision": "send_back"}).text
    his.post(url, {"decision": "send_back", "reply": "Nobody on Sunday"})
    assert "Abel sent this draft back: “Nobody on Sunday”" in hers.get(draft.get_absolute_url()).text
    refused = hers.post(publish_url, {"stamp": "0"}, follow=True)
    assert "Send it for approval first" in refused.text

    assert his.post(send("It is closed then"), {"decision": "approve"}).status_code == 302
    form = main_form(hers.get(publish_url))
    assert "The roster is published" in hers.post(form.action, form.values, follow=True).text
    history = his.get(reverse("roster_history", args=[unit.pk, draft.pk])).context["entries"]
    assert [(str(each[0]), each[0].by) for each in history[:3]] == [
        ("Published", head),
        ("Approved", approver),
        ("Sent for approval", head),
    ]


def test_stale_forms_are_refused_and_keep_what_was_typed(unit, draft, head, approver):
    hers = browser_of(head)
    form = main_form(hers.get(reverse("roster_send", args=[unit.pk, draft.pk])))
    edit_cells(draft, [Change(2, 6, "off", "D")], head)
    page = hers.post(form.action, form.values | {"note": "For March"})
    assert "has changed since you opened" in page.text
    hers.post(form.action, main_form(page).values)
    sent = draft.approvals.get()
    assert sent.note == "For March"

    edit = {"cells": '[[2, 6, "D", "off"]]', "revision": draft.revision}
    assert (
        "must be sent for approval again"
        in hers.post(reverse("roster_edit", args=[unit.pk, draft.pk]), edit).text
    )
    page = browser_of(approver).post(sent.get_absolute_url(), {"decision": "approve", "reply": "Good work"})
    assert "It was not approved. The draft has been changed" in page.text
    assert "Good work" in page.text
    assert 'value="approve"' not in page.text


def test_the_page_says_what_to_do_if_nobody_could_approve(unit, draft, head):
    send_url = reverse("roster_send", args=[unit.pk, draft.pk])
    assert "Ask an administrator to appoint another approver" in browser_of(head).get(send_url).text
    administrator = make_administrator()
    page = browser_of(administrator).get(send_for_approval(draft, administrator).get_absolute_url())
    assert "appoint another approver or switch approval off" in page.text
    assert 'value="approve"' not in page.text
