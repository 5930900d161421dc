"""Claims, and the head nurse's choice among them."""

from django.urls import reverse

from scheduling.models.actuals import Actual
from scheduling.models.demand import Role
from scheduling.open_shifts.selectors.offers import standing_of
from scheduling.open_shifts.services.claims import claim_shift
from scheduling.personal_data.selectors import personal_data
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.timeline.timesheets import person_totals
from scheduling.units.services.roles import save_role
from tests.factories import make_administrator, make_leave, make_staff
from tests.scheduling.open_shifts.support import TUESDAY, WEDNESDAY, last_notice, own_page, tap
from tests.support.staff_side import client_of, said


def states(shift):
    return dict(shift.claims.values_list("staff__name", "state"))


def test_the_first_claim_is_an_extra_shift_and_a_banks_is_always_bank(site):
    shift = site.offer(places=2)
    assert "It is yours: Tue 2 Mar, Long day 07:00\N{EN DASH}19:30." in tap(site.cat, shift)
    tap(site.cat, shift)
    tap(site.bea, shift)
    assert "Every place on this shift has been taken." in tap(site.ben, shift)
    totals = person_totals([site.cat.pk, site.bea.pk], TUESDAY, TUESDAY)
    assert [(each.worked, each.overtime, each.bank) for each in totals.values()] == [
        (690, 690, 0),
        (690, 0, 690),
    ]
    assert site.east.rosters.count() == 1


def test_a_late_beside_ones_own_early_begins_when_that_ends(site):
    shift = site.offer(code="L")
    told = tap(site.wes, shift), site.wes.notices.first().body, own_page(site.wes)
    assert all("15:00\N{EN DASH}22:00" in each for each in (*told, site.page(shift.get_absolute_url())))
    assert Actual.objects.get().start.hour == 15


def test_a_role_goes_only_to_its_group(site):
    save_role(Role(unit=site.east, name="In charge", group=site.senior), site.east.shifts.filter(code="N"))
    site.publish("- - - - - - -")
    shift = site.offer(WEDNESDAY, "N*")
    assert "You cannot take this shift." in tap(site.cat, shift)
    assert "It is yours: Wed 3 Mar, Night, In charge" in tap(site.bea, shift)


def test_claimants_are_ranked_by_the_short_skill_and_the_others_are_told(site):
    site.publish("- - - - - LD -", "- - - - - LD LD")
    shift = site.offer(first_come=False)
    for each in (site.cat, site.ben, site.win, site.bea):
        tap(each, shift)
    assert "See 4 claims" in site.page(reverse("request_inbox", args=[site.east.pk]))
    claimants = client_of(site.head).get(shift.get_absolute_url()).context["claimants"]
    assert [(each["staff"].name, each["fit"].filled, each["hours"]) for each in claimants] == [
        ("Bea", ["senior"], None),
        ("Ben", ["senior"], 23),
        ("Cat", [], 0),
        ("Win", [], None),
    ]
    back = reverse("portal_claim_back", args=[site.win.claims.get().pk])
    assert "Your claim is taken back." in said(client_of(site.win.user).post(back, follow=True))
    site.press("open_shift_decline", site.cat.claims.get())
    assert "has declined your claim" in tap(site.cat, shift)
    assert "Ben is booked." in site.press("open_shift_choose", site.ben.claims.get())
    assert "no longer waits" in site.press("open_shift_choose", site.bea.claims.get())
    assert states(shift) == {"Cat": "declined", "Ben": "won", "Win": "taken_back", "Bea": "lost"}
    assert last_notice(site.bea) == "The open shift on Tue 2 Mar has gone to someone else: East"
    assert "Ben" not in own_page(site.bea)


def test_the_law_is_checked_again_at_her_choice_and_another_units_reason_stays_private(site):
    shift = site.offer(first_come=False)
    claim = claim_shift(shift, site.win)
    make_leave(site.win, TUESDAY)
    pages = site.page(shift.get_absolute_url()) + site.press("open_shift_choose", claim)
    assert "Win can no longer take this shift, so their claim has lapsed. Not available." in pages
    assert ("Annual leave" in pages, "Annual leave" in site.win.notices.first().body) == (False, True)
    assert (states(shift), Actual.objects.count()) == ({"Win": "lapsed"}, 0)


def test_she_gives_it_to_someone_without_a_login_and_cancels_it(site):
    shift, flo = site.offer(), make_staff(site.bank, "Flo")
    assert "Dev cannot take this shift." in site.press("open_shift_give", shift, staff=site.dev.pk)
    assert "Tell Flo yourself" in site.press("open_shift_give", shift, staff=flo.pk)
    assert "on offer again" in site.press("open_shift_cancel", flo.claims.get(), again="1")
    site.press("open_shift_cancel", claim_shift(shift, site.cat))
    assert "no longer booked for this shift" in site.press("open_shift_cancel", site.cat.claims.get())
    assert last_notice(site.cat) == "Your extra shift on Tue 2 Mar is cancelled: East"
    assert (Actual.objects.count(), standing_of(shift).badge[0]) == (0, "Withdrawn")


def test_withdrawing_ends_the_claims_that_wait_and_keeps_the_bookings(site):
    shift = site.offer(first_come=False, places=2)
    site.press("open_shift_choose", claim_shift(shift, site.ben))
    tap(site.cat, shift)
    site.press("open_shift_withdraw", shift)
    assert (states(shift), Actual.objects.get().staff) == ({"Ben": "won", "Cat": "lapsed"}, site.ben)
    assert "has been withdrawn" in site.cat.notices.first().body


def test_claims_are_exported_and_anonymising_frees_the_place(site):
    shift = site.offer()
    claim_shift(shift, site.bea)
    assert personal_data(site.bea, None)["staff"]["claims"][0]["shift"] == "2027-03-02 LD"
    anonymise(site.bea, site.bea.user, make_administrator())
    assert (standing_of(shift).places_left, site.bea.notices.count()) == (1, 0)
    assert "Bea" not in site.page(shift.get_absolute_url())
