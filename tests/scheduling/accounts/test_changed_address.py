"""Whoever has the old address keeps nothing that opens the person's account."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from scheduling.accounts.services import links as account_links
from scheduling.accounts.services.users import save_user
from scheduling.models.notices import OutgoingMail
from tests.factories import make_administrator, make_staff
from tests.scheduling.imports.conftest import Preview
from tests.support.staff_side import client_of, link_in, published_roster, retype_address, said


@pytest.fixture
def eve(ward):
    return make_staff(ward.unit, "Eve", email="wrong@example.org")


def opens(client, issued):
    return client.get(reverse("account_link", args=[issued.token])).status_code == 200


@pytest.mark.parametrize("corrected", ["eve@example.org", ""])
def test_correcting_an_address_ends_the_invitation_for_good(ward, eve, mailbox, client, corrected):
    account_links.invite(eve)
    (mail,) = mailbox.collect()
    assert "The invitation for the old address no longer works" in retype_address(ward, eve, corrected)
    assert client.get(link_in(mail)).status_code == 404
    retype_address(ward, eve, "wrong@example.org")
    assert client.get(link_in(mail)).status_code == 404


def test_a_link_ends_however_the_address_was_changed(ward, eve, client):
    issued = account_links.invite(eve)
    ward.unit.staff.filter(pk=eve.pk).update(email="eve@example.org")
    assert not opens(client, issued)


@pytest.mark.parametrize(("old", "new"), [("", "eve@example.org"), ("eve@example.org", "Eve@example.org")])
def test_a_first_address_or_other_capitals_end_nothing(ward, client, old, new):
    eve = make_staff(ward.unit, "Eve", email=old)
    issued = account_links.invite(eve)
    assert "no longer works" not in retype_address(ward, eve, new)
    assert opens(client, issued)


def test_waiting_mail_is_dropped_but_not_that_of_a_colleague_at_the_same_address(ward, eve, mailbox):
    fay = make_staff(ward.unit, "Fay", email=eve.email)
    published_roster(ward.unit, Eve="D")
    account_links.invite(eve)
    assert "1 notice that had not reached the old address" in retype_address(ward, eve, "eve@example.org")
    assert OutgoingMail.objects.get(address="wrong@example.org").staff == fay


def test_the_old_address_gets_no_reset_through_the_accounts_copy_of_it(ward, mailbox, client):
    ward.ann.user.email = ward.ann.email
    ward.ann.user.save()
    issued = account_links.issue_reset(ward.ann.user)
    assert "The password link for the old address no longer works" in retype_address(ward, ward.ann, "")
    client.post(reverse("password_forgot"), {"name": "ann@example.org"})
    assert mailbox.collect() == []
    assert not opens(client, issued)


def test_the_users_form_ends_the_reset_link_and_its_email(ward, mailbox, client):
    ward.head.email = "wrong@example.org"
    ward.head.save()
    issued = account_links.issue_reset(ward.head)
    data = {"username": ward.head.username, "email": "head@example.org", "is_active": "on"}
    address = reverse("user_edit", args=[ward.head.pk])
    page = said(client_of(make_administrator()).post(address, data, follow=True))
    assert "The password link for the old address no longer works" in page
    assert mailbox.collect() == []
    assert not opens(client, issued)


def test_moving_a_login_to_another_person_ends_the_link_sent_to_the_first(ward, eve, mailbox, client):
    user = ward.ann.user
    issued = account_links.issue_reset(user)
    assert save_user(user, units=[], staff=eve, password="", by=make_administrator()).resets == 1
    assert mailbox.collect() == []
    assert not opens(client, issued)


def test_an_import_ends_the_links_and_its_preview_only_says_so(ward, eve, mailbox, client):
    invitation, reset = account_links.invite(eve), account_links.issue_reset(ward.ann.user)
    file = SimpleUploadedFile("staff.csv", b"Name,Email\nEve,eve@example.org\nAnn,lee@example.org\n")
    head = client_of(ward.head)
    sent = head.post(reverse("import_start", args=[ward.unit.pk]), {"kind": "staff", "file": file})
    preview = Preview(head, sent.url)
    assert "Eve: The invitation for the old address no longer works" in said(preview.response)
    assert [opens(client, each) for each in (invitation, reset)] == [True, True]
    assert "Eve: The invitation for the old address" in said(head.get(preview.imported().url))
    assert mailbox.collect() == []
    assert [opens(client, each) for each in (invitation, reset)] == [False, False]
