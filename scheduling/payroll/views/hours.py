"""The page on which a unit's hours are looked over, approved and locked."""

import datetime as dt
from collections.abc import Iterator, Sequence
from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import reviewed_unit_or_404
from scheduling.errors import RefusalError
from scheduling.models.periods import period_name, spans, stretches_name
from scheduling.models.units import Unit
from scheduling.payroll.figures import ROSTERED, Figures, Line, summed
from scheduling.payroll.forms import DatesForm, LockForm
from scheduling.payroll.selectors.adjustments import adjustments_paid_before, waiting_adjustments
from scheduling.payroll.selectors.hours import Hours, hours_between
from scheduling.payroll.selectors.lockable import may_lock, period_to_lock, why_empty, why_not_lockable
from scheduling.payroll.selectors.locked import Adjustment, days_after_locks, locked_adjustments
from scheduling.payroll.selectors.review import review_of, shown_figures
from scheduling.payroll.selectors.table import figure_columns
from scheduling.payroll.selectors.unsettled import unsettled
from scheduling.payroll.services.locking import HoursChanged, lock_hours
from scheduling.units.selectors.locked_days import locked_periods

PERIODS_A_PAGE = 12


def payroll_hours(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = reviewed_unit_or_404(request.user, unit_id)
    is_post = request.method == "POST"
    dates = DatesForm(request.POST) if is_post else DatesForm(request.GET, period_to_lock(unit))
    context: dict[str, Any] = {"unit": unit, "dates": dates, "may_lock": may_lock(request.user, unit)}
    if is_post and not context["may_lock"]:
        raise PermissionDenied
    if is_post and dates.is_valid():
        try:
            return _lock(request, unit, *dates.dates)
        except RefusalError as refusal:
            context.update(
                refusal=refusal, changes=refusal.changes if isinstance(refusal, HoursChanged) else ()
            )
    if dates.is_valid():
        context |= _period(unit, *dates.dates)
    periods = unit.locked_periods.select_related("locked_by").order_by("-first")
    context["page"] = Paginator(periods, PERIODS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "payroll/hours.html", context)


def _lock(request: HttpRequest, unit: Unit, first: dt.date, last: dt.date) -> HttpResponse:
    form = LockForm(request.POST)
    if not form.is_valid():
        raise RefusalError(_("Nothing is locked, because the page was out of date. Look it over again."))
    seen, listed = form.cleaned_data["figures"]
    despite = listed if form.cleaned_data["despite"] else ()
    period = lock_hours(unit, first, last, cast(User, request.user), seen, despite)
    messages.success(request, _("The hours of %(period)s are approved and locked.") % {"period": period})
    return redirect(f"{reverse('payroll_hours', args=[unit.pk])}?first={first}&last={last}")


def _period(unit: Unit, first: dt.date, last: dt.date) -> dict[str, Any]:
    locks = list(locked_periods([unit.pk], first, last).select_related("locked_by"))
    locked = {date for period in locks for date in period.dates}
    not_locked = {first + dt.timedelta(day) for day in range((last - first).days + 1)} - locked
    found: dict[str, Any] = {
        "first": first,
        "last": last,
        "period": period_name(first, (last - first).days + 1),
        "locks": locks,
        "open_stretches": [
            (begins, ends, period_name(begins, (ends - begins).days + 1))
            for begins, ends in spans(not_locked)
        ],
        "paid_before": adjustments_paid_before(first, unit).get(unit),
        "obstacle": why_not_lockable(unit, first, last),
        "due": (due := days_after_locks([unit.pk])).get(unit.pk),
    }
    if found["obstacle"]:
        hours, waiting = hours_between([unit], first, last), waiting_adjustments(due)
        found["unsettled"] = unsettled(unit, min(not_locked), max(not_locked)) if not_locked else None
    else:
        review = review_of(unit, first, last)
        hours, waiting = Hours(review.counted.lines, review.counted.columns), review.waiting
        found.update(review=review, obstacle=why_empty(review, first), form=LockForm.showing(review))
        found["unsettled"] = None if found["obstacle"] else review.unsettled
    return found | {
        **_table(hours.lines, hours.columns),
        "waiting": list(_described(waiting)),
        "paid_here": list(_described(locked_adjustments([unit.pk], first, last))),
    }


def _table(lines: Sequence[Line], columns: set[str]) -> dict[str, Any]:
    totals = [line.total for line in lines]
    whole = summed(totals)
    always = {ROSTERED, "worked", "leave", *columns}
    headings = {key: text for key, text in shown_figures().items() if key in always or key in whole}
    return {
        "headings": headings.values(),
        "rows": [(line, _cells(total, headings)) for line, total in zip(lines, totals, strict=True)],
        "totals": [(text, whole.get(key, 0)) for key, text in headings.items()],
    }


def _cells(total: Figures, headings: dict[str, str]) -> list[tuple[str, float, bool]]:
    """Each figure's heading and minutes, and whether they are actual hours that differ from the roster."""
    differs = total.get("worked", 0) != total.get(ROSTERED, 0)
    return [(text, total.get(key, 0), differs and key == "worked") for key, text in headings.items()]


def _described(adjustments: Sequence[Adjustment]) -> Iterator[tuple[str, str, list[tuple[str, str]]]]:
    """The person, the dates and the signed figures of each adjustment."""
    for each in adjustments:
        total = each.line.total
        values = ((column.heading, column.value(total)) for column in figure_columns([total], Hours()))
        signed = [(heading, f"{value:+g}") for heading, value in values if value]
        yield each.line.name, stretches_name(each.line.days), signed
