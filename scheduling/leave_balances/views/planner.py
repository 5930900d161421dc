"""The year planner."""

from collections.abc import Sequence
from functools import lru_cache

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from scheduling.access import rights_in, viewed_unit_or_404
from scheduling.leave_balances.selectors.planner import EMPTY, Cell, Planner, Sheet
from scheduling.leave_balances.selectors.policy import LeavePolicy
from scheduling.leave_balances.views.choices import chosen_row, chosen_year, year_context

EVERY_DAY = "days"


def leave_planner(request: HttpRequest, unit_id: int) -> HttpResponse:
    """By weeks, unless `show` is a month, such as 2027-04, or asks for every day."""
    unit = viewed_unit_or_404(request.user, unit_id)
    policy = LeavePolicy(unit)
    year, groups = chosen_year(request, policy), list(unit.groups.all())
    group = chosen_row(request, "group", groups)
    planner = Planner(policy, year, group, for_head_nurse=rights_in(request, unit).may_change)
    months = {f"{days[0].date:%Y-%m}": days for days in planner.months()}
    show = request.GET.get("show", "")
    chosen = list(months.values()) if show == EVERY_DAY else [months[show]] if show in months else []
    sheets = [planner.by_days(days) for days in chosen] or [planner.by_weeks()]
    context = {
        "unit": unit,
        "planner": planner,
        "groups": groups,
        "show": show if chosen else "",
        "months": [(key, days[0].date) for key, days in months.items()],
        "sheets": [_drawn(sheet) for sheet in sheets],
        "limit_days": list(planner.limit_days()),
    }
    return render(request, "leave_balances/planner.html", context | year_context(policy, year))


def _drawn(sheet: Sheet) -> dict[str, object]:
    """A year has tens of thousands of cells, which a template would take seconds over."""
    return {
        "columns": sheet.columns,
        "months": sheet.months,
        "counts": [(title, _cells(cells)) for title, cells in sheet.counts],
        "rows": [(row, _cells(row.cells)) for row in sheet.rows],
    }


def _cells(cells: Sequence[Cell]) -> SafeString:
    return mark_safe("".join("<td></td>" if cell is EMPTY else _cell(cell) for cell in cells))


@lru_cache(maxsize=4096)
def _cell(cell: Cell) -> str:
    html = '<td class="{}" title="{}">{}<small>{}</small></td>'
    return format_html(html, cell.look, cell.meaning, cell.text, cell.small)
