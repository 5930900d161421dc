"""Notifies staff that a roster is published, or that their shifts have changed."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.codes.meanings import Meaning, day_name
from scheduling.models.notices import Notice
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.notices.services.notices import notify
from scheduling.timeline.schedule import staff_meanings
from scheduling.units.selectors.published import problem_of

DayMeanings = dict[dt.date, Meaning]


def notify_of_publication(roster: Roster, previous: Roster | None) -> None:
    """Notifies everyone of a period's first roster, and after that only those whose own days changed."""
    notify(_roster_notices(roster, previous), roster.unit)


def affected_by(roster: Roster) -> list[Staff]:
    """The people who are notified of this published version."""
    return [notice.staff for notice in _roster_notices(roster, roster.replaces)]


def _roster_notices(roster: Roster, previous: Roster | None) -> Iterator[Notice]:
    words = {"unit": roster.unit.name, "period": roster.period}
    path = f"{reverse('portal')}?month={roster.start:%Y-%m}"
    after, before = _days_by_person(roster), _days_by_person(previous) if previous else {}
    for staff in {**before, **after}:
        if staff not in before:
            subject = _("The roster for %(period)s is published: %(unit)s") % words
            lines = [f"{day_name(day)}: {cell.on(day)}" for day, cell in after[staff].items() if cell.shift]
            body = "\n".join(lines) or _("You have no shifts in it.")
        else:
            subject = _("Your shifts in %(period)s have changed: %(unit)s") % words
            body = "\n".join(_changes(before[staff], after.get(staff, {})))
        if body:
            yield Notice(staff=staff, subject=subject, body=body, path=path)


def _days_by_person(roster: Roster) -> dict[Staff, DayMeanings]:
    problem = problem_of(roster)
    known = staff_meanings(roster, problem)
    return {
        row.staff: {day: known[code] for day, code in zip(problem.dates, row.codes, strict=True)}
        for row in roster.rows.select_related("staff__unit__hospital", "staff__user")
        if row.staff
    }


def _changes(before: DayMeanings, after: DayMeanings) -> Iterator[str]:
    """Days are compared in words, so a shift that keeps its code and moves its hours is a change too."""
    for day in sorted({*before, *after}):
        old, new = (days[day].on(day) if day in days else _("Off") for days in (before, after))
        if old != new:
            yield _("%(day)s: now %(new)s, was %(old)s") % {"day": day_name(day), "new": new, "old": old}
