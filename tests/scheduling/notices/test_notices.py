import datetime as dt
import socket

from django.urls import reverse

from scheduling.models.notices import Notice, OutgoingMail
from scheduling.notices.services.mail import Email, deliver_outbox, queue_emails
from scheduling.rosters.services.publishing import publish_change
from tests.support.staff_side import client_of, draft_roster, published_roster, said


def test_everyone_is_told_of_a_publication_and_nobody_of_a_draft(ward, mailbox):
    draft_roster(ward.unit, Ann="N-")
    assert not Notice.objects.exists()
    published_roster(ward.unit, Ann="D-")
    mails = {mail["To"]: mail for mail in mailbox.collect()}
    assert len(mails) == 4
    assert "Mon 1 Mar: Day 07:00" in mails["ann@example.org"].get_content()
    assert "is published" in said(client_of(ward.ben.user).get(reverse("portal")))


def test_a_change_is_told_to_the_people_whose_shifts_moved_and_no_others(ward, mailbox):
    roster = published_roster(ward.unit, Ann="D-")
    mailbox.collect()
    publish_change(roster, {(0, 0): "off", (1, 0): "D"}, ward.head, "Ann is unwell")
    ann, ben = mailbox.collect()
    assert "Mon 1 Mar: now Off, was Day" in ann.get_content()
    assert "Mon 1 Mar: now Day" in ben.get_content()
    assert "unwell" not in ben.get_content()


def test_new_hours_under_the_same_code_are_a_change(ward):
    published_roster(ward.unit, Ann="D-")
    ward.unit.shifts.filter(code="D").update(start=dt.time(6))
    published_roster(ward.unit, Ann="D-")
    assert "now Day 06:00" in ward.ann.notices.first().body
    assert ward.ben.notices.count() == 1


def test_a_leaver_is_told_nothing(ward):
    ward.ann.left = dt.date(2027, 2, 5)
    ward.ann.save()
    published_roster(ward.unit, dt.date(2027, 2, 1), Ann="D-")
    assert not ward.ann.notices.exists()


def test_got_it_leaves_news_that_came_since(ward):
    roster = published_roster(ward.unit, Ann="D-")
    seen = ward.ann.notices.get()
    publish_change(roster, {(0, 0): "E"}, ward.head, "")
    client_of(ward.ann.user).post(reverse("portal_notices_read", args=[seen.pk]))
    assert "have changed" in ward.ann.notices.get(read_at=None).subject


def test_mail_waits_for_a_server_that_is_down_and_then_goes_once(ward, mailbox, settings, clock):
    queue_emails([Email("ann@example.org", "Hello", "Text")])
    working = settings.EMAIL_PORT
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_PORT = deaf.getsockname()[1]
        assert deliver_outbox() == 0
    settings.EMAIL_PORT = working
    assert mailbox.collect() == []
    clock.set(dt.date(2027, 2, 10), hour=13)
    assert len(mailbox.collect()) == 1
    assert not OutgoingMail.objects.exists()


def test_a_name_stays_text_in_the_subject(ward, mailbox):
    ward.unit.name = "陳怡君\nBcc: x@example.org"
    ward.unit.save()
    published_roster(ward.unit, Ann="D")
    mail = mailbox.collect()[0]
    assert mail["Subject"].endswith("陳怡君 Bcc: x@example.org")
    assert mail["Bcc"] is None


def test_a_night_that_starts_after_midnight_names_its_day(ward):
    ward.unit.shifts.filter(code="N").update(start=dt.time(0), day_offset=1)
    roster = published_roster(ward.unit, Ann="N-")
    publish_change(roster, {(0, 0): "off", (1, 0): "N"}, ward.head, "")
    night = "Night 00:00–08:00 (starts on Tuesday)"
    assert ward.ann.notices.last().body == f"Mon 1 Mar: {night}"
    assert ward.ben.notices.first().body == f"Mon 1 Mar: now {night}, was Off"
