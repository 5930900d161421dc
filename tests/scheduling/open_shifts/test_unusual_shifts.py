"""Offers where features meet: standby, shifts without times, loans, clock changes, swaps and imports."""

import datetime as dt

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.models.allocation import Loan
from scheduling.models.rosters import AgencyShift
from scheduling.open_shifts.selectors.offers import standing_of
from scheduling.open_shifts.selectors.own import offers_for
from scheduling.open_shifts.selectors.takers import takers_of
from scheduling.open_shifts.services.claims import claim_shift
from scheduling.open_shifts.services.upkeep import lapse_unanswered_claims
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish
from scheduling.swaps.services.swaps import accept_swap, approve_swap, ask_swap
from scheduling.timeline.timesheets import person_totals
from tests.factories import make_shift
from tests.scheduling.imports.conftest import Preview
from tests.scheduling.open_shifts.support import ROWS, TUESDAY, WEDNESDAY, last_notice, own_page, tap
from tests.scheduling.sheets.support import as_csv
from tests.support.actuals import went_home_sick, worked
from tests.support.staff_side import client_of, march
from tests.support.wards import draft_of

DASH = "\N{EN DASH}"


def reasons(shift, staff):
    return next(each.reasons for each in takers_of(shift) if each.staff == staff)


def totals(staff, date):
    return person_totals([staff.pk], date, date)[staff.pk]


@pytest.mark.parametrize("left_at", ["07:00", "09:00"])
def test_nobody_is_offered_the_rest_of_the_shift_that_they_have_left(site, clock, left_at):
    clock.set(TUESDAY, 9, 10)
    worked(site.ann, TUESDAY, "LD", "07:00", left_at, unpaid_minutes=0)
    shift = site.offer()
    assert reasons(shift, site.ann) == ["Was due on Long day on Tue 2 Mar, at the same time."]
    assert (reasons(shift, site.ben), reasons(site.offer(WEDNESDAY), site.ann)) == ([], [])


def test_someone_who_went_home_sick_is_offered_nothing_else_that_day(site, clock):
    clock.set(TUESDAY, 9, 10)
    went_home_sick(site.ann, TUESDAY, "LD", "07:00", "09:00", 9.5)
    assert reasons(site.offer(code="OC", since=dt.time(22)), site.ann) == ["Went home sick that day."]


def test_a_claim_that_lapses_by_the_clock_is_told_of_once(site, clock):
    claim = claim_shift(site.offer(first_come=False), site.cat)
    lapse_unanswered_claims()
    assert "Waiting for the head nurse" in own_page(site.cat)
    clock.set(TUESDAY, 7, 1)
    before = site.cat.notices.count()
    for _time in range(2):
        lapse_unanswered_claims()
    claim.refresh_from_db()
    assert (claim.state, site.cat.notices.count()) == ("lapsed", before + 1)
    assert last_notice(site.cat) == "The open shift on Tue 2 Mar is no longer on offer: East"
    assert "This shift has begun, so the offer has lapsed." in own_page(site.cat)


def test_a_claimed_standby_is_no_work_and_only_one_is_held_at_a_time(site):
    claim_shift(site.offer(WEDNESDAY, "OC"), site.cat)
    assert totals(site.cat, WEDNESDAY).worked == 0
    assert "at the same time" in reasons(site.offer(WEDNESDAY, "OC"), site.cat)[0]


def test_a_shift_without_times_is_offered_whole_until_its_day_ends(site, clock):
    shift = make_shift(site.east, "X", "Clinic", minutes=300)
    shift.start = None
    shift.save()
    site.publish(*ROWS)
    clock.set(TUESDAY, 15)
    offer = site.offer(code="X", places=2)
    assert "at the same time" in reasons(offer, site.ann)[0]
    assert tap(site.bea, offer) == "It is yours: Tue 2 Mar, Clinic."
    assert (totals(site.bea, TUESDAY).worked, totals(site.bea, TUESDAY).bank) == (300, 300)
    assert "Bea" in site.page(reverse("today", args=[site.east.pk]))
    clock.set(WEDNESDAY, 0, 1)
    assert tap(site.cat, offer) == "This shift is over."


