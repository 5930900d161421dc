"""A named role on a shift, from its page to the roster and what follows it."""

import datetime as dt
import html

import pytest
from django.urls import reverse

from scheduling.catalogue import shares
from scheduling.catalogue.entries.patterns import SameSubunit
from scheduling.models.demand import Role
from scheduling.models.requests import Request
from scheduling.planning.selectors.problem import build_problem
from scheduling.planning.services.changes import start_change
from scheduling.planning.services.reruns import plan_rerun
from scheduling.rosters.excel.tables import by_day
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.selectors.today import today_in
from scheduling.rosters.services.publishing import publish
from scheduling.sick_calls.selectors.absences import absence_of
from scheduling.sick_calls.selectors.stand_ins import lost_shifts
from scheduling.sick_calls.services import accept_stand_ins, report_sick
from scheduling.timeline.schedule import person_schedule
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.published import problem_of
from scheduling.units.services.demand import set_demand
from scheduling.units.services.from_problem import create_unit_from_problem
from scheduling.units.services.roles import save_role
from scheduling.units.services.rules import add_rule
from solvers.validation import validate
from tests.factories import make_demand, make_head_nurse, make_request, make_shift, make_staff, make_unit
from tests.support.wards import FIRST, draft_of, from_a_run, rows_of


@pytest.fixture
def unit(db):
    """Two people every night. Ann and Bo are seniors."""
    unit = make_unit()
    make_shift(unit, "N", "Night", 21, 600, is_night=True)
    for name in ("Ann", "Bo", "Cy", "Di"):
        make_staff(unit, name, ["Senior"] * (name < "C"))
    make_demand(unit, N=2)
    return unit


@pytest.fixture
def head(unit):
    return make_head_nurse(unit)


def add_role(unit):
    role = Role(unit=unit, name="In charge", group=unit.groups.get())
    save_role(role, unit.shifts.all())
    return role


def violations(roster):
    found = (each.violation for each in month_of(roster).findings)
    return sorted((each.days[0], each.rule.label) for each in found)


def test_exactly_one_of_the_group_has_it_and_counts_for_the_shift(unit):
    add_role(unit)
    roster = draft_of(unit, FIRST, "N* N N* -", "- N N* -", "N - - N*", "- - - N")
    assert violations(roster) == [(1, "In charge"), (2, "In charge"), (3, "In charge"), (3, "In charge")]
    month = month_of(roster)
    assert month.rows[0].totals[:3] == (3, [3], 30)
    assert shares.Shares(month.problem).forecast(shares.NIGHTS) == 8


def test_nobody_is_named_on_other_weekdays_or_when_the_shift_is_closed(unit):
    role = add_role(unit)
    role.weekdays = [0, 1]
    role.save()
    closed = {DemandTarget(unit.duties.get()): {1: StaffingLevel(0, None, 0)}}
    set_demand(unit.demand_settings.get(), closed)
    assert violations(draft_of(unit, FIRST, "N* - N", "N - N")) == []


def test_it_is_no_change_of_room_and_meets_a_wish_for_the_duty(unit):
    night = unit.duties.get()
    unit.duties.update(subunit=unit.subunits.create(code="A"))
    unit.duties.create(code="BN", shift=night.shift, subunit=unit.subunits.create(code="B"))
    add_role(unit)
    add_rule(unit, SameSubunit(), 15)
    make_request(unit.staff.first(), FIRST, kind=Request.Kind.WANT, duty=night)
    assert violations(draft_of(unit, FIRST, "N* N N", "N N* N*")) == []


def test_it_is_added_and_removed_on_the_pages_and_must_fit_the_maximum(nurse, unit):
    page = reverse("demand_role_create", args=[unit.pk])
    data = {"shifts": [unit.shifts.get().pk], "weekdays": range(7)}
    for name in ("In charge", "In charge", "Bleep"):
        nurse.post(page, data | {"name": name})
    refused = html.unescape(nurse.post(page, data | {"name": "Mentor"}).text)
    assert "at least 3 (1 for “Night, In charge”, 1 for “Night, Bleep” and 1 for" in refused
    assert list(unit.roles.values_list("mark", flat=True)) == ["*", "^"]
    assert "stands for the role" in nurse.post(reverse("rest_create", args=[unit.pk]), {"code": "N*"}).text
    nurse.post(reverse("demand_role_delete", args=[unit.pk, unit.roles.first().pk]))
    assert build_problem(unit, FIRST, 1, None).codes == ("off", "N", "N^")


