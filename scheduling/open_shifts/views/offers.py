"""A unit's open shifts, and what its head nurse decides about them."""

import datetime as dt
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduling.access import managed_unit_or_404, require_manager
from scheduling.models.open_shifts import Claim, OpenShift
from scheduling.models.staff import Staff
from scheduling.notices.views.notification_summary import report_notified
from scheduling.open_shifts.selectors.floats import bank_shifts, floats_of, other_wards
from scheduling.open_shifts.selectors.offers import Standing, standing_of, standings, with_claims
from scheduling.open_shifts.selectors.previews import preview_of
from scheduling.open_shifts.selectors.takers import audience, judge, ranked, with_groups
from scheduling.open_shifts.services import claims, offers
from scheduling.open_shifts.views.offering import managed_ids, report_announced
from scheduling.web.messages import reporting

EARLIER_A_PAGE = 20
RECENT = dt.timedelta(days=1)  # last night's shift may still be under way


@require_safe
def open_shift_list(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    first = unit.hospital.today() - RECENT
    if unit.is_bank:
        offered = standings(with_claims(unit.shifts_offered.running()))
        context: dict[str, Any] = {
            "offered": [each for each in offered if each.can_be_taken],
            "booked": bank_shifts(unit, first),
        }
        return render(request, "open_shifts/bank.html", context | {"unit": unit})
    now = timezone.now()
    earlier = unit.open_shifts.filter(lapses_at__lte=now).exclude(end__gt=now)
    page = Paginator(with_claims(earlier).reverse(), EARLIER_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "unit": unit,
        "coming": standings(with_claims(unit.open_shifts.exclude(pk__in=earlier))),
        "earlier": standings(page),
        "page": page,
        "floats": floats_of(unit, first),
        "can_float": other_wards(unit).exists(),
        "managed": managed_ids(request),
    }
    return render(request, "open_shifts/list.html", context)


@require_safe
def open_shift(request: HttpRequest, unit_id: int, offer_id: int) -> HttpResponse:
    standing = standing_of(_shift_or_404(request, unit_id, offer_id))
    shift, managed = standing.shift, managed_ids(request)
    context = {
        "unit": shift.unit,
        "shift": shift,
        "standing": standing,
        "claimants": _claimants(standing, managed) if standing.is_running else [],
        "others": [
            claim
            for claim in standing.claims
            if claim.state != Claim.State.WON and not (standing.is_running and claim in standing.waiting)
        ],
        "preview": preview_of(shift, shift.offered_to.all(), managed) if standing.can_be_taken else None,
    }
    return render(request, "open_shifts/detail.html", context)


@require_POST
def open_shift_withdraw(request: HttpRequest, unit_id: int, offer_id: int) -> HttpResponse:
    shift = _shift_or_404(request, unit_id, offer_id)
    with reporting(request):
        report_notified(
            request, _("The offer is withdrawn."), offers.withdraw(shift, require_manager(request.user))
        )
    return redirect(shift)


@require_POST
def open_shift_keep(request: HttpRequest, unit_id: int, offer_id: int) -> HttpResponse:
    shift = _shift_or_404(request, unit_id, offer_id)
    with reporting(request, _("It stays on offer, as an extra shift.")):
        offers.keep_as_extra(shift, require_manager(request.user))
    return redirect(shift)


@require_POST
def open_shift_give(request: HttpRequest, unit_id: int, offer_id: int) -> HttpResponse:
    shift = _shift_or_404(request, unit_id, offer_id)
    people = audience(shift, shift.offered_to.all())
    person = next((each for each in people if str(each.pk) == request.POST.get("staff")), None)
    if person is None:
        messages.error(request, _("Choose one of the people to whom it is offered."))
        return redirect(shift)
    with reporting(request):
        _report_booked(
            request, claims.give(shift, person, require_manager(request.user), managed_ids(request))
        )
    return redirect(shift)


@require_POST
def open_shift_choose(request: HttpRequest, unit_id: int, claim_id: int) -> HttpResponse:
    claim = _claim_or_404(request, unit_id, claim_id)
    with reporting(request):
        _report_booked(request, claims.choose(claim, require_manager(request.user), managed_ids(request)))
    return redirect(claim.shift)


@require_POST
def open_shift_decline(request: HttpRequest, unit_id: int, claim_id: int) -> HttpResponse:
    claim = _claim_or_404(request, unit_id, claim_id)
    with reporting(request):
        claims.decline(claim, require_manager(request.user))
        report_notified(
            request, _("The claim of %(name)s is declined.") % {"name": claim.staff}, [claim.staff]
        )
    return redirect(claim.shift)


@require_POST
def open_shift_cancel(request: HttpRequest, unit_id: int, claim_id: int) -> HttpResponse:
    claim = _claim_or_404(request, unit_id, claim_id)
    with reporting(request):
        told = claims.cancel(claim, require_manager(request.user), offer_again="again" in request.POST)
        report_notified(request, _("%(name)s is no longer booked.") % {"name": claim.staff}, [claim.staff])
        if told:
            report_announced(request, _("The place is on offer again."), told)
    return redirect(claim.shift)


def _claimants(standing: Standing, managed: set[int]) -> list[dict[str, Any]]:
    waiting = {claim.staff_id: claim for claim in standing.waiting}
    if not waiting:
        return []
    takers = judge(standing.shift, with_groups(Staff.objects.filter(pk__in=waiting)))
    takers.sort(key=lambda each: waiting[each.staff.pk].created_at)
    return [
        {
            "claim": waiting[each.taker.staff.pk],
            "staff": each.taker.staff,
            "fit": each.fit,
            "reasons": each.taker.reasons_for(managed),
            "hours": each.hours if each.taker.staff.unit_id in managed else None,
        }
        for each in ranked(standing.shift, takers)
    ]


def _report_booked(request: HttpRequest, booked: claims.Booked) -> None:
    person = booked.claim.staff
    report_notified(request, _("%(name)s is booked.") % {"name": person}, [person, *booked.passed_over])


def _shift_or_404(request: HttpRequest, unit_id: int, offer_id: int) -> OpenShift:
    return get_object_or_404(managed_unit_or_404(request.user, unit_id).open_shifts, pk=offer_id)


def _claim_or_404(request: HttpRequest, unit_id: int, claim_id: int) -> Claim:
    return get_object_or_404(Claim, shift__unit=managed_unit_or_404(request.user, unit_id), pk=claim_id)
