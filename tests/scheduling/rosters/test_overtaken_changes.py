"""An editor's change that a colleague has made needless is refused in words, and counts for nothing."""

import pytest

from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import StaleRoster
from scheduling.rosters.services.editing import set_pins
from scheduling.rosters.services.violations import allow_violations, book_agency, cancel_agency
from tests.scheduling.rosters.support import NO_DAY_AFTER_NIGHT, ONE_BY_DAY, make_roster, set_cell


def test_a_violation_that_has_been_mended_is_not_allowed(nurse, colleague):
    roster = make_roster("ND", [NO_DAY_AFTER_NIGHT])
    (finding,) = month_of(roster).open_violations
    set_cell(roster, 0, 1, "off", colleague)
    with pytest.raises(StaleRoster, match="no longer"):
        allow_violations(roster, [finding.key], "Agreed", nurse)
    assert not roster.allowed_violations.exists()


def test_an_agency_shift_is_cancelled_once(nurse, colleague):
    roster = make_roster("-", [ONE_BY_DAY])
    book_agency(roster, month_of(roster).open_violations[0].key, "D", "Bank", nurse)
    shift = roster.agency_shifts.get()
    cancel_agency(roster, shift.pk, colleague)
    with pytest.raises(StaleRoster, match="already been taken back"):
        cancel_agency(roster, shift.pk, nurse)
    assert roster.revision == 2


def test_pinning_a_pinned_cell_leaves_it_pinned(nurse, colleague):
    roster = make_roster("DD")
    for editor in (colleague, nurse):
        set_pins(roster, [(0, 1)], True, editor)
    assert (roster.rows.get().pins, roster.events.filter(by=nurse).count()) == ([1], 0)
