"""Fixes the hours of the leave that was granted already, and keeps existing units working as they did."""

import datetime as dt
from collections import defaultdict
from typing import Any

from django.db import migrations


def keep_units_as_they_were(apps: Any, schema_editor: Any) -> None:
    database = schema_editor.connection.alias  # A restore migrates a scratch database.
    apps.get_model("scheduling", "Duty").objects.using(database).update(placed="always")
    apps.get_model("scheduling", "Unit").objects.using(database).update(substituted_holiday="both")


def fix_hours_of_leave(apps: Any, schema_editor: Any) -> None:
    """Counts by the week. The product's own counting may change, so this has a copy of it as it was."""
    database = schema_editor.connection.alias
    stored = apps.get_model("scheduling", "Request").objects.using(database)
    limits = apps.get_model("scheduling", "StandingLimit").objects.using(database)
    never = defaultdict(set)
    for limit in limits.filter(must=True, shift=None):
        never[limit.staff_id].update(limit.weekdays)
    leave = stored.filter(kind="leave", status="approved", rest__isnull=False)
    by_person = defaultdict(list)
    for request in leave.select_related("rest", "staff__unit").order_by("first_day", "pk"):
        by_person[request.staff_id].append(request)
    for staff_id, requests in by_person.items():
        staff = requests[0].staff
        full_time = float(staff.unit.full_time_hours)
        share = 1 if staff.contract_hours is None else float(staff.contract_hours) / full_time
        worth = {}
        for request in requests:
            for date in _dates(request):
                is_employed = (staff.joined or date) <= date <= (staff.left or date)
                can_count = is_employed and date.weekday() not in never[staff_id]
                worth[date] = request.rest.minutes * share * can_count
        minutes = _by_the_week(worth, full_time * share * 60)
        for request in requests:
            request.minutes = {date.isoformat(): minutes[date] for date in _dates(request)}
        stored.bulk_update(requests, ["minutes"], batch_size=100)


def _dates(request: Any) -> list[dt.date]:
    return [
        request.first_day + dt.timedelta(day)
        for day in range((request.last_day - request.first_day).days + 1)
    ]


def _by_the_week(worth: dict[dt.date, float], weekly_minutes: float) -> dict[dt.date, int]:
    minutes: dict[dt.date, int] = {}
    place, counted = 0, 0.0
    for date in sorted(worth):
        place = place + 1 if date - dt.timedelta(1) in worth else 0
        before = counted if place % 7 else 0
        counted = min(before + worth[date], weekly_minutes)
        minutes[date] = round(counted) - round(before)
    return minutes


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0007_time_and_parts")]

    operations = [
        migrations.RunPython(keep_units_as_they_were, migrations.RunPython.noop),
        migrations.RunPython(fix_hours_of_leave, migrations.RunPython.noop),
    ]
