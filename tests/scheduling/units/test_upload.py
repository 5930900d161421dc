"""A unit made from a problem file scores every roster as the file does."""

import datetime as dt
import json
import random

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from scheduling.models.requests import Request
from scheduling.models.units import Holiday, Hospital, Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.samples import ward
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel, demand_table
from scheduling.units.services.from_problem import create_unit_from_problem
from solvers.check import check
from solvers.formats.problem_file import problem_from_dict, problem_to_dict, read_problem
from tests.factories import make_administrator, make_hospital

pytestmark = pytest.mark.django_db

SMALL = {
    "format": 1,
    "name": "CT/MRI",
    "start": "2027-03-01",
    "days": 21,
    "holidays": ["2027-03-03", "2027-03-13"],
    "shifts": [
        {"code": "D", "minutes": 480, "start": "08:00"},
        {"code": "N", "minutes": 600, "start": "22:00"},
    ],
    "duties": [
        {"code": "D", "shift": "D", "subunit": "ct", "workload": 4.5},
        {"code": "D2", "shift": "D", "subunit": "mri"},
        {"code": "N1", "shift": "N", "subunit": "ct"},
        {"code": "N2", "shift": "N"},
    ],
    "rests": [{"code": "AL", "fixed": True, "minutes": 480}, {"code": "PO"}],
    "staff": [
        {"name": "=Lee", "groups": ["senior"], "history": ["N1", "off", "AL"]},
        {"name": "O'Neil, Jo", "groups": ["senior", "ct"]},
        {"name": "陳怡君", "history": ["D2"]},
    ],
    "rules": [],
}


def small(*rules, **fields):
    return problem_from_dict({**SMALL, "rules": list(rules), **fields})


def rebuilt(unit):
    return build_problem(unit, unit.default_start, unit.default_days, unit.demand_settings.get())


def assert_uploads_whole(problem, rosters=3):
    again = rebuilt(create_unit_from_problem(problem, make_hospital(country="DE")))
    assert again.codes == problem.codes
    assert [(p.name, p.history) for p in again.staff] == [(p.name, p.history) for p in problem.staff]
    assert (again.workloads == problem.workloads).all()
    rng = np.random.default_rng(0)
    for share_off in np.linspace(0, 0.9, rosters):
        grid = rng.integers(len(problem.codes), size=(len(problem.staff), problem.days), dtype=np.int16)
        grid[rng.random(grid.shape) < share_off] = 0
        ours, theirs = check(again, grid), check(problem, grid)
        assert (ours.hard, ours.penalty) == (theirs.hard, theirs.penalty), problem.name


@pytest.mark.parametrize(
    "pattern",
    [
        "cases/[bi]*.json",
        "cases/nursery.json",
        "cases/ward-*.json",
        "real/ward-87.json",
        "benchmarks/inrc2/*.json",
        "benchmarks/curtois/Instance?.txt",
    ],
)
def test_shared_files_upload_whole(shared, pattern):
    paths = sorted(shared.glob(pattern))
    assert paths
    for path in paths:
        assert_uploads_whole(read_problem(path), rosters=2)


def random_rule(rng):
    dates = [str(dt.date(2027, 2, 27) + dt.timedelta(rng.randrange(25))) for _ in range(4)]
    cells = rng.choice(
        ["D", "D2", "N", "N", "N1", "mri", "ct", "work", "rest", "off", "AL", "PO", "not N", ["D", "D2"]]
    )
    if rng.random() < 0.6:
        low = rng.randrange(3)
        rule = {"rule": "cover", "of": rng.choice([cells, "D", "N"])}
        rule |= rng.choice([{"min": low}, {"max": low}, {"min": low, "max": low + 1}])
        staff = rng.choice([None, None, None, "senior", "=Lee"])
    else:
        rule = {"rule": "request", rng.choice(["want", "avoid"]): cells}
        staff = rng.choice([None, "senior", "=Lee", "=Lee", ["=Lee", "陳怡君"]])
    days = rng.choice([None, dates, dates[:1], ["Sat", "Sun"], ["holiday"], ["Wed", dates[0]]])
    extras = {"staff": staff, "days": days, "weight": rng.choice([None, None, 0.007, 30])}
    return rule | {name: value for name, value in extras.items() if value is not None}


