"""The Compare pages: methods run side by side on a unit's month."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from scheduling.access import managed_unit_or_404, require_manager
from scheduling.comparisons.excel import comparison_workbook
from scheduling.comparisons.forms import (
    LINE_UP_TITLES,
    USUAL_LINE_UP,
    USUAL_TRIALS,
    ComparisonForm,
    LineUpForm,
)
from scheduling.comparisons.selectors import (
    comparison_progress,
    entrants_of,
    managed_comparison_or_404,
    results_of,
    unit_comparisons,
)
from scheduling.comparisons.services.comparisons import create_comparison, delete_comparison, stop_comparison
from scheduling.errors import RefusalError
from scheduling.models.units import Unit
from scheduling.planning.forms.period import PeriodForm
from scheduling.planning.forms.run import RunForm
from scheduling.web.downloads import download
from solvers.papers.experiments import LINE_UPS

COMPARISONS_A_PAGE = 10


@require_http_methods(["GET", "HEAD", "POST"])
def comparison_list(request: HttpRequest, unit_id: int) -> HttpResponse:
    """The form for a new comparison, beside the earlier ones."""
    unit = managed_unit_or_404(request.user, unit_id)
    if request.method != "POST":
        entrants = LINE_UPS.get(request.GET.get("line_up", ""), USUAL_LINE_UP)
        return _form_page(
            request, unit, ComparisonForm.suggested(unit, USUAL_TRIALS), LineUpForm(None, entrants)
        )
    form, line_up = ComparisonForm(unit, request.POST), LineUpForm(request.POST)
    if not line_up.edit() and line_up.is_valid() and form.preview and form.preview.problem:
        try:
            comparison = create_comparison(
                unit,
                form.preview.problem,
                line_up.entrants(),
                form.seeds,
                form.cleaned_data["time_limit"],
                require_manager(request.user),
            )
            return redirect(comparison)
        except RefusalError as refusal:
            form.add_error(None, str(refusal))
    return _form_page(request, unit, form, line_up)


@require_safe
def comparison_again(request: HttpRequest, unit_id: int, comparison_id: int) -> HttpResponse:
    """The form, filled in as an earlier comparison was."""
    earlier = managed_comparison_or_404(request.user, unit_id, comparison_id)
    trials = {"replications": str(earlier.replications), "time_limit": f"{earlier.time_limit:g}"}
    values = USUAL_TRIALS | trials | PeriodForm.values_for(earlier.start, earlier.days)
    form = ComparisonForm.suggested(earlier.unit, values)
    return _form_page(request, earlier.unit, form, LineUpForm(None, entrants_of(earlier)))


@require_safe
@never_cache
def comparison_detail(request: HttpRequest, unit_id: int, comparison_id: int) -> HttpResponse:
    """Shows a comparison. While jobs remain, the page polls for new results."""
    comparison = managed_comparison_or_404(request.user, unit_id, comparison_id)
    job_progress, polling = comparison_progress(comparison), "HX-Request" in request.headers
    if polling and not job_progress.unfinished:
        return HttpResponseClientRefresh()
    context = {"unit": comparison.unit, "comparison": comparison, "job_progress": job_progress}
    template = "comparisons/results.html" if polling else "comparisons/detail.html"
    return render(request, template, context | {"results": results_of(comparison)})


@require_safe
def comparison_excel(request: HttpRequest, unit_id: int, comparison_id: int) -> HttpResponse:
    comparison = managed_comparison_or_404(request.user, unit_id, comparison_id)
    name = f"{comparison.unit.name} {comparison.start} comparison {comparison.pk}"
    return download(comparison_workbook(results_of(comparison)), name, "xlsx")


@require_POST
def comparison_stop(request: HttpRequest, unit_id: int, comparison_id: int) -> HttpResponse:
    comparison = managed_comparison_or_404(request.user, unit_id, comparison_id)
    stop_comparison(comparison)
    return redirect(comparison)


@require_POST
def comparison_delete(request: HttpRequest, unit_id: int, comparison_id: int) -> HttpResponse:
    delete_comparison(managed_comparison_or_404(request.user, unit_id, comparison_id))
    messages.success(request, _("The comparison is deleted."))
    return redirect("comparison_list", unit_id)


def _form_page(request: HttpRequest, unit: Unit, form: RunForm, line_up: LineUpForm) -> HttpResponse:
    page = Paginator(unit_comparisons(unit), COMPARISONS_A_PAGE).get_page(request.GET.get("page"))
    context = {"unit": unit, "form": form, "line_up": line_up, "line_ups": LINE_UP_TITLES, "page": page}
    return render(request, "comparisons/list.html", context)
