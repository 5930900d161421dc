"""A small ward, and asking and answering through the pages."""

import datetime as dt
import html
import re

from django.urls import reverse

from scheduling.jobs.services.runner import run_queued_jobs
from scheduling.models.enquiries import Enquiry
from scheduling.models.requests import Request
from scheduling.wishes.results import answer_from_json
from tests.factories import make_demand, make_leave
from tests.support.wards import FIRST, make_ward_with_rules


def on(day):
    return FIRST + dt.timedelta(day)


def ward(staff=3, **demand):
    """It needs exactly these people on each day, and nobody on other shifts."""
    unit = make_ward_with_rules(staff)
    unit.demand_settings.all().delete()
    make_demand(unit, **{"D": 0, "E": 0, "N": 0} | (demand or {"D": 1}))
    return unit, *unit.staff.all()


def waiting_leave(staff, first, last=None, **fields):
    last = first if last is None else last
    return make_leave(staff, on(first), on(last), status=Request.Status.PENDING, from_portal=True, **fields)


def ask_about_leave(client, request, **data):
    client.post(reverse("enquiry_about_leave", args=(request.staff.unit_id, request.pk)), data)
    return _answered()


def ask_about_wish(client, roster, number=0, **data):
    """Presses that button in the roster's list of wishes not met."""
    keys = re.findall(r'name="wish" value="([^"]+)"', client.get(roster.get_absolute_url()).text)
    client.post(
        reverse("enquiry_about_wish", args=(roster.unit_id, roster.pk)), {"wish": keys[number], **data}
    )
    return _answered()


def take(client, enquiry, **data):
    return _text(client.post(reverse("enquiry_take", args=(enquiry.unit_id, enquiry.pk)), data, follow=True))


def page_of(client, enquiry):
    return _text(client.get(enquiry.get_absolute_url()))


def moves_of(enquiry):
    """For each roster, its changes as "name day before>after"."""
    return [
        [
            f"{share.name} {(move.date - FIRST).days} {move.before}>{move.after}"
            for share in part.shares
            for move in share.moves
        ]
        for part in answer_from_json(enquiry.answer).rosters
    ]


def _answered():
    run_queued_jobs()
    enquiry = Enquiry.objects.latest("pk")
    assert enquiry.answer is not None, enquiry.job.error
    return enquiry


def _text(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", response.text)).split())
