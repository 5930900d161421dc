import datetime as dt
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.urls import reverse

from scheduling.catalogue.entries.rest import RestBetweenShifts
from scheduling.errors import RefusalError
from scheduling.models.swaps import Swap
from scheduling.rosters.services.publishing import publish_change
from scheduling.swaps.selectors.options import answerable_by, board_for_shift
from scheduling.swaps.services import swaps
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.published import published_rosters
from scheduling.units.services.demand import set_demand
from scheduling.units.services.rules import add_rule
from tests.factories import make_leave
from tests.support.staff_side import Ward, client_of, march, published_roster, said


@pytest.fixture
def ward(ward):
    add_rule(ward.unit, RestBetweenShifts(11))
    return ward


def rows(ward):
    roster = published_rosters(ward.unit).first()
    return ["".join(row.codes).replace("off", "-") for row in roster.rows.all()]


def takers(staff, day):
    return [each.name for each in board_for_shift(staff, day).takers(staff, day)]


def agreed(asker, day, colleague, return_day=None):
    swap = swaps.ask_swap(asker, day, colleague.pk, return_day)
    swaps.accept_swap(swap, colleague)
    return swap


def test_only_colleagues_for_whom_the_hard_rules_hold_are_suggested(ward):
    make_leave(ward.cat, march(2))
    published_roster(ward.unit, Ann="-D-", Ben="N--", Cat="-L-")
    assert takers(ward.ann, march(2)) == ["Dev"]
    with pytest.raises(RefusalError):
        swaps.ask_swap(ward.ann, march(2), ward.ben.pk)


def test_a_shift_in_return_must_suit_the_asker_too(ward):
    published_roster(ward.unit, Ann="D---D-", Ben="--NN--", Cat="E-----")
    found = board_for_shift(ward.ann, march(1)).suggestions(ward.ann, march(1))
    offers = {each.colleague.name: [swap.colleague_gives[0][0] for swap in each.swaps] for each in found}
    assert offers == {"Ben": [march(3)], "Cat": [march(1)]}


def test_the_rosters_before_and_after_count(ward):
    published_roster(ward.unit, march(3), Ben="D-")
    published_roster(ward.unit, Ann="DN")
    published_roster(ward.unit, dt.date(2027, 2, 27), Cat="-N")
    assert takers(ward.ann, march(2)) == ["Cat", "Dev"]
    assert takers(ward.ann, march(1)) == ["Ben", "Dev"]


def test_the_skill_mix_of_the_shift_is_kept(ward):
    seniors = ward.unit.groups.create(name="senior")
    seniors.members.set([ward.ann, ward.cat])
    demand = ward.unit.demand_settings.get()
    demand.lines.all().delete()
    set_demand(demand, {DemandTarget(ward.unit.shifts.get(code="N"), seniors): {0: StaffingLevel(1)}})
    published_roster(ward.unit, demand=demand, Ann="N")
    assert takers(ward.ann, march(1)) == ["Cat"]


def test_someone_without_an_account_is_not_suggested(ward):
    published_roster(ward.unit, Ann="D")
    ward.ben.user.delete()
    assert takers(ward.ann, march(1)) == ["Cat", "Dev"]


def test_a_shift_that_has_begun_cannot_be_given(ward, clock):
    published_roster(ward.unit, Ann="D")
    swap = agreed(ward.ann, march(1), ward.ben)
    clock.set(march(1), hour=6, minute=5)
    assert board_for_shift(ward.ann, march(1)) is None
    with pytest.raises(RefusalError, match="has begun"):
        swaps.approve_swap(swap, ward.head)


def test_approval_publishes_a_new_version_and_tells_both(ward):
    first = published_roster(ward.unit, Ann="D--", Ben="--E")
    second = swaps.approve_swap(agreed(ward.ann, march(1), ward.ben, march(3)), ward.head)
    assert rows(ward)[:2] == ["--E", "D--"]
    assert (second.replaces, first.rows.first().codes) == (first, ["D", "off", "off"])
    assert all("have changed" in staff.notices.first().subject for staff in (ward.ann, ward.ben))


def test_nothing_is_approved_before_the_colleague_accepts(ward):
    published_roster(ward.unit, Ann="D")
    with pytest.raises(RefusalError):
        swaps.approve_swap(swaps.ask_swap(ward.ann, march(1), ward.ben.pk), ward.head)


