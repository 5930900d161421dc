"""Hospitals, for administrators, and each unit's holidays."""

import datetime as dt

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.forms.hospitals import HolidayForm, HospitalForm, YearForm
from scheduling.models.units import Hospital
from scheduling.selectors.access import is_administrator, managed_unit_or_404, require_administrator
from scheduling.selectors.holidays import holiday_calendar
from scheduling.selectors.hospitals import hospitals_with_units
from scheduling.selectors.runs import suggested_period
from scheduling.services.holidays import set_holiday
from scheduling.views.rows import delete_page, edit_page, one_editor_at_a_time, posted


def hospital_list(request: HttpRequest) -> HttpResponse:
    require_administrator(request.user)
    return render(request, "hospitals/list.html", {"hospitals": hospitals_with_units()})


@one_editor_at_a_time
def hospital_create(request: HttpRequest) -> HttpResponse:
    require_administrator(request.user)
    return edit_page(
        request, HospitalForm(posted(request)), reverse("hospital_list"), title=_("New hospital")
    )


@one_editor_at_a_time
def hospital_edit(request: HttpRequest, hospital_id: int) -> HttpResponse:
    require_administrator(request.user)
    hospital = get_object_or_404(Hospital, pk=hospital_id)
    return edit_page(
        request,
        HospitalForm(posted(request), instance=hospital),
        reverse("hospital_list"),
        title=hospital.name,
        delete_url=reverse("hospital_delete", args=[hospital.pk]),
    )


def hospital_delete(request: HttpRequest, hospital_id: int) -> HttpResponse:
    require_administrator(request.user)
    return delete_page(request, get_object_or_404(Hospital, pk=hospital_id), reverse("hospital_list"))


def holiday_list(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    for_hospital = is_administrator(request.user) and unit.follows_hospital_holidays
    form = HolidayForm(posted(request), for_hospital=for_hospital)
    if form.is_valid():
        set_holiday(unit, **form.cleaned_data)
        messages.success(request, _("The holidays are saved. Rosters already made stay as they are."))
        return redirect(f"{request.path}?year={form.cleaned_data['date'].year}")
    chosen = YearForm(request.GET)
    year = chosen.cleaned_data["year"] if chosen.is_valid() else suggested_period(unit)[0].year
    calendar = holiday_calendar(unit, dt.date(year, 1, 1), dt.date(year, 12, 31))
    context = {"unit": unit, "form": form, "year": year, "holidays": calendar, "for_hospital": for_hospital}
    return render(request, "holidays/list.html", context)
