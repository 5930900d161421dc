"""Swaps that cannot be asked for, offered or accepted, and what the person is told."""

import pytest
from django.urls import reverse

from scheduling.errors import RefusalError
from scheduling.models.swaps import Swap
from scheduling.swaps.services import swaps
from tests.factories import make_leave
from tests.support.staff_side import client_of, march, published_roster, said


def offer(staff, day):
    return said(client_of(staff.user).post(reverse("portal_offer", args=[day]), follow=True))


def test_a_shift_is_offered_only_if_somebody_could_take_it(ward):
    published_roster(ward.unit, Ann="DD", Ben="E-", Cat="EE", Dev="NN")
    assert "Nobody can take that shift" in offer(ward.ann, march(1))
    assert "Offered. The shift is yours until" in offer(ward.ann, march(2))
    assert [(swap.day, swap.colleague) for swap in Swap.objects.all()] == [(march(2), None)]


def test_a_missing_login_is_named_only_where_it_is_what_stands_in_the_way(ward):
    make_leave(ward.ben, march(2))
    published_roster(ward.unit, Ann="DD", Ben="-L", Cat="DD", Dev="DD")
    ward.ben.user = None
    ward.ben.save()
    free, away = (
        said(client_of(ward.ann.user).get(reverse("portal_shift", args=[march(n)]))) for n in (1, 2)
    )
    assert "could take this shift have no login" in free
    assert "Nobody can take" not in free
    assert "Nobody can take this shift" in away
    assert "Nobody who has a login can take" in offer(ward.ann, march(1))


@pytest.mark.parametrize("day", [march(2), march(20)], ids=["a day off", "no roster"])
def test_a_day_without_a_shift_cannot_be_given(ward, day):
    published_roster(ward.unit, Ann="D-")
    page = client_of(ward.ann.user).get(reverse("portal_shift", args=[day]), follow=True)
    assert "You have no shift to give on that day" in said(page)
    assert "You no longer have that shift to give" in offer(ward.ann, day)
    assert not Swap.objects.exists()


def test_two_people_on_the_same_shift_have_nothing_to_swap(ward):
    published_roster(ward.unit, Ann="D", Ben="D")
    with pytest.raises(RefusalError, match="not possible"):
        swaps.ask_swap(ward.ann, march(1), ward.ben.pk)


def test_a_swap_that_is_withdrawn_makes_room_for_the_next(ward, monkeypatch):
    monkeypatch.setattr(swaps, "MOST_OPEN", 2)
    published_roster(ward.unit, Ann="D")
    first, _second = (swaps.ask_swap(ward.ann, march(1), each.pk) for each in (ward.ben, ward.cat))
    with pytest.raises(RefusalError, match="You have 2 swaps waiting"):
        swaps.ask_swap(ward.ann, march(1), ward.dev.pk)
    swaps.call_off(first, ward.ann)
    assert swaps.ask_swap(ward.ann, march(1), ward.dev.pk).state == Swap.State.OFFERED


def test_somebody_who_is_not_on_the_roster_cannot_take_an_offer(ward):
    published_roster(ward.unit, Ann="D")
    swap = swaps.offer_shift(ward.ann, march(1))
    with pytest.raises(RefusalError, match="no longer possible"):
        swaps.accept_swap(swap, ward.unit.staff.create(name="Newcomer"))
    assert Swap.objects.get().colleague is None


def test_leave_granted_since_the_request_stops_the_colleague_from_accepting(ward):
    published_roster(ward.unit, Ann="D")
    swap = swaps.ask_swap(ward.ann, march(1), ward.ben.pk)
    make_leave(ward.ben, march(1))
    with pytest.raises(RefusalError, match="the unit's rules"):
        swaps.accept_swap(swap, ward.ben)
    assert Swap.objects.get().state == Swap.State.OFFERED
