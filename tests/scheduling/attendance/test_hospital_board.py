"""The hospital's board."""

import datetime as dt
import html

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from scheduling.attendance.selectors.board_hospital import hospital_board
from scheduling.attendance.views import board as views
from scheduling.benchmarks import hospital as benchmark
from scheduling.benchmarks import lived_hospital
from scheduling.models.open_shifts import OpenShift
from tests.factories import make_administrator, make_hospital, make_staff, make_unit
from tests.support.actuals import extra, moment, worked
from tests.support.preset_wards import MONDAY, acute_ward
from tests.support.staff_side import client_of, clock

__all__ = ["clock"]
pytestmark = pytest.mark.django_db
TUESDAY = MONDAY + dt.timedelta(1)


@pytest.fixture
def wards(clock):
    clock.set(MONDAY, 8)
    hospital = make_hospital()
    cells = {
        "Full": {},
        "Spare": {"Nurse 9": "N"},
        "Thin": {"Nurse 1": "-", "Assistant 1": "-"},
        "Unsafe": {"Nurse 5": "-"},
    }
    made = {name: acute_ward(each, days=3, hospital=hospital, name=name)[0] for name, each in cells.items()}
    return made | {"New": make_unit(hospital, name="New"), "Bank": make_unit(hospital, is_bank=True)}


def figures(time, date=MONDAY, days=1):
    board = hospital_board(dt.datetime.combine(date, dt.time(time), dt.UTC), days)
    return [(line.unit.name, line.below_minimum, line.below_ideal, line.spare) for line in board.lines]


def page_of(**query):
    return html.unescape(client_of(make_administrator()).get(reverse("board"), query).text).partition(
        "<main"
    )[2]


def test_the_worst_come_first_and_shifts_that_have_ended_are_left_out(wards):
    assert figures(8) == [
        ("Unsafe", 1, 0, 0),
        ("New", 0, 0, 0),
        ("Thin", 0, 2, 0),
        ("Full", 0, 0, 0),
        ("Spare", 0, 0, 1),
    ]
    assert ("Thin", 0, 0, 0) in figures(20)
    assert {("Unsafe", 1, 0, 0), ("Spare", 0, 0, 1)} < set(figures(3, TUESDAY))
    assert {line[1:] for line in figures(8, TUESDAY)} == {(0, 0, 0)}
    extra(make_staff(wards["Bank"]), MONDAY, "N", wards["Unsafe"], tag="bank")
    assert ("Unsafe", 0, 0, 0) in figures(8)


def test_the_page_leads_to_each_board_offer_and_float(wards):
    thin, lapses = wards["Thin"], moment(wards["Thin"], TUESDAY, "07:00")
    offer = OpenShift.objects.create(
        unit=thin, date=TUESDAY, code="E", title="Early", places=2, lapses_at=lapses
    )
    worked(wards["Spare"].staff.get(name="Nurse 5"), MONDAY, "N", "19:30", "31:30", unpaid_minutes=60)
    page, spare = page_of(), wards["Spare"].staff.get(name="Nurse 9")
    for expected in (
        f"{reverse('today', args=[thin.pk])}?date={TUESDAY}",
        f"{reverse('open_shift_offer', args=[wards['Unsafe'].pk])}?date={MONDAY}&code=N&places=1",
        f'{reverse("float_create", args=[spare.unit_id])}?date={MONDAY}&staff={spare.pk}">Nurse 9',
        f'{offer.get_absolute_url()}">2 on offer',
        "No published roster",
    ):
        assert expected in page
    assert wards["Bank"].name not in page
    assert "Nurse 5" not in page  # A shift that has a record cannot be floated.


def test_filters_orders_and_pages(wards, monkeypatch):
    elsewhere = make_unit(name="Far away")
    assert "Far away" in page_of()
    assert "Unsafe" not in page_of(hospital=elsewhere.hospital_id)
    wrong = page_of(hospital=elsewhere.hospital_id, days=999, first="never")
    assert all(text in wrong for text in ("Select a valid choice", "Enter a valid date", "Far away"))
    monkeypatch.setattr(views, "UNITS_A_PAGE", 1)
    assert ">Unsafe</a>" in page_of()
    assert ">Spare</a>" in page_of(order="spare")
    assert ">New</a>" in page_of(order="name", hospital=wards["New"].hospital_id, page=2)


def test_each_unit_has_its_own_today(clock):
    acute_ward({"Nurse 5": "-"}, days=2, hospital=make_hospital(timezone="Asia/Taipei"), name="East")
    acute_ward({"Nurse 1": "-"}, days=2, hospital=make_hospital(timezone="America/New_York"), name="West")
    board = hospital_board(dt.datetime.combine(MONDAY, dt.time(20), dt.UTC), 2)
    assert board.dates == [MONDAY, TUESDAY]
    assert [[len(day.gaps) for day in line.days] for line in board.lines] == [[0, 1], [1, 0]]


def test_the_benchmark_stores_units_with_gaps_and_spare_people(clock):
    lived_hospital.fill(1)
    User.objects.create_superuser(benchmark.USER)
    (line,) = hospital_board(clock.now(), 14).lines
    assert (line.unpublished, bool(line.below_minimum), bool(line.spare)) == (0, True, True)
    assert min(benchmark.time_page(reverse("board"), 1)) > 0
