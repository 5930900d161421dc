"""Importing requests over the leave and the musts that the unit has."""

from django.contrib.messages import get_messages

from scheduling.imports.services.requests import RequestImporter
from tests.factories import make_leave, make_request
from tests.support.staff_side import march, said

HEADINGS = ["Name", "From", "To", "Request"]


def entries(person):
    return [(str(entry), entry.first_day.day, entry.last_day.day) for entry in person.requests.approved()]


def reported(response):
    return " ".join(map(str, get_messages(response.wsgi_request)))


def test_a_must_on_days_of_leave_names_the_leave(send, unit):
    make_leave(unit.staff.first(), march(8), march(12))
    preview = send("requests", [HEADINGS, ["S01", march(9), "", "N!"]])
    for text in (said(preview.response), reported(preview.imported())):
        assert "S01 has Annual leave, Tue 9 Mar, so “Must work N” is not saved" in text
        assert "already" not in text


def test_a_wish_removes_a_must_only_once_confirmed(send, unit):
    person = unit.staff.first()
    must = make_request(person, march(1), march(31), "avoid", shift=unit.shifts.get(code="N"), must=True)
    rows = [HEADINGS, ["S01", march(1), march(7), "D"], ["S01", march(10), "", "N"]]
    assert "imported in part" in reported(send("requests", rows).imported())
    assert entries(person) == [("Must not work Night", 1, 31), ("Would like to work D", 1, 7)]
    preview = send("requests", rows)
    assert f'name="replace_musts" value="{must.pk}"' in preview.response.text
    assert "replaces “Must not work Night”, Wed 10 Mar" in reported(preview.imported(replace_musts=must.pk))
    assert [entry[1:] for entry in entries(person)] == [(1, 9), (1, 7), (10, 10), (11, 31)]


def test_rows_that_do_not_clash_are_all_saved_and_only_once(send, unit):
    rows = [
        HEADINGS,
        ["S01", march(1), "", "no N"],
        ["S01", march(1), march(31), "no N!"],
        ["S01", march(2), march(7), "D"],
        ["S01", march(9), "", "AL"],
    ]
    send("requests", rows).imported()
    assert sorted(entry[1:] for entry in entries(unit.staff.first())) == [(1, 1), (1, 31), (2, 7), (9, 9)]
    assert send("requests", rows)["outcome"].changes == []


def test_only_the_import_and_not_its_preview_tells_of_overwritten_leave(send, unit):
    person = unit.staff.first()
    make_leave(person, march(8))
    preview = send("requests", [HEADINGS, ["S01", march(8), "", "Course"]])
    preview.client.post(preview.url, {preview.asked["Course"].key: "new-leave"})
    assert (person.notices.count(), entries(person)) == (0, [("Annual leave", 8, 8)])
    preview.imported({"Course": "A new kind of leave"})
    assert "withdrawn" in person.notices.get().subject


def test_an_imported_last_day_lapses_later_requests(send, unit):
    asked = make_request(unit.staff.first(), march(20), status="pending")
    response = send("staff", [["Name", "Last day"], ["S01", march(15)]]).imported()
    asked.refresh_from_db()
    assert asked.status == "lapsed"
    assert "has lapsed for Sat 20 Mar" in reported(response)


def test_leave_that_is_entered_while_an_import_is_worked_out_is_still_in_the_way(send, unit, monkeypatch):
    person, prepare = unit.staff.first(), RequestImporter.prepare
    monkeypatch.setattr(
        RequestImporter, "prepare", lambda self: (prepare(self), make_leave(person, march(9)))
    )
    assert "S01 has Annual leave" in reported(
        send("requests", [HEADINGS, ["S01", march(9), "", "N!"]]).imported()
    )
    assert entries(person) == [("Annual leave", 9, 9)]
