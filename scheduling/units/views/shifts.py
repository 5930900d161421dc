"""The pages for shifts, subunits, duties and kinds of leave. One set of views serves all four."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from scheduling.access import managed_unit_or_404
from scheduling.models.units import Duty, RestKind, Shift, Subunit
from scheduling.units.forms.shifts import (
    CodedForm,
    DutyForm,
    PatientCountsForm,
    RestKindForm,
    ShiftForm,
    SubunitForm,
)
from scheduling.units.selectors.codes import with_tones
from scheduling.units.services.shifts import save_shift, save_subunit
from scheduling.units.services.workloads import set_patient_counts
from scheduling.units.views.rows import delete_page, edit_page, save_form
from scheduling.web.posts import one_editor_at_a_time, posted


@dataclass(frozen=True)
class Kind:
    route: str
    model: type[Shift] | type[Subunit] | type[Duty] | type[RestKind]
    form: type[CodedForm]
    new_title: Any
    save: Callable[[CodedForm], None] = save_form


def _with_duties(save: Callable[..., None]) -> Callable[[CodedForm], None]:
    return lambda form: save(form.instance, form.cleaned_data.get("worked_in", ()))


KINDS = (
    Kind("shift", Shift, ShiftForm, _("New shift"), _with_duties(save_shift)),
    Kind("subunit", Subunit, SubunitForm, _("New subunit"), _with_duties(save_subunit)),
    Kind("duty", Duty, DutyForm, _("New duty")),
    Kind("rest", RestKind, RestKindForm, _("New kind of leave")),
)


def shift_list(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    context = {
        "unit": unit,
        "shifts": with_tones(unit, unit.shifts.all()),
        "duties": with_tones(unit, unit.duties.select_related("shift", "subunit")),
        "rests": with_tones(unit, unit.rest_kinds.all()),
        "subunits": unit.subunits.all(),
    }
    return render(request, "units/shifts/list.html", context)


@one_editor_at_a_time
def code_create(request: HttpRequest, unit_id: int, kind: Kind) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    form = kind.form(posted(request), instance=kind.model(unit=unit))
    return edit_page(request, form, _list(unit_id), kind.save, unit=unit, title=kind.new_title)


@one_editor_at_a_time
def code_edit(request: HttpRequest, unit_id: int, row_id: int, kind: Kind) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    row = get_object_or_404(kind.model, unit=unit, pk=row_id)
    form = kind.form(posted(request), instance=row)
    delete_url = reverse(f"{kind.route}_delete", args=[unit_id, row_id])
    return edit_page(
        request, form, _list(unit_id), kind.save, unit=unit, title=str(row), delete_url=delete_url
    )


def code_delete(request: HttpRequest, unit_id: int, row_id: int, kind: Kind) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    return delete_page(request, get_object_or_404(kind.model, unit=unit, pk=row_id), _list(unit_id), unit)


@one_editor_at_a_time
def patient_counts(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    form = PatientCountsForm(posted(request), unit=unit)
    if form.is_valid():
        set_patient_counts(unit, form.counts())
        messages.success(request, _("The patient counts are saved. Later runs use these workloads."))
        return redirect("patient_counts", unit_id)
    return render(request, "units/shifts/patients.html", {"unit": unit, "form": form})


def _list(unit_id: int) -> str:
    return reverse("shift_list", args=[unit_id])
