"""Offering a shift, asking for a swap, and answering a colleague."""

import datetime as dt
from typing import cast

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import managed_unit_or_404, own_staff_or_404
from scheduling.notices.views.notification_summary import report_notified
from scheduling.swaps.forms import SwapForm
from scheduling.swaps.selectors.options import answerable_by, board_for_shift
from scheduling.swaps.selectors.swaps import open_to, own_swaps
from scheduling.swaps.services import swaps
from scheduling.web.decisions import posted_decision
from scheduling.web.messages import reporting

SWAPS_SHOWN = 40


def portal_swaps(request: HttpRequest) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    to_answer = answerable_by(staff)
    others = own_swaps(staff).exclude(pk__in=[swap.pk for swap in to_answer])[:SWAPS_SHOWN]
    return render(request, "swaps/list.html", {"staff": staff, "to_answer": to_answer, "swaps": others})


def portal_shift(request: HttpRequest, day: dt.date) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    board = board_for_shift(staff, day)
    if board is None:
        messages.warning(request, _("You have no shift to give on that day."))
        return redirect("portal")
    takers, suggestions = board.takers(staff, day), board.suggestions(staff, day)
    context = {
        "day": day,
        "shift": board.shift(staff, day),
        "takers": takers,
        "suggestions": suggestions,
        "lacks_only_logins": not (takers or suggestions) and board.lacks_only_logins(staff, day),
    }
    return render(request, "swaps/shift.html", {"staff": staff, **context})


@require_POST
def portal_offer(request: HttpRequest, day: dt.date) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    with reporting(request, _("Offered. The shift is yours until the head nurse approves.")):
        swaps.offer_shift(staff, day)
    return redirect("portal_swaps")


@require_POST
def portal_swap_ask(request: HttpRequest, day: dt.date) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    form = SwapForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("Choose from the list."))
        return redirect("portal_shift", day)
    with reporting(request, _("Asked. The shift is yours until the head nurse approves.")):
        swaps.ask_swap(staff, day, *form.cleaned_data["choice"])
    return redirect("portal_swaps")


@require_POST
def portal_swap_accept(request: HttpRequest, swap_id: int) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    with reporting(request, _("Accepted. It now waits for the head nurse.")):
        swaps.accept_swap(get_object_or_404(open_to(staff), pk=swap_id), staff)
    return redirect("portal_swaps")


@require_POST
def portal_swap_end(request: HttpRequest, swap_id: int) -> HttpResponse:
    """Calls off a swap. Either person can do so until the head nurse has approved it."""
    staff = own_staff_or_404(request.user)
    # An offer that they have just given back is no longer their own, and a second tap must still find it.
    swap = own_swaps(staff).filter(pk=swap_id).first() or get_object_or_404(open_to(staff), pk=swap_id)
    with reporting(request):
        swaps.call_off(swap, staff)
        if swap.is_open:
            messages.success(request, _("You have called it off. The shift is on offer again."))
    return redirect("portal_swaps")


@require_POST
def request_inbox_swap(request: HttpRequest, unit_id: int, swap_id: int) -> HttpResponse:
    swap = get_object_or_404(managed_unit_or_404(request.user, unit_id).swaps, pk=swap_id)
    if decision := posted_decision(request):
        approving, reply = decision
        shown = request.POST.get("colleague", "")[:18]
        done = _("A new version of the roster is published.") if approving else _("The swap is declined.")
        with reporting(request):
            decide = swaps.approve_swap if approving else swaps.refuse_swap
            decide(swap, cast(User, request.user), reply, int(shown) if shown.isdecimal() else None)
            report_notified(request, done, [person for person in (swap.asker, swap.colleague) if person])
    return redirect("request_inbox", unit_id)
