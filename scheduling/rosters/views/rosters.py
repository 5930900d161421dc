"""The pages that show rosters: the list, the grid, the findings, the history and Today."""

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from scheduling.access import managed_unit_or_404
from scheduling.rosters.selectors.audit import audit_entries, period_events, published_agency_changes
from scheduling.rosters.selectors.open_calls import open_sick_calls, sick_call_behind
from scheduling.rosters.selectors.rosters import managed_roster_or_404, version_in_force
from scheduling.rosters.selectors.today import today_in
from scheduling.rosters.selectors.versions import period_starts, versions_by_period
from scheduling.rosters.views.page import RosterPage

PERIODS_A_PAGE = 6
EVENTS_A_PAGE = 50


@require_safe
def roster_list(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    page = Paginator(period_starts(unit), PERIODS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "unit": unit,
        "page": page,
        "periods": versions_by_period(unit, list(page)),
        "sick_calls": open_sick_calls(unit),
    }
    return render(request, "rosters/list.html", context)


@require_safe
@never_cache
def roster_detail(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    context = {
        "unit": roster.unit,
        "roster": roster,
        "run": roster.run,
        "page": RosterPage(roster),
        "in_force": version_in_force(roster),
        "sick_call": sick_call_behind(roster),
        "sick_calls": open_sick_calls(roster.unit) if roster.is_published else [],
        "today": roster.unit.hospital.today(),
    }
    return render(request, "rosters/detail.html", context)


@require_safe
def roster_findings(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    context = {"unit": roster.unit, "roster": roster, "page": RosterPage(roster, in_full=True)}
    return render(request, "rosters/findings_page.html", context)


@require_safe
def roster_history(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    events, in_full = period_events(roster), "entry" in request.GET
    if in_full:
        try:
            events = events.filter(pk=get_object_or_404(events, pk=request.GET["entry"]).pk)
        except ValueError:
            raise Http404 from None
    page = Paginator(events, EVENTS_A_PAGE).get_page(request.GET.get("page"))
    agency = published_agency_changes(page)
    context = {
        "unit": roster.unit,
        "roster": roster,
        "page": page,
        "in_full": in_full,
        "entries": [
            (*each, agency.get(each.event.pk)) for each in audit_entries(page, roster.start, in_full)
        ],
    }
    return render(request, "rosters/history.html", context)


@require_safe
def today(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    context = {"unit": unit, "today": today_in(unit, timezone.now()), "sick_calls": open_sick_calls(unit)}
    return render(request, "rosters/today.html", context)
