"""The page on which a role is handed to someone else on its shift."""

from typing import cast

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import managed_unit_or_404
from scheduling.attendance.forms.choosing import DayForm
from scheduling.attendance.selectors.people import recordable_people
from scheduling.attendance.selectors.roles import role_on_shift
from scheduling.attendance.services.roles import give_role, take_role_back
from scheduling.attendance.views.recording import board_url
from scheduling.codes.meanings import day_name
from scheduling.web.messages import reporting
from scheduling.web.posts import one_editor_at_a_time

LONGEST_ID = 18  # digits


@one_editor_at_a_time
def record_role(request: HttpRequest, unit_id: int) -> HttpResponse:
    """`?date=` and `?code=` name the shift and its role. A post has a person's id in `give` or `undo`."""
    unit = managed_unit_or_404(request.user, unit_id)
    choice, code = DayForm(request.GET, unit.hospital.today()), request.GET.get("code", "")
    date = choice.cleaned_data["date"] if choice.is_valid() else unit.hospital.today()
    now, back = timezone.localtime(timezone=unit.hospital.zone), board_url(request, unit, date)
    role = None if choice.errors else role_on_shift(unit, date, code, now)
    if role is None or request.method != "POST":
        return render(request, "attendance/role.html", {"unit": unit, "role": role, "board_url": back})
    chosen = request.POST.get("undo") or request.POST.get("give", "")
    is_id = chosen.isdecimal() and len(chosen) <= LONGEST_ID
    staff = get_object_or_404(recordable_people(unit), pk=int(chosen) if is_id else 0)
    if request.POST.get("undo"):
        change, done = take_role_back, _("%(name)s is no longer %(role)s: %(shift)s, %(day)s.")
    else:
        change, done = give_role, _("%(name)s is now %(role)s: %(shift)s, %(day)s.")
    words = {"name": staff.name, "role": role.name, "shift": role.shift, "day": day_name(date)}
    with reporting(request, done % words):
        change(unit, date, code, staff, cast(User, request.user))
    return redirect(back)
