import datetime as dt
from zoneinfo import ZoneInfo

import pytest
from django.test import Client
from django.urls import reverse
from django.utils.module_loading import import_string
from icalendar import Calendar

from scheduling.portal.services.calendar_feed import renew_feed
from scheduling.rosters.services.publishing import publish_change
from tests.support.staff_side import client_of, draft_roster, march, published_roster, said

BERLIN = ZoneInfo("Europe/Berlin")


def address_of(staff):
    return reverse("calendar_feed", args=[renew_feed(staff).token])


def events(staff):
    return Calendar.from_ical(Client().get(address_of(staff)).content).events


def on_the_wall(event):
    return tuple(f"{moment.astimezone(BERLIN):%d %H:%M}" for moment in (event.start, event.end))


@pytest.mark.parametrize(
    ("day", "start", "minutes", "day_offset", "wall", "hours"),
    [
        (march(10), 22, 480, 0, ("10 22:00", "11 06:00"), 8),
        (march(10), 7, 1440, 0, ("10 07:00", "11 07:00"), 24),
        (march(10), 0, 480, 1, ("11 00:00", "11 08:00"), 8),
        (march(10), 0, 480, 0, ("10 00:00", "10 08:00"), 8),
        (march(27), 22, 480, 0, ("27 22:00", "28 06:00"), 7),
        (march(27), 0, 480, 1, ("28 00:00", "28 08:00"), 7),
        (dt.date(2027, 10, 30), 22, 480, 0, ("30 22:00", "31 06:00"), 9),
    ],
)
def test_a_night_is_right_over_midnight_and_clock_changes(ward, day, start, minutes, day_offset, wall, hours):
    ward.unit.shifts.filter(code="N").update(start=dt.time(start), minutes=minutes, day_offset=day_offset)
    published_roster(ward.unit, day, Ann="N")
    (event,) = events(ward.ann)
    assert on_the_wall(event) == wall
    assert event.end - event.start == dt.timedelta(hours=hours)


def test_a_shift_without_times_takes_the_whole_day(ward):
    ward.unit.shifts.update(start=None)
    published_roster(ward.unit, Ann="D")
    assert [(event.start, event.end) for event in events(ward.ann)] == [(march(1), march(2))]


def test_after_a_change_the_feed_has_the_new_shift_and_not_the_old_under_the_same_ids(ward, clock):
    roster = published_roster(ward.unit, Ann="DDD")
    kept, changed, _dropped = events(ward.ann)
    clock.set(dt.date(2027, 2, 11))
    publish_change(roster, {(0, 1): "E", (0, 2): "off"}, ward.head, "")
    draft_roster(ward.unit, Ann="NNN")
    after = events(ward.ann)
    assert [(event["uid"], event["summary"]) for event in after] == [
        (kept["uid"], "Day"),
        (changed["uid"], "Evening"),
    ]
    assert after[1]["sequence"] > changed["sequence"]


def test_later_edits_to_shift_times_and_the_time_zone_move_nothing(ward):
    published_roster(ward.unit, Ann="D")
    ward.unit.shifts.update(start=dt.time(9))
    ward.unit.hospital.timezone = "Asia/Taipei"
    ward.unit.hospital.save()
    assert on_the_wall(events(ward.ann)[0]) == ("01 07:00", "01 15:00")


def test_names_stay_text(ward):
    name = "陳怡君; CT/MRI,\nEND:VEVENT"
    ward.unit.shifts.filter(code="D").update(name=name)
    published_roster(ward.unit, Ann="D")
    assert [event["summary"] for event in events(ward.ann)] == [name]


def test_a_link_ends_when_revoked_or_renewed(ward, client):
    renewed, revoked = address_of(ward.ann), address_of(ward.ann)
    assert [client.get(address).status_code for address in (renewed, revoked)] == [404, 200]
    client_of(ward.ann.user).post(reverse("portal_feed_revoke"))
    assert client.get(revoked).status_code == 404


def test_a_link_ends_with_its_owners_access(ward, client):
    addresses = address_of(ward.ann), address_of(ward.ben)
    ward.ann.left, ward.ben.user.is_active = dt.date(2027, 2, 9), False
    ward.ann.save()
    ward.ben.user.save()
    assert [client.get(address).status_code for address in addresses] == [404, 404]


def test_a_dead_link_is_logged_without_its_token(ward, client, caplog, settings):
    address = address_of(ward.ann)
    renew_feed(ward.ann)
    client.get(address)
    formatter = import_string(settings.LOGGING["formatters"]["plain"]["class"])()
    (line,) = map(formatter.format, caplog.records)
    assert "/t/calendar/" in line
    assert address.split("/")[-2] not in line


def test_a_feed_with_no_shifts_still_holds_a_whole_component(ward, client):
    text = client.get(address_of(ward.ann)).content.decode()
    assert text.split("\r\n")[-10:] == [
        "BEGIN:VTIMEZONE",
        "TZID:UTC",
        "BEGIN:STANDARD",
        "DTSTART:19700101T000000",
        "TZOFFSETFROM:+0000",
        "TZOFFSETTO:+0000",
        "END:STANDARD",
        "END:VTIMEZONE",
        "END:VCALENDAR",
        "",
    ]
    assert events(ward.ann) == []


def test_the_shifts_come_as_a_file_with_no_link(ward):
    published_roster(ward.unit, Ann="D-N", Ben="E--")
    ann, address = client_of(ward.ann.user), reverse("portal_calendar_file")
    assert address in said(ann.get(reverse("portal_me")))
    file = ann.get(address)
    assert file["Content-Disposition"] == 'attachment; filename="My shifts.ics"'
    assert [event["summary"] for event in Calendar.from_ical(file.content).events] == ["Day", "Night"]


def test_the_page_gives_the_plain_address_and_says_where_subscribing_fails(ward):
    address = address_of(ward.ann)
    page = said(client_of(ward.ann.user).get(reverse("portal_me"), secure=True))
    assert f'value="https://testserver{address}"' in page
    assert "does not open on Android" in page
    assert "cannot reach it: use the file" in page


def test_staff_read_the_subunits_name_in_the_feed_their_shifts_and_their_notice(ward):
    scanner = ward.unit.subunits.create(code="CT", name="CT scanner")
    day = ward.unit.shifts.get(code="D")
    ward.unit.duties.create(code="X", shift=day, subunit=scanner)
    published_roster(ward.unit, Ann="X")
    assert [event["summary"] for event in events(ward.ann)] == ["Day (CT scanner)"]
    assert "<div>Day (CT scanner) 07:00" in said(client_of(ward.ann.user).get(reverse("portal")))
    assert "Day (CT scanner) 07:00" in ward.ann.notices.get().body

    ward.unit.duties.create(code="Y", shift=day, subunit=scanner)
    published_roster(ward.unit, Ann="Y")
    assert [event["summary"] for event in events(ward.ann)] == ["Day (CT scanner, Y)"]
