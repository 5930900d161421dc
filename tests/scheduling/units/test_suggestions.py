"""The rules that the Rules page offers to a unit that lacks them."""

from decimal import Decimal

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.hours import ContractHours, MostHours
from scheduling.catalogue.entries.stretches import NightSpacing
from scheduling.catalogue.presets.plans import humane_nights
from scheduling.units.selectors.rules import entry_of
from scheduling.units.selectors.suggestions import suggested_rules
from scheduling.units.services.presets import apply_preset
from scheduling.units.services.rules import add_rule
from tests.factories import make_shift, make_staff, make_unit
from tests.scheduling.catalogue.support import problem_for, report_for


def offered(unit):
    unit.refresh_from_db()
    return [each.key for each in suggested_rules(unit).offered]


def answer(client, unit, **fields):
    return client.post(reverse("rule_suggestion", args=[unit.pk]), fields, follow=True).text


def test_every_suggestion_is_added_once_and_makes_a_sound_problem(head, ward):
    weekly = add_rule(ward, MostHours("week", hours=48))
    add_rule(ward, ContractHours(), 3)
    make_shift(ward, "OC", hour=17, kind="standby")
    for duty in ward.duties.all()[:2]:
        duty.subunit = ward.subunits.create(code=f"R{duty.pk}")
        duty.save()
    keys = offered(ward)
    assert keys == [
        f"any_seven_days:{weekly.key}",
        *("night_blocks", "night_spacing", "beside_leave", "same_subunit", "rising_surplus"),
        *(f"even_share:{measure}" for measure in ("nights", "weekends", "holidays", "standby")),
        "shift_share",
    ]
    for key in keys:
        assert "is added" in answer(head, ward, add=key)
    assert "nothing was changed" in answer(head, ward, add=keys[1])
    assert (offered(ward), ward.rules.count()) == ([], 2 + len(keys))
    assert problem_for(ward, demand=ward.demand_settings.get()).rules


def test_the_limit_for_any_seven_days_is_for_the_same_people(head, ward):
    person = make_staff(ward, groups=["students"])
    weekly = add_rule(ward, MostHours("week", hours=24), group=person.groups.get())
    rows = ["----DDDDDD----"] * 5
    assert report_for(ward, *rows).hard == 0
    answer(head, ward, add=f"any_seven_days:{weekly.key}")
    added = ward.rules.last()
    assert (entry_of(added), added.scope) == (MostHours("window", window=7, hours=24), weekly.scope)
    assert report_for(ward, *rows).hard > 0


def test_a_suggestion_has_the_presets_weight_on_the_units_scale(head, ward):
    ward.wish_weight = 1
    ward.save()
    answer(head, ward, add="night_spacing")
    (plan,) = (plan for plan in humane_nights() if isinstance(plan.entry, NightSpacing))
    assert (entry_of(ward.rules.get()), ward.rules.get().weight) == (plan.entry, Decimal(plan.weight) / 10)


def test_a_dismissed_suggestion_stays_aside_and_can_still_be_added(head, ward):
    answer(head, ward, dismiss="night_spacing")
    assert "night_spacing" not in offered(ward)
    assert not ward.rules.exists()
    assert "is added" in answer(head, ward, add="night_spacing")


def test_nothing_is_offered_that_is_switched_off_or_does_not_fit(ward):
    add_rule(ward, NightSpacing(), 5, enabled=False)
    assert "night_spacing" not in offered(ward)
    ward.shifts.exclude(code="D").delete()
    assert offered(ward) == ["even_share:weekends", "even_share:holidays"]


@pytest.mark.parametrize(
    "preset", ["three_shift", "imaging_taiwan", "imaging_paper", "nursery_paper", "blank"]
)
def test_a_unit_with_a_full_set_of_rules_or_a_papers_is_not_nagged(db, preset):
    unit = make_unit()
    apply_preset(unit, preset)
    assert offered(unit) == []
