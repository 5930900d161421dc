"""What a wish or leave would take: the question, the answer, and taking it."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from scheduling.access import managed_unit_or_404, require_manager
from scheduling.jobs.selectors.queue import waiting_reason
from scheduling.models.enquiries import Enquiry
from scheduling.models.requests import Request
from scheduling.portal.selectors.requests import unit_requests
from scheduling.portal.views.inbox import report_approval, request_words
from scheduling.rosters.selectors.rosters import managed_roster_or_404, managed_rosters
from scheduling.web.messages import reporting
from scheduling.wishes.forms import QuestionForm, ReplyForm
from scheduling.wishes.results import answer_from_json
from scheduling.wishes.selectors.enquiries import (
    enquiry_stamp,
    managed_enquiries,
    other_versions,
    rosters_of,
    unmet_days_of,
)
from scheduling.wishes.services import enquiries


@require_POST
def enquiry_about_wish(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    if form := _question(request):
        with reporting(request):
            key, all_days = form.cleaned_data["wish"], form.cleaned_data["all_days"]
            by = require_manager(request.user)
            return redirect(enquiries.ask_about_wish(roster, key, by, all_days, form.seconds))
    return redirect(roster)


@require_POST
def enquiry_about_leave(request: HttpRequest, unit_id: int, request_id: int) -> HttpResponse:
    asked = get_object_or_404(unit_requests(managed_unit_or_404(request.user, unit_id)), pk=request_id)
    if form := _question(request):
        chosen = form.cleaned_data["version"]
        version = get_object_or_404(managed_rosters(request.user), pk=chosen) if chosen else None
        with reporting(request):
            return redirect(
                enquiries.ask_about_leave(asked, require_manager(request.user), version, form.seconds)
            )
    return redirect("request_inbox", unit_id)


@never_cache
@require_safe
def enquiry_detail(request: HttpRequest, unit_id: int, enquiry_id: int) -> HttpResponse:
    enquiry = _enquiry_or_404(request, unit_id, enquiry_id)
    context = {"unit": enquiry.unit, "enquiry": enquiry, "waiting": waiting_reason(enquiry.job)}
    if "HX-Request" in request.headers:
        if enquiry.job.ended:
            return HttpResponseClientRefresh()
        return render(request, "wishes/detail.html#waiting", context)
    return render(request, "wishes/detail.html", context | _answer(enquiry, require_manager(request.user)))


@require_POST
def enquiry_take(request: HttpRequest, unit_id: int, enquiry_id: int) -> HttpResponse:
    enquiry, form = _enquiry_or_404(request, unit_id, enquiry_id), ReplyForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("A reply can have at most 300 characters."))
        return redirect(enquiry)
    asked = enquiry.request
    with reporting(request):
        accepted = request.POST.getlist("accept_excess")
        taken = enquiries.take(enquiry, require_manager(request.user), form.cleaned_data["reply"], accepted)
        if asked and taken.approval:
            report_approval(request, asked, request_words(asked), taken.approval)
        for draft in taken.drafts:
            if draft.parent and draft.parent.is_published:
                made = _("The changes are in the draft %s. Staff see them once you publish it.")
            else:
                made = _("The changes are in the draft %s.")
            messages.success(request, made % draft)
        return redirect(taken.drafts[0]) if taken.drafts else redirect(enquiry.back_url)
    return redirect(enquiry)


def _enquiry_or_404(request: HttpRequest, unit_id: int, enquiry_id: int) -> Enquiry:
    return get_object_or_404(managed_enquiries(request.user), unit=unit_id, pk=enquiry_id)


def _question(request: HttpRequest) -> QuestionForm | None:
    form = QuestionForm(request.POST)
    if form.is_valid():
        return form
    messages.error(request, _("That question could not be read. Ask it again from this page."))
    return None


def _answer(enquiry: Enquiry, user: User) -> dict[str, Any]:
    """An answer that is out of date is not shown. Nor is one about a unit that the user does not manage."""
    if enquiry.taken_at:
        return {}
    if enquiry.request and enquiry.request.status != Request.Status.PENDING:
        return {"is_decided": True}
    if enquiry.answer is None or enquiry.stamp != enquiry_stamp(enquiry, user):
        return {}
    answer, rosters = answer_from_json(enquiry.answer), {each.pk: each for each in rosters_of(enquiry, user)}
    asks_one_day = enquiry.wish and not enquiry.all_days
    return {
        "answer": answer,
        "parts": [(rosters[each.roster_id], each) for each in answer.rosters],
        "other_versions": other_versions(enquiry, user),
        "unmet_days": len(unmet_days_of(enquiry.roster, enquiry.wish))
        if enquiry.roster and asks_one_day
        else 0,
        "can_look_longer": answer.ran_out_of_time and enquiry.seconds < enquiries.LONGER_SECONDS,
    }
