"""The names and hours behind a roster's codes, as they are shown to staff."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from solvers.problem import OFF, Problem, Shift


@dataclass(frozen=True)
class Meaning:
    code: str
    title: str
    shift: Shift | None = None

    def __str__(self) -> str:
        return f"{self.title} {self.hours}".strip()

    @property
    def hours(self) -> str:
        span = self.span(dt.date.min)
        return f"{span[0]:%H:%M}\N{EN DASH}{span[1]:%H:%M}" if span else ""

    def on(self, day: dt.date) -> str:
        """In words, for that day's column. A night that starts after midnight names that day."""
        span = self.span(day)
        if span is None or span[0].date() == day:
            return str(self)
        return _("%(shift)s (starts on %(weekday)s)") % {"shift": self, "weekday": date_format(span[0], "l")}

    def span(self, day: dt.date, zone: dt.tzinfo | None = None) -> tuple[dt.datetime, dt.datetime] | None:
        """The local start and end of the shift in that day's column, or None if it has no times."""
        if self.shift is None or self.shift.start is None:
            return None
        hour, minute = map(int, self.shift.start.split(":")[:2])
        midnight = dt.datetime.combine(day, dt.time(), zone)
        start = midnight + dt.timedelta(days=self.shift.day_offset, hours=hour, minutes=minute)
        return start, start + dt.timedelta(minutes=self.shift.minutes)


def meanings(problem: Problem, subunit_names: Mapping[str, str] | None = None) -> dict[str, Meaning]:
    """The meaning of each code in the problem.

    A problem knows a subunit only by its code. Pass `subunit_names`, by code, to have its name in the titles.
    """
    alike = Counter((duty.shift, duty.subunit) for duty in problem.duties)
    shifts = {shift.code: shift for shift in problem.shifts}
    found = {OFF: Meaning(OFF, _("Off"))}
    found |= {rest.code: Meaning(rest.code, rest.name or rest.code) for rest in problem.rests}
    for duty in problem.duties:
        shift = shifts[duty.shift]
        title = shift.name or shift.code
        if place := (subunit_names or {}).get(duty.subunit or ""):
            is_alone = alike[duty.shift, duty.subunit] == 1
            title = f"{title} ({place})" if is_alone else f"{title} ({place}, {duty.code})"
        elif duty.code != shift.code:
            title = f"{title} ({duty.code})"
        found[duty.code] = Meaning(duty.code, title, shift)
    return found


def day_name(day: dt.date) -> str:
    return date_format(day, "D j M")
