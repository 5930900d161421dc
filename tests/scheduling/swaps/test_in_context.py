"""Swaps where they meet other rosters, earlier violations and days of several parts."""

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.rest import RestBetweenShifts
from scheduling.errors import RefusalError
from scheduling.rosters.selectors.availability import unavailable_cells
from scheduling.rosters.selectors.period_boundaries import (
    PeriodBoundary,
    boundary_violations,
    forbidden_by_next_period,
)
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish, publish_change
from scheduling.sick_calls.services import report_sick
from scheduling.swaps.selectors.options import board_for_shift
from scheduling.swaps.services import swaps
from scheduling.units.services.rules import add_rule
from tests.factories import make_leave, make_shift
from tests.scheduling.swaps.test_swaps import agreed, takers
from tests.support.staff_side import client_of, march, said
from tests.support.wards import draft_of, rows_of


@pytest.fixture
def published(ward):
    ward.unit.demand_settings.get().lines.all().delete()
    make_shift(ward.unit, "M", "Morning", 7, 300)
    make_shift(ward.unit, "ST", "Study", 9, kind="other")
    make_shift(ward.unit, "OC", "On call", 20, 660, kind="standby")
    return lambda *rows, day=1: publish(draft_of(ward.unit, march(day), *rows), ward.head)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["D+E", "-"], ["-", "D+E"]),
        (["OC", "-"], ["-", "OC"]),
        (["D+OC", "E"], ["E", "D+OC"]),
        (["D", "OC"], ["OC", "D"]),
        (["M+AL½", "-"], ["AL½", "M"]),
    ],
)
def test_shifts_and_standby_change_hands_and_leave_does_not(ward, published, before, after):
    published(*before)
    swap = agreed(ward.ann, march(1), ward.ben)
    assert "leave" not in said(client_of(ward.ben.user).get(reverse("portal_swaps"))).partition("<h1>")[2]
    roster = swaps.approve_swap(swap, ward.head)
    swap.refresh_from_db()
    assert (rows_of(roster)[:2], month_of(roster).open_violations, swap.state) == (after, [], "approved")
    publish_change(roster, {(0, 0): before[0], (1, 0): before[1].replace("-", "off")}, ward.head, "")
    swap.refresh_from_db()
    assert swap.state == "undone"


def test_nobody_takes_a_shift_in_their_half_day_or_a_colleagues_study_day(ward, published):
    published("E", "M+AL½", "ST")
    board = board_for_shift(ward.ann, march(1))
    assert (takers(ward.ann, march(1)), board.suggestions(ward.ann, march(1))) == (["Dev"], [])
    assert board_for_shift(ward.cat, march(1)) is None


def test_a_rule_added_since_holds_in_a_roster_with_a_typed_double_shift(ward, published):
    published("- D", "N -", "D+E -")
    add_rule(ward.unit, RestBetweenShifts(11))
    assert takers(ward.ann, march(2)) == ["Dev"]


def test_a_rule_that_only_the_next_roster_has_refuses_the_swap(ward, published):
    roster = published("N")
    add_rule(ward.unit, RestBetweenShifts(11))
    later = published("-", "D", day=2)
    ward.unit.rules.all().delete()
    assert takers(ward.ann, march(1)) == ["Cat", "Dev"]
    with pytest.raises(RefusalError, match="not possible"):
        swaps.ask_swap(ward.ann, march(1), ward.ben.pk)
    month = month_of(roster)
    assert set(forbidden_by_next_period(roster, month)) == {(1, 0, "E"), (1, 0, "N")}
    swapped = draft_of(ward.unit, march(1), "-", "N")
    changed = month_of(swapped)
    found = PeriodBoundary(roster, later, month_of(later)).violations(changed.problem, changed.grid)
    assert (
        [each.cell for each in found]
        == [each.cell for each in boundary_violations(swapped, changed)]
        == [(1, 0)]
    )


def test_no_shift_in_return_is_listed_that_the_next_rosters_rule_refuses(ward, published):
    published("D - -", "- N N", "- - N")
    add_rule(ward.unit, RestBetweenShifts(11))
    published("D", day=4)
    ward.unit.rules.all().delete()
    listed = board_for_shift(ward.ann, march(1)).suggestions(ward.ann, march(1))
    assert [(each.colleague, [swap.return_day for swap in each.swaps]) for each in listed] == [
        (ward.ben, [march(2)])
    ]


def test_a_swap_neither_uses_someone_who_is_away_nor_allows_their_clash(ward, published):
    roster = published("D", "E", "-")
    make_leave(ward.ben, march(1))
    report_sick(roster, 2, march(1), march(1), None, ward.head)
    assert unavailable_cells(roster) == {(1, 0): "Annual leave", (2, 0): "Reported sick"}
    assert takers(ward.ann, march(1)) == ["Dev"]
    assert board_for_shift(ward.ann, march(1)).suggestions(ward.ann, march(1)) == []
    roster = swaps.approve_swap(agreed(ward.ann, march(1), ward.dev), ward.head)
    assert [each.cell for each in month_of(roster).open_violations] == [(1, 0)]
