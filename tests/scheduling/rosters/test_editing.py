import re

import pytest

from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import RosterError, StaleRoster, new_version
from scheduling.rosters.services.editing import Change, edit_cells, redo, set_pins, undo
from scheduling.rosters.services.publishing import publish
from scheduling.rosters.services.violations import allow_violations, book_agency, cancel_agency
from solvers.rules import Cover, Stretch
from tests.scheduling.rosters.support import (
    NO_DAY_AFTER_NIGHT,
    ONE_BY_DAY,
    make_roster,
    open_violations,
    set_cell,
    text_of,
)


def keys(roster):
    return [finding.key for finding in month_of(roster).open_violations]


def test_undo_and_redo_walk_back_and_forth_through_the_edits(nurse):
    roster = make_roster("--")
    set_cell(roster, 0, 0, "D", nurse)
    set_cell(roster, 0, 1, "N", nurse)
    seen = []
    for step in (undo, undo, redo, redo):
        step(roster, nurse)
        seen.append(text_of(roster))
    assert seen == ["D-", "--", "D-", "DN"]


def test_a_new_edit_ends_what_could_be_redone(nurse):
    roster = make_roster("--")
    set_cell(roster, 0, 0, "D", nurse)
    undo(roster, nurse)
    set_cell(roster, 0, 1, "E", nurse)
    with pytest.raises(RosterError, match="no edit to redo"):
        redo(roster, nurse)


def test_a_cell_that_another_editor_changed_is_not_overwritten_and_half_a_swap_is_not_made(nurse, colleague):
    roster = make_roster("D E")
    set_cell(roster, 1, 0, "N", colleague)
    with pytest.raises(StaleRoster, match="Deputy has changed S02 on Mon 4 Mar to N"):
        edit_cells(roster, [Change(0, 0, "D", "E"), Change(1, 0, "E", "D")], nurse)
    assert text_of(roster) == "D N"


def test_undo_never_takes_back_another_editors_work_and_is_not_stuck_behind_it(nurse, colleague):
    roster = make_roster("--")
    set_cell(roster, 0, 0, "D", nurse)
    set_cell(roster, 0, 1, "D", nurse)
    set_cell(roster, 0, 1, "N", colleague)
    with pytest.raises(StaleRoster):
        undo(roster, nurse)
    undo(roster, nurse)
    assert text_of(roster) == "-N"


@pytest.mark.parametrize(
    "cell", [(1, 0, "off", "D"), (0, -1, "off", "D"), (0, 2, "off", "D"), (0, 0, "off", "?")]
)
def test_a_cell_or_code_outside_the_roster_is_refused(nurse, cell):
    roster = make_roster("--")
    with pytest.raises(RosterError):
        edit_cells(roster, [Change(*cell)], nurse)
    assert text_of(roster) == "--"


def test_a_draft_that_was_published_meanwhile_takes_no_edit(nurse, colleague):
    roster = make_roster("-")
    publish(type(roster).objects.get(), colleague)
    with pytest.raises(StaleRoster, match="published"):
        set_cell(roster, 0, 0, "D", nurse)


def test_pins_come_over_to_a_new_version_where_the_cell_is_the_same(nurse):
    roster = make_roster("DDD")
    set_pins(roster, [(0, 0), (0, 1), (0, 2)], True, nurse)
    set_pins(roster, [(0, 2)], False, nurse)
    grid = month_of(roster).grid
    grid[0, 1] = 0
    assert new_version(roster, nurse, grid).rows.get().pins == [0]


def test_a_hard_rule_is_allowed_only_with_a_reason(nurse):
    roster = make_roster("ND", [NO_DAY_AFTER_NIGHT])
    with pytest.raises(RosterError, match="reason"):
        allow_violations(roster, keys(roster), " ", nurse)
    allow_violations(roster, keys(roster), "She asked", nurse)
    assert [each.reason for each in month_of(new_version(roster, nurse)).findings] == ["She asked"]
    assert roster.events.first().reason == "She asked"


def test_an_allowance_does_not_stretch_to_a_worse_violation(nurse):
    roster = make_roster("DDD--", [Stretch(of="work", max=2)])
    allow_violations(roster, keys(roster), "Short of hands", nurse)
    set_cell(roster, 0, 3, "D", nurse)
    assert len(open_violations(roster)) == 1


def test_a_gap_goes_to_an_agency_once_and_can_be_taken_back(nurse):
    roster = make_roster("D-", [ONE_BY_DAY])
    (gap,) = keys(roster)
    book_agency(roster, gap, "D", "Bank", nurse)
    assert open_violations(roster) == open_violations(new_version(roster, nurse)) == []
    with pytest.raises(StaleRoster):
        book_agency(roster, gap, "D", "Bank", nurse)
    cancel_agency(roster, roster.agency_shifts.get().pk, nurse)
    assert keys(roster) == [gap]


def test_a_gap_says_what_it_needs_and_takes_only_a_duty_that_fills_it(nurse):
    roster = make_roster("N N -", [Cover(label="seniors", of="N", staff="senior", min=3)], seniors=[0, 1, 2])
    assert re.search("Night on Mon 4 Mar needs 3.*has 2", open_violations(roster)[0])
    with pytest.raises(RosterError, match="does not fill"):
        book_agency(roster, keys(roster)[0], "D", "Bank", nurse)
