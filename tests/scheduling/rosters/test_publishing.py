import datetime as dt

import pytest

from scheduling.models.allocation import Loan
from scheduling.models.notices import Notice
from scheduling.models.rosters import Roster
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.selectors.versions import differences
from scheduling.rosters.services.drafts import RosterError, StaleRoster, create_roster, discard, new_version
from scheduling.rosters.services.publishing import begin_change, publication_stamp, publish, publish_change
from scheduling.units.selectors.published import published_days
from tests.factories import make_leave, make_ward
from tests.scheduling.rosters.support import NO_DAY_AFTER_NIGHT, make_roster, on, set_cell, text_of, url


def test_a_change_is_a_new_version_and_the_old_one_stays_as_it_was(nurse):
    first = publish(make_roster("D- -D"), nurse)
    second = publish_change(first, {(0, 1): "E"}, nurse, "Clinic")
    first.refresh_from_db()
    assert (first.state, text_of(first)) == ("superseded", "D- -D")
    assert (second.state, second.version, second.replaces) == ("published", 2, first)
    assert differences(first, second) == [("S01", 0, on(1), "off", "E")]


def test_only_the_person_whose_shift_changed_is_told(nurse):
    first = publish(make_roster("D- -D"), nurse)
    Notice.objects.all().delete()
    second = publish_change(first, {(0, 0): "E"}, nurse, "Clinic")
    (notice,) = Notice.objects.all()
    assert [(day.code, day.roster) for day in published_days(notice.staff, on(0), on(0))] == [("E", second)]


def test_a_change_to_a_version_that_is_no_longer_in_force_is_refused(nurse):
    first = publish(make_roster("D"), nurse)
    publish_change(first, {(0, 0): "E"}, nurse, "One")
    with pytest.raises(StaleRoster):
        publish_change(first, {(0, 0): "N"}, nurse, "Two")
    assert Roster.objects.count() == 2


def test_a_broken_hard_rule_is_published_only_with_a_reason(nurse):
    roster = make_roster("ND", [NO_DAY_AFTER_NIGHT])
    with pytest.raises(RosterError, match="reason"):
        publish(roster, nurse)
    assert [each.reason for each in month_of(publish(roster, nurse, "Agreed")).findings] == ["Agreed"]


def test_nothing_that_she_has_not_seen_is_published_or_replaced(nurse, colleague):
    first = publish(make_roster("D"), nurse)
    draft = begin_change(first, nurse)
    for meanwhile in (
        lambda: set_cell(draft, 0, 0, "N", colleague),
        lambda: publish_change(first, {(0, 0): "E"}, colleague, "Swap"),
    ):
        stamp = publication_stamp(draft)
        meanwhile()
        with pytest.raises(StaleRoster):
            publish(draft, nurse, stamp=stamp)


def test_the_publish_page_warns_of_swaps_that_would_be_lost_and_of_new_leave(client, nurse):
    first = publish(make_roster("DD"), nurse)
    draft = begin_change(first, nurse)
    publish_change(first, {(0, 0): "E"}, nurse, "Swap")
    make_leave(first.unit.staff.get(), on(1))
    text = client.get(url("roster_publish", draft)).text
    assert "was not made from version 3" in text
    assert "Annual leave: S01 has D on Tue 5 Mar" in text


@pytest.mark.parametrize("published", [0, 1])
def test_the_publish_page_warns_of_a_clash_with_the_period_on_either_side(client, nurse, published):
    first = make_roster("N", [NO_DAY_AFTER_NIGHT])
    pair = [first, make_roster("D", [NO_DAY_AFTER_NIGHT], first.unit, start=on(1))]
    publish(pair.pop(published), nurse)
    assert "Rest after a night: S01" in client.get(url("roster_publish", pair[0])).text


def test_the_editors_of_a_published_version_share_one_draft(nurse, colleague):
    first = publish(make_roster("D"), nurse)
    assert begin_change(first, nurse) == begin_change(first, colleague)


def test_a_period_that_cuts_across_a_published_one_is_refused_and_one_that_covers_it_replaces_it(nurse):
    first = publish(make_roster("DDD"), nurse)
    with pytest.raises(RosterError, match="starts on Thu 7 Mar"):
        publish(make_roster("DDD", unit=first.unit, start=on(2)), nurse)
    assert publish(make_roster("DDDD", unit=first.unit), nurse).replaces == first


def test_nobody_is_published_in_two_units_on_one_day(nurse):
    home = publish(make_roster("D-"), nurse)
    person = list(home.unit.staff.all())
    away = make_roster("NN", unit=make_ward(staff=0), staff=person)
    with pytest.raises(RosterError, match="S01 has a shift on Mon 4 Mar, but works in"):
        publish(away, nurse)
    set_cell(away, 0, 0, "off", nurse)
    with pytest.raises(RosterError, match="Tue 5 Mar, but belongs to"):
        publish(away, nurse)
    Loan.objects.create(staff=person[0], to_unit=away.unit, first_day=on(1), last_day=on(1))
    assert publish(away, nurse).is_published


def test_a_loan_made_since_publishing_blocks_new_shifts_and_no_other_change(nurse):
    first = publish(make_roster("D- --"), nurse)
    Loan.objects.create(staff=first.unit.staff.first(), to_unit=make_ward(0), first_day=on(0), last_day=on(1))
    with pytest.raises(RosterError, match="belongs to"):
        publish_change(first, {(0, 1): "D"}, nurse, "Extra")
    assert text_of(publish_change(first, {(1, 1): "D"}, nurse, "Extra")) == "D- -D"


def test_later_edits_to_the_unit_leave_a_published_roster_and_its_totals_alone(client, nurse):
    unit = make_ward(staff=2)
    problem = build_problem(unit, on(0), 7, unit.demand_settings.get())
    grid = problem.empty_grid() + problem.code_index["N"]
    roster = publish(create_roster(unit, problem, grid, list(unit.staff.all()), nurse), nurse, "Test")

    def table():
        return client.get(roster.get_absolute_url()).text.partition("<table")[2].partition("</table>")[0]

    before = table()
    unit.shifts.update(minutes=600, start=dt.time(5))
    unit.hospital.holidays.create(date=on(1), name="New holiday")
    unit.rest_kinds.update(minutes=600)
    unit.demand_settings.all().delete()
    assert ">56<" in before
    assert table() == before


def test_only_a_draft_can_be_discarded_and_its_children_keep_its_trail(nurse):
    first = publish(make_roster("D"), nurse)
    middle = new_version(first, nurse)
    set_cell(middle, 0, 0, "E", nurse)
    last = new_version(middle, nurse)
    discard(middle)
    last.refresh_from_db()
    assert last.parent == first
    assert last.events.get(action="edited").cells == [[0, 0, "D", "E"]]
    with pytest.raises(StaleRoster):
        discard(first)
