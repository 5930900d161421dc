"""What the head nurse is told where a published roster and its people have come apart."""

import pytest
from django.urls import reverse

from scheduling.rosters.services.publishing import begin_change
from tests.factories import make_leave, make_staff
from tests.scheduling.rosters.support import set_cell, url
from tests.support.staff_side import client_of, draft_roster, march, published_roster, said


def publish_from_page(ward, roster):
    client, address = client_of(ward.head), url("roster_publish", roster)
    stamp = client.get(address).context["form"]["stamp"].value()
    return said(client.post(address, {"stamp": stamp}, follow=True))


@pytest.mark.parametrize(
    ("sends_email", "words"), [(False, "get no email: Eve, Fay."), (True, "Tell Fay yourself")]
)
def test_publishing_names_those_whom_no_notice_reaches(ward, settings, sends_email, words):
    settings.EMAIL_ENABLED = sends_email
    make_staff(ward.unit, "Eve", email="eve@example.org")
    make_staff(ward.unit, "Fay")
    page = publish_from_page(ward, draft_roster(ward.unit, Ann="D-"))
    assert words in page
    assert "have been told" not in page


def test_a_change_names_nobody_whom_it_leaves_alone(ward):
    make_staff(ward.unit, "Fay")
    change = begin_change(published_roster(ward.unit, Ann="D-", Fay="E-"), ward.head)
    set_cell(change, 0, 0, "N", ward.head)
    assert "Those affected have been told" in publish_from_page(ward, change)


def test_a_published_roster_lists_coming_shifts_that_leave_or_leaving_has_overtaken(ward, clock):
    roster, client = published_roster(ward.unit, Ann="DDD-", Ben="-EEE"), client_of(ward.head)
    assert "no longer work" not in said(client.get(roster.get_absolute_url()))
    make_leave(ward.ann, march(1), march(4))
    edit = reverse("staff_edit", args=[ward.unit.pk, ward.ben.pk])
    saved = client.post(edit, {"name": "Ben", "left": march(3)}, follow=True)
    assert "Ben still has published shifts after that last day" in said(saved)
    clock.set(march(2), hour=9)
    page = said(client_of(ward.head).get(roster.get_absolute_url()))
    assert "Ann, 2 shifts from Tue 2 Mar: Annual leave" in page
    assert "Ben, Thu 4 Mar: Not on the staff" in page


@pytest.mark.parametrize(("host", "warned"), [("127.0.0.1:8000", True), ("testserver", False)])
def test_links_that_no_phone_could_open_say_so(ward, host, warned):
    make_staff(ward.unit, "Fay")
    invite = reverse("account_invite_all", args=[ward.unit.pk])
    page = said(client_of(ward.head).post(invite, headers={"host": host}))
    assert f"//{host}/t/account/" in page
    assert ("only on this computer" in page) == warned
