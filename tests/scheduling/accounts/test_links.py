import datetime as dt
from urllib.parse import urlsplit

import pytest
from django.test import Client
from django.urls import reverse

from scheduling.models.links import AccountLink
from scheduling.models.notices import OutgoingMail
from tests.factories import make_administrator, make_staff, make_unit
from tests.support.staff_side import client_of, link_in, said

PASSWORD = "quiet-corridor-41"
JOINING = {"username": "eve", "password1": PASSWORD, "password2": PASSWORD}
RESETTING = {"new_password1": PASSWORD, "new_password2": PASSWORD}


@pytest.fixture
def eve(ward):
    return make_staff(ward.unit, "Eve", email="eve@example.org")


def issue(ward, staff):
    """The link that the head nurse is shown to copy."""
    page = client_of(ward.head).post(reverse("account_issue", args=[ward.unit.pk, staff.pk]))
    return urlsplit(page.context["links"][0][1]).path


def test_an_emailed_invitation_leads_to_the_portal(ward, eve, mailbox, client):
    client_of(ward.head).post(reverse("account_invite_all", args=[ward.unit.pk]))
    (mail,) = mailbox.collect()
    assert mail["To"] == "eve@example.org"
    page = client.post(link_in(mail), JOINING, follow=True)
    assert page.context["staff"] == eve
    assert not OutgoingMail.objects.exists()


def test_without_a_mail_server_the_link_is_copied_and_works_once(ward, eve, client):
    link = issue(ward, eve)
    assert not OutgoingMail.objects.exists()
    assert link.split("/")[-2] not in str(AccountLink.objects.values().get())
    assert client.post(link, JOINING).status_code == 302
    assert Client().get(link).status_code == 404


def test_a_weak_password_or_a_taken_name_does_not_spend_the_link(ward, eve, client):
    link = issue(ward, eve)
    assert "too common" in said(
        client.post(link, JOINING | {"password1": "password", "password2": "password"})
    )
    assert "already exists" in said(client.post(link, JOINING | {"username": ward.head.username.upper()}))
    assert client.post(link, JOINING).status_code == 302


def test_an_invitation_ends_when_replaced_revoked_expired_or_its_person_leaves(ward, eve, client, clock):
    replaced, revoked = issue(ward, eve), issue(ward, eve)
    assert [client.get(link).status_code for link in (replaced, revoked)] == [404, 200]
    client_of(ward.head).post(reverse("account_revoke", args=[ward.unit.pk, eve.pk]))
    assert client.get(revoked).status_code == 404

    expired = issue(ward, eve)
    clock.set(dt.date(2027, 2, 25))
    assert client.get(expired).status_code == 404

    leavers = issue(ward, eve)
    eve.left = dt.date(2027, 2, 24)
    eve.save()
    assert client.get(leavers).status_code == 404


def test_a_forgotten_password_is_reset_by_email_and_old_sessions_end(ward, mailbox, client):
    old_session = client_of(ward.ann.user)
    for _ in range(2):
        client.post(reverse("password_forgot"), {"name": "ANN@example.org"})
    (mail,) = mailbox.collect()
    client.post(link_in(mail), RESETTING)
    ward.ann.user.refresh_from_db()
    assert ward.ann.user.check_password(PASSWORD)
    assert "login" in old_session.get(reverse("portal")).url
    assert client.get(reverse("portal")).status_code == 200


def test_the_reset_form_does_not_say_who_has_an_account(ward, mailbox, client):
    known, unknown = (
        client.post(reverse("password_forgot"), {"name": name}, follow=True)
        for name in ("ann@example.org", "nobody@example.org")
    )
    assert [str(each) for each in known.context["messages"]] == [
        str(each) for each in unknown.context["messages"]
    ]
    assert len(mailbox.collect()) == 1


def test_without_a_mail_server_the_head_nurse_hands_out_the_reset_link(ward, client):
    assert "Ask your head nurse" in said(client.get(reverse("password_forgot")))
    link = issue(ward, ward.ann)
    assert client.get(link).status_code == 200
    ward.ann.user.set_password("remembered-after-all")
    ward.ann.user.save()
    assert client.get(link).status_code == 404


def test_only_an_administrator_resets_another_head_nurses_password(ward, mailbox, client):
    user = ward.ann.user
    user.headed_units.add(make_unit())
    page = client_of(ward.head).post(reverse("account_issue", args=[ward.unit.pk, ward.ann.pk]), follow=True)
    assert "Only an administrator" in said(page)
    client.post(reverse("password_forgot"), {"name": user.username})
    assert mailbox.collect() == []  # The address on her staff record is the other head nurse's to edit.
    assert "/t/account/" in said(
        client_of(make_administrator()).post(reverse("user_reset_link", args=[user.pk]))
    )
