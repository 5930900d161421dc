"""Adding, changing and removing a unit's roles. They are listed on the demand page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import managed_unit_or_404
from scheduling.models.demand import Role
from scheduling.units.forms.roles import RoleForm
from scheduling.units.services.roles import save_role
from scheduling.units.views.rows import delete_page, edit_page
from scheduling.web.posts import one_editor_at_a_time, posted


@one_editor_at_a_time
def role_create(request: HttpRequest, unit_id: int) -> HttpResponse:
    return _form_page(request, Role(unit=managed_unit_or_404(request.user, unit_id)), title=_("New role"))


@one_editor_at_a_time
def role_edit(request: HttpRequest, unit_id: int, role_id: int) -> HttpResponse:
    role = get_object_or_404(managed_unit_or_404(request.user, unit_id).roles, pk=role_id)
    delete_url = reverse("demand_role_delete", args=[unit_id, role_id])
    return _form_page(request, role, title=role.name, delete_url=delete_url)


def role_delete(request: HttpRequest, unit_id: int, role_id: int) -> HttpResponse:
    role = get_object_or_404(managed_unit_or_404(request.user, unit_id).roles, pk=role_id)
    return delete_page(request, role, reverse("demand_list", args=[unit_id]), role.unit)


def _form_page(request: HttpRequest, role: Role, **context: str) -> HttpResponse:
    return edit_page(
        request,
        RoleForm(posted(request), instance=role),
        reverse("demand_list", args=[role.unit_id]),
        lambda form: save_role(form.instance, form.cleaned_data["shifts"]),
        unit=role.unit,
        intro=_(
            "A run names one of the people on the shift, who still counts towards its demand. Their cell "
            "gets a mark, as in D*. Rosters that are already made stay as they are."
        ),
        **context,
    )
