"""What later versions of a roster do to a swap, and what becomes of an offer whose taker drops out."""

import re

import pytest
from django.urls import reverse

from scheduling.errors import RefusalError
from scheduling.models.swaps import Swap
from scheduling.rosters.services.drafts import new_version
from scheduling.rosters.services.publishing import publish, publish_change
from scheduling.swaps.selectors.options import answerable_by
from scheduling.swaps.services import swaps
from tests.factories import make_leave
from tests.scheduling.swaps.test_swaps import agreed, rows
from tests.support.staff_side import client_of, draft_roster, march, published_roster, said


def approved(ward, asker, colleague):
    """Returns the version in which the colleague has the asker's shift of 1 March."""
    return swaps.approve_swap(agreed(asker, march(1), colleague), ward.head)


def states():
    return list(Swap.objects.order_by("pk").values_list("state", flat=True))


def news(staff, words):
    return staff.notices.filter(subject__contains=words).count()


def test_an_older_draft_undoes_the_swap_and_both_are_told(ward):
    older = new_version(published_roster(ward.unit, Ann="D-"), ward.head)
    approved(ward, ward.ann, ward.ben)
    warning = said(client_of(ward.head).get(reverse("roster_publish", args=[ward.unit.pk, older.pk])))
    assert "This undoes 1 approved swap" in warning
    publish_change(publish(older, ward.head), {(2, 1): "E"}, ward.head, "")
    assert [news(each, "has been undone") for each in (ward.ann, ward.ben, ward.cat)] == [1, 1, 0]
    for staff in (ward.ann, ward.ben):
        page = said(client_of(staff.user).get(reverse("portal_swaps")))
        assert "Undone by a later roster" in page
        assert "Approved" not in page


@pytest.mark.parametrize(
    ("cells", "state"),
    [({"Ann": "D"}, "undone"), ({"Cat": "D"}, "undone"), ({"Ben": "D", "Cat": "E"}, "approved")],
)
def test_a_new_draft_undoes_a_swap_only_if_it_lacks_it(ward, cells, state):
    published_roster(ward.unit, Ann="D")
    approved(ward, ward.ann, ward.ben)
    publish(draft_roster(ward.unit, **cells), ward.head)
    assert states() == [state]


@pytest.mark.parametrize(
    ("cells", "state"),
    [
        ({(0, 0): "D", (1, 0): "off"}, "undone"),
        ({(0, 0): "N"}, "undone"),
        ({(1, 0): "off", (2, 0): "D"}, "approved"),
    ],
    ids=["typed back", "the giver works after all", "the taker is replaced"],
)
def test_a_change_undoes_a_swap_only_if_the_giver_works_again(ward, cells, state):
    published_roster(ward.unit, Ann="D")
    publish_change(approved(ward, ward.ann, ward.ben), cells, ward.head, "")
    assert states() == [state]


def test_a_shift_that_is_passed_on_or_back_undoes_nothing(ward):
    published_roster(ward.unit, Ann="D")
    approved(ward, ward.ann, ward.ben)
    approved(ward, ward.ben, ward.cat)
    approved(ward, ward.cat, ward.ann)
    assert states() == ["approved"] * 3


def test_a_draft_from_between_two_swaps_undoes_only_the_second(ward):
    published_roster(ward.unit, Ann="D")
    between = new_version(approved(ward, ward.ann, ward.ben), ward.head)
    approved(ward, ward.ben, ward.cat)
    publish(between, ward.head)
    assert states() == ["approved", "undone"]


def test_swaps_count_in_the_order_of_their_approval(ward):
    published_roster(ward.unit, Ann="D", Cat="D")
    offer = swaps.offer_shift(ward.cat, march(1))
    approved(ward, ward.ann, ward.ben)
    swaps.accept_swap(offer, ward.ann)
    swaps.approve_swap(offer, ward.head)
    assert states() == ["approved", "approved"]


def test_publishing_the_swapped_version_again_brings_the_swap_back(ward):
    older = new_version(published_roster(ward.unit, Ann="D"), ward.head)
    swapped = approved(ward, ward.ann, ward.ben)
    publish(older, ward.head)
    publish(new_version(swapped, ward.head), ward.head)
    assert (states(), news(ward.ben, "is back in the roster")) == (["approved"], 1)


@pytest.fixture
def taken(ward):
    """Ann's shift of 1 March, offered to everyone and taken by Ben."""
    ward.roster = published_roster(ward.unit, Ann="D")
    offer = swaps.offer_shift(ward.ann, march(1))
    swaps.accept_swap(offer, ward.ben)
    return offer


def test_an_offer_that_its_taker_calls_off_is_offered_again(ward, taken):
    ben, address = client_of(ward.ben.user), reverse("portal_swap_end", args=[taken.pk])
    assert "The shift is on offer again" in said(ben.post(address, follow=True))
    assert news(ward.ann, "on offer again") == 1
    assert [news(each, "is on offer") for each in (ward.ben, ward.cat)] == [1, 2]

    swaps.accept_swap(taken, ward.cat)
    assert "You are not the one" in said(ben.post(address, follow=True))
    swaps.approve_swap(taken, ward.head)
    assert rows(ward) == ["-", "-", "D", "-"]


def test_an_offer_that_its_asker_calls_off_ends(ward, taken):
    swaps.call_off(taken, ward.ann)
    assert (states(), answerable_by(ward.cat)) == (["withdrawn"], [])


def test_a_shift_is_not_put_on_offer_twice(ward, taken):
    second = swaps.offer_shift(ward.ann, march(1))
    swaps.call_off(taken, ward.ben)
    assert answerable_by(ward.cat) == [second]


@pytest.mark.parametrize(("position", "state"), [(1, "offered"), (0, "lapsed")])
def test_an_offer_outlasts_a_change_to_its_takers_day_but_not_to_its_shift(ward, taken, position, state):
    publish_change(ward.roster, {(position, 0): "E"}, ward.head, "")
    assert (states(), news(ward.ben, "no longer possible")) == ([state], 1)


def test_an_offer_whose_taker_is_now_on_leave_is_offered_again(ward, taken):
    make_leave(ward.ben, march(1))
    with pytest.raises(RefusalError):
        swaps.approve_swap(taken, ward.head)
    assert (answerable_by(ward.ben), answerable_by(ward.cat)) == ([], [taken])


def test_the_head_nurse_does_not_approve_a_taker_whom_she_has_not_seen(ward, taken):
    head = client_of(ward.head)
    inbox = said(head.get(reverse("request_inbox", args=[ward.unit.pk])))
    assert f'name="colleague" value="{ward.ben.pk}"' in inbox
    swaps.call_off(taken, ward.ben)
    swaps.accept_swap(taken, ward.cat)
    address = reverse("request_inbox_swap", args=[ward.unit.pk, taken.pk])
    page = head.post(address, {"decision": "approve", "colleague": ward.ben.pk}, follow=True)
    assert "Somebody else has taken this shift" in said(page)
    assert states() == ["accepted"]


def test_the_tab_counts_an_open_offer_for_those_who_can_take_it(ward):
    published_roster(ward.unit, Ann="D", Ben="E")
    offer = swaps.offer_shift(ward.ann, march(1))

    def badges():
        people = (ward.ann, ward.ben, ward.cat)
        pages = (client_of(each.user).get(reverse("portal")).text for each in people)
        return [sum(map(int, re.findall(r'Swaps <span class="badge bad">(\d+)', page))) for page in pages]

    assert badges() == [0, 0, 1]
    swaps.accept_swap(offer, ward.dev)
    assert badges() == [0, 0, 0]
