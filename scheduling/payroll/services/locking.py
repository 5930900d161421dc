"""Approves and locks a unit's hours. Nothing unlocks them: a correction is an adjustment."""

import datetime as dt
from collections.abc import Collection

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.audit.services import log_action
from scheduling.errors import RefusalError
from scheduling.models.payroll import LockedHours, LockedPeriod, Recount
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.payroll.figures import Line
from scheduling.payroll.selectors.lockable import why_empty, why_not_lockable
from scheduling.payroll.selectors.review import Review, Seen, changes_since, review_of
from scheduling.timeline.worked import people_at_work
from scheduling.units.services.bulk import delete_rows
from scheduling.units.services.requests import lock_people
from scheduling.web.locks import lock_unit


class HoursChanged(RefusalError):
    def __init__(self, changes: list[str]) -> None:
        super().__init__(_("Nothing is locked, because the hours have changed since you opened this page."))
        self.changes = changes


@transaction.atomic
def lock_hours(
    unit: Unit, first: dt.date, last: dt.date, by: User | None, seen: Seen, despite: Collection[str] = ()
) -> LockedPeriod:
    """Locks those days, and with them the adjustments that wait.

    Args:
        unit: The unit whose payroll has the hours.
        first: The first day.
        last: The last day.
        by: Who approves them.
        seen: The figures that they approve, from `Review.seen`. Any others are refused.
        despite: The `Unsettled.kinds` that they accept.
    """
    lock_unit(unit.pk)
    if refusal := why_not_lockable(unit, first, last):
        raise RefusalError(refusal)
    # A change to their leave, or to their work in another unit, is then either counted or sees this period.
    lock_people(Staff.objects.filter(pk__in=people_at_work(first, last, [unit.pk])))
    review = review_of(unit, first, last)
    if changes := list(changes_since(seen, review.seen())):
        raise HoursChanged(changes)
    if refusal := why_empty(review, first):
        raise RefusalError(refusal)
    if set(review.unsettled.kinds) - set(despite):
        raise RefusalError(
            _("Nothing is locked yet. Settle what is listed, or tick the box to lock without it.")
        )
    lines = review.counted.lines
    period = LockedPeriod.objects.create(
        unit=unit,
        first=first,
        last=last,
        counted_from=min([first, *(line.thresholds.counted_from(first) for line in lines)]),
        terms=review.terms.as_json(),
        columns=sorted(review.counted.columns),
        locked_by=by,
    )
    LockedHours.objects.bulk_create(_row(period, line) for line in lines)
    if review.takes_adjustments:
        _lock_adjustments(review)
    adjustments = len(review.adjustments)
    days = len(period.dates)
    log_action(unit, "hours_locked", by, date=first, start=str(first), days=days, adjustments=adjustments)
    return period


def _lock_adjustments(review: Review) -> None:
    for period, paid_on, line in review.waiting:
        if (start := line.thresholds.counted_from(period.first)) < period.counted_from:
            period.counted_from = start
            period.save(update_fields=["counted_from"])
        _row(period, line, paid_on).save()
    delete_rows(Recount, review.recount_ids)


def _row(period: LockedPeriod, line: Line, paid_on: dt.date | None = None) -> LockedHours:
    return LockedHours(
        period=period,
        staff_id=line.staff_id,
        name=line.name,
        number=line.number,
        days=line.stored_days(),
        thresholds=line.thresholds.as_json(),
        paid_on=paid_on,
    )
