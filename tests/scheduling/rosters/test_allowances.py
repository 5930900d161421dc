"""An allowed violation, an agency shift and a shared draft are recognised whatever is shown for them."""

from dataclasses import replace

import pytest

from scheduling.catalogue.entries.hours import ShiftCount
from scheduling.catalogue.entries.people import Apart
from scheduling.catalogue.entries.rest import RestBetweenShifts
from scheduling.catalogue.entries.stretches import StretchLength
from scheduling.models.allocation import Loan
from scheduling.models.jobs import Job
from scheduling.models.rosters import AllowedViolation, Roster
from scheduling.planning.selectors import demand_and_requests
from scheduling.planning.selectors.problem import build_problem
from scheduling.planning.services import reruns
from scheduling.planning.services.runs import create_run
from scheduling.rosters.grid.findings import rule_mark
from scheduling.rosters.selectors.rosters import grid_of, month_of, staff_of
from scheduling.rosters.services import publishing
from scheduling.rosters.services.drafts import create_roster, discard, new_version
from scheduling.rosters.services.editing import set_pins, undo
from scheduling.rosters.services.violations import allow_violations, book_agency
from scheduling.units.selectors.published import problem_of
from solvers.rules import Total
from tests.factories import make_request, make_staff, make_ward
from tests.scheduling.rosters.support import NO_DAY_AFTER_NIGHT, make_roster, on, set_cell, small_problem


@pytest.fixture
def unit(db):
    """Three people, and no demand until a test adds it."""
    unit = make_ward(staff=3)
    unit.demand_settings.get().lines.all().delete()
    return unit


def add_rule(unit, entry, name=""):
    return unit.rules.create(kind=entry.kind, settings=entry.dump(), name=name)


def change_rule(row, entry, name=""):
    row.settings, row.name = entry.dump(), name
    row.save()


def need_one_by_day(unit, group, **figures):
    line = {"duty": unit.duties.get(code="D"), "group": group, "weekday": 0, "minimum": 1} | figures
    unit.demand_settings.get().lines.create(**line)


def group_of(unit, name, *positions):
    group = unit.groups.create(name=name)
    group.members.set([unit.staff.all()[position] for position in positions])
    return group


def roster_of(unit, text):
    """As a run would leave it, had it found these cells."""
    demand, staff = unit.demand_settings.get(), list(unit.staff.all())
    problem = build_problem(unit, on(0), len(text.split()[0]), demand)
    run = create_run(unit, problem, staff, None, demand=demand)
    Job.objects.update(state=Job.State.FINISHED)
    return create_roster(unit, problem, small_problem(text)[1], staff, None, run=run)


def allow(roster, by, which=slice(None)):
    allow_violations(roster, [each.key for each in month_of(roster).open_violations[which]], "Agreed", by)
    return roster


def counts(roster):
    """How many violations are open, and how many allowed."""
    month = month_of(roster)
    return len(month.open_violations), len(month.allowed_violations)


@pytest.fixture
def run_again(nurse, solved):
    """Pins every cell and runs again. The search must be let off exactly what the new draft allows."""

    def run(roster):
        cells = [(position, day) for position in range(roster.rows.count()) for day in range(roster.days)]
        set_pins(roster, cells, True, nurse)
        again = solved(reruns.rerun(Roster.objects.get(pk=roster.pk), nurse))
        assert (again.run.hard, counts(again)[0]) == (0, 0)
        return again

    return run


def rebuilt(roster, rules=None):
    """The same cells under the unit's present rules, or under these."""
    unit, staff = roster.unit, staff_of(roster)
    problem = build_problem(unit, roster.start, roster.days, unit.demand_settings.get(), staff)
    problem = problem if rules is None else replace(problem_of(roster), rules=tuple(rules))
    return create_roster(unit, problem, grid_of(roster), staff, None, parent=roster)


@pytest.mark.parametrize(
    ("text", "before", "after", "name"),
    [
        ("DDD- ---- ----", StretchLength(most=2), StretchLength(most=2), "Short stretches"),
        ("DDDD ---- ----", StretchLength(most=2), StretchLength(most=3), ""),
        ("NNN- ---- ----", ShiftCount(most=1), ShiftCount(most=2), ""),
        ("ND-- ---- ----", RestBetweenShifts(8), RestBetweenShifts(11), ""),  # Evenings join the pattern.
        ("ND-- ---- ----", RestBetweenShifts(11), RestBetweenShifts(8), ""),
    ],
)
def test_an_allowance_outlasts_a_new_name_or_limit(unit, nurse, run_again, text, before, after, name):
    row = add_rule(unit, before)
    roster = allow(roster_of(unit, text), nurse)
    change_rule(row, after, name)
    assert counts(run_again(roster)) == (0, 1)


