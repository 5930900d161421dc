"""Staff report their own times, and the head nurse decides."""

import pytest
from django.urls import reverse

from scheduling.attendance.selectors.lists import count_waiting
from scheduling.models.actuals import Actual
from tests.support.html_forms import forms_of
from tests.support.recording import RecordingWard, form_on, post, send, text_of
from tests.support.staff_side import client_of, clock, march

__all__ = ["clock"]
pytestmark = pytest.mark.django_db


@pytest.fixture
def ward(clock):
    clock.set(march(4), 12)
    return RecordingWard("LD - OC - LD", "LD - - - -", staff_report_times=True)


def report(ward, action="times", day=0, staff=None, **typed):
    client = client_of((staff or ward.ann).user)
    url = f"{reverse('portal_times_report')}?date={ward.date(day)}"
    return send(client, url, form_on(client, url, action=action), **typed)


def waiting():
    return list(Actual.objects.filter(state="reported").order_by("pk"))


def decide(ward, rows, decision="approve", **typed):
    data = {"report": [row.pk for row in rows], "decision": decision} | typed
    return post(ward.client, reverse("request_inbox_times", args=[ward.unit.pk]), data)


def test_reports_count_only_once_they_are_approved(ward):
    report(ward, end="20:30", note="Late handover")
    report(ward, "call_out", day=2, start="02:00", end="03:00")
    report(ward, "extra", day=1, staff=ward.ben, code="M", tag="bank")
    inbox = text_of(ward.client.get(ward.inbox))
    assert 'Inbox <span class="badge warn">3</span>' in inbox
    assert "Late handover" in inbox
    assert "Nothing is waiting" not in inbox
    assert ward.hours() == (23, 0)
    assert "Approved the times of Ann, Mon 1 Mar; Ben, Tue 2 Mar; Ann, Wed 3 Mar." in decide(ward, waiting())
    assert (ward.hours(), ward.totals(ward.ben).bank) == ((25, 0), 240)
    assert ward.ben.notices.first().subject == "Your times for Tue 2 Mar are approved"


def test_a_report_can_be_replaced_withdrawn_or_declined(ward):
    client = client_of(ward.ann.user)
    report(ward, end="20:30")
    assert "takes the place of your earlier report" in report(ward, end="21:00")
    (first,) = waiting()
    assert (
        "Withdrawn." in client.post(reverse("portal_times_withdraw"), {"report": first.pk}, follow=True).text
    )
    assert "already been decided or withdrawn" in decide(ward, [first])
    report(ward, end="22:00")
    decide(ward, waiting(), "decline", reply="You left at eight")
    assert "You left at eight" in client.get(reverse("portal_times")).text
    assert ward.hours() == (23, 0)


def test_what_cannot_be_reported(ward):
    assert "Those are the rostered times" in report(ward)
    assert "is still to come" in report(ward, "extra", day=3, code="N")
    assert "overlaps other work" in report(ward, "extra", code="M")
    report(ward, "call_out", day=2, start="02:00", end="03:00")
    assert "overlaps other work" in report(ward, "call_out", day=2, start="02:30", end="04:00")
    assert len(waiting()) == 1


def test_she_corrects_a_report_and_the_nurse_is_told_how(ward):
    report(ward, end="21:30")
    url = reverse("request_inbox_time", args=[ward.unit.pk, waiting()[0].pk])
    send(ward.client, url, form_on(ward.client, url, stamp="on"), end="20:30", tag="overtime", stamp="")
    assert (ward.hours(), ward.totals().overtime) == ((24, 0), 60)
    notice = ward.ann.notices.first()
    assert notice.subject.endswith("approved with a correction")
    assert "20:30" in notice.body


def test_a_report_merges_into_her_record_but_not_unseen(ward):
    ward.record("sick", time="09:00")
    report(ward, end="10:00", note="It was ten")
    (row,), record = waiting(), Actual.objects.approved().get()
    stale = next(each for each in forms_of(ward.client.get(ward.inbox).text, "") if "report" in each.values)
    ward.correct("shift:LD", note="Her own words")
    assert "Look at it again" in send(ward.client, ward.inbox, stale, decision="approve")
    decide(ward, [row])
    assert (Actual.objects.get().pk, ward.hours()) == (record.pk, (14.5, 8.5))
    assert Actual.objects.get().note == "Her own words It was ten"
    assert "Her own words" not in client_of(ward.ann.user).get(reverse("portal_times")).text


def test_one_refusal_leaves_the_rest_of_a_batch_done(ward):
    report(ward, end="21:00")
    report(ward, staff=ward.ben, end="20:00")
    ward.record("extra", code="N", start="20:00", end="23:00")
    assert "Still waiting: Ann, Mon 1 Mar. That overlaps" in decide(ward, waiting())
    assert [row.staff for row in waiting()] == [ward.ann]
    assert ward.hours(ward.ben) == (12, 0)
    assert ward.unit.audit_entries.filter(action="time_approved").count() == 1


def test_a_head_nurse_approves_her_own_times_only_where_nobody_else_can(ward):
    ward.unit.head_nurses.add(ward.ann.user)
    ward.client = client_of(ward.ann.user)
    report(ward, end="21:00")
    assert "another head nurse must approve it" in decide(ward, waiting())
    assert "These are your own times" in ward.record("stayed", time="21:00")
    ward.unit.head_nurses.remove(ward.head)
    decide(ward, waiting())
    assert "Their own" in ward.client.get(reverse("recorded_times", args=[ward.unit.pk])).text
    assert "Approved their own report" in ward.client.get(reverse("unit_audit", args=[ward.unit.pk])).text


def test_the_switch(ward, django_assert_num_queries):
    switch, client = reverse("recorded_times_switch", args=[ward.unit.pk]), client_of(ward.ben.user)
    report(ward, end="21:00")
    assert "still waiting" in ward.client.post(switch, {"reports": "off"}, follow=True).text
    decide(ward, waiting())
    ward.client.post(switch, {"reports": "off"})
    sent = {"action": "times", "shift": "shift:LD", "start": "07:00", "end": "21:00"}
    assert "Nothing was sent" in client.post(f"{reverse('portal_times_report')}?date=2027-03-01", sent).text
    assert reverse("portal_times") not in client.get(reverse("portal")).text
    ward.unit.refresh_from_db()
    with django_assert_num_queries(0):
        assert count_waiting(ward.unit) == 0


def test_colleagues_see_neither_times_nor_notes(ward):
    ward.record("sick", time="09:17")
    ward.record("note", note="Migraine")
    report(ward, "call_out", day=2, start="02:13", end="03:00")
    client = client_of(ward.ben.user)
    for route in ("portal", "portal_roster", "portal_times", "portal_notices", "portal_calendar_file"):
        text = client.get(reverse(route)).text
        assert not any(words in text for words in ("09:17", "T0917", "02:13", "Migraine", "Sick leave")), (
            route
        )
    client.post(reverse("portal_times_withdraw"), {"report": waiting()[0].pk})
    assert len(waiting()) == 1
