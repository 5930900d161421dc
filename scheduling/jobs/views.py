"""The health check for monitoring tools, and the administrator's page of workers and jobs."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduling.access import require_administrator
from scheduling.jobs.selectors.queue import live_workers, stalled_workers
from scheduling.jobs.selectors.summary import operations_summary
from scheduling.jobs.services.queue import request_stop
from scheduling.models.jobs import Job


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """Returns 200 if the database and a worker respond and no idle worker leaves a job waiting, or else 503.

    With `?web` in the URL, only the database is checked.
    """
    try:
        database, workers, stalled = True, live_workers().count(), stalled_workers().count()
    except DatabaseError:
        database, workers, stalled = False, 0, 0
    healthy = database and ((workers > 0 and not stalled) or "web" in request.GET)
    facts = {"database": database, "workers": workers} | ({"stalled": stalled} if stalled else {})
    response = JsonResponse(facts, status=200 if healthy else 503)
    response._has_been_logged = True  # type: ignore[attr-defined]  # A monitor's polls are not errors.
    return response


def worker_list(request: HttpRequest) -> HttpResponse:
    require_administrator(request.user)
    fragment = "#summary" if "HX-Request" in request.headers else ""
    return render(request, f"jobs/workers.html{fragment}", {"summary": operations_summary()})


@require_POST
def job_cancel(request: HttpRequest, job_id: int) -> HttpResponse:
    require_administrator(request.user)
    request_stop(get_object_or_404(Job, pk=job_id))
    messages.success(request, _("Job %d was told to stop.") % job_id)
    return redirect("worker_list")
