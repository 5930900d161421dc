"""Today, which is the ward's board, and the hospital's board."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from scheduling.access import require_administrator, rights_in, viewed_unit_or_404
from scheduling.attendance.forms.board import (
    BY_NAME,
    SPARE_FIRST,
    USUAL_DAYS,
    HospitalBoardForm,
    WardBoardForm,
)
from scheduling.attendance.selectors.board import has_other_wards, ward_board
from scheduling.attendance.selectors.board_hospital import hospital_board, names_of_spare
from scheduling.attendance.views.board_cells import DayCells
from scheduling.rosters.selectors.open_calls import open_sick_calls

UNITS_A_PAGE = 50


@require_safe
@never_cache
def today(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit, may_change = viewed_unit_or_404(request.user, unit_id), rights_in(request, unit_id).may_change
    form = WardBoardForm(request.GET)
    board = ward_board(unit, timezone.now(), form.cleaned_data["date"] if form.is_valid() else None)
    context = {
        "unit": unit,
        "board": board,
        "form": form if form.errors else WardBoardForm(initial={"date": board.date}),
        "may_change": may_change,
        "asides": [each for each in board.asides if may_change or each.marks],  # A note has no marks.
        "may_float": may_change and has_other_wards(unit),
        "sick_calls": open_sick_calls(unit) if may_change else [],
    }
    return render(request, "attendance/board.html", context)


@require_safe
@never_cache
def board(request: HttpRequest) -> HttpResponse:
    require_administrator(request.user)
    form = HospitalBoardForm(request.GET.dict())
    form.full_clean()  # A field that is wrong says so, and the others still hold.
    asked = form.cleaned_data
    found = hospital_board(
        timezone.now(), asked.get("days") or USUAL_DAYS, asked.get("hospital"), asked.get("first")
    )
    lines = found.lines
    if asked.get("order") == SPARE_FIRST:
        lines = sorted(lines, key=lambda line: -line.spare)
    elif asked.get("order") == BY_NAME:
        lines = sorted(
            lines, key=lambda line: (line.unit.hospital.name.casefold(), line.unit.name.casefold())
        )
    page = Paginator(lines, UNITS_A_PAGE).get_page(request.GET.get("page"))
    names = names_of_spare(page)
    context = {
        "form": form,
        "board": found,
        "page": page,
        "rows": [(line, DayCells(line.unit.pk, names).of(line.days)) for line in page],
        "has_several_hospitals": len({line.unit.hospital_id for line in lines}) > 1,
    }
    return render(request, "attendance/hospital_board.html", context)
