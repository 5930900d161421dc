"""Half days of leave, and requests for standby and for days of two parts."""

import pytest
from django.urls import reverse

from scheduling.models.requests import Request
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.selectors.rosters import month_of
from scheduling.units.selectors.brushes import request_brushes
from scheduling.units.selectors.request_clashes import RequestComparer
from scheduling.units.selectors.two_parts import day_of_two_parts
from scheduling.units.services.combinations import place_combination
from scheduling.units.services.rows import delete_row
from tests.factories import make_shift
from tests.scheduling.units.test_leave_hours import grant, hours_by_day, on
from tests.support.staff_side import said
from tests.support.wards import draft_of


@pytest.fixture
def person(unit):
    make_shift(unit, "M", hour=8, minutes=240)
    make_shift(unit, "OC", hour=17, minutes=900, kind="standby", credit_minutes=120)
    return unit.staff.first()


def request_for(unit, text):
    """Such as "want D", "must D+E", "avoid OC", "leave am" or "off"."""
    kind, _space, what = text.partition(" ")
    if kind == "leave":
        return Request(kind=kind, rest=unit.rest_kinds.get(), part=what)
    request = Request(kind="want" if kind == "must" else kind, must=kind == "must")
    shifts = [unit.shifts.get(code=code) for code in what.split("+") if code]
    request.target = day_of_two_parts(*shifts) if len(shifts) == 2 else next(iter(shifts), None)
    return request


def entries(person):
    return [(str(each), each.first_day, each.last_day) for each in person.requests.approved()]


CLASHES = {
    ("leave pm", "must M"): False,
    ("leave am", "want M"): True,
    ("leave am", "want E"): False,
    ("leave am", "must E"): True,  # No run puts eight hours beside half a day.
    ("leave pm", "want D"): True,
    ("leave am", "want OC"): True,
    ("leave", "want OC"): True,
    ("leave am", "leave pm"): False,
    ("leave am", "leave"): True,
    ("leave am", "off"): False,
    ("want D+E", "want E"): False,
    ("want D+E", "want N"): True,
    ("want D+E", "want E+D"): False,
    ("want D+E", "want D+OC"): True,
    ("want D+E", "avoid E"): True,
    ("want D+E", "avoid D+E"): True,
    ("want D", "avoid D+E"): False,
    ("want D+E", "off"): True,
    ("want D", "want OC"): False,
    ("want M", "want OC"): True,
    ("want D", "want E"): True,
}


def test_what_clashes(unit, person):
    place_combination(unit.duties.get(code="D"), unit.duties.get(code="OC"))
    comparer = RequestComparer()
    for order in (list, reversed):
        assert {
            pair: comparer.clash(*(request_for(unit, text) for text in order(pair))) for pair in CLASHES
        } == CLASHES


def test_two_halves_of_a_day_become_a_whole_day(person):
    grant(person, 0, 1, part="am")
    changes = grant(person, 1, 2, part="pm")
    assert entries(person) == [
        ("Annual leave (morning)", on(0), on(0)),
        ("Annual leave", on(1), on(1)),
        ("Annual leave (afternoon)", on(2), on(2)),
    ]
    assert (hours_by_day(person), changes.replaced, changes.withdrawn_from) == ([4, 8, 4], [], [])


def test_half_a_day_replaces_a_whole_one_and_the_person_is_told(person):
    grant(person, 0)
    grant(person, 0, part="pm")
    assert hours_by_day(person) == [4]
    assert person.notices.get().subject == "Your leave for Mon 29 Mar is now half a day"


def test_a_painted_half_day_keeps_the_wish_in_its_other_half(nurse, unit, person):
    keys = {brush.title: brush.key for brush in request_brushes(unit)}
    for title in ("For M", "Annual leave"):
        data = {"staff": person.pk, "brush": keys[title], "must": "True", "part": "pm", "first_day": on(0)}
        answer = nurse.post(f"{reverse('request_grid', args=[unit.pk])}?month=2027-03", data)
    assert "Annual leave (afternoon), Mon 29 Mar (4 h)." in said(answer)
    assert (answer.context["rows"][0].cells[28][1].code, answer.context["away"][28]) == ("AL½+", 0)
    assert [each.part for each in person.requests.all()] == ["", "pm"]
    month = month_of(draft_of(unit, on(0), "M+AL½", "D", "E"))
    assert [each.message for each in month.open_violations if each.violation.person == 0] == []


def test_a_day_of_two_parts_is_made_when_a_request_first_names_it(nurse, unit, person):
    keys = {brush.title: brush.key for brush in request_brushes(unit)}
    url = reverse("request_grid_create", args=[unit.pk])
    data = {"staff": person.pk, "brush": keys["For Evening"], "must": "True", "first_day": on(0)}
    assert "two different" in nurse.post(url, data | {"second": keys["For Evening"]}).text
    nurse.post(url, data | {"second": keys["For Day"], "preview": "yes"})
    assert not unit.combinations.exists()
    for day in (0, 1):
        nurse.post(url, data | {"second": keys["For Day"], "first_day": on(day)})
    assert [(row.code, row.placed, row.requests.count()) for row in unit.combinations.all()] == [
        ("D+E", False, 2)
    ]
    assert "Against D+E" in nurse.get(reverse("request_grid", args=[unit.pk]), {"month": "2027-03"}).text
    assert ("D+E",) in [getattr(rule, "want", None) for rule in build_problem(unit, on(0), 2, None).rules]
    delete_row(unit)
    assert not Request.objects.exists()
