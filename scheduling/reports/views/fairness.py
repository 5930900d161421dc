"""Each person's balance of nights, weekends and the rest, and whose turn the named holidays are."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from scheduling.access import managed_unit_or_404
from scheduling.reports.selectors.fairness import balancing_rule, fairness_page, published_years
from scheduling.reports.selectors.holiday_turns import holiday_turns, turn_rules

TURNS = "holiday_turns"


@require_safe
def fairness(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    years = published_years(unit)
    year = next((year for year in years if str(year) == request.GET.get("year")), None)
    asked = request.GET.get("measure", "")
    page = fairness_page(unit, year, asked)
    tabs = {key: page.names[key] for key in page.measures}
    if turn_rules(unit).exists():
        tabs[TURNS] = _("Holiday turns")
    shows_turns = asked == TURNS and TURNS in tabs
    context = {
        "unit": unit,
        "page": page,
        "years": years,
        "year": year,
        "tabs": tabs.items(),
        "tab": TURNS if shows_turns else page.measure,
        "measure_name": page.names[page.measure],
        "rule": balancing_rule(unit, page.measure),
        "turns": holiday_turns(unit, year) if shows_turns else None,
    }
    return render(request, "reports/fairness.html", context)
