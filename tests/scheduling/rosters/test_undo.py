"""Undo and redo take back pins, allowances and agency shifts as well as edits."""

import pytest

from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import RosterError, StaleRoster
from scheduling.rosters.services.editing import redo, set_pins, undo
from scheduling.rosters.services.violations import allow_violations, book_agency, cancel_agency
from tests.scheduling.rosters.support import (
    NO_DAY_AFTER_NIGHT,
    ONE_BY_DAY,
    make_roster,
    open_violations,
    set_cell,
    text_of,
)


def state(roster):
    return text_of(roster), [row.pins for row in roster.rows.all()]


def book(roster, by):
    book_agency(roster, month_of(roster).open_violations[0].key, "D", "Bank Bea", by)


def test_undo_takes_back_the_pin_and_then_the_edit_and_redo_brings_both_back(nurse):
    roster = make_roster("--")
    set_cell(roster, 0, 1, "N", nurse)
    set_pins(roster, [(0, 1)], True, nurse)
    seen = []
    for step in (undo, undo, redo, redo):
        step(roster, nurse)
        seen.append(state(roster))
    assert seen == [("-N", [[]]), ("--", [[]]), ("-N", [[]]), ("-N", [[1]])]


def test_undo_puts_back_only_the_pins_that_were_taken_off(nurse):
    roster = make_roster("DDD")
    set_pins(roster, [(0, 0)], True, nurse)
    set_pins(roster, [(0, 0), (0, 1)], False, nurse)
    undo(roster, nurse)
    assert state(roster) == ("DDD", [[0]])


def test_a_new_pin_ends_what_could_be_redone(nurse):
    roster = make_roster("--")
    set_cell(roster, 0, 1, "N", nurse)
    undo(roster, nurse)
    set_pins(roster, [(0, 1)], True, nurse)
    with pytest.raises(RosterError, match="no edit to redo"):
        redo(roster, nurse)


def test_undo_does_not_change_a_cell_that_a_colleague_has_pinned_since(nurse, colleague):
    roster = make_roster("--")
    set_cell(roster, 0, 1, "N", nurse)
    set_pins(roster, [(0, 1)], True, colleague)
    with pytest.raises(StaleRoster, match="Deputy has pinned S01"):
        undo(roster, nurse)
    assert state(roster) == ("-N", [[1]])


def test_redo_does_not_pin_a_code_that_a_colleague_has_put_there(nurse, colleague):
    roster = make_roster("D-")
    set_pins(roster, [(0, 0)], True, nurse)
    undo(roster, nurse)
    set_cell(roster, 0, 0, "E", colleague)
    with pytest.raises(StaleRoster, match="Deputy has changed S01"):
        redo(roster, nurse)
    assert state(roster) == ("E-", [[]])


def test_one_undo_takes_back_everything_that_one_reason_allowed(nurse):
    roster = make_roster("ND ND", [NO_DAY_AFTER_NIGHT])
    allow_violations(roster, {each.key for each in month_of(roster).open_violations}, "Agreed", nurse)
    undo(roster, nurse)
    assert len(open_violations(roster)) == 2
    assert roster.events.filter(action="disallowed").count() == 2
    redo(roster, nurse)
    assert open_violations(roster) == []
    assert [each.reason for each in roster.allowed_violations.all()] == ["Agreed"] * 2


def test_booking_and_cancelling_an_agency_shift_are_undone_and_redone(nurse):
    roster = make_roster("D-", [ONE_BY_DAY])
    book(roster, nurse)
    cancel_agency(roster, roster.agency_shifts.get().pk, nurse)
    seen = []
    for step in (undo, undo, redo, redo):
        step(roster, nurse)
        seen.append(list(roster.agency_shifts.values_list("day", "code", "name")))
    assert seen == [[(1, "D", "Bank Bea")], [], [(1, "D", "Bank Bea")], []]


def test_redo_books_nobody_into_a_gap_that_a_colleague_has_filled(nurse, colleague):
    roster = make_roster("D-", [ONE_BY_DAY])
    book(roster, nurse)
    undo(roster, nurse)
    set_cell(roster, 0, 1, "D", colleague)
    with pytest.raises(StaleRoster, match="already been filled"):
        redo(roster, nurse)
    assert not roster.agency_shifts.exists()
