"""A member of staff's open shifts and claims."""

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduling.access import own_staff_or_404
from scheduling.models.open_shifts import Claim, OpenShift
from scheduling.open_shifts.selectors.offers import booked_hours
from scheduling.open_shifts.selectors.own import claims_of, offers_for
from scheduling.open_shifts.services.claims import claim_shift, take_back
from scheduling.open_shifts.services.notices import in_words
from scheduling.web.messages import reporting


@require_safe
def portal_open_shifts(request: HttpRequest) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    asked = request.GET.get("skip", "")
    skip = int(asked) if asked.isdecimal() and len(asked) < 7 else 0
    offers, later = offers_for(staff, skip)
    context = {"staff": staff, "offers": offers, "skip": skip, "later": later, "claims": claims_of(staff)}
    return render(request, "open_shifts/own.html", context)


@require_POST
def portal_claim(request: HttpRequest, offer_id: int) -> HttpResponse:
    staff = own_staff_or_404(request.user)
    theirs = Q(offered_to=staff.unit_id) | Q(offered_to__in=staff.loans.values("to_unit"))
    shift = get_object_or_404(OpenShift.objects.filter(theirs).distinct(), pk=offer_id)
    with reporting(request):
        claim = claim_shift(shift, staff)
        if claim.state == Claim.State.WON:
            booked = in_words(shift, booked_hours(shift, claim.actual))
            messages.success(request, _("It is yours: %(shift)s.") % {"shift": booked})
        else:
            messages.success(request, _("Your claim waits for the head nurse. You will be told the answer."))
    return redirect("portal_open_shifts")


@require_POST
def portal_claim_back(request: HttpRequest, claim_id: int) -> HttpResponse:
    claim = get_object_or_404(own_staff_or_404(request.user).claims, pk=claim_id)
    with reporting(request, _("Your claim is taken back.")):
        take_back(claim)
    return redirect("portal_open_shifts")
