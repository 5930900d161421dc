"""Looking for remedies, from the Run page or from a draft, and applying one."""

from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from scheduling.access import managed_unit_or_404, require_manager
from scheduling.jobs.selectors.queue import waiting_reason
from scheduling.jobs.services.queue import request_stop
from scheduling.models.remedies import RemedySearch
from scheduling.planning.forms.period import PeriodForm
from scheduling.planning.forms.run import RunForm
from scheduling.remedies.selectors import remedies_of
from scheduling.remedies.services.searches import (
    apply_remedy,
    search_again,
    search_for_draft,
    search_for_period,
)
from scheduling.rosters.selectors.rosters import managed_roster_or_404
from scheduling.web.messages import reporting


def _managed_search(request: HttpRequest, unit_id: int, search_id: int) -> RemedySearch:
    searches = managed_unit_or_404(request.user, unit_id).remedy_searches
    return get_object_or_404(searches.select_related("job"), pk=search_id)


@require_POST
def for_period(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    form = RunForm(unit, request.POST)
    if form.can_run():
        data, left_out = form.cleaned_data, [person for person, is_out in form.people if is_out]
        with reporting(request):
            by = require_manager(request.user)
            return redirect(
                search_for_period(unit, data["start"], data["days"], data["demand"], left_out, by)
            )
    else:
        messages.error(request, _("Choose a period, with its demand and staff, and then look for remedies."))
    return redirect("unit_home", unit_id)


@require_POST
def for_draft(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    with reporting(request):
        return redirect(search_for_draft(roster, require_manager(request.user)))
    return redirect(roster)


@require_safe
@never_cache
def remedy_list(request: HttpRequest, unit_id: int, search_id: int) -> HttpResponse:
    search = _managed_search(request, unit_id, search_id)
    if search.draft_id:
        back = reverse("roster_detail", args=(unit_id, search.draft_id))
    else:
        period = {**PeriodForm.values_for(search.start, search.days), "demand": search.demand_id or ""}
        back = f"{reverse('unit_home', args=(unit_id,))}?{urlencode(period)}"
    context = {
        "unit": search.unit,
        "search": search,
        "remedies": remedies_of(search),
        "waiting": waiting_reason(search.job),
        "back": back,
    }
    return render(request, "remedies/list.html", context)


@require_safe
@never_cache
def remedy_progress(request: HttpRequest, unit_id: int, search_id: int) -> HttpResponse:
    search = _managed_search(request, unit_id, search_id)
    if search.job.ended:
        return HttpResponseClientRefresh()
    context = {"search": search, "waiting": waiting_reason(search.job)}
    return render(request, "remedies/list.html#activity", context)


@require_POST
def remedy_stop(request: HttpRequest, unit_id: int, search_id: int) -> HttpResponse:
    search = _managed_search(request, unit_id, search_id)
    request_stop(search.job, keep=True)
    return redirect(search)


@require_POST
def remedy_again(request: HttpRequest, unit_id: int, search_id: int) -> HttpResponse:
    search = _managed_search(request, unit_id, search_id)
    with reporting(request):
        return redirect(search_again(search, require_manager(request.user)))
    return redirect(search)


@require_POST
def remedy_apply(request: HttpRequest, unit_id: int, search_id: int, number: int) -> HttpResponse:
    search = _managed_search(request, unit_id, search_id)
    with reporting(request):
        return redirect(apply_remedy(search, number, require_manager(request.user)))
    return redirect(search)
