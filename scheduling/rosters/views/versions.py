"""From one version to the next: publishing, changing, discarding and running again."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import require_manager
from scheduling.notices.services.notices import affected_by
from scheduling.notices.views.notification_summary import report_told
from scheduling.planning.services.reruns import rerun, seek_alternatives, take_in_loans
from scheduling.rosters.forms import AlternativesForm, PublishForm
from scheduling.rosters.selectors.availability import overtaken_cells
from scheduling.rosters.selectors.period_boundaries import seam_breaks
from scheduling.rosters.selectors.rosters import managed_roster_or_404, month_of, version_in_force
from scheduling.rosters.selectors.versions import agency_differences, descends_from, differences
from scheduling.rosters.services.drafts import discard
from scheduling.rosters.services.publishing import begin_change, publication_stamp, publish
from scheduling.sick_calls.selectors.absences import sick_call_behind
from scheduling.swaps.selectors.undone import swap_reversals
from scheduling.units.selectors.loans import mismatches_in
from scheduling.units.services.request_changes import RequestChanges
from scheduling.units.views.request_reports import report_request_changes
from scheduling.units.views.rows import posted
from scheduling.web.messages import reporting


def roster_publish(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    if not roster.is_draft:
        return redirect(roster)
    if call := sick_call_behind(roster):
        return redirect(call)
    month, in_force = month_of(roster), version_in_force(roster)
    form = PublishForm(
        posted(request),
        initial={"stamp": publication_stamp(roster)},
        breaks_rules=bool(month.open_breaks),
    )
    if form.is_valid():
        with reporting(request):
            leave_changes = RequestChanges()
            publish(roster, require_manager(request.user), leave_changes=leave_changes, **form.cleaned_data)
            report_told(request, _("The roster is published."), affected_by(roster))
            report_request_changes(request, leave_changes)
        return redirect(request.path)
    context = {
        "unit": roster.unit,
        "roster": roster,
        "form": form,
        "month": month,
        "in_force": in_force,
        "changes": differences(in_force, roster) if in_force else [],
        "agency_changes": agency_differences(in_force, roster) if in_force else [],
        "is_unrelated": in_force is not None and not descends_from(roster, in_force),
        "undone_swaps": swap_reversals(roster, in_force).undone,
        "overtaken": overtaken_cells(roster, month),
        "left_out": [each for each in mismatches_in(roster) if each.is_missing],
        "seam_breaks": seam_breaks(roster, month),
    }
    return render(request, "rosters/publish.html", context)


@require_POST
def roster_change(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    return redirect(begin_change(roster, require_manager(request.user)))


@require_POST
def roster_take_in_loans(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    names = ", ".join(dict.fromkeys(each.staff.name for each in mismatches_in(roster)))
    with reporting(request):
        draft = take_in_loans(roster, require_manager(request.user))
        done = _(
            "This draft follows the loans of %(names)s, and the unit's rules as they are now. "
            "Settle their shifts in the grid or choose Run again, and then publish it."
        )
        messages.success(request, done % {"names": names})
        return redirect(draft)
    return redirect("roster_list", unit_id)


@require_POST
def roster_discard(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    with reporting(request, _("The draft has been discarded.")):
        discard(roster)
    return redirect("roster_list", unit_id)


@require_POST
def roster_rerun(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    with reporting(request):
        return redirect(rerun(roster, require_manager(request.user)))
    return redirect(roster)


def roster_vary(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    form = AlternativesForm(posted(request))
    if form.is_valid():
        with reporting(request):
            return redirect(
                seek_alternatives(roster, form.cleaned_data["count"], require_manager(request.user))
            )
    context = {
        "unit": roster.unit,
        "title": _("Alternatives to %s") % roster,
        "intro": _(
            "Each is a new draft that is about as good and really differs. Pinned cells stay as they are."
        ),
        "form": form,
        "submit": _("Find alternatives"),
        "cancel_url": roster.get_absolute_url(),
    }
    return render(request, "form_page.html", context)
