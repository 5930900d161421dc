"""The grids that a head nurse paints: leave and requests, and the days before a first roster."""

import datetime as dt

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import managed_unit_or_404
from scheduling.models.periods import month_length
from scheduling.models.requests import Request
from scheduling.models.units import Unit
from scheduling.units.forms.requests import (
    HISTORY_DAYS,
    HistoryStrokeForm,
    LeaveHoursForm,
    MonthForm,
    RequestForm,
    RequestStrokeForm,
    StartForm,
    StrokeForm,
    confirmed_musts,
)
from scheduling.units.selectors import day_grids
from scheduling.units.selectors.brushes import eraser, history_brushes, request_brushes
from scheduling.units.selectors.leave_hours import paid_leave
from scheduling.units.selectors.periods import suggested_period
from scheduling.units.selectors.published import published_rosters
from scheduling.units.services.leave_hours import set_leave_hours
from scheduling.units.services.request_changes import RequestDays, hours_name, span_name
from scheduling.units.services.requests import (
    clear_requests,
    preview_hours,
    preview_request,
    record_request,
    remove_request,
)
from scheduling.units.services.staff import forget_history, set_history
from scheduling.units.views.request_reports import report_excesses, report_request_changes
from scheduling.web.messages import reporting
from scheduling.web.posts import one_editor_at_a_time, posted

PAGE_SIZE = 100


def request_grid(request: HttpRequest, unit_id: int) -> HttpResponse:
    """The month's leave grid. A POST applies one brush stroke, and returns the rows that it touched."""
    unit = managed_unit_or_404(request.user, unit_id)
    chosen = MonthForm(request.GET)
    month = (chosen.cleaned_data["month"] if chosen.is_valid() else suggested_period(unit)[0]).replace(day=1)
    days = day_grids.days_of(unit, month, month_length(month))
    brushes = request_brushes(unit)
    form = RequestStrokeForm(posted(request), unit=unit, brushes=[*brushes, eraser()])
    if form.is_valid():
        people, first, last = form.stroke()
        if form.erases:
            changes = clear_requests(people, first, last, by=request.user)
            if not changes.replaced:
                messages.info(request, _("There was no approved leave or request to erase."))
        else:
            changes = record_request(form.entry(), people, request.user, confirmed_musts(request.POST))
        report_request_changes(request, changes)
        rows, away = day_grids.request_rows(unit, people, days), day_grids.away_counts(unit, days)
        return _answer(request, form, unit=unit, rows=rows, away=away, musts=changes.musts_in_the_way)
    if form.is_bound:
        return _answer(request, form)
    page = _people(request, unit, month, days[-1].date)
    context = {
        "unit": unit,
        "month": month,
        "published": published_rosters(unit, month, days[-1].date).first(),
        "previous_month": month - dt.timedelta(1),
        "next_month": days[-1].date + dt.timedelta(1),
        "days": days,
        "page": page,
        "rows": day_grids.request_rows(unit, list(page), days),
        "away": day_grids.away_counts(unit, days),
        "brushes": brushes,
        "parts": Request.Part.choices,
        "eraser": eraser(),
    }
    return render(request, "units/requests/grid.html", context)