def test_a_published_roster_names_it_even_after_it_is_removed(nurse, unit, head):
    role = add_role(unit)
    roster = publish(draft_of(unit, FIRST, "N", "N*"), head)
    role.delete()
    assert "</span> In charge" in nurse.get(roster.get_absolute_url()).text
    (team,) = today_in(unit, dt.datetime.combine(FIRST, dt.time(22), dt.UTC)).current
    assert [(each.name, each.role) for each in team.workers] == [("Bo", "In charge"), ("Ann", "")]
    assert person_schedule(unit.staff.get(name="Bo"), FIRST, FIRST)[0].cell.title == "Night, In charge"
    assert by_day(month_of(roster)).rows[0][2] == "Ann; Bo (In charge)"
    assert build_problem(unit, FIRST + dt.timedelta(1), 1, None).staff[1].history == ("N",)


@pytest.mark.parametrize("had_it", [True, False])
def test_a_change_keeps_the_rosters_own_roles_and_bars_a_newcomer(unit, head, had_it):
    if had_it:
        add_role(unit)
    roster = publish(draft_of(unit, FIRST, "N*" if had_it else "N", "N"), head)
    if not had_it:
        add_role(unit)
    make_request(make_staff(unit, "Ed"), FIRST, kind=Request.Kind.AVOID, duty=unit.duties.get())
    problem = problem_of(start_change(roster, head).roster)
    validate(problem)
    barred = [rule.staff for rule in problem.rules if rule.key.startswith("role:")]
    assert ("N*" in problem.codes, barred) == (had_it, [("Cy", "Di", "Ed")] * had_it)


def test_a_rerun_keeps_a_pinned_shift_whose_role_is_removed(unit, head):
    role = add_role(unit)
    roster = from_a_run(draft_of(unit, FIRST, "N*", "N"), head)
    roster.rows.update(pins=[0])
    role.delete()
    assert [row.codes for row in plan_rerun(roster).month.rows[:2]] == [["N"], ["N"]]


def test_a_problem_file_with_a_role_opens_as_a_unit(unit):
    add_role(unit)
    copy = create_unit_from_problem(build_problem(unit, FIRST, 2, unit.demand_settings.get()), unit.hospital)
    roster = draft_of(copy, FIRST, "N* N", "N N")
    assert [day for day, _label in violations(roster)] == [1]


def test_a_senior_on_the_shift_takes_over_from_a_sick_one_and_anyone_fills_the_place(unit, head):
    add_role(unit)
    call = report_sick(publish(draft_of(unit, FIRST, "N*", "N"), head), 0, FIRST, FIRST, None, head)
    offered = {
        shift.entry.code: [each.row.name for each in shift.stand_ins if not each.breaks]
        for shift in lost_shifts(call, absence_of(call))
    }
    assert offered == {"N*": ["Bo"], "N": ["Cy", "Di"]}
    mended = accept_stand_ins(call, {(0, "N*"): 1, (0, "N"): 2}, head)
    assert (rows_of(mended), violations(mended)) == (["SL", "N*", "N", "-"], [])


def test_a_stand_in_is_not_blamed_for_a_gap_among_other_people(unit, head):
    others = DemandTarget(unit.shifts.get(), unit.groups.get(), group_excluded=True)
    set_demand(unit.demand_settings.get(), {others: {0: StaffingLevel(0, 2)}})
    call = report_sick(publish(draft_of(unit, FIRST, "N", "-", "N"), head), 0, FIRST, FIRST, None, head)
    (shift,) = lost_shifts(call, absence_of(call))
    assert {each.row.name: each.costs for each in shift.stand_ins} == {"Bo": [], "Di": []}


def test_one_agency_nurse_does_for_the_role_and_the_place(unit, head):
    add_role(unit)
    call = report_sick(publish(draft_of(unit, FIRST, "N*", "N"), head), 0, FIRST, FIRST, None, head)
    mended = accept_stand_ins(call, {0: "Bank"}, head)
    assert (month_of(mended).agency_rows, violations(mended)) == ([("Bank", ["N*"])], [])
