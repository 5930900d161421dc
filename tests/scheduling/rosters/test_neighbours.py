"""The check sees the published rosters before and after, and people's shifts in other units."""

import datetime as dt

import pytest

from scheduling.catalogue.entries.hours import MostHours
from scheduling.catalogue.entries.patterns import ShiftChange
from scheduling.models.allocation import Loan
from scheduling.planning.services.changes import start_change
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import RosterError
from scheduling.rosters.services.publishing import begin_change, publish, publish_change
from scheduling.rosters.services.violations import allow_violations
from scheduling.sick_calls.services import report_sick
from scheduling.timeline.fairness import year_ledger
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.rules import add_rule
from tests.factories import make_leave, make_request, make_shift
from tests.scheduling.rosters.support import open_violations, set_cell, url
from tests.support.wards import FIRST, SECOND, draft_of, make_ward_with_rules


@pytest.fixture
def ward(db):
    return make_ward_with_rules()


def reasons(roster):
    return [finding.reason for finding in month_of(roster).allowed_violations]


def lend(person, to_unit, first, last):
    Loan.objects.create(
        staff=person,
        to_unit=to_unit,
        first_day=FIRST + dt.timedelta(first),
        last_day=FIRST + dt.timedelta(last),
    )


def test_a_night_before_the_next_rosters_evening_needs_a_reason_and_both_show_it(ward, nurse):
    later = publish(draft_of(ward, SECOND, "E - - - - - -"), nurse)
    earlier = draft_of(ward, FIRST, "- - - - - - N")
    assert open_violations(earlier) == [
        "At least 11 hours' rest between shifts: S01 has N on Sun 10 Mar, and then E on Mon 11 Mar."
    ]
    with pytest.raises(RosterError, match="Give a reason"):
        publish(earlier, nurse)
    publish(earlier, nurse, "Nobody else")
    assert (reasons(earlier), reasons(later)) == (["Nobody else"], ["Nobody else"])
    assert open_violations(earlier) == open_violations(later) == []


def test_a_reason_given_in_the_grid_serves_for_the_other_roster(ward, nurse):
    earlier = publish(draft_of(ward, FIRST, "- - - - D D D"), nurse)
    later = draft_of(ward, SECOND, "D D D - - - -")
    allow_violations(later, [month_of(later).open_violations[0].key], "Her own wish", nurse)
    publish(later, nurse)
    assert (reasons(earlier), open_violations(earlier)) == (["Her own wish"], [])


def allow_all(roster, reason, nurse):
    allow_violations(roster, [each.key for each in month_of(roster).open_violations], reason, nurse)


def test_a_reason_for_one_rule_is_not_recorded_for_another_of_its_kind(ward, nurse):
    earlier = draft_of(ward, FIRST, "- - - - - N D")
    add_rule(ward, ShiftChange(*(ref_of(ward.shifts.get(code=code)) for code in "DE")))
    ward.rules.update(weight=None)
    later = publish(draft_of(ward, SECOND, "E - - - - - -"), nurse)
    allow_all(earlier, "She slept on site", nurse)
    with pytest.raises(RosterError, match="Give a reason"):
        publish(earlier, nurse)
    publish(earlier, nurse, "Nobody else")
    assert (reasons(earlier), reasons(later)) == (["She slept on site"], ["Nobody else"])


def test_each_neighbour_gets_the_reason_that_was_given_at_its_own_end(ward, nurse):
    before = publish(draft_of(ward, FIRST, "- - - - - - N"), nurse)
    after = publish(draft_of(ward, SECOND + dt.timedelta(7), "D - - - - - -"), nurse)
    draft = draft_of(ward, SECOND, "D - - - - - N")
    for finding, reason in zip(month_of(draft).open_violations, ("Monday", "Sunday"), strict=True):
        allow_violations(draft, [finding.key], reason, nurse)
    publish(draft, nurse)
    assert (reasons(before), reasons(after)) == (["Monday"], ["Sunday"])


@pytest.mark.parametrize("is_leave", [True, False])
def test_a_reason_serves_where_the_other_roster_has_the_rule_under_another_key(ward, nurse, is_leave):
    if is_leave:
        other = publish(draft_of(ward, FIRST, "- - - - - - N"), nurse)
        draft = draft_of(ward, SECOND, "AL - - - - - -")
    else:
        host = make_ward_with_rules(1, hospital=ward.hospital)
        lend(ward.staff.first(), host, 3, 6)
        other = publish(draft_of(host, FIRST, "- - - - - - -", "OUT OUT OUT D D D -"), nurse)
        draft = draft_of(ward, FIRST, "D D D OUT OUT OUT OUT")
    allow_all(draft, "Agreed with her", nurse)
    publish(draft, nurse)
    assert reasons(other) == ["Agreed with her"]


