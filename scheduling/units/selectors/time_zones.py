"""The time zones of each country, from the IANA database."""

import datetime as dt
from collections import defaultdict
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from django.utils import timezone


@cache
def zones_by_country() -> dict[str, list[str]]:
    """Each country's zones by its code. Where they all keep the same time, as in Germany, only the first."""
    found = defaultdict(list)
    for line in (files("tzdata") / "zoneinfo" / "zone.tab").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            country, _coordinates, zone, *_comment = line.split("\t")
            found[country].append(zone)
    return {country: zones[:1] if _keep_same_time(zones) else zones for country, zones in found.items()}


def _keep_same_time(zones: list[str]) -> bool:
    now = timezone.now()
    weeks = (now + dt.timedelta(weeks=week) for week in range(53))
    return len(zones) == 1 or all(
        len({moment.astimezone(ZoneInfo(zone)).utcoffset() for zone in zones}) == 1 for moment in weeks
    )
