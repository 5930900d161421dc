"""Stand-ins are ranked first by whether they fill the skill that is short."""

from scheduling.models.demand import Role
from scheduling.rosters.services.publishing import publish
from scheduling.sick_calls.selectors.absences import absence_of
from scheduling.sick_calls.selectors.stand_ins import lost_shifts
from scheduling.sick_calls.services import report_sick
from scheduling.units.services.roles import save_role
from solvers.rules import Cover, Request
from tests.factories import make_head_nurse
from tests.scheduling.rosters.support import NO_DAY_AFTER_NIGHT, make_roster, on
from tests.support.staff_side import said
from tests.support.wards import FIRST, SECOND, draft_of, make_ward_with_rules

A_SENIOR = Cover(of="D", staff="senior", days="Tue", min=1)


def sick_on_tuesday(nurse, text, rules, seniors):
    roster = publish(make_roster(text, rules, seniors=seniors), nurse, "As agreed")
    return report_sick(roster, 0, on(1), on(1), None, nurse)


def names(call):
    return [each.row.name for each in lost_shifts(call, absence_of(call))[0].stand_ins]


def test_a_senior_who_would_break_a_rule_comes_before_a_junior(client, nurse):
    call = sick_on_tuesday(nurse, "-D -- N-", [A_SENIOR, NO_DAY_AFTER_NIGHT], [0, 2])
    assert names(call) == ["S03", "S02"]
    page = said(client.get(call.get_absolute_url()))
    assert page.index("Fills: senior") < page.index("Does not fill: senior")
    assert "Everyone who would fill it would break a hard rule." in page


def test_a_senior_leads_also_where_the_need_weighs_less_than_her_wish(nurse):
    ideal = Cover(of="D", staff="senior", days="Tue", min=1, weight=1)
    wish = Request(label="wish", staff="S03", days=on(1), want="off", weight=50)
    assert names(sick_on_tuesday(nurse, "-D -- E-", [ideal, wish], [0, 2])) == ["S03", "S02"]


def test_a_seniors_double_shift_leads_where_no_senior_is_free(client, nurse):
    call = sick_on_tuesday(nurse, "-D -- -E", [A_SENIOR], [0, 2])
    page = said(client.get(call.get_absolute_url()))
    assert "Only somebody who already works that day would fill it." in page
    assert page.index("Fills: senior") < page.index("Does not fill: senior")
    assert page.count("Fills: senior") == 1


def test_a_skill_that_was_short_before_only_decides_among_equals(nurse):
    rules = [A_SENIOR, Cover(of="D", days="Tue", min=1), NO_DAY_AFTER_NIGHT]
    assert names(sick_on_tuesday(nurse, "-D -- N- E-", rules, [2, 3])) == ["S04", "S02", "S03"]


def test_those_who_may_be_in_charge_come_first_for_the_role(db):
    unit = make_ward_with_rules(3)
    first, _junior, third = unit.staff.all()
    group = unit.groups.create(name="Senior")
    group.members.set([first, third])
    save_role(Role(unit=unit, name="In charge", group=group, weekdays=[0]), unit.shifts.filter(code="D"))
    head = make_head_nurse(unit)
    roster = draft_of(unit, FIRST, "D* - - - - - - D*", "- - - - - - - -", "- - - - - - N -")
    call = report_sick(publish(roster, head, "As agreed"), 0, SECOND, SECOND, None, head)
    (shift,) = lost_shifts(call, absence_of(call))
    assert [(each.row.name, each.fit.filled, each.fit.lacked) for each in shift.stand_ins] == [
        ("S03", ["In charge"], []),
        ("S02", [], ["In charge"]),
    ]
