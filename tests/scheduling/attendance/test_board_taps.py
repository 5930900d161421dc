"""From a name on the board to its record, and back."""

import html
import re

import pytest
from django.urls import reverse

from tests.support.recording import RecordingWard
from tests.support.staff_side import clock, march

__all__ = ["clock"]
pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("query", ["", "?date=2027-03-01"])
def test_recording_last_nights_shift_leads_back_to_the_board_that_was_open(clock, query):
    clock.set(march(2), 1, 30)
    ward = RecordingWard("N -")
    board = reverse("today", args=[ward.unit.pk]) + query
    link = html.unescape(re.search(r'class="person" href="([^"]+)"', ward.client.get(board).text)[1])
    assert ward.client.post(link, ward.form("late").values | {"time": "21:30"}).url == board


@pytest.mark.parametrize(("hour", "is_first"), [(9, False), (23, True)])
def test_the_call_out_comes_first_once_the_standby_has_begun(clock, hour, is_first):
    clock.set(march(1), hour)
    ward = RecordingWard("E+OC -")
    page = ward.client.get(ward.url()).text
    assert (page.index("Record a call-out") < page.index("Late start")) == is_first