@pytest.mark.parametrize("seed", range(25))
def test_overlapping_and_repeated_rules_upload_whole(seed):
    rng = random.Random(seed)
    rules = [random_rule(rng) for _ in range(rng.choice([4, 12, 40]))]
    assert_uploads_whole(small(*rules, *rules[:2]))


def test_an_ideal_that_repeats_a_bound_is_still_weighed():
    assert_uploads_whole(
        small(
            {"rule": "cover", "of": "D", "min": 1},
            {"rule": "cover", "of": "D", "min": 1, "weight": 5},
            {"rule": "cover", "of": "N", "max": 1},
            {"rule": "cover", "of": "N", "min": 1, "weight": 5},
            {"rule": "cover", "of": "N", "max": 1, "weight": 2},
        )
    )


def test_dated_cover_becomes_weekly_demand_with_its_exceptions():
    mondays = {"rule": "cover", "of": "D", "days": ["2027-03-01", "2027-03-08"], "min": 2, "max": 3}
    odd_monday = {"rule": "cover", "of": "D", "days": "2027-03-15", "min": 1}
    unit = create_unit_from_problem(small(mondays, odd_monday), make_hospital())
    assert demand_table(unit.demand_settings.get()) == {
        DemandTarget(unit.duties.get(code="D")): {
            0: StaffingLevel(2, None, 3),
            dt.date(2027, 3, 15): StaffingLevel(1),
        }
    }
    assert not unit.rules.exists()


def test_personal_requests_land_where_a_head_nurse_can_edit_them():
    problem = small(
        {"rule": "request", "staff": "=Lee", "days": ["2027-03-02", "2027-03-03"], "want": "AL"},
        {"rule": "request", "staff": "=Lee", "days": "Wed", "avoid": "N"},
        {"rule": "request", "staff": "=Lee", "avoid": "mri"},
    )
    lee = create_unit_from_problem(problem, make_hospital()).staff.get(name="=Lee")
    leave = lee.requests.get()
    assert (leave.kind, leave.first_day.day, leave.last_day.day) == (Request.Kind.LEAVE, 2, 3)
    assert str(lee.limits.get()) == "no N shifts on Wed"
    assert [subunit.code for subunit in lee.subunits.all()] == ["ct"]


def test_a_files_holidays_stay_with_its_unit():
    unit = create_unit_from_problem(small(), make_hospital(country="DE"))
    assert not Holiday.objects.filter(unit=None).exists()
    assert rebuilt(unit).holidays == small().holidays


def upload(client, content, **fields):
    return client.post(reverse("unit_upload"), {"file": SimpleUploadedFile("ward.json", content), **fields})


def test_the_page_makes_a_hospital_and_a_unit_that_offers_the_files_period(client):
    client.force_login(make_administrator())
    content = json.dumps(problem_to_dict(small(timezone="Asia/Taipei"))).encode()
    for _ in range(2):
        assert upload(client, content, new_hospital="North").status_code == 302
    assert Hospital.objects.get().timezone == "Asia/Taipei"
    assert list(Unit.objects.values_list("name", "default_start", "default_days")) == [
        ("CT/MRI", dt.date(2027, 3, 1), 21),
        ("CT/MRI (2)", dt.date(2027, 3, 1), 21),
    ]


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b"\x00\xff\xfe", "ward.json"),
        (json.dumps({**SMALL, "days": 0}).encode(), "days"),
        (json.dumps({**SMALL, "staff": [{"name": "x" * 300}]}).encode(), "longer than 200"),
    ],
    ids=["binary", "no days", "long name"],
)
def test_a_bad_file_is_explained_and_leaves_nothing_behind(client, content, told):
    client.force_login(make_administrator())
    response = upload(client, content, new_hospital="North")
    assert told in response.context["form"].errors["file"][0]
    assert not Hospital.objects.exists()


def test_a_sample_wards_own_problem_comes_back_whole():
    """Such a file has contracts, joiners, leavers and our own kinds of rule."""
    start = dt.date(2027, 2, 1)
    unit = ward.load(make_hospital(), start)
    assert_uploads_whole(build_problem(unit, start, 28, unit.demand_settings.first()))