@pytest.mark.parametrize(
    ("before", "after"),
    [(StretchLength(most=2), StretchLength(most=1)), (ShiftCount(most=2), ShiftCount(most=1))],
)
def test_a_tighter_limit_makes_the_violation_worse_than_was_allowed(unit, nurse, before, after):
    row = add_rule(unit, before, "The same name")
    roster = allow(roster_of(unit, "NNN- ---- ----"), nurse)
    change_rule(row, after, "The same name")
    assert counts(rebuilt(roster)) == (1, 0)


def test_an_allowance_for_one_pattern_of_a_rule_is_none_for_another(unit, nurse):
    row = add_rule(unit, RestBetweenShifts(11))
    roster = allow(roster_of(unit, "ED -- --"), nurse)
    change_rule(row, RestBetweenShifts(12))
    later = rebuilt(roster)
    assert counts(later) == (0, 1)
    set_cell(later, 0, 0, "N", nurse)
    assert counts(later) == (1, 0)


def test_two_rules_with_one_name_are_allowed_one_by_one(unit, nurse):
    add_rule(unit, ShiftCount(most=1), "Nights")
    add_rule(unit, ShiftCount(most=2), "Nights")
    roster = allow(roster_of(unit, "NNN --- ---"), nurse, slice(1))
    assert counts(roster) == counts(rebuilt(roster)) == (1, 1)


def test_an_allowance_comes_back_with_a_rule_that_was_switched_off(unit, nurse):
    add_rule(unit, StretchLength(most=2))
    roster = allow(roster_of(unit, "DDD --- ---"), nurse)
    unit.rules.update(enabled=False)
    without = rebuilt(roster)
    unit.rules.update(enabled=True)
    assert (counts(without), counts(rebuilt(without))) == ((0, 0), (0, 1))


def test_an_allowance_outlasts_translation(unit, nurse, run_again, monkeypatch):
    need_one_by_day(unit, None)
    unit.staff.first().limits.create(weekdays=[0], must=True)
    roster = allow(roster_of(unit, "N - -"), nurse)
    monkeypatch.setattr(demand_and_requests, "_", lambda text: f"Übersetzt: {text}")
    assert counts(run_again(roster)) == (0, 2)


def test_an_allowance_outlasts_a_new_name_for_one_of_two_people_kept_apart(unit, nurse, run_again):
    one, other, third = unit.staff.all()
    row = add_rule(unit, Apart(f"staff:{one.pk}", f"staff:{other.pk}"))
    roster = allow(roster_of(unit, "D D D"), nurse)
    unit.staff.filter(pk=one.pk).update(name="Zoe")
    again = run_again(roster)
    assert counts(again) == (0, 1)
    change_rule(row, Apart(f"staff:{one.pk}", f"staff:{third.pk}"))
    assert counts(rebuilt(again)) == (1, 0)


def test_an_allowance_follows_its_own_group_through_a_new_name_and_new_members(unit, nurse):
    seniors, trained = group_of(unit, "Seniors", 0), group_of(unit, "Trained", 0)
    need_one_by_day(unit, seniors)
    need_one_by_day(unit, trained)
    roster = roster_of(unit, "- - -")
    gap = next(each for each in month_of(roster).open_violations if "Seniors" in each.message)
    allow_violations(roster, [gap.key], "Agreed", nurse)
    unit.groups.filter(pk=seniors.pk).update(name="Sisters")
    unit.groups.filter(pk=trained.pk).update(name="Seniors")
    seniors.members.add(unit.staff.last())
    month = month_of(rebuilt(roster))
    assert [each.violation.rule.title for each in month.allowed_violations] == ["Skill mix: Sisters"]
    assert [each.violation.rule.title for each in month.open_violations] == ["Skill mix: Seniors"]


