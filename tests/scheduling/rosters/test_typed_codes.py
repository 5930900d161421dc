"""Days of several parts, half days and standby in the grid."""

import re

import pytest
from django.utils.html import strip_tags

from scheduling.codes.by_hand import by_hand_codes
from scheduling.models.rosters import Roster
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import RosterError, StaleRoster
from scheduling.rosters.services.editing import Change, edit_cells, redo, undo
from scheduling.rosters.services.violations import book_agency
from scheduling.rosters.views.grid_html import GridHtml
from scheduling.rosters.views.page import RosterPage
from scheduling.units.selectors.published import problem_of
from solvers.rules import Cover
from tests.scheduling.rosters.support import (
    WITH_STANDBY,
    make_roster,
    open_violations,
    post_cells,
    set_cell,
    small_problem,
    url,
)


def cells_of(roster):
    return [row.codes for row in roster.rows.all()]


@pytest.mark.parametrize(
    ("typed", "code"),
    [("e+d", "D+E"), ("OC + D", "D+OC"), ("M+AL", "M+AL½"), ("al/2", "AL½"), ("oc", "OC"), ("n", "N")],
)
def test_a_typed_day_becomes_a_code_and_moves_no_other_cell(nurse, typed, code):
    roster = make_roster("-N DE", **WITH_STANDBY)
    set_cell(roster, 0, 0, typed, nurse)
    month = month_of(Roster.objects.get())
    assert [row.codes for row in month.rows] == [[code, "N"], ["D", "E"]]
    assert month.findings == []
    undo(roster, nurse)
    assert cells_of(roster)[0] == ["off", "N"]
    redo(roster, nurse)
    assert cells_of(roster)[0] == [code, "N"]


def test_a_code_is_made_once_and_no_run_may_place_it(nurse):
    roster = make_roster("--")
    edit_cells(roster, [Change(0, 0, "off", "e+d"), Change(0, 1, "off", "D+E")], nurse)
    assert by_hand_codes(problem_of(Roster.objects.get())) == ["D+E"]


@pytest.mark.parametrize(
    ("typed", "fault"),
    [
        ("D+X", "“X” is not one of this roster's codes"),
        ("D+D", "“D” and “D” are at the same time"),
        ("D+off", "A day off fills the whole day"),
        ("D/2", "Only leave can be half a day"),
    ],
)
def test_a_wrong_text_is_named_with_its_cell_and_nothing_is_saved(nurse, typed, fault):
    roster = make_roster("-- --")
    stored = Roster.objects.get().problem
    with pytest.raises(RosterError, match=f"S02, Tue 5 Mar: {fault}"):
        edit_cells(roster, [Change(0, 0, "off", "D+E"), Change(1, 1, "off", typed)], nurse)
    assert (cells_of(roster), Roster.objects.get().problem) == ([["off", "off"]] * 2, stored)


def test_a_pasted_page_of_text_is_refused(client, nurse):
    response = post_cells(client, "roster_edit", make_roster("-"), [[0, 0, "off", "D " * 5000]])
    assert "too long to be a code" in response.text


def test_a_change_may_replace_what_was_typed_a_moment_ago(nurse):
    roster = make_roster("-", **WITH_STANDBY)
    set_cell(roster, 0, 0, "E+D", nurse)
    edit_cells(roster, [Change(0, 0, "E+D", "E+D+OC")], nurse)
    assert cells_of(roster) == [["D+E+OC"]]
    with pytest.raises(StaleRoster):
        edit_cells(roster, [Change(0, 0, "E+D", "N")], nurse)


def test_two_editors_keep_each_others_new_codes(nurse, colleague):
    roster = make_roster("---")
    hers, readers = Roster.objects.get(), Roster.objects.get()
    set_cell(roster, 0, 0, "D+E", nurse)
    set_cell(hers, 0, 1, "AL/2", colleague)
    assert month_of(Roster.objects.get()).rows[0].codes == ["D+E", "AL½", "off"]
    assert month_of(readers).rows[0].codes == ["D+E", "AL½", "off"]


def test_another_editors_new_code_comes_with_its_row_and_goes_with_its_last_cell(client, nurse, colleague):
    roster = make_roster("- -")
    set_cell(roster, 1, 0, "D+E", colleague)
    text = client.get(url("roster_updates", roster), {"revision": 0}).text
    assert text.count('data-code="D+E"') == 2  # in the key, and in the list to pick from
    assert "Day 07:00\N{EN DASH}15:00 + Evening 15:00\N{EN DASH}23:00" in text
    undo(roster, colleague)
    assert "D+E" not in client.get(url("roster_updates", roster), {"revision": 1}).text


def test_each_part_counts_on_its_line_and_other_work_has_none(nurse):
    roster = make_roster("- - - -", **WITH_STANDBY)
    for position, code in enumerate(("D+E", "D+OC", "OC", "ST")):
        set_cell(roster, position, 0, code, nurse)
    page = RosterPage(roster)
    counts = {line.title: line.counts[0] for line in page.month.cover}
    assert counts == {"Day": 2, "Evening": 1, "Night": 0, "Morning": 0, "On call": 2}
    assert [row.totals.hours for row in page.month.rows] == [16, 8, 0, 8]
    assert [shift.code for shift in page.html.shift_totals] == ["D", "E", "N", "M"]
    assert not page.has_duty_lines
    assert {"On call 17:00\N{EN DASH}08:00 (standby)", "Study 09:00\N{EN DASH}17:00 (gives no cover)"} <= {
        title for title, _entries in page.key
    }


def test_standby_has_its_own_gaps_which_a_day_beside_it_or_an_agency_fills(nurse):
    roster = make_roster("DD", [Cover(of="OC", min=1)], **WITH_STANDBY)
    assert [line.title for line in month_of(roster).cover if line.marks] == ["On call"]
    set_cell(roster, 0, 0, "D+OC", nurse)
    (gap,) = month_of(roster).open_violations
    book_agency(roster, gap.key, "OC", "Bank", nurse)
    assert (open_violations(roster), month_of(roster).cover[-1].counts) == ([], [1, 1])


def test_an_edit_that_overfills_a_shift_through_a_part_asks_for_a_reason(client, nurse):
    roster = make_roster("D E", [Cover(of="E", max=1)])
    response = post_cells(client, "roster_edit", roster, [[0, 0, "D", "e+d"]])
    assert "To keep this, give a reason" in response.text


def test_a_cells_text_is_its_code_and_standby_has_a_shape_of_its_own(nurse):
    roster = make_roster("-", **WITH_STANDBY)
    set_cell(roster, 0, 0, "D+OC", nurse)
    html = GridHtml(month_of(roster))
    cells = [html.cell(code, 0) for code in ("D+OC", "OC", "D")]
    assert list(map(strip_tags, cells)) == ["D+OC", "OC", "D"]
    assert ["standby" in cell for cell in cells] == [True, True, False]


def test_a_unit_without_standby_or_accounts_sees_neither(client, nurse):
    text = client.get(make_roster("DL").get_absolute_url()).text
    assert not re.search("standby|Due|Bal\\.|gives no cover", text)


@pytest.mark.parametrize(("week_start", "last_days"), [("Mon", [6]), ("Sun", [5]), ("Tue", [0, 7])])
def test_weeks_are_separated_where_the_units_week_begins(week_start, last_days):
    month = MonthGrid(*small_problem("-" * 9, week_start=week_start))
    assert [day for day in range(9) if "ends-week" in GridHtml(month).cell("off", day)] == last_days
