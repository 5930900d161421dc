"""Asking for leave, and making a wish."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import own_staff_or_404
from scheduling.errors import RefusalError
from scheduling.leave_balances.selectors.checks import check_if_limited
from scheduling.portal.forms import AskForm
from scheduling.portal.selectors.requests import deadline_for, first_open_day, own_requests
from scheduling.portal.services.requests import ask, withdraw
from scheduling.portal.views.shifts import render_portal
from scheduling.web.messages import reporting


def portal_requests(request: HttpRequest) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    return render_portal(request, staff, "requests", {"requests": own_requests(staff)})


def portal_ask(request: HttpRequest) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    form = AskForm(request.POST or None, staff=staff)
    if "preview" in request.POST:
        check = check_if_limited(form.request()) if form.is_valid() else None
        return render(request, "portal/leave_preview.html", {"check": check})
    if form.is_valid():
        try:
            ask(asked := form.request())
        except RefusalError as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Sent to your head nurse."))
            if (check := check_if_limited(asked)) and check.excesses:
                messages.warning(request, " ".join(check.excesses))
            return redirect("portal_requests")
    first_day = first_open_day(staff.unit)
    context = {"form": form, "first_day": first_day, "deadline": deadline_for(staff.unit, first_day)}
    return render_portal(request, staff, "ask", context)


@require_POST
def portal_withdraw(request: HttpRequest, request_id: int) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    with reporting(request, _("Withdrawn.")):
        withdraw(get_object_or_404(staff.requests, pk=request_id))
    return redirect("portal_requests")
