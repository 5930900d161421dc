"""Pasting a word processor's list of names, and adding a demand row that is there already."""

import pytest
from django import forms
from django.urls import reverse

from scheduling.units.forms.staff import NamesField
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel, demand_table
from tests.factories import make_administrator, make_staff, make_ward


@pytest.mark.parametrize(
    "mark",
    [
        "1.\t",
        "12)\t",
        "(3)\t",
        "1.2.\t",
        "1.2\t",
        "a.\t",
        "B)\t",
        "iv.\t",
        "•\t",
        "\uf0b7\t",
        "o\t",
        "§\t",
        "-\t",
        "1. ",
        "1.",
    ],
)
def test_a_lists_marks_are_dropped(mark):
    assert NamesField().clean(f"{mark}Ann Lee\r\n  {mark}Bo Ng") == ["Ann Lee", "Bo Ng"]


def test_an_initial_is_not_a_lists_mark_and_an_empty_item_is_nobody():
    assert NamesField().clean("A. Lee\nI. Ng\n1.\tV. Rao\n2.\t\nO Brien") == [
        "A. Lee",
        "I. Ng",
        "V. Rao",
        "O Brien",
    ]


@pytest.mark.parametrize("line", ["1.\tAnn\tsenior", "4021\tAnn", "Jo\tLee"])
def test_real_columns_are_still_refused(line):
    with pytest.raises(forms.ValidationError, match="several columns"):
        NamesField().clean(line)


@pytest.fixture
def setting(db, client):
    client.force_login(make_administrator())
    return make_ward().demand_settings.get()


def add_row(client, setting, work, counted, minimum):
    url = reverse("demand_need", args=[setting.unit_id, setting.pk])
    return client.post(url, {"work": work, "counted": counted, "minimum": minimum}, follow=True).text


def test_a_twin_of_a_demand_row_is_refused(client, setting):
    before = demand_table(setting)
    assert "already has a row" in add_row(
        client, setting, DemandTarget(setting.unit.shifts.first()).key, "everyone", 5
    )
    assert demand_table(setting) == before


def test_adding_a_row_for_every_shift_keeps_the_one_that_is_there_and_says_so(client, setting):
    senior = make_staff(setting.unit, groups=["senior"]).groups.get()
    shifts = list(setting.unit.shifts.all())
    setting.lines.update(maximum=2)  # Two seniors would contradict a maximum of one.
    add_row(client, setting, DemandTarget(shifts[2]).key, f"only-{senior.pk}", 2)
    assert "left as it was: “Night, only senior”" in add_row(client, setting, "every", f"only-{senior.pk}", 1)
    assert [demand_table(setting)[DemandTarget(shift, senior)][0] for shift in shifts] == [
        StaffingLevel(1),
        StaffingLevel(1),
        StaffingLevel(2),
    ]
