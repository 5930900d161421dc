"""What the tests of surveys and of the staff portal share: a clock, a mail server and a small ward."""

import datetime as dt
import email
import re
import socket
from contextlib import contextmanager
from email.policy import default

import pytest
from aiosmtpd.controller import Controller
from django.test import Client
from django.urls import reverse

from scheduling.notices.services.mail import deliver_outbox
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.publishing import publish
from solvers.formats.roster_file import grid_from_rows
from tests.factories import make_head_nurse, make_hospital, make_staff, make_user, make_ward


def march(day):
    return dt.date(2027, 3, day)


class Clock:
    """Django's time, which starts on 10 February 2027 and runs on from wherever it is set."""

    def __init__(self):
        self.set(dt.date(2027, 2, 10), hour=12)

    def set(self, day, hour=0, minute=0):
        self._offset = dt.datetime.combine(day, dt.time(hour, minute), dt.UTC) - dt.datetime.now(dt.UTC)

    def now(self):
        return dt.datetime.now(dt.UTC) + self._offset


class Mailbox:
    """Keeps what a real SMTP server on this machine receives."""

    def __init__(self):
        self._received = []
        self.replies = {}  # refusals, by SMTP command or by recipient
        self.tries = 0
        self.last_bytes = b""

    async def handle_MAIL(self, server, session, envelope, address, options):
        self.tries += 1
        envelope.mail_from = address
        return self.replies.get("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.replies.get("RCPT") or self.replies.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if "DATA" in self.replies:
            return self.replies["DATA"]
        self.last_bytes = envelope.content
        self._received.append(email.message_from_bytes(envelope.content, policy=default))
        return "250 OK"

    def collect(self):
        """Deliver the outbox, and return what has arrived since the last call."""
        deliver_outbox()
        arrived, self._received = self._received, []
        return arrived


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr("django.utils.timezone.now", clock.now)
    return clock


@pytest.fixture
def mailbox(settings):
    with mail_server(settings) as mailbox:
        yield mailbox


@contextmanager
def mail_server(settings, **options):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    mailbox = Mailbox()
    server = Controller(
        mailbox, hostname="127.0.0.1", port=port, server_hostname="localhost", ready_timeout=30, **options
    )
    server.start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_ENABLED, settings.EMAIL_HOST, settings.EMAIL_PORT = True, "127.0.0.1", port
    settings.EMAIL_USE_TLS = False
    yield mailbox
    server.stop()


class Ward:
    """Ann, Ben, Cat and Dev in Berlin, each with an account and an address."""

    def __init__(self):
        self.unit = make_ward(staff=0, hospital=make_hospital(timezone="Europe/Berlin"))
        self.head = make_head_nurse(self.unit)
        self.ann, self.ben, self.cat, self.dev = (
            make_staff(self.unit, name, user=make_user(), email=f"{name.lower()}@example.org")
            for name in ("Ann", "Ben", "Cat", "Dev")
        )


def draft_roster(unit, start=None, demand=None, **rows):
    """As many days as the rows have: `Ann="DD-NL--"`, with - for off, L for leave and O for lent out."""
    start, days = start or march(1), max(map(len, rows.values()))
    staff = period_staff(unit, start, days)
    problem = build_problem(unit, start, days, demand, staff)
    letters = [rows.get(person.name, "").ljust(days, "-") for person in staff]
    codes = [[{"-": "off", "L": "AL", "O": "OUT"}.get(letter, letter) for letter in row] for row in letters]
    return create_roster(unit, problem, grid_from_rows(problem, codes), staff, None)


def published_roster(unit, start=None, **rows):
    return publish(draft_roster(unit, start, **rows), None)


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


def retype_address(ward, staff, address):
    """The head nurse saves the person's form with this email address. Returns what the next page says."""
    form = reverse("staff_edit", args=[ward.unit.pk, staff.pk])
    return said(client_of(ward.head).post(form, {"name": staff.name, "email": address}, follow=True))


def link_in(message):
    return re.search(r"https?://[^/\s]+(/\S+)", message.get_content())[1]


def said(response):
    return " ".join(response.content.decode().split())
