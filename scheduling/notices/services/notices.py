"""Telling people, in the portal and by email."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import has_left
from scheduling.codes.meanings import Meaning, day_name
from scheduling.models.notices import Notice
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.notices.selectors import has_failing_address
from scheduling.notices.services.mail import Letter, can_email, post, site_url
from scheduling.rosters.selectors.rosters import problem_of
from scheduling.timeline.schedule import staff_meanings

Diary = dict[dt.date, Meaning]


def tell(notices: Iterable[Notice], unit: Unit | None = None) -> None:
    """Save the notices and email them. Leavers are told nothing.

    An email that fails is shown in each person's own unit, and in `unit` if another one sent it.
    """
    kept = [notice for notice in notices if not has_left(notice.staff)]
    Notice.objects.bulk_create(kept)
    post(_letter(notice, unit) for notice in kept)


def is_out_of_reach(staff: Staff) -> bool:
    """Whether someone who is still on the staff would see a notice neither in the portal nor by email."""
    return depends_on_email(staff) and not (staff.email and can_email() and not has_failing_address(staff))


def depends_on_email(staff: Staff) -> bool:
    """Whether someone who is still on the staff has no login with which to read a notice."""
    has_login = staff.user is not None and staff.user.is_active
    return not (has_login or has_left(staff))


def mark_read(staff: Staff, newest_id: int) -> None:
    """Only up to the newest that the person was shown."""
    staff.notices.filter(read_at=None, pk__lte=newest_id).update(read_at=timezone.now())


def roster_published(roster: Roster, previous: Roster | None) -> None:
    """Tell everyone of a period's first roster, and after that only those whose own days changed."""
    tell(_roster_notices(roster, previous), roster.unit)


def affected_by(roster: Roster) -> list[Staff]:
    """Those for whom a published version is news."""
    return [notice.staff for notice in _roster_notices(roster, roster.replaces)]


def _roster_notices(roster: Roster, previous: Roster | None) -> Iterator[Notice]:
    words = {"unit": roster.unit.name, "period": roster.period}
    path = f"{reverse('portal')}?month={roster.start:%Y-%m}"
    after, before = _diaries(roster), _diaries(previous) if previous else {}
    for staff in {**before, **after}:
        if staff not in before:
            subject = _("The roster for %(period)s is published: %(unit)s") % words
            lines = [f"{day_name(day)}: {cell}" for day, cell in after[staff].items() if cell.shift]
            body = "\n".join(lines) or _("You have no shifts in it.")
        else:
            subject = _("Your shifts in %(period)s have changed: %(unit)s") % words
            body = "\n".join(_changes(before[staff], after.get(staff, {})))
        if body:
            yield Notice(staff=staff, subject=subject, body=body, path=path)


def _diaries(roster: Roster) -> dict[Staff, Diary]:
    problem = problem_of(roster)
    known = staff_meanings(roster, problem)
    return {
        row.staff: {day: known[code] for day, code in zip(problem.dates, row.codes, strict=True)}
        for row in roster.rows.select_related("staff__unit__hospital", "staff__user")
        if row.staff
    }


def _changes(before: Diary, after: Diary) -> Iterator[str]:
    """Days are compared in words, so a shift that keeps its code and moves its hours is a change too."""
    for day in sorted({*before, *after}):
        old, new = (str(diary.get(day, _("Off"))) for diary in (before, after))
        if old != new:
            yield _("%(day)s: now %(new)s, was %(old)s") % {"day": day_name(day), "new": new, "old": old}


def _letter(notice: Notice, unit: Unit | None) -> Letter:
    link = site_url(notice.path) if notice.staff.user_id else ""
    body = "\n\n".join(filter(None, (notice.subject, notice.body, link)))
    return Letter(
        notice.staff.email, notice.subject, body, staff=notice.staff, unit=unit or notice.staff.unit
    )
