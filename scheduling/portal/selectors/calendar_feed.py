"""A person's shifts as an iCalendar feed."""

from __future__ import annotations

import datetime as dt

from django.utils.translation import gettext as _
from icalendar import Calendar, Event, Timezone, TimezoneStandard

from scheduling.access import has_left
from scheduling.models.links import CalendarFeed
from scheduling.models.staff import Staff
from scheduling.sheets.writer import clean_text
from scheduling.timeline.schedule import ScheduledDay, person_schedule

LOOK_BACK = dt.timedelta(days=366)
REFRESH = dt.timedelta(hours=1)
SEQUENCE_EPOCH = dt.datetime(2020, 1, 1, tzinfo=dt.UTC)


def feed_owner(token: str) -> Staff | None:
    """The person whose feed this is, or None if they have left or their account is closed."""
    feeds = CalendarFeed.objects.filter(token=token, staff__user__is_active=True)
    feed = feeds.select_related("staff__unit__hospital").first()
    return feed.staff if feed and not has_left(feed.staff) else None


def calendar_of(staff: Staff) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Wardrota//Shifts//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _("My shifts"))
    calendar.add("refresh-interval", REFRESH, parameters={"VALUE": "DURATION"})
    for day in person_schedule(staff, staff.unit.hospital.today() - LOOK_BACK, dt.date.max):
        for number, part in enumerate(day.shifts, 1):
            calendar.add_component(_event(staff, part, number))
    if not calendar.subcomponents:
        calendar.add_component(_utc_zone())
    return calendar.to_ical()


def _utc_zone() -> Timezone:
    """An invisible time zone component, since a calendar must hold at least one (RFC 5545, 3.6)."""
    standard = TimezoneStandard()
    standard.add("dtstart", dt.datetime(1970, 1, 1))
    standard.add("tzoffsetfrom", dt.timedelta())
    standard.add("tzoffsetto", dt.timedelta())
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(standard)
    return zone


def _event(staff: Staff, day: ScheduledDay, number: int) -> Event:
    """The event for a shift or standby.

    Its id is the person, the day and, after the first, the part's number, so a change replaces the old event.
    """
    later_part = f"-{number}" if number > 1 else ""
    unit, published = day.roster.unit, day.roster.published_at or day.roster.created_at
    start, end = (day.date, day.date + dt.timedelta(1)) if day.span is None else _in_utc(*day.span)
    event = Event()
    event.add("uid", f"shift-{staff.pk}-{day.date:%Y%m%d}{later_part}@wardrota")
    event.add("dtstamp", published)
    event.add("sequence", max(0, int((published - SEQUENCE_EPOCH).total_seconds())))
    event.add("dtstart", start)
    event.add("dtend", end)
    event.add("summary", clean_text(day.cell.title))
    event.add("location", clean_text(f"{unit.name}, {unit.hospital.name}"))
    return event


def _in_utc(start: dt.datetime, end: dt.datetime) -> tuple[dt.datetime, dt.datetime]:
    """Converts each end to UTC separately, so that a night over a clock change keeps its local times."""
    return start.astimezone(dt.UTC), end.astimezone(dt.UTC)
