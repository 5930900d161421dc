"""Floating one person for one shift. The unit in the address is the one that gives them up."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import require_manager
from scheduling.codes.meanings import day_name
from scheduling.errors import RefusalError
from scheduling.notices.views.notification_summary import report_notified
from scheduling.open_shifts.forms.floats import FloatForm
from scheduling.open_shifts.selectors.floats import floats
from scheduling.open_shifts.services.floats import float_person, undo_float
from scheduling.open_shifts.views.offering import ward_or_404
from scheduling.web.messages import reporting


def float_create(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = ward_or_404(request, unit_id)
    asked = {"date": unit.hospital.today().isoformat()} | request.GET.dict()
    form = FloatForm(request.POST.dict() if request.method == "POST" else asked, unit)
    plan = form.plan if form.is_valid() else None
    if plan and request.POST.get("confirm") == plan.stamp:
        try:
            float_person(plan, require_manager(request.user), form.cleaned_data["reason"])
        except RefusalError as refusal:
            form.add_error(None, str(refusal))
        else:
            words = {"name": plan.staff, "unit": plan.host, "day": day_name(plan.duty.date)}
            report_notified(request, _("%(name)s works in %(unit)s on %(day)s.") % words, [plan.staff])
            return redirect("open_shift_list", unit.pk)
    elif plan and "confirm" in request.POST:
        messages.warning(request, _("Nothing is saved yet, since this differs from what was checked."))
    context = {
        "unit": unit,
        "form": form,
        "plan": plan,
        "fills_a_gap": plan and plan.fills_a_gap(),
    }
    return render(request, "open_shifts/float.html", context)


def float_undo(request: HttpRequest, unit_id: int, actual_id: int) -> HttpResponse:
    unit = ward_or_404(request, unit_id)
    actual = get_object_or_404(floats(), rostered_unit=unit, pk=actual_id)
    words = {"name": actual.staff, "unit": actual.unit, "day": day_name(actual.date), "home": unit}
    if request.method == "POST":
        with reporting(request):
            undo_float(actual, require_manager(request.user))
            report_notified(request, _("The float of %(name)s on %(day)s is undone.") % words, [actual.staff])
        return redirect("open_shift_list", unit.pk)
    message = _(
        "%(name)s will no longer count in %(unit)s on %(day)s, and the roster of %(home)s holds again. "
        "Any times that were recorded for that shift go with it."
    )
    context = {
        "unit": unit,
        "title": _("Undo the float"),
        "message": message % words,
        "submit": _("Undo the float"),
        "cancel_url": reverse("open_shift_list", args=[unit.pk]),
    }
    return render(request, "web/confirm_page.html", context)
