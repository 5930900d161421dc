"""Hospitals, for administrators, and each unit's holidays."""

import datetime as dt

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from scheduling.access import is_administrator, managed_unit_or_404, require_administrator
from scheduling.models.units import Hospital
from scheduling.units.forms.hospitals import HolidayForm, HospitalForm, YearForm, known_country
from scheduling.units.forms.regions import region_choices
from scheduling.units.selectors.holidays import added_holidays, listed_holidays
from scheduling.units.selectors.hospitals import hospitals_with_units
from scheduling.units.selectors.periods import suggested_period
from scheduling.units.services.holidays import remove_holiday, set_holiday
from scheduling.units.views.rows import delete_page, edit_page
from scheduling.web.messages import reporting
from scheduling.web.posts import one_editor_at_a_time, posted


def hospital_list(request: HttpRequest) -> HttpResponse:
    require_administrator(request.user)
    return render(request, "units/hospitals/list.html", {"hospitals": hospitals_with_units()})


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


@require_safe
def hospital_regions(request: HttpRequest) -> HttpResponse:
    """The options for a form's list of regions, for its country or for the hospital that a new one copies."""
    require_administrator(request.user)
    country, chosen = known_country(request.GET.get("country")), ""
    if request.GET.get("new_hospital", "").strip():
        hospitals = {str(each.pk): each for each in Hospital.objects.all()}
        if like := hospitals.get(request.GET.get("hospital", "")):
            country, chosen = like.country, like.region
            if request.GET.get("region") in dict(region_choices(country)):
                chosen = request.GET["region"] or chosen
    return render(
        request, "units/hospitals/regions.html", {"choices": region_choices(country), "chosen": chosen}
    )


def hospital_delete(request: HttpRequest, hospital_id: int) -> HttpResponse:
    require_administrator(request.user)
    return delete_page(request, get_object_or_404(Hospital, pk=hospital_id), reverse("hospital_list"))


def holiday_list(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    for_hospital = is_administrator(request.user) and unit.follows_hospital_holidays
    form = HolidayForm(posted(request), for_hospital=for_hospital)
    if form.is_valid():
        if "remove" in request.POST:
            whole_hospital = for_hospital and request.POST["remove"] == "hospital"
            with reporting(request, _("The holiday is removed. Rosters already made stay as they are.")):
                remove_holiday(unit, form.cleaned_data["date"], whole_hospital=whole_hospital)
        else:
            set_holiday(unit, **form.cleaned_data)
            messages.success(request, _("The holidays are saved. Rosters already made stay as they are."))
        return redirect(f"{request.path}?year={form.cleaned_data['date'].year}")
    chosen = YearForm(request.GET)
    year = chosen.cleaned_data["year"] if chosen.is_valid() else suggested_period(unit)[0].year
    first, last = dt.date(year, 1, 1), dt.date(year, 12, 31)
    added_here, added_for_all = added_holidays(unit, first, last)
    rows = listed_holidays(unit, first, last)
    context = {
        "unit": unit,
        "form": form,
        "year": year,
        "holidays": rows,
        "has_substitutes": any(row.substitute or row.stands_for for row in rows),
        "for_hospital": for_hospital,
        "added_here": added_here,
        "added_for_all": added_for_all,
    }
    return render(request, "units/holidays.html", context)
