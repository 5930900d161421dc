"""Deciding a request that meets a must, leave, an earlier approval or the person's last day."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.staff import Staff
from tests.factories import make_leave, make_request
from tests.support.staff_side import client_of, march, said


def waiting(person, first, last=None, **fields):
    return make_request(
        person, march(first), march(last or first), status="pending", from_portal=True, **fields
    )


def approve(ward, asked, **more):
    address = reverse("request_inbox_decide", args=[ward.unit.pk, asked.pk])
    return said(client_of(ward.head).post(address, {"decision": "approve", **more}, follow=True))


def inbox(ward):
    return client_of(ward.head).get(reverse("request_inbox", args=[ward.unit.pk]))


def entries(person):
    return [(str(each), each.first_day.day, each.last_day.day, each.status) for each in person.requests.all()]


@pytest.fixture
def no_nights(ward):
    return make_request(
        ward.ann, march(1), march(31), "avoid", shift=ward.unit.shifts.get(code="N"), must=True
    )


def test_a_wish_that_clashes_with_a_must_waits_for_confirmation(ward, no_nights):
    asked = waiting(ward.ann, 10, kind="want", shift=no_nights.shift)
    assert f'name="replace_musts" value="{no_nights.pk}"' in inbox(ward).text
    assert "Not approved. Ann has “Must not work Night”, Wed 10 Mar" in approve(ward, asked)
    assert [entry[1:] for entry in entries(ward.ann)] == [(1, 31, "approved"), (10, 10, "pending")]
    assert "replaces “Must not work Night”, Wed 10 Mar" in approve(ward, asked, replace_musts=no_nights.pk)
    assert [entry[1:3] for entry in entries(ward.ann)] == [(1, 9), (10, 10), (11, 31)]


def test_approving_cuts_only_what_clashes(ward, no_nights):
    make_request(ward.ann, march(3))
    approve(ward, waiting(ward.ann, 1, 7, kind="want", shift=ward.unit.shifts.get(code="D")))
    assert entries(ward.ann) == [
        ("Must not work Night", 1, 31, "approved"),
        ("Would like to work Day", 1, 7, "approved"),
    ]


def test_a_wish_for_a_shift_during_leave_names_the_leave(ward):
    asked = waiting(ward.ann, 8, 9, kind="want", shift=ward.unit.shifts.get(code="D"))
    leave = make_leave(ward.ann, march(9))
    assert "Annual leave, Tue 9 Mar" in approve(ward, asked, replace_musts=leave.pk)
    assert [entry[3] for entry in entries(ward.ann)] == ["pending", "approved"]


def test_approving_an_extension_leaves_the_first_approved(ward):
    approve(ward, waiting(ward.ann, 8), reply="Fine")
    approve(ward, waiting(ward.ann, 8, 10))
    assert [(each.status, each.reply) for each in ward.ann.requests.all()] == [
        ("approved", "Fine"),
        ("approved", ""),
    ]
    assert not ward.ann.notices.filter(subject__contains="withdrawn").exists()


def test_setting_a_last_day_lapses_the_requests_after_it(ward):
    for first, last in ((1, 2), (4, 6), (9, 9)):
        waiting(ward.ann, first, last)
    client, address = client_of(ward.head), reverse("staff_edit", args=[ward.unit.pk, ward.ann.pk])
    form = client.get(address).context["form"]
    data = {field.name: field.value() for field in form if field.value() is not None}
    page = said(client.post(address, data | {"left": march(5)}, follow=True))
    assert "has lapsed for Tue 9 Mar" in page
    assert [entry[1:] for entry in entries(ward.ann)] == [
        (1, 2, "pending"),
        (4, 5, "pending"),
        (9, 9, "lapsed"),
    ]
    assert "Lapsed" in said(client_of(ward.ann.user).get(reverse("portal_requests")))


def test_a_leavers_later_request_is_not_listed_and_cannot_be_approved(ward):
    asked = waiting(ward.ann, 8)
    Staff.objects.filter(pk=ward.ann.pk).update(left=dt.date(2027, 1, 31))
    assert not inbox(ward).context["requests"]
    page = approve(ward, asked)
    assert "has lapsed" in page
    assert "been told" not in page
    assert entries(ward.ann)[0][3] == "lapsed"


@pytest.mark.parametrize("fields", [{"left": dt.date(2027, 1, 31)}, {"user": None, "email": ""}])
def test_nobody_is_said_to_be_told_who_cannot_be(ward, fields):
    asked = make_request(ward.ann, dt.date(2027, 1, 20), status="pending")
    Staff.objects.filter(pk=ward.ann.pk).update(**fields)
    page = approve(ward, asked)
    assert "Approved for Ann" in page
    assert "have been told" not in page
    assert "has been told" not in page