def request_create(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    form = RequestForm(
        posted(request), unit=unit, brushes=request_brushes(unit), initial={"staff": request.GET.get("staff")}
    )
    grid = reverse("request_grid", args=[unit_id])
    context = {"unit": unit, "form": form, "title": _("Leave or a request, by dates"), "cancel_url": grid}
    if "preview" in request.POST:
        is_leave = form.is_valid() and form.entry().kind == Request.Kind.LEAVE
        if leave := form.entry() if is_leave else None:
            leave.staff = form.cleaned_data["staff"]
        counted = preview_hours(leave, leave.staff) if leave else None
        return render(request, "units/requests/by_dates.html#hours", {"counted": counted, "leave": leave})
    if form.is_valid():
        entry, people = form.entry(), [form.cleaned_data["staff"]]
        confirmed = confirmed_musts(request.POST)
        if "keep_musts" not in request.POST and preview_request(entry, people, confirmed).musts_in_the_way:
            return render(
                request, "units/requests/by_dates.html", context | {"asked": preview_request(entry, people)}
            )
        changes = record_request(entry, people, request.user, confirmed, form.cleaned_data["hours"])
        if changes.held and form.cleaned_data["hours"] is not None:
            messages.warning(
                request, _("Days that were leave already keep their hours. Change them on the person's page.")
            )
        if changes.saved or changes.held or "keep_musts" in request.POST:
            report_request_changes(request, changes)
            return redirect(f"{grid}?month={entry.first_day:%Y-%m}")
        for line in changes.refused_lines():
            form.add_error(None, line)
    return render(request, "units/requests/by_dates.html", context)


@require_POST
def request_delete(request: HttpRequest, unit_id: int, request_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    entry = get_object_or_404(Request.objects.approved(), staff__unit=unit, pk=request_id)
    report_request_changes(request, remove_request(entry, by=request.user))
    return redirect("staff_edit", unit_id, entry.staff_id)


@one_editor_at_a_time
def leave_hours(request: HttpRequest, unit_id: int, request_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    granted = Request.objects.approved().filter(staff__unit=unit, kind=Request.Kind.LEAVE)
    leave = get_object_or_404(granted.select_related("staff", "rest"), pk=request_id)
    paid = paid_leave([leave.staff_id], leave.first_day, leave.last_day)[leave.staff_id]
    days = {date: day.minutes or 0 for date, day in sorted(paid.items())}
    form = LeaveHoursForm(posted(request), leave=leave, minutes=sum(days.values()))
    back = reverse("staff_edit", args=[unit_id, leave.staff_id])
    words = {"name": leave.staff.name, "leave": leave, "when": span_name(leave.first_day, leave.last_day)}
    if form.is_valid():
        with reporting(request):
            words["hours"] = hours_name(set_leave_hours(leave, form.cleaned_data["hours"]))
            messages.success(request, _("%(name)s: %(leave)s, %(when)s, counts %(hours)s.") % words)
            report_excesses(request, [RequestDays(leave.staff, leave, leave.first_day, leave.last_day)])
        return redirect(back)
    context = {
        "unit": unit,
        "form": form,
        "title": _("The hours of %(name)s's leave") % words,
        "intro": _("%(leave)s, %(when)s. A new total is shared among the days that count.") % words,
        "days": days,
        "cancel_url": back,
    }
    return render(request, "units/requests/hours.html", context)


def history_grid(request: HttpRequest, unit_id: int) -> HttpResponse:
    """The grid of the two weeks before a first roster. A POST applies one stroke, and returns its rows."""
    unit = managed_unit_or_404(request.user, unit_id)
    chosen = StartForm(request.GET)
    start = chosen.cleaned_data["start"] if chosen.is_valid() else day_grids.first_start(unit)
    days = day_grids.days_of(unit, start - dt.timedelta(HISTORY_DAYS), HISTORY_DAYS)
    brushes = history_brushes(unit)
    form = HistoryStrokeForm(posted(request), unit=unit, brushes=[*brushes, eraser()], start=start)
    if form.is_valid():
        people, first, last = form.stroke()
        if form.erases:
            forget_history(people, first, last)
        else:
            set_history(people, first, last, form.cleaned_data["brush"].target, start)
        return _answer(request, form, unit=unit, rows=day_grids.history_rows(unit, people, days))
    if form.is_bound:
        return _answer(request, form)
    page = _people(request, unit, days[0].date, start + dt.timedelta(31))
    context = {
        "unit": unit,
        "start": start,
        "start_form": StartForm(initial={"start": start}),
        "days": days,
        "page": page,
        "rows": day_grids.history_rows(unit, list(page), days),
        "brushes": brushes,
        "eraser": eraser(),
    }
    return render(request, "units/requests/history.html", context)


def _people(request: HttpRequest, unit: Unit, first: dt.date, last: dt.date) -> Page:
    return Paginator(unit.staff.all().employed(first, last), PAGE_SIZE).get_page(request.GET.get("page"))


def _answer(request: HttpRequest, form: StrokeForm, **context: object) -> HttpResponse:
    return render(request, "units/requests/stroke.html", {"form": form, **context})
