"""Sending to a real SMTP server on this machine, and what the pages say when it refuses."""

import datetime as dt
import shutil
import ssl
import subprocess

import pytest
from aiosmtpd.smtp import AuthResult
from django.urls import reverse

from scheduling.accounts.services import links as account_links
from scheduling.models.notices import OutgoingMail
from scheduling.notices.services.mail import MAX_ATTEMPTS, Email, deliver_outbox, queue_emails
from scheduling.notices.services.notices import cannot_be_notified
from scheduling.rosters.services.publishing import publication_stamp
from tests.factories import make_administrator, make_head_nurse, make_staff, make_unit
from tests.support.staff_side import client_of, draft_roster, link_in, mail_server, published_roster, said

NO_SUCH_USER = "550 5.1.1 No such user"


@pytest.fixture
def eve(ward):
    return make_staff(ward.unit, "Eve", email="eve@example.org")


def logins_page(ward):
    return said(client_of(ward.head).get(reverse("account_list", args=[ward.unit.pk])))


def deliver_daily(clock, days):
    for day in range(days):
        clock.set(dt.date(2027, 2, 11) + dt.timedelta(day))
        deliver_outbox()


@pytest.mark.parametrize("stage", ["MAIL", "RCPT", "DATA"])
@pytest.mark.parametrize(("reply", "tries"), [(NO_SUCH_USER, 1), ("451 Try later", MAX_ATTEMPTS)])
def test_only_a_passing_refusal_is_tried_again(ward, eve, mailbox, clock, stage, reply, tries):
    mailbox.replies[stage] = reply
    account_links.invite(eve)
    deliver_daily(clock, MAX_ATTEMPTS + 1)
    assert mailbox.tries == tries
    assert OutgoingMail.objects.get().body == ""
    assert f"The email to eve@example.org failed: {reply}" in logins_page(ward)


def test_an_invitation_is_called_emailed_only_once_the_server_has_taken_it(ward, eve, mailbox, clock):
    head = client_of(ward.head)
    issued = head.post(reverse("account_issue", args=[ward.unit.pk, eve.pk]))
    progress = f"{reverse('mail_progress')}?links={eve.invitation.pk}"
    assert f'hx-get="{progress}"' in said(issued)
    assert "is waiting to be sent" in said(issued)
    assert "Emailed to" not in said(issued) + logins_page(ward)

    mailbox.replies["RCPT"] = "451 Try later"
    deliver_outbox()
    assert "will be tried again: 451 Try later" in said(head.get(progress))
    assert head.get(progress).status_code == 200

    mailbox.replies.clear()
    deliver_daily(clock, 1)
    assert head.get(progress).status_code == 286
    assert "Emailed to eve@example.org" in said(head.get(progress))
    assert "Emailed to eve@example.org" in logins_page(ward)
    assert "eve@" not in said(client_of(make_head_nurse(make_unit())).get(progress))


def test_inviting_again_sends_only_the_link_that_works(ward, eve, mailbox, client):
    account_links.invite(eve)
    account_links.invite(eve)
    (mail,) = mailbox.collect()
    assert client.get(link_in(mail)).status_code == 200


def test_a_refused_reset_link_shows_without_the_link(ward, mailbox):
    token = account_links.issue_reset(ward.ann.user).token
    mailbox.replies["DATA"] = f"554 Blocked: http://testserver/t/account/{token}/"
    deliver_outbox()
    users_page = said(client_of(make_administrator()).get(reverse("user_edit", args=[ward.ann.user.pk])))
    for page in (logins_page(ward), users_page):
        assert "The email to ann@example.org failed: 554 Blocked" in page
        assert token not in page


def test_a_refused_notice_shows_on_the_roster_until_the_head_nurse_has_told_them(ward, eve, mailbox):
    mailbox.replies["eve@example.org"] = NO_SUCH_USER
    head, roster = client_of(ward.head), draft_roster(ward.unit, Eve="D")
    address = reverse("roster_publish", args=[ward.unit.pk, roster.pk])
    page = said(head.post(address, {"stamp": publication_stamp(roster)}, follow=True))
    assert "Email is waiting to be sent to those with no login: Eve." in page
    assert "have been told" not in page

    assert len(mailbox.collect()) == 4
    assert cannot_be_notified(eve)
    for address in (roster.get_absolute_url(), reverse("request_inbox", args=[ward.unit.pk])):
        page = said(head.get(address))
        assert "1 email could not be sent" in page
        assert "<strong>Eve</strong> (eve@example.org)" in page
        assert NO_SUCH_USER in page

    seen = OutgoingMail.objects.get().pk
    published_roster(ward.unit, Eve="N")
    deliver_outbox()
    head.post(reverse("mail_dismiss", args=[ward.unit.pk]), {"newest": seen})
    assert "have changed" in OutgoingMail.objects.get().subject


def test_a_failure_is_forgotten_after_two_weeks(ward, mailbox, clock):
    mailbox.replies["RCPT"] = NO_SUCH_USER
    queue_emails([Email("ann@example.org", "Hello", "Text")])
    deliver_outbox()
    deliver_daily(clock, 14)
    assert OutgoingMail.objects.exists()
    clock.set(dt.date(2027, 2, 25))
    deliver_outbox()
    assert not OutgoingMail.objects.exists()


@pytest.mark.parametrize("body", ["Plain", "Zoë, 陳怡君: 07:00–15:00", "x" * 2000, "é" * 2000])
def test_mail_is_marked_automatic_and_travels_in_seven_bits(db, mailbox, body):
    queue_emails([Email("ann@example.org", "Grüße", body)])
    (mail,) = mailbox.collect()
    assert (mail["Auto-Submitted"], mail["Subject"]) == ("auto-generated", "Grüße")
    assert mail.get_content().strip() == body
    assert mailbox.last_bytes.isascii()
    assert max(map(len, mailbox.last_bytes.splitlines())) <= 998


@pytest.fixture
def secure_mailbox(db, settings, tmp_path, monkeypatch):
    """A server that takes mail only after STARTTLS and a login."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is needed to make the test server's certificate")
    certificate, key = tmp_path / "certificate.pem", tmp_path / "key.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-out", certificate, "-keyout", key], check=True, capture_output=True)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)

    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=(given.login, given.password) == (b"rota", b"sample"), handled=False)

    options = {
        "tls_context": context,
        "require_starttls": True,
        "auth_required": True,
        "authenticator": check,
    }
    with mail_server(settings, **options) as mailbox:
        settings.EMAIL_USE_TLS, settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = (
            True,
            "rota",
            "sample",
        )
        queue_emails([Email("ann@example.org", "Hello", "Text")])
        yield mailbox


def test_mail_goes_over_starttls_with_a_login(secure_mailbox):
    assert [mail["To"] for mail in secure_mailbox.collect()] == ["ann@example.org"]


def test_a_wrong_mail_password_is_shown_and_not_tried_again(secure_mailbox, settings):
    settings.EMAIL_HOST_PASSWORD = "wrong"
    assert secure_mailbox.collect() == []
    assert OutgoingMail.objects.get(failed_at__isnull=False).error.startswith("535 ")


def test_mail_waits_while_the_servers_certificate_is_not_trusted(secure_mailbox, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    assert secure_mailbox.collect() == []
    assert "CERTIFICATE_VERIFY_FAILED" in OutgoingMail.objects.get(failed_at=None).error
