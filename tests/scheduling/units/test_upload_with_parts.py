"""Problem files with breaks, standby, days of two parts and cycles, and files that the site wrote."""

import datetime as dt
import json
import random

import numpy as np
import pytest
from django.urls import reverse

from scheduling.models.requests import Request
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.planning.services.runs import create_run
from scheduling.units.selectors.deletion import deletion_blockers
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.services.combinations import place_standby
from scheduling.units.services.demand import set_demand
from scheduling.units.services.from_problem import create_unit_from_problem
from scheduling.units.services.presets import apply_preset
from solvers.check import check
from solvers.formats.problem_file import parse_problem, problem_from_dict
from solvers.problem import ProblemError
from tests.factories import (
    make_administrator,
    make_hospital,
    make_leave,
    make_request,
    make_shift,
    make_staff,
    make_unit,
)
from tests.scheduling.units.test_upload import rebuilt, upload

pytestmark = pytest.mark.django_db

MARCH = dt.date(2027, 3, 1)
SHIFTS = [
    {"code": "E", "minutes": 480, "start": "07:00", "unpaid_minutes": 30},
    {"code": "L", "minutes": 480, "start": "14:00", "unpaid_minutes": 45},
    {"code": "ST", "minutes": 420, "start": "09:00", "kind": "other"},
    {"code": "call", "minutes": 600, "start": "22:00", "kind": "standby"},
    {"code": "SI", "minutes": 540, "start": "22:00", "kind": "standby", "unpaid_minutes": 300},
]
SINGLE = [{"code": code, "shift": code} for code in ("L", "ST", "SI")] + [
    {"code": "E", "shift": "E", "subunit": "bay"}
]
AL, ON_CALL = {"code": "AL", "fixed": True, "minutes": 480}, {"code": "OC", "shift": "call", "minutes": 90}
FILE = {
    "start": "2027-03-01",
    "days": 21,
    "week_start": "Sun",
    "shifts": SHIFTS,
    "duties": [
        *SINGLE,
        {"code": "E+L", "shift": "E", "parts": ["E", "L"]},
        {"code": "L+OC", "shift": "L", "parts": ["L", "OC"]},
        {"code": "L+SI", "shift": "L", "parts": ["L", "SI"]},
    ],
    "rests": [ON_CALL, AL],
    "staff": [{"name": "Ann", "history": ["E", "OC"]}, {"name": "Bo", "history": ["SI"]}, {"name": "Cy"}],
    "rules": [],
}
SELECTORS = ["E", "L", "E+L", "OC", "call", "L+OC", "SI", "ST", "bay", "work", "rest"]
SELECTORS += ["only E", "only L", "only OC", "not L", "not only E"]


def assert_scores_alike(problem, again):
    """The two may list their codes in another order."""
    assert sorted(again.codes) == sorted(problem.codes)
    theirs = np.array([again.code_index[code] for code in problem.codes], np.int16)
    assert again.minutes[theirs].tolist() == problem.minutes.tolist()
    rng = np.random.default_rng(0)
    for _ in range(3):
        grid = rng.integers(len(problem.codes), size=(len(problem.staff), problem.days), dtype=np.int16)
        one, other = check(problem, grid), check(again, theirs[grid])
        assert (other.hard, other.penalty) == (one.hard, one.penalty)


def random_rule(rng):
    def cells():
        return rng.choice([*SELECTORS, ["work", "OC"]])

    per = rng.choice(["week", 5, {"days": 14, "from": "2027-02-22"}])
    days = rng.choice([["Sat"], ["2027-03-04"]])
    rule = rng.choice(
        [
            {"rule": "cover", "of": cells(), "min": 1},
            {"rule": "request", "staff": "Ann", "days": days, rng.choice(["want", "avoid"]): cells()},
            {"rule": "request", "staff": "Bo", "avoid": cells()},
            {"rule": "pattern", "sequence": [cells(), cells()]},
            {"rule": "run", "of": cells(), "max": 1},
            {"rule": "total", "of": cells(), "per": per, "max": 1},
            {"rule": "total", "of": cells(), "per": per, "max": 600, "unit": "minutes"},
        ]
    )
    return rule | rng.choice([{}, {"weight": 3}])