def test_a_rule_that_only_the_next_roster_has_is_named_before_publishing(ward, nurse, client):
    earlier = draft_of(ward, FIRST, "- - - - - D D")
    add_rule(ward, MostHours("window", 4, hours=24))
    later = publish(draft_of(ward, SECOND, "D D - - - - -"), nurse)
    assert open_violations(earlier) == []
    page = client.get(url("roster_publish", earlier))
    assert "It would break a hard rule in the published roster" in page.text
    assert page.context["form"].fields["reason"].required
    with pytest.raises(RosterError, match="32 hours"):
        publish(earlier, nurse)
    publish(earlier, nurse, "Short of staff")
    assert reasons(later) == ["Short of staff"]


def test_leave_typed_on_the_first_day_is_answered_for_in_the_roster_with_the_night(ward, nurse):
    earlier = publish(draft_of(ward, FIRST, "- - - - - - N"), nurse)
    later = draft_of(ward, SECOND, "AL - - - - - -")
    assert len(open_violations(later)) == 1
    publish(later, nurse, "A funeral")
    assert (reasons(earlier), open_violations(earlier), open_violations(later)) == (["A funeral"], [], [])


def test_a_stretch_runs_on_through_another_units_shifts(ward, nurse):
    host, person = make_ward_with_rules(1, hospital=ward.hospital), ward.staff.first()
    lend(person, host, 3, 6)
    there = publish(draft_of(host, FIRST, "- - - - - - -", "OUT OUT OUT D D D -"), nurse)
    home = draft_of(ward, FIRST, "D D D OUT OUT OUT OUT")
    assert [message.split(": ")[0] for message in open_violations(home)] == [
        "At most 5 working days in a row"
    ]
    publish(home, nurse, "Agreed with her")
    assert reasons(there) == ["Agreed with her"]


@pytest.mark.parametrize(("hour", "violations"), [(12, 0), (13, 1)])
def test_rest_after_another_units_shift_goes_by_its_real_times(ward, nurse, hour, violations):
    """It ends at 20:00 or 21:00. The nearest shift here, the evening, ends at 23:00."""
    host, person = make_ward_with_rules(1, hospital=ward.hospital), ward.staff.first()
    make_shift(host, "M", hour=hour)
    lend(person, host, 0, 0)
    publish(draft_of(host, FIRST, "- - -", "M OUT OUT"), nurse)
    assert len(open_violations(draft_of(ward, FIRST, "OUT D -"))) == violations


def test_a_change_does_not_allow_what_was_open_before_it(ward, nurse):
    live = publish(draft_of(ward, FIRST, "D - -", "- - D"), nurse)
    make_leave(ward.staff.first(), FIRST)
    changed = publish_change(live, {(1, 2): "E"}, nurse, "A swap")
    assert (len(open_violations(changed)), reasons(changed)) == (1, [])


def test_withdrawn_leave_no_longer_binds(ward, nurse):
    leave = make_leave(ward.staff.first(), FIRST)
    draft = begin_change(publish(draft_of(ward, FIRST, "AL - -"), nurse), nurse)
    leave.delete()
    set_cell(draft, 0, 0, "D", nurse)
    assert open_violations(draft) == []


def test_a_day_that_must_be_off_and_was_entered_later_is_kept_free_of_the_night_before(ward, nurse):
    live = publish(draft_of(ward, FIRST, "N - -"), nurse)
    make_request(ward.staff.first(), FIRST + dt.timedelta(1), must=True)
    assert ["must be off" in message for message in open_violations(live)] == [True]


def test_a_weekend_in_two_rosters_counts_once_whichever_is_published_first(ward, nurse):
    saturday = FIRST + dt.timedelta(5)
    sunday = publish(draft_of(ward, saturday + dt.timedelta(1), "D -"), nurse)
    before = publish(draft_of(ward, saturday - dt.timedelta(1), "- D"), nurse)
    assert [month_of(each).totals[0].weekends for each in (before, sunday)] == [1, 0]
    assert year_ledger(ward, FIRST.year).standings("weekends")[ward.staff.first().pk].done == 1


def test_days_outside_the_unit_have_no_button_but_stay_in_the_list(ward, nurse, client):
    lend(ward.staff.first(), make_ward_with_rules(1, hospital=ward.hospital), 1, 1)
    page = client.get(draft_of(ward, FIRST, "D OUT").get_absolute_url()).text
    buttons, listed = page.partition('class="roster-palette"')[2].split('id="roster-picker"')
    assert ['data-code="OUT"' in part for part in (buttons, listed)] == [False, True]
    assert 'data-code="AL"' in buttons


def test_publish_tells_sick_days_from_typed_leave_and_leaves_out_what_is_booked(ward, nurse, client):
    live = publish(draft_of(ward, FIRST, "D D -", "- - D", "- - -"), nurse)
    call = report_sick(live, 0, FIRST, FIRST + dt.timedelta(1), None, nurse)
    draft = start_change(live, nurse).roster
    for position, day, code in ((0, 0, call.leave.code), (0, 1, call.leave.code), (1, 2, "AL"), (2, 2, "AL")):
        set_cell(draft, position, day, code, nurse)
    make_leave(ward.staff.last(), FIRST + dt.timedelta(2))
    page = client.get(url("roster_publish", draft)).text
    assert "2 days that were reported sick will be entered" in page
    assert "1 day of leave that was typed or imported" in page
    assert "Paid hours: 24." in page
