"""Offering shifts, and what becomes of an offer when things around it change."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.attendance.services.actuals import remove_actual
from scheduling.audit.wording import in_words
from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.models.notices import Notice
from scheduling.models.open_shifts import OpenShift
from scheduling.models.requests import Request
from scheduling.open_shifts.selectors.duties import new_offer
from scheduling.open_shifts.selectors.offers import standing_of
from scheduling.open_shifts.services.claims import claim_shift
from scheduling.open_shifts.services.offers import Terms, offer_shifts
from scheduling.portal.services.requests import approve
from scheduling.sick_calls.selectors.absences import absence_of
from scheduling.sick_calls.selectors.stand_ins import lost_shifts
from scheduling.sick_calls.services import accept_stand_ins, decline, report_sick
from scheduling.timeline.actuals import as_recorded
from scheduling.units.services.requests import record_request
from tests.factories import make_leave
from tests.scheduling.open_shifts.support import ROWS, TUESDAY, WEDNESDAY, last_notice, own_page, submit, tap
from tests.support.actuals import moment, went_home_sick
from tests.support.staff_side import client_of, said
from tests.support.wards import rows_of


def told():
    return sorted(Notice.objects.filter(subject__contains="open shift").values_list("staff__name", flat=True))


def test_she_sees_who_could_take_a_gap_and_only_they_are_told(site):
    make_leave(site.win, TUESDAY)
    client, address = client_of(site.head), reverse("open_shift_offer", args=[site.east.pk])
    assert f"gaps/?date={TUESDAY}" in site.page(site.roster.get_absolute_url())
    first = client.get(address, {"date": TUESDAY, "code": "LD"})
    assert "3 people could lawfully take it" in said(first)
    assert "<strong>Dev</strong>: " in said(first)

    wider = submit(client, first, "send", to=[site.east.pk, site.west.pk, site.bank.pk])
    assert "Nothing is sent yet" in said(wider)
    assert "2 are not available, or lack the skill." in said(wider)
    assert not any(word in said(wider) for word in ("Win", "Wes<", "Annual leave"))

    everyone = {"to": [site.east.pk, site.west.pk, site.bank.pk]}
    assert "3 people have been sent a notice." in said(submit(client, wider, "send", **everyone))
    assert "has been offered already" in said(submit(client, wider, "send", **everyone))
    assert (OpenShift.objects.count(), told()) == (1, ["Bea", "Ben", "Cat"])
    assert ("Tue 2 Mar" in own_page(site.cat), "Tue 2 Mar" in own_page(site.dev)) == (True, False)


def test_a_group_is_matched_by_name_in_the_bank_and_can_be_left_out(site):
    site.offer(group=site.senior)
    assert told() == ["Bea", "Ben"]
    assistants = site.offer(WEDNESDAY, "N", group=site.senior, group_excluded=True)
    assert "In the group senior." in tap(site.bea, assistants)
    assert "It is yours" in tap(site.win, assistants)
    query = f"date={TUESDAY}&code=LD&group={site.senior.pk}&excluded=1"
    page = site.page(f"{reverse('open_shift_offer', args=[site.east.pk])}?{query}")
    assert ('">Anyone but senior</span>' in page, "has been offered already" in page) == (True, False)


def test_several_gaps_go_in_one_notice_and_leave_the_list(site):
    site.publish("- - - - - - -")
    client, address = client_of(site.head), reverse("open_shift_gaps", args=[site.east.pk])
    page = client.get(address, {"date": TUESDAY})
    keys = [gap.key for gap in page.context["gaps"]]
    assert "2 shifts are on offer" in said(
        submit(client, page, "send", gaps=keys, to=[site.east.pk, site.bank.pk])
    )
    assert {(each.needed_group, each.places) for each in OpenShift.objects.all()} == {("senior", 1), ("", 1)}
    assert (last_notice(site.ben), last_notice(site.cat)) == (
        "2 open shifts: East",
        "An open shift on Tue 2 Mar: East",
    )
    assert "is on offer by now" in said(submit(client, page, "send", gaps=keys))


def test_two_editors_do_not_both_offer_one_gap(site):
    site.offer()
    with pytest.raises(RefusalError, match="just offered that duty"):
        offer_shifts([new_offer(site.east, TUESDAY, "LD")], Terms([site.east], True, "bank"), site.head)


def test_someone_who_is_booked_is_no_stand_in_for_the_same_shift(site):
    claim_shift(site.offer(), site.ben)
    call = report_sick(site.roster, 0, TUESDAY, TUESDAY, None, site.head)
    (lost,) = lost_shifts(call, absence_of(call))
    assert [each.row.name for each in (*lost.stand_ins, *lost.doubles) if not each.breaks] == ["Cat"]


def test_what_cannot_be_offered_is_refused_by_name(site, clock):
    clock.set(TUESDAY, 20)
    for date, code, since, refusal in [
        (TUESDAY, "LD", None, "LD on Tue 2 Mar is over"),
        (dt.date(2027, 4, 1), "LD", None, "East has no published roster for Thu 1 Apr"),
        (WEDNESDAY, "AL", None, "has no duty AL"),
        (WEDNESDAY, "N", dt.time(12), "12:00 is not during Night"),
    ]:
        with pytest.raises(RefusalError, match=refusal):
            new_offer(site.east, date, code, since=since)
    assert new_offer(site.east, WEDNESDAY, "N", since=dt.time(2)).start == moment(
        site.east, WEDNESDAY, "26:00"
    )


def test_an_offer_lapses_when_the_shift_begins_and_the_rest_of_one_when_it_ends(site, clock):
    whole = site.offer()
    clock.set(TUESDAY, 9)
    assert "the offer has lapsed" in tap(site.cat, whole)
    went_home_sick(site.ann, TUESDAY, "LD", "07:00", "09:00", 9.5)
    rest = site.offer(group=site.senior, since=dt.time(9))
    clock.set(TUESDAY, 10)
    (actual,) = as_recorded([claim_shift(rest, site.ben).actual])
    assert (actual.start, actual.paid_minutes) == (moment(site.east, TUESDAY, "10:00"), 510)  # 9.5 h less 1
    other = site.offer(places=2)
    clock.set(TUESDAY, 14)
    assert claim_shift(other, site.bea).actual.unpaid_minutes == 0  # 5.5 h are left of 12.5
    clock.set(TUESDAY, 19, 30)
    assert "This shift is over" in tap(site.cat, other)


def test_a_gap_that_is_filled_another_way_is_held_back_until_she_keeps_it(site):
    shift = site.offer(first_come=False)
    tap(site.ben, shift)
    site.publish(ROWS[0], ROWS[1], ROWS[0])
    assert last_notice(site.ben) == "The open shift on Tue 2 Mar is no longer on offer: East"
    assert "filled another way" in tap(site.bea, shift)
    assert "Filled another way" in site.page(shift.get_absolute_url())
    site.press("open_shift_keep", shift)
    assert "Your claim waits" in tap(site.bea, shift)


def test_more_places_than_the_gap_can_all_be_taken(site):
    shift = site.offer(places=2)
    assert ["It is yours" in tap(each, shift) for each in (site.ben, site.cat, site.bea)] == [
        True,
        True,
        False,
    ]


def test_an_offer_ends_with_its_duty(site):
    shift, kept = site.offer(WEDNESDAY, "M", first_come=False), site.offer(WEDNESDAY, "L")
    tap(site.cat, shift)
    site.east.shifts.filter(code="M").delete()
    site.publish(*ROWS)
    assert "no longer has this duty" in site.cat.notices.first().body
    assert "no longer has this duty" in site.page(shift.get_absolute_url())
    assert standing_of(kept).can_be_taken


def test_removing_the_record_opens_the_place_again(site):
    shift = site.offer()
    remove_actual(claim_shift(shift, site.cat).actual, by=site.head)
    assert last_notice(site.cat) == "Your extra shift on Tue 2 Mar is cancelled: East"
    assert (told().count("Ben"), standing_of(shift).badge[0]) == (2, "1 place open")


@pytest.mark.parametrize("how", ["booked", "approved", "leaves"])
def test_leave_or_a_last_day_cancels_the_booking(site, how):
    shift, who = site.offer(), site.win
    claim_shift(shift, who)
    leave = Request(
        kind="leave", rest=site.west.rest_kinds.get(code="AL"), first_day=TUESDAY, last_day=TUESDAY
    )
    if how == "booked":
        words = record_request(leave, [who], site.west_head).cancelled
    elif how == "approved":
        words = approve(make_leave(who, TUESDAY, status="pending"), site.west_head).cancelled
    else:
        address = reverse("staff_edit", args=[site.west.pk, who.pk])
        words = said(
            client_of(site.west_head).post(address, {"name": "Win", "left": "2027-03-01"}, follow=True)
        )
    assert "Win: the extra shift LD on Tue 2 Mar in East is cancelled." in words
    assert (Actual.objects.count(), standing_of(shift).places_left) == (0, 1)
    assert all(in_words(entry) for entry in site.east.audit_entries.all())


def test_a_winner_who_reports_sick_keeps_the_booking_only_if_the_call_is_declined(site):
    shift = site.offer()
    claim_shift(shift, site.cat)
    call = report_sick(site.roster, 2, TUESDAY, TUESDAY, None, site.head)
    assert standing_of(shift).badge[0] == "No longer covered"
    decline(call)
    assert standing_of(shift).badge[0] == "Filled"
    accept_stand_ins(report_sick(site.roster, 2, TUESDAY, TUESDAY, None, site.head), {}, site.head, "Nobody")
    assert (Actual.objects.count(), standing_of(shift).badge[0]) == (0, "1 place open")


def test_a_sick_call_that_a_claim_covers_closes_with_nobody_moved(site, run_jobs):
    roster = site.publish(ROWS[0], ROWS[1], ROWS[0])
    call = report_sick(roster, 0, TUESDAY, TUESDAY, site.east.rest_kinds.get(code="SL"), site.head)
    run_jobs()
    assert f"open-shifts/new/?date={TUESDAY}&amp;code=LD&amp;group={site.senior.pk}" in site.page(
        call.get_absolute_url()
    )
    client = client_of(site.head)
    form = client.get(reverse("open_shift_offer", args=[site.east.pk]), {"date": TUESDAY, "code": "LD"})
    submit(client, form, "send", to=[site.east.pk, site.bank.pk])
    shift = OpenShift.objects.get(group=site.senior)
    claim_shift(shift, site.bea)

    page = site.page(call.get_absolute_url())
    assert ("Cover is arranged" in page, "Accept the repair" in page) == (True, False)
    assert "brought in since" in site.press("roster_sick_accept", call)
    assert "The new version is published" in site.press("roster_sick_call", call, day1="nobody")
    call.refresh_from_db()
    assert rows_of(call.outcome)[:3] == ["- SL - - - - -", *ROWS[1:2], ROWS[0]]
    assert (call.outcome.allowed_violations.count(), standing_of(shift).badge[0]) == (0, "Filled")
