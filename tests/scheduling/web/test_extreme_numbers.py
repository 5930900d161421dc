"""No number, however large or small, makes a page fail: in a form, a query string, an address or JSON."""

import json
import re
from copy import deepcopy

import pytest
from django.urls import reverse

from tests.factories import make_administrator
from tests.scheduling.access.routes import ALLOWED, all_routes
from tests.scheduling.access.test_every_route import LOOSE_IDS, visitor
from tests.scheduling.access.world import shared_worlds
from tests.support.html_forms import forms_of

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
HUGE = "9" * 30
NUMBERS = ("0", "-1", HUGE)
DATES = ("0001-01-01", "9999-12-31")
IN_LINKS = (*LOOSE_IDS, "entry", "keep", "page", "position", "revision", "scenario", "versions", "year")


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with shared_worlds(django_db_blocker, Zebedee=7001) as (world,):
        yield world


@pytest.fixture
def ward(world):
    return deepcopy(world)


def pages(ward):
    """Each route, with a visitor who may use it."""
    visitors = {
        "owner": visitor(ward.head_nurse),
        "administrator": visitor(make_administrator()),
        "staff": visitor(ward.staff_login),
    }
    for name, route in all_routes().items():
        for who in ("administrator", "owner", "staff"):
            if who in ALLOWED.get(name, ()) and name not in ("healthz", "logout"):
                yield visitors[who], name, route
                break


def extremes(value):
    if re.fullmatch(r"\d{4}-\d\d(-\d\d)?", value):
        return [date[: len(value)] for date in DATES]
    return (
        NUMBERS
        if re.fullmatch(r"[\d.]*", value)
        else dict.fromkeys([re.sub(r"\d+", HUGE, value)]).keys() - {value}
    )


def test_no_number_in_any_field_of_any_form_fails(ward):
    faults, tried = [], set()
    for visit, name, route in pages(ward):
        url = ward.url(name, *route)
        for form in forms_of(visit("get", url).text, url):
            for field, value in (form.values | form.offered).items():
                # The boxes of a table are alike, and so are the forms of a list's rows.
                kind = re.sub(r"\d+", "#", f"{form.action} {field}")
                if kind not in tried:
                    tried.add(kind)
                    faults += [
                        f"{name}: {field}={extreme}"
                        for extreme in extremes(value)
                        if visit(form.method, form.action, form.values | {field: extreme}).status >= 500
                    ]
    assert not faults, "\n".join(faults)
    assert {"groups", "members", "monthly_patients", "staff_per_day", "units"} <= {
        each.split()[-1] for each in tried
    }


def test_no_huge_id_in_an_address_or_a_query_string_fails(ward):
    faults = []
    for visit, name, (pattern, arguments) in pages(ward):
        url = ward.url(name, pattern, arguments)
        visits = [(method, url, dict.fromkeys(IN_LINKS, HUGE)) for method in ("get", "post")]
        visits += [
            (method, ward.url(name, pattern, arguments, **{argument: HUGE}), {})
            for argument in arguments
            if f"<int:{argument}>" in pattern
            for method in ("get", "post")
        ]
        faults += [f"{each[0]} {each[1]}" for each in visits if visit(*each).status >= 500]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("number", [-1, int(HUGE)])
def test_a_cell_outside_the_roster_is_refused(ward, number):
    visit = visitor(ward.head_nurse)
    for name, rest in (("roster_edit", ["off", "D"]), ("roster_pin", [])):
        for place in ([number, 0], [0, number]):
            url = reverse(name, args=[ward.unit.pk, ward.draft.pk])
            seen = visit(
                "post", url, {"cells": json.dumps([place + rest]), "pinned": "true", "revision": HUGE}
            )
            assert "That cell is not in this roster" in seen.text


@pytest.mark.parametrize("field", ["monthly_patients", "patients_per_group_day", "staff_per_day"])
@pytest.mark.parametrize("value", ["0", HUGE])
def test_a_pools_figure_out_of_range_is_an_error_beside_its_field(client, ward, field, value):
    client.force_login(make_administrator())
    figures = {"monthly_patients": 900, "patients_per_group_day": 30, "staff_per_day": 3, "least_seniors": 0}
    url = reverse("pool_member_edit", args=[ward.pool.pk, ward.first_id])
    assert list(client.post(url, figures | {field: value}).context["form"].errors) == [field]


def test_a_huge_id_in_a_multiple_choice_is_an_error_beside_its_field(client, ward):
    client.force_login(ward.head_nurse)
    sent = {"name": "Seniors", "members": [ward.first_id, HUGE]}
    assert list(client.post(reverse("group_create", args=[ward.unit.pk]), sent).context["form"].errors) == [
        "members"
    ]
