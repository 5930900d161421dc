"""A preview never keeps other wards waiting, and an import writes in bulk."""

import datetime as dt
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from scheduling.benchmarks.processes import wait_until
from scheduling.models.requests import Request
from scheduling.models.units import Unit
from scheduling.units.services.requests import lock_people
from tests.factories import make_leave, make_staff
from tests.scheduling.imports.conftest import Preview
from tests.scheduling.sheets.support import MARCH, NUMBERS

ROSTER = [["March 2027"], ["Name", *NUMBERS], ["S01", "AL", *"DN" * 15], ["Newcomer", *"ND" * 15, "N"]]
FILES = {
    "requests": [["Name", "Date", "Type"], ["S01", MARCH[1], "AL"], ["S02", MARCH[0], "N"]],
    "staff": [["Name", "Groups", "Hours per week"], ["S01", "ICU", 20], ["Newcomer", "ICU", 30]],
    "demand": [["Shift", "Day", "Min"], ["D", "Mon", 4]],
    "patients": [["Shift", "Weekday", "Weekend"], ["D", 20, 12]],
    "roster": ROSTER,
}


@pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite has one lock for all writers")
@pytest.mark.parametrize(("kind", "new_unit"), [*((kind, False) for kind in FILES), ("roster", True)])
def test_a_preview_works_while_somebody_else_holds_the_write_lock(
    transactional_db, client, send, unit, kind, new_unit
):
    make_leave(unit.staff.first(), MARCH[5])
    first = send(kind, FILES[kind], new_unit=new_unit)
    with closing(sqlite3.connect(connection.settings_dict["NAME"], isolation_level=None)) as other:
        before = list(other.iterdump())
        other.execute("BEGIN IMMEDIATE")
        second = Preview(client, first.url)
        other.execute("ROLLBACK")
        assert list(other.iterdump()) == before
    assert second.response.status_code == 200
    assert second["outcome"].changes == first["outcome"].changes != []
    assert (Unit.objects.count(), connection.transaction_mode) == (1, "IMMEDIATE")
    with connection.cursor() as cursor:
        assert cursor.execute("SELECT name FROM sqlite_temp_master").fetchall() == []


def keeps_another_waiting():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
        )
        return cursor.fetchone()


@pytest.mark.skipif(connection.vendor == "sqlite", reason="SQLite runs one transaction at a time")
def test_an_import_and_a_unit_that_borrows_its_people_never_wait_for_each_other(
    transactional_db, client, send, unit
):
    """The other unit publishes, and has locked the first of two people. The file lists her second."""
    one, two = unit.staff.order_by("pk")[:2]
    preview = send("staff", [["Name", "Staff number"], [two.name, "B2"], [one.name, "A1"]])

    def publish(has_one):
        with closing(connection), transaction.atomic():
            lock_people([one])
            has_one.set()
            wait_until(keeps_another_waiting, "the import to wait")
            lock_people([two])

    for step in (lambda: Preview(client, preview.url), preview.imported):
        with ThreadPoolExecutor(1) as pool:
            published = pool.submit(publish, has_one := Event())
            assert has_one.wait(30)
            step()
        published.result()
    assert unit.staff.get(number="A1") == one


def queries_to_import(preview):
    with CaptureQueriesContext(connection) as queries:
        preview.imported()
    return len(queries)


def test_ten_times_the_leave_takes_no_more_queries(send, unit):
    def leave(name, count):
        days = (MARCH[0] + dt.timedelta(2 * step) for step in range(count))
        return send("requests", [["Name", "Date", "Type"], *([name, day, "AL"] for day in days)])

    assert queries_to_import(leave("S01", 30)) >= queries_to_import(leave("S02", 300))
    assert Request.objects.count() == 330


def test_ten_times_the_staff_takes_no_more_queries(send, unit):
    def staff(prefix, count):
        people = [make_staff(unit, f"{prefix} {number}", ["Old", "New"]) for number in range(count)]
        return send(
            "staff", [["Name", "Groups", "Hours per week"], *([each.name, "New", 20] for each in people)]
        )

    assert queries_to_import(staff("Ann", 5)) >= queries_to_import(staff("Bo", 50))
    assert unit.staff.filter(contract_hours=20, groups__name="New").exclude(groups__name="Old").count() == 55
