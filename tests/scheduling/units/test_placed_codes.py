"""A run places no shift or rest that nothing asks for, and the shifts page says so."""

from django.urls import reverse

from scheduling.catalogue.entries.days_off import HolidayInLieu
from scheduling.catalogue.entries.hours import ShiftCount
from scheduling.catalogue.entries.patterns import Rota
from scheduling.codes.by_hand import by_hand_codes
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.from_problem import create_unit_from_problem
from scheduling.units.services.rules import add_rule
from solvers.rules import Request
from tests.factories import make_hospital, make_staff
from tests.scheduling.catalogue.support import MONDAY, problem_for, report_for

NO_RULE = "No rule gives it yet"


def add_rest(client, unit):
    client.post(reverse("rest_create", args=[unit.pk]), {"code": "PO", "name": "Holiday", "hours": 8})
    return ref_of(unit.rest_kinds.get(code="PO", fixed=False))


def shifts_page(client, unit):
    return client.get(reverse("shift_list", args=[unit.pk])).text


def by_hand(unit):
    return by_hand_codes(problem_for(unit, demand=unit.demand_settings.get()))


def test_a_new_shift_waits_for_demand(head, ward):
    fields = {"code": "T", "name": "Twilight", "start": "17:00", "end": "23:00"}
    assert head.post(reverse("shift_create", args=[ward.pk]), fields).status_code == 302
    assert by_hand(ward) == ["T"]
    assert "It has no demand yet" in shifts_page(head, ward)


def test_a_new_rest_waits_for_a_rule_that_gives_it(head, ward):
    rest = add_rest(head, ward)
    add_rule(ward, ShiftCount(most=2, of=(rest,)))
    assert by_hand(ward) == ["PO"]
    assert NO_RULE in shifts_page(head, ward)
    row = add_rule(ward, HolidayInLieu(rest))
    assert by_hand(ward) == []
    assert NO_RULE not in shifts_page(head, ward)
    head.post(reverse("rule_switch", args=[ward.pk, row.pk]))
    assert by_hand(ward) == ["PO"]


def test_a_rota_places_a_rest_on_its_own_days_only(head, ward):
    add_rule(ward, Rota((add_rest(head, ward), "any"), MONDAY.isoformat()), person=ward.staff.first())
    assert [report_for(ward, *rows).hard for rows in (["p-"], ["pp"], ["p-", "p-"])] == [0, 1, 1]
    assert NO_RULE not in shifts_page(head, ward)


def test_a_rest_that_a_rule_gives_to_one_group_is_kept_from_the_others(head, ward):
    group = make_staff(ward, groups=["permanent"]).groups.get()
    ward.hospital.holidays.create(date=MONDAY)
    add_rule(ward, HolidayInLieu(add_rest(head, ward)), group=group)
    assert report_for(ward, "--", "", "", "", "p-").hard == 0
    assert report_for(ward, "pp", "", "", "", "p-").hard == 2


def test_an_uploaded_file_places_its_rests_as_it_did(head, ward):
    add_rest(head, ward)
    kept_by_hand = problem_for(ward, demand=ward.demand_settings.get())
    ward.rest_kinds.update(placed="always")
    free = problem_for(ward, demand=ward.demand_settings.get())
    assert not any(isinstance(rule, Request) for rule in free.rules)
    assert by_hand(create_unit_from_problem(free, make_hospital())) == []
    assert by_hand(create_unit_from_problem(kept_by_hand, make_hospital())) == ["PO"]
