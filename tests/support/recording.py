"""The timed ward in London, and its pages for recording times as a browser uses them."""

import datetime as dt
from html import unescape

from django.contrib.messages import get_messages
from django.urls import reverse

from scheduling.attendance.selectors.day import PersonDay
from scheduling.catalogue.entries.rest import RestBetweenShifts
from scheduling.timeline.timesheets import person_totals
from scheduling.units.services.rules import add_rule
from tests.factories import make_head_nurse, make_hospital
from tests.support.html_forms import forms_of
from tests.support.staff_side import client_of, said
from tests.support.timed_ward import MONDAY, make_timed_ward, published

DASH = "\N{EN DASH}"


def text_of(response):
    return unescape(said(response)).replace(DASH, "-")


def post(client, url, data):
    """What a post says: its messages, or the page that refuses it. The next page is not drawn."""
    response = client.post(url, data)
    client.cookies.pop("messages", None)
    if response.status_code != 302:
        return text_of(response)
    return " ".join(map(str, get_messages(response.wsgi_request))).replace(DASH, "-")


def send(client, url, form, **typed):
    """Posts a form of the page at `url` with what it was drawn with."""
    return post(client, form.action if form.action.startswith("/") else url, form.values | typed)


def form_on(client, url, **hidden):
    forms = forms_of(client.get(url).text, url)
    return next(form for form in forms if form.method == "post" and hidden.items() <= form.values.items())


class RecordingWard:
    """Ann and Ben, with eleven hours' rest, on these rows from `start`."""

    def __init__(self, *rows, start=MONDAY, prepare=None, **fields):
        self.unit = make_timed_ward(hospital=make_hospital(timezone="Europe/London"), **fields)
        add_rule(self.unit, RestBetweenShifts(11))
        if prepare:
            prepare(self.unit)
        self.start, self.roster = start, published(self.unit, start, *rows)
        self.ann, self.ben = self.unit.staff.all()
        self.head = make_head_nurse(self.unit, first_name="Hilda")
        self.client = client_of(self.head)
        self.inbox = reverse("request_inbox", args=[self.unit.pk])

    def date(self, day):
        return self.start + dt.timedelta(day)

    def url(self, day=0, staff=None, route="record_day"):
        return f"{reverse(route, args=[self.unit.pk, (staff or self.ann).pk])}?date={self.date(day)}"

    def form(self, action, day=0, staff=None, **hidden):
        return form_on(self.client, self.url(day, staff), action=action, **hidden)

    def record(self, action, day=0, staff=None, shift=None, **typed):
        """Posts one action, about the day's first shift or, for a call-out, its standby."""
        staff = staff or self.ann
        usual = {"action": action, "shift": shift or self.key(action, day, staff)}
        if action == "sick":
            usual["leave"] = staff.unit.rest_kinds.get(code="SL").pk
        return post(self.client, self.url(day, staff), usual | typed)

    def key(self, action, day, staff):
        items = [] if action in ("extra", "note") else PersonDay(staff, self.date(day)).items
        return next((item.key for item in items if item.is_standby == (action == "call_out")), "")

    def correct(self, shift, day=0, **typed):
        url = f"{self.url(day, route='record_correct')}&shift={shift}"
        form = next(each for each in forms_of(self.client.get(url).text, url) if "seen" in each.values)
        return send(self.client, url, form, **typed)

    def totals(self, staff=None, days=7):
        pk = (staff or self.ann).pk
        return person_totals([pk], self.start, self.date(days - 1))[pk]

    def hours(self, staff=None):
        """Those worked, and those of leave."""
        totals = self.totals(staff)
        return totals.worked / 60, totals.leave / 60
