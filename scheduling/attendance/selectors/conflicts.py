"""Why some times cannot have been worked: they are impossible, or the person was at other work."""

import datetime as dt

from django.utils.translation import gettext as _

from scheduling.codes.meanings import day_name
from scheduling.models.actuals import Actual

LONGEST_WORK = dt.timedelta(hours=36)


def impossibility(actual: Actual) -> str:
    """A sentence that says why the record cannot be true, or nothing."""
    if not actual.staff.employed_on(actual.date):
        return _("%(name)s is not on the staff on %(day)s.") % {
            "name": actual.staff,
            "day": day_name(actual.date),
        }
    if actual.start is None or actual.end is None:
        return ""
    if actual.end - actual.start > LONGEST_WORK:
        return _("That is too long.")
    others = (
        actual.staff.actuals.approved()
        .exclude(pk=actual.pk)
        .filter(start__lt=actual.end, end__gt=actual.start)
    )
    return _("That overlaps other work.") if others.exists() else ""
