"""The page for a unit's overtime thresholds."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from scheduling.access import managed_unit_or_404, require_manager
from scheduling.models.payroll import OvertimeRule
from scheduling.payroll.forms import OvertimeForm
from scheduling.payroll.selectors.usual_terms import UsualTerms, usual_terms
from scheduling.payroll.services.thresholds import save_thresholds
from scheduling.web.posts import one_editor_at_a_time, posted


@one_editor_at_a_time
def payroll_overtime(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    rule = OvertimeRule.objects.filter(unit=unit).first() or OvertimeRule(unit=unit)
    usual, back = usual_terms(unit), reverse("unit_settings", args=[unit_id])
    chosen = usual.get(request.POST.get("usual", ""))
    if "usual" in request.POST and not chosen:  # The unit's full time has changed meanwhile.
        messages.error(request, _("Those terms are no longer offered, so nothing is saved. Choose again."))
        return redirect(request.path)
    form = OvertimeForm(_as_posted(chosen) if chosen else posted(request), instance=rule)
    if not form.is_valid():
        context = {
            "unit": unit,
            "form": form,
            "title": _("Overtime"),
            "intro": _(
                "Payroll lists the hours worked past any of these as overtime. Fill in those that apply."
            ),
            "usual": usual,
            "cancel_url": back,
        }
        return render(request, "payroll/overtime.html", context)
    if form.has_changed():
        save_thresholds(rule, require_manager(request.user))
        messages.success(request, _("The thresholds are saved. They hold for all days that are not locked."))
    else:
        messages.info(request, _("The thresholds are as they were."))
    # Usual terms are shown where they can be checked, above all the day on which a cycle begins.
    return redirect(request.path if chosen else back)


def _as_posted(terms: UsualTerms) -> QueryDict:
    return QueryDict(urlencode(terms.fields))