@pytest.mark.parametrize("excluded", [False, True])
def test_an_agency_shift_still_fills_its_gap_when_people_and_groups_are_renamed(
    unit, nurse, run_again, excluded
):
    need_one_by_day(unit, group_of(unit, "Seniors", 0), group_excluded=excluded)
    roster = roster_of(unit, "- - -")
    book_agency(roster, month_of(roster).open_violations[0].key, "D", "Bank", nurse)
    unit.groups.update(name="Sisters")
    for person in unit.staff.all():
        unit.staff.filter(pk=person.pk).update(name=f"{person.name} Smith")
    assert counts(run_again(roster)) == (0, 0)


def test_an_allowance_outlasts_a_request_that_is_split_and_entered_again(unit, nurse, run_again):
    person = unit.staff.first()
    whole = make_request(person, on(0), on(2), must=True)
    roster = allow(roster_of(unit, "--D --- ---"), nurse)
    whole.delete()
    make_request(person, on(0), must=True)
    make_request(person, on(2), must=True)
    assert counts(run_again(roster)) == (0, 1)


def test_a_demands_range_and_the_two_sides_of_its_ideal_are_three_rules(unit):
    need_one_by_day(unit, None, ideal=2, maximum=3)
    unit.demand_settings.update(over_weight=1)
    problem = build_problem(unit, on(0), 1, unit.demand_settings.get())
    rules = [rule for rule in problem.rules if rule.key == "demand"]
    assert len({rule_mark(rule) for rule in rules}) == len(rules) == 3


def test_a_files_unnamed_rules_are_told_apart_by_their_limits(nurse):
    roster = allow(make_roster("DDD", [Total(of="work", max=1), Total(of="work", max=2)]), nurse, slice(1))
    assert counts(roster) == counts(new_version(roster, nurse)) == (1, 1)


def test_a_files_rule_is_followed_through_a_new_label_or_a_new_limit(nurse):
    few = Total(label="few", of="work", max=0)
    roster = allow(make_roster("ND", [NO_DAY_AFTER_NIGHT, few]), nurse)
    assert counts(rebuilt(roster, [replace(NO_DAY_AFTER_NIGHT, label="rest"), replace(few, max=1)])) == (0, 2)


def test_undo_takes_back_an_allowance_for_twin_rules(nurse):
    roster = allow(make_roster("ND", [NO_DAY_AFTER_NIGHT] * 2), nurse)
    undo(roster, nurse)
    assert counts(roster) == (2, 0)


def test_programs_reach_allowed_violations_by_their_released_names(nurse):
    from scheduling.models.rosters import AcceptedBreak

    roster = allow(make_roster("ND", [NO_DAY_AFTER_NIGHT]), nurse)
    found = Roster.objects.filter(accepted_breaks__reason="Agreed").prefetch_related("accepted_breaks").get()
    assert list(found.accepted_breaks.all()) == [AcceptedBreak.objects.get(roster=roster)]
    assert AllowedViolation._meta.db_table == "scheduling_acceptedbreak"


def test_editors_share_a_change_whatever_its_note_says(nurse, colleague, monkeypatch):
    published = publishing.publish(make_roster("D"), nurse)
    started = publishing.begin_change(published, nurse)
    new_version(published, nurse, note=started.note)
    assert publishing.begin_change(published, colleague) == started
    monkeypatch.setattr(publishing, "_", lambda text: "Änderung an Version %(version)d")
    assert publishing.begin_change(published, colleague) == started


def test_a_copy_of_a_discarded_change_does_not_become_the_shared_change(nurse):
    published = publishing.publish(make_roster("D"), nurse)
    started = publishing.begin_change(published, nurse)
    copy = publishing.begin_change(started, nurse)
    discard(started)
    assert publishing.begin_change(published, nurse) != copy


def test_editors_share_the_draft_that_takes_in_loans_whatever_its_note_says(unit, nurse, monkeypatch):
    published = publishing.publish(roster_of(unit, "D - -"), nurse)
    lent = make_staff(make_ward(hospital=unit.hospital))
    Loan.objects.create(staff=lent, to_unit=unit, first_day=on(0), last_day=on(0))
    started = reruns.take_in_loans(published, nurse)
    monkeypatch.setattr(reruns, "_", lambda text: "Ausleihen in Version %(version)d")
    assert reruns.take_in_loans(published, nurse) == started != publishing.begin_change(published, nurse)