def test_the_first_to_accept_an_offer_has_it(ward):
    published_roster(ward.unit, Ann="-D", Ben="N-")
    offer = swaps.offer_shift(ward.ann, march(2))
    assert [answerable_by(staff) for staff in (ward.ann, ward.ben, ward.cat)] == [[], [], [offer]]

    def accept(staff):
        return said(client_of(staff.user).post(reverse("portal_swap_accept", args=[offer.pk]), follow=True))

    assert "would now break" in accept(ward.ben)
    assert "Accepted" in accept(ward.cat)
    assert "somebody else acted first" in accept(ward.dev)
    assert Swap.objects.get().colleague == ward.cat


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda ward, roster: make_leave(ward.ben, march(2)),
        lambda ward, roster: ward.ben.limits.create(shift=ward.unit.shifts.get(code="D")),
        lambda ward, roster: publish_change(roster, {(1, 0): "N"}, ward.head, ""),
    ],
    ids=["leave", "a standing limit", "a night the day before"],
)
def test_the_rules_are_checked_again_on_approval(ward, meanwhile):
    roster = published_roster(ward.unit, Ann="-D")
    swap = agreed(ward.ann, march(2), ward.ben)
    meanwhile(ward, roster)
    with pytest.raises(RefusalError, match="Ben"):
        swaps.approve_swap(swap, ward.head)
    assert rows(ward)[0] == "-D"
    page = said(client_of(ward.ann.user).get(reverse("portal_swaps")))
    assert "No longer possible" in page
    assert "Annual leave" not in page


def test_a_swap_outlives_a_change_to_other_shifts_but_not_to_its_own(ward):
    published_roster(ward.unit, Ann="D-D")
    approved, rival, unrelated = (
        agreed(ward.ann, day, colleague)
        for day, colleague in ((march(1), ward.ben), (march(1), ward.cat), (march(3), ward.dev))
    )
    swaps.approve_swap(approved, ward.head)
    rival.refresh_from_db()
    assert rival.state == Swap.State.LAPSED
    swaps.approve_swap(unrelated, ward.head)
    assert rows(ward) == ["---", "D--", "---", "--D"]


def test_of_two_swaps_of_one_shift_approved_at_once_one_succeeds(transactional_db, clock):
    ward = Ward()
    published_roster(ward.unit, Ann="D")
    rivals, start = [agreed(ward.ann, march(1), each) for each in (ward.ben, ward.cat)], Barrier(2)

    def approve(swap):
        start.wait()
        try:
            return bool(swaps.approve_swap(swap, ward.head))
        except RefusalError:
            return False
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(approve, rivals)) == [False, True]
    assert sorted(rows(ward)) == ["-", "-", "-", "D"]


@pytest.mark.parametrize(("who", "state"), [("ann", "withdrawn"), ("ben", "declined"), ("cat", "accepted")])
def test_either_of_the_two_can_call_it_off_and_nobody_else(ward, who, state):
    published_roster(ward.unit, Ann="D")
    swap = agreed(ward.ann, march(1), ward.ben)
    client_of(getattr(ward, who).user).post(reverse("portal_swap_end", args=[swap.pk]))
    assert Swap.objects.get().state == state


@pytest.mark.parametrize("who", ["ann", "cat"])
def test_only_the_colleague_who_was_asked_can_accept(ward, who):
    published_roster(ward.unit, Ann="D")
    swap = swaps.ask_swap(ward.ann, march(1), ward.ben.pk)
    page = client_of(getattr(ward, who).user).post(reverse("portal_swap_accept", args=[swap.pk]))
    assert page.status_code == 404


@pytest.mark.parametrize(
    "choice", ["", "Ben", "99999", "{ann}", "{ben} 2027-03-01", "{ben} 2031-01-01", "{ben} soon"]
)
def test_a_choice_that_was_not_on_the_list_is_refused(ward, choice):
    published_roster(ward.unit, Ann="D-")
    data = {"choice": choice.format(ann=ward.ann.pk, ben=ward.ben.pk)}
    page = client_of(ward.ann.user).post(reverse("portal_swap_ask", args=[march(1)]), data, follow=True)
    assert "Choose from the list" in said(page)
    assert not Swap.objects.exists()


def test_asking_twice_makes_one_swap(ward):
    published_roster(ward.unit, Ann="D")
    swaps.ask_swap(ward.ann, march(1), ward.ben.pk)
    with pytest.raises(RefusalError, match="already"):
        swaps.ask_swap(ward.ann, march(1), ward.ben.pk)


def test_the_head_nurse_hears_of_an_accepted_swap_and_can_decline_it(ward, mailbox):
    ward.head.email = "head@example.org"
    ward.head.save()
    published_roster(ward.unit, Ann="D")
    swap = agreed(ward.ann, march(1), ward.ben)
    assert mailbox.collect()[-1]["To"] == "head@example.org"
    decision = {"decision": "decline", "reply": "Ben is on a course"}
    client_of(ward.head).post(reverse("request_inbox_swap", args=[ward.unit.pk, swap.pk]), decision)
    assert rows(ward)[0] == "D"
    assert "Ben is on a course" in said(client_of(ward.ann.user).get(reverse("portal_swaps")))
