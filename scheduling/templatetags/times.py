"""Recorded times in words, and what other features' pages show of staff's reports."""

from typing import Any

from django import template

from scheduling.attendance.selectors import words
from scheduling.attendance.selectors.lists import count_waiting, difference, report_of, waiting_reports
from scheduling.attendance.selectors.people import has_own_times, needs_another_approver
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.services.request_changes import hours_name

register = template.Library()
register.filter("item_title", words.item_title)
register.filter("as_rostered", words.rostered_words)
register.filter("as_recorded", words.recorded_words)
REPORTS_SHOWN = 20


@register.filter
def signed_hours(minutes: int) -> str:
    return ("+" if minutes > 0 else "\N{MINUS SIGN}" if minutes else "") + hours_name(abs(minutes))


@register.simple_tag(takes_context=True)
def waiting_times(context: template.Context, unit: Unit) -> dict[str, Any] | None:
    """The earliest reports that wait, for attendance/waiting.html. None if there are none."""
    count = count_waiting(unit)
    if not count:
        return None
    shown = [report_of(row) for row in waiting_reports(unit)[:REPORTS_SHOWN]]
    user = context["request"].user
    return {
        "reports": [
            (each, difference(each.item), needs_another_approver(unit, each.item.staff, user))
            for each in shown
        ],
        "count": count,
        "more": count - len(shown),
    }


@register.simple_tag
def has_times_page(staff: Staff) -> bool:
    return has_own_times(staff)
