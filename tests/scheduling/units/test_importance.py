"""Importance in words, and the weight behind it."""

from decimal import Decimal

import pytest
from django.urls import reverse

from scheduling.catalogue import shares
from scheduling.catalogue.entries.fairness import EvenShare
from scheduling.catalogue.entries.hours import ContractHours
from scheduling.catalogue.entries.weekends import WholeWeekends
from scheduling.catalogue.importance import Scale
from scheduling.units.services.rules import add_rule, set_weights
from tests.scheduling.units.test_rules import create, shown_values


def opened(client, address):
    form = client.get(address).context["form"]
    return shown_values(form) | {"seen": form.seen()}


def edit_address(row):
    return reverse("rule_edit", args=[row.unit_id, row.pk])


@pytest.mark.parametrize(
    ("wish", "weight", "name"),
    [
        ("10", "7", "Nice to have"),
        ("10", "8", "Fairly important"),
        ("10", "30", "Important"),
        ("10", "110", "Very important"),
        ("10", "0", "Does not count"),
        ("0.5", "0.269", "Nice to have"),
        ("0.5", "2", "Important"),
        ("0", "60", "Important"),
    ],
)
def test_a_weight_has_the_nearest_word_beside_the_units_wish(wish, weight, name):
    assert Scale(Decimal(wish)).name(Decimal(weight)) == name


@pytest.mark.parametrize(
    ("wish", "kind", "fields", "weight"),
    [
        (10, "whole_weekends", {}, 60),
        (0.5, "whole_weekends", {}, 3),
        (10, "contract_hours", {"margin": 8}, 12),
        (10, "even_share", {"measure": shares.WORKLOAD, "margin": 0, "weight": 60}, 12),
    ],
)
def test_a_word_is_enough_for_a_new_rule(head, ward, wish, kind, fields, weight):
    ward.wish_weight = wish
    ward.save()
    create(head, ward, kind, strength="high", **fields)
    assert ward.rules.get().weight == weight
    assert ">Important<" in head.get(reverse("rule_list", args=[ward.pk])).text


@pytest.mark.parametrize(
    ("before", "changes", "after"),
    [
        ("9.137", {}, "9.137"),
        ("0", {}, "0"),
        ("9.137", {"weight": ""}, "9.137"),
        ("9.137", {"strength": "top"}, "200"),
        ("9.137", {"weight": "90"}, "90"),
        ("9.137", {"weight": "60"}, "60"),
        ("9.137", {"strength": "top", "weight": "250"}, "250"),
        ("9.137", {"strength": "hard"}, None),
        (None, {"strength": "low"}, "4"),
    ],
)
def test_whichever_of_word_and_number_she_changes_decides(head, ward, before, changes, after):
    row = add_rule(ward, WholeWeekends(), before and Decimal(before))
    assert head.post(edit_address(row), opened(head, edit_address(row)) | changes).status_code == 302
    assert ward.rules.get().weight == (after and Decimal(after))


def test_a_program_may_post_only_a_weight(head, ward):
    create(head, ward, "whole_weekends", weight="2.5")
    assert ward.rules.get().weight == Decimal("2.5")


def test_weights_from_a_survey_survive_a_form_that_was_open(head, ward):
    row = add_rule(ward, ContractHours(8), 3)
    posted = opened(head, edit_address(row))
    set_weights(ward, {row.pk: Decimal("13.217")})
    head.post(edit_address(row), posted | {"margin": 4})
    assert (ward.rules.get().weight, ward.rules.get().settings) == (Decimal("13.217"), {"margin": 4})
    assert (
        "just changed this to: Important" in head.post(edit_address(row), posted | {"strength": "low"}).text
    )


def test_a_share_of_workload_keeps_its_number(head, ward):
    row = add_rule(ward, EvenShare(shares.WORKLOAD), 1)
    head.post(edit_address(row), opened(head, edit_address(row)))
    assert ward.rules.get().weight == 1


def test_the_ideal_of_a_demand_is_weighed_in_words(head, ward):
    setting = ward.demand_settings.get()
    address = reverse("demand_edit", args=[ward.pk, setting.pk])
    for changes, weights in (
        ({}, (30, 0)),
        ({"short": "top", "over": "low"}, (200, 4)),
        ({"over": "zero"}, (200, 0)),
    ):
        assert head.post(address, opened(head, address) | changes).status_code == 302
        setting.refresh_from_db()
        assert (setting.short_weight, setting.over_weight) == weights
