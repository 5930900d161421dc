"""Each person's balance of nights, weekends and the rest."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from scheduling.access import managed_unit_or_404
from scheduling.catalogue.shares import MEASURES
from scheduling.reports.selectors.fairness import fairness_page, published_years


@require_safe
def fairness(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    years = published_years(unit)
    year = next((year for year in years if str(year) == request.GET.get("year")), None)
    page = fairness_page(unit, year, request.GET.get("measure", ""))
    context = {
        "unit": unit,
        "page": page,
        "years": years,
        "year": year,
        "tabs": [(key, MEASURES[key]) for key in page.measures],
        "measure_name": MEASURES[page.measure],
    }
    return render(request, "reports/fairness.html", context)
