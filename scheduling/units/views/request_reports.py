"""Shows messages on what a change to leave and wishes saved, replaced and refused."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from scheduling.models.staff import Staff
from scheduling.notices.views.notification_summary import report_notified
from scheduling.units.services.request_changes import RequestChanges, RequestDays
from scheduling.units.services.request_lapses import lapse_after_leaving, lapse_lines
from scheduling.units.signals import cancel_what_they_miss, leave_reported

LINES_SHOWN = 8


def report_request_changes(request: HttpRequest, changes: RequestChanges) -> None:
    if changes.saved:
        messages.success(request, _("Saved for %s") % joined(changes.saved_lines()))
    if changes.held:
        messages.info(request, joined(changes.held_lines()))
    report_side_effects(request, changes)


def report_side_effects(request: HttpRequest, changes: RequestChanges) -> None:
    """Shows what was refused and replaced, for a page that has its own message for what was saved."""
    if changes.refused:
        messages.warning(request, joined(changes.refused_lines()))
    if changes.cancelled:
        messages.warning(request, joined(changes.cancelled))
    if changes.replaced:
        report_notified(request, joined(changes.replaced_lines()), set(changes.withdrawn_from))
    report_excesses(request, changes.saved)


def report_excesses(request: HttpRequest, saved: Sequence[RequestDays]) -> None:
    """Warns where leave that was saved overdraws a balance or overfills a day."""
    answers: Any = leave_reported.send(RequestDays, saved=saved)
    for _receiver, lines in answers:
        if lines:
            messages.warning(request, joined(lines))


def lapse_and_report(request: HttpRequest, person: Staff) -> None:
    """Ends the person's pending requests after their last day, and says so. Call it after saving that day."""
    if cancelled := cancel_what_they_miss([person.pk]):
        messages.warning(request, joined(cancelled))
    if lapsed := lapse_after_leaving([person]):
        report_notified(request, joined(lapse_lines(lapsed)), [person])


def joined(lines: list[str]) -> str:
    more = [_("And %d more.") % (len(lines) - LINES_SHOWN)] if len(lines) > LINES_SHOWN else []
    return " ".join([*lines[:LINES_SHOWN], *more])
