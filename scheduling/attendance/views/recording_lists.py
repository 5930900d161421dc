"""A unit's recorded times over some dates, and the choice of whose day to open."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from scheduling.access import managed_unit_or_404
from scheduling.attendance.forms.choosing import PersonSearchForm, RecordedTimesForm
from scheduling.attendance.selectors.lists import difference, recorded_items, summary_of
from scheduling.attendance.selectors.people import people_to_choose

RECORDS_A_PAGE = 100
PEOPLE_A_PAGE = 100


@require_safe
def recorded_times(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    form = RecordedTimesForm(request.GET, unit)
    context: dict[str, object] = {"unit": unit, "form": form}
    if form.is_valid():
        items = recorded_items(unit, **form.cleaned_data)
        page = Paginator(items, RECORDS_A_PAGE).get_page(request.GET.get("page"))
        context |= {
            "page": page,
            "lines": [(item, difference(item)) for item in page],
            "summary": summary_of(items),
        }
    return render(request, "attendance/recorded.html", context)


@require_safe
def record_someone(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    form = PersonSearchForm(request.GET, unit.hospital.today())
    context: dict[str, object] = {"unit": unit, "form": form}
    if form.is_valid():
        people = people_to_choose(unit, **form.cleaned_data)
        page = Paginator(people, PEOPLE_A_PAGE).get_page(request.GET.get("page"))
        context |= {"date": form.cleaned_data["date"], "page": page}
    return render(request, "attendance/someone.html", context)