def test_a_night_from_midnight_names_the_day_on_which_it_starts(site):
    make_shift(site.east, "X", "Late night", 0, day_offset=1, is_night=True)
    site.publish(*ROWS)
    offer = site.offer(WEDNESDAY, "X")
    assert tap(site.cat, offer) == f"It is yours: Wed 3 Mar, Late night Thu 00:00{DASH}08:00."


def test_a_borrowed_person_is_offered_the_shifts_of_those_days_alone(site):
    Loan.objects.create(staff=site.win, to_unit=site.east, first_day=WEDNESDAY, last_day=march(4))
    lent, later = site.offer(WEDNESDAY), site.offer(march(6))
    for shift in (lent, later):
        shift.offered_to.set([site.east])
    assert [each.standing.shift for each in offers_for(site.win)[0]] == [lent]
    assert "You cannot take this shift." in tap(site.win, later)
    assert "It is yours" in tap(site.win, lent)
    assert totals(site.win, WEDNESDAY).overtime == 690


@pytest.mark.parametrize(("saturday", "minutes"), [(march(27), 480), (dt.date(2027, 10, 30), 600)])
def test_the_night_of_a_clock_change_is_paid_as_a_rostered_one_is(site, saturday, minutes):
    publish(draft_of(site.east, saturday, "N -"), site.head, "Nobody else")
    shift = site.offer(saturday, "N")
    assert tap(site.cat, shift).endswith(f"Night 21:00{DASH}07:00.")
    claimed, rostered = totals(site.cat, saturday), totals(site.ann, saturday)
    assert (claimed.worked, claimed.overtime) == (rostered.worked, rostered.worked)
    assert (shift.end.timestamp() - shift.start.timestamp()) / 60 - 60 == minutes


def test_a_swap_keeps_the_rest_before_a_claimed_shift_whichever_comes_first(site):
    swap = ask_swap(site.dev, march(1), site.cat.pk)  # Monday's night ends as Tuesday's long day begins.
    accept_swap(swap, site.cat)
    shift = site.offer(places=2)
    for person in (site.cat, site.ben):
        claim_shift(shift, person)
    with pytest.raises(RefusalError):
        approve_swap(swap, site.head)
    assert site.east.rosters.filter(state="published").get() == site.roster
    swap.delete()
    with pytest.raises(RefusalError, match="not possible under the unit's rules"):
        ask_swap(site.dev, march(1), site.ben.pk)


def test_an_imported_roster_keeps_claims_and_records_and_shows_what_clashes(site):
    shift = site.offer()
    claim_shift(shift, site.cat)
    worked(site.ann, TUESDAY, "LD", "07:00", "20:30", unpaid_minutes=60)
    rows = [["Ann", "", "LD"], ["Ben", "", "LD"], ["Cat", "N", ""], ["Dev", "", ""]]
    sheet = [["Name", *(march(day) for day in range(1, 8))], *([*row, *"E    "] for row in rows)]
    client, file = client_of(site.head), SimpleUploadedFile("week.csv", as_csv(sheet))
    sent = client.post(reverse("import_start", args=[site.east.pk]), {"kind": "roster", "file": file})
    Preview(client, sent.url).imported()
    draft = site.east.rosters.get(state="draft")
    assert any("Cat has N" in each.message for each in month_of(draft).open_violations)
    publish(draft, site.head, "As agreed")
    assert (Actual.objects.count(), standing_of(shift).badge[0]) == (2, "Filled")
    assert (totals(site.ann, TUESDAY).worked, totals(site.cat, TUESDAY).overtime) == (750, 690)


def test_her_roster_is_read_once_however_many_shifts_are_on_offer(site):
    for day in (3, 4, 5):
        site.offer(march(day))
    with CaptureQueriesContext(connection) as queries:
        assert len(offers_for(site.cat)[0]) == 3
    assert sum(f'FROM "{AgencyShift._meta.db_table}"' in query["sql"] for query in queries) == 1