@pytest.mark.parametrize("seed", range(4))
def test_parts_standby_and_cycles_upload_whole(seed):
    rng = random.Random(seed)
    problem = problem_from_dict(FILE | {"rules": [random_rule(rng) for _ in range(30)]})
    again = rebuilt(create_unit_from_problem(problem, make_hospital()))
    assert [(shift.code, shift.kind) for shift in again.shifts] == [(s.code, s.kind) for s in problem.shifts]
    assert_scores_alike(problem, again)


def test_a_rule_on_one_code_alone_needs_its_duty_and_can_be_listed(client):
    rule = {"rule": "pattern", "label": "Twice", "sequence": ["only E", "E+L"]}
    unit = create_unit_from_problem(problem_from_dict(FILE | {"rules": [rule]}), make_hospital())
    assert deletion_blockers(unit.duties.get(code="L")) == ["the rule “Twice”"]
    client.force_login(make_administrator())
    assert "Twice" in client.get(reverse("rule_list", args=[unit.pk])).text


def day(code, *parts, **fields):
    return {"duties": [*SINGLE, {"code": code, "shift": parts[0], "parts": list(parts), **fields}]}


HALF = {"code": "AL½", "fixed": True, "minutes": 240, "half_of": "AL"}


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        (day("LD", "E", "L"), "duties, “LD”: A unit calls this day “E\\+L”"),
        (day("E+L+OC", "E", "L", "OC"), "only days of two parts"),
        (day("E+L", "E", "L", workload=3), "sum of its parts"),
        (day("E+ST", "E", "ST", subunit="attic"), "subunit"),
        ({"rests": [ON_CALL | {"shift": "E"}]}, "rests, “OC”: .* kind must be"),
        ({"rests": [ON_CALL | {"shift": "SI"}]}, "a shift of its own"),
        ({"rests": [ON_CALL | {"minutes": 601}]}, "more minutes"),
        ({"rests": [ON_CALL, AL, HALF | {"minutes": 200}]}, "240 minutes"),
        (
            {"rests": [ON_CALL, AL, HALF], "rules": [{"rule": "request", "want": "AL½"}]},
            "rules.0.: Half a day",
        ),
    ],
)
def test_what_a_unit_cannot_keep_is_refused_by_name(fields, told):
    with pytest.raises(ProblemError, match=told):
        create_unit_from_problem(problem_from_dict(FILE | fields), make_hospital())
    assert not Unit.objects.exists()


def test_the_page_says_what_it_left_out(client):
    client.force_login(make_administrator())
    staff = [{"name": "Ann", "history": ["E+L"], "future": ["E"]}]
    page = client.get(upload(client, json.dumps(FILE | {"staff": staff}).encode(), new_hospital="N").url).text
    assert "days after the period and in other units are left out" in page
    assert "keeps only its first" in page


def test_a_downloaded_problem_has_no_source_and_comes_back_with_its_codes_for_use_by_hand(client):
    unit = make_unit()
    apply_preset(unit, "three_shift")
    ann, bo, _cy = staff = [make_staff(unit) for _ in range(3)]
    make_shift(unit, "M", hour=8, minutes=240).duties.update(placed="always")
    standby = make_shift(unit, "OC", hour=17, minutes=900, kind="standby", credit_minutes=120)
    place_standby(standby, [unit.duties.get(code="D")])
    demand = unit.demand_settings.get()
    set_demand(demand, {DemandTarget(standby): {0: StaffingLevel(1)}})
    make_leave(ann, MARCH, part="pm")
    make_request(bo, MARCH, kind=Request.Kind.WANT, shift=unit.shifts.get(code="ST"), must=True)
    administrator = make_administrator()
    run = create_run(unit, build_problem(unit, MARCH, 14, demand, staff), staff, administrator)
    client.force_login(administrator)

    content = client.get(reverse("run_problem", args=[unit.pk, run.pk])).content
    upload(client, content, new_hospital="North")

    assert "source" not in json.loads(content)
    copy = Unit.objects.get(hospital__name="North")
    assert_scores_alike(parse_problem(content), rebuilt(copy))
    assert [duty.code for duty in copy.duties.filter(placed="by_hand")] == ["ST", "OC"]
    assert str(Request.objects.get(staff__unit=copy, kind=Request.Kind.LEAVE)) == "Annual leave (afternoon)"
