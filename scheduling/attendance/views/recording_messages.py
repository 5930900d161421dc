"""Says what recording some times has done beyond the times themselves."""

import datetime as dt
from collections.abc import Collection

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from scheduling.codes.meanings import day_name
from scheduling.units.selectors.locked_days import locked_days

RULES_NAMED = 6


def report_broken(request: HttpRequest, broken: list[str]) -> None:
    if broken:
        more = [_("And %d more.") % len(broken[RULES_NAMED:])] if broken[RULES_NAMED:] else []
        opening = _("It is saved, and it breaks a rule of the roster.")
        messages.warning(request, " ".join([opening, *broken[:RULES_NAMED], *more]))


def report_locked(request: HttpRequest, unit_id: int, dates: Collection[dt.date]) -> None:
    locked = sorted(locked_days([unit_id], min(dates), max(dates)).get(unit_id, set()) & set(dates))
    if locked:
        words = _(
            "The hours of %(days)s are locked, so a difference is an adjustment in the next payroll export."
        )
        messages.warning(request, words % {"days": ", ".join(map(day_name, locked))})
