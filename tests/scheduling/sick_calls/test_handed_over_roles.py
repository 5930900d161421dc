"""New versions of a roster, after the nurse in charge has been replaced on the day."""

from dataclasses import replace

from scheduling.attendance.services.roles import give_role
from scheduling.rosters.grid.findings import worsened
from scheduling.rosters.selectors.rosters import month_of
from scheduling.sick_calls.selectors.absences import absence_of
from scheduling.sick_calls.selectors.extra_cover import has_cover_since
from scheduling.sick_calls.selectors.stand_ins import lost_shifts
from scheduling.sick_calls.services import accept_stand_ins, report_sick
from tests.factories import make_head_nurse
from tests.support.preset_wards import FULL_DAY, MONDAY, acute_ward
from tests.support.staff_side import clock
from tests.support.wards import draft_of, rows_of

__all__ = ["clock"]


def test_the_role_stays_with_whoever_took_it_over(db, clock, monkeypatch):
    monkeypatch.setitem(FULL_DAY, "Senior 3", "-")
    clock.set(MONDAY, 6)
    unit, people = acute_ward({"Senior 2": "LD", "Nurse 4": "N"})
    head, free = make_head_nurse(unit), list(people).index("Senior 3")
    call = report_sick(unit.rosters.get(), 0, MONDAY, MONDAY, unit.rest_kinds.get(code="SL"), head)
    give_role(unit, MONDAY, "LD*", people["Senior 2"], head)
    absence = absence_of(call)

    (place,) = lost_shifts(call, absence)
    assert (place.entry.code, place.short_of) == ("LD", ["staff other than Assistant"])
    assert has_cover_since(call)

    grid = absence.month.grid.copy()
    grid[free, 0] = absence.month.problem.code_index["LD*"]
    two_in_charge = worsened(absence.month.open_violations, replace(absence.month, grid=grid).open_violations)
    assert any(each.violation.person is None and not each.is_gap for each in two_in_charge)

    version = accept_stand_ins(call, {0: free}, head)
    month = month_of(version)
    assert next(line.counts for line in month.cover if line.codes == ["LD*"]) == [1]

    rows = rows_of(version)
    caught_up = month_of(draft_of(unit, MONDAY, rows[0], "LD*", *rows[2:]))
    assert next(line.counts for line in caught_up.cover if line.codes == ["LD*"]) == [1]
    assert not [each.message for each in caught_up.open_violations if "recorded" in each.message]
