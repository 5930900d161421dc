"""Answering many requests at once."""

from django.urls import reverse

from scheduling.models.requests import Request
from tests.factories import make_leave, make_request, make_staff, make_ward
from tests.support.staff_side import client_of, march, published_roster, said

WAITING = {"status": Request.Status.PENDING, "from_portal": True}


def answer(ward, requests, decision="approve", reply=""):
    fields = {"requests": [each.pk for each in requests], "decision": decision, "reply": reply}
    url = reverse("request_inbox_decide_many", args=[ward.unit.pk])
    return said(client_of(ward.head).post(url, fields, follow=True))


def statuses(*requests):
    return [Request.objects.get(pk=each.pk).status for each in requests]


def test_each_is_judged_with_those_before_it_approved_and_the_message_names_them_all(ward):
    ward.ben.name = "<b>Ben"
    ward.ben.save()
    leave = make_leave(ward.ann, march(1), march(2), **WAITING)
    clash = make_request(
        ward.ann, march(2), kind=Request.Kind.WANT, shift=ward.unit.shifts.first(), **WAITING
    )
    wish, unticked = (make_request(person, march(3), **WAITING) for person in (ward.ben, ward.cat))

    page = answer(ward, [wish, clash, leave], reply="Enjoy")

    assert statuses(leave, clash, wish, unticked) == ["approved", "pending", "approved", "pending"]
    assert (
        "Approved: 2</strong><br><b>Ann</b>: Annual leave, 1 Mar to 2 Mar 2027. It counts 16 h.<br>"
        "<b>&lt;b&gt;Ben</b>:" in page
    )
    assert (
        "Not approved: 1</strong><br><b>Ann</b>: Would like to work Day, Tue 2 Mar. Not approved. "
        "Ann has leave" in page
    )
    assert ward.ben.notices.get().body == "Enjoy"
    assert "leaves you short" not in page


def test_those_who_asked_first_get_the_places_that_a_limit_on_leave_has(ward):
    ward.unit.away_limits.create(most=2).kinds.set(ward.unit.rest_kinds.all())
    asked = [make_leave(person, march(1), **WAITING) for person in (ward.cat, ward.ann, ward.ben)]

    page = answer(ward, asked)

    assert statuses(*asked) == ["approved", "approved", "pending"]
    assert "Not approved: 1</strong><br><b>Ben</b>: Annual leave, Mon 1 Mar. Everyone: Already away" in page
    # The day needs three of the four, so either could go alone.
    assert "The approved leave leaves you short." in page


def test_a_second_answer_changes_nothing_and_another_units_request_is_not_touched(ward):
    own = make_request(ward.ann, march(1), **WAITING)
    foreign = make_request(make_staff(make_ward(0), "Stranger"), march(1), **WAITING)

    assert "Declined: 1" in answer(ward, [own], "decline")
    page = answer(ward, [own, foreign])

    assert "already been decided" in page
    assert "1 ticked request no longer exists" in page
    assert statuses(own, foreign) == ["declined", "pending"]
    assert ward.ann.notices.count() == 1
    assert "Tick the requests first" in answer(ward, [])


def test_leave_that_leaves_published_shifts_standing_is_named(ward):
    published_roster(ward.unit, Ann="DD")

    page = answer(ward, [make_leave(person, march(1), **WAITING) for person in (ward.ann, ward.ben)])

    assert "to be changed under Rosters: 1</strong><br><b>Ann</b>: Annual leave" in page


def test_the_list_to_tick_reaches_past_the_inboxs_page_and_needs_two_requests(ward):
    inbox = reverse("request_inbox", args=[ward.unit.pk])
    make_request(ward.ann, march(1), **WAITING)
    assert "Answer several at once" not in said(client_of(ward.head).get(inbox))

    for day in range(1, 17):
        make_request(ward.ben, march(day), **WAITING)

    assert said(client_of(ward.head).get(inbox, {"page": 2})).count('name="requests"') == 17
