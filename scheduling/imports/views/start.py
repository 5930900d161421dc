"""The page that takes a spreadsheet, its templates, and what the unit remembers of earlier ones."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import managed_unit_or_404, require_manager
from scheduling.imports.forms.upload import SendForm
from scheduling.imports.selectors import aliases_of, template_book
from scheduling.imports.services.layouts import forget_layout
from scheduling.imports.services.uploads import (
    forget_alias,
    keep_upload,
)
from scheduling.models.imports import Upload
from scheduling.models.units import Unit
from scheduling.web.downloads import download
from scheduling.web.posts import posted


def import_start(request: HttpRequest, unit_id: int) -> HttpResponse:
    return _send(request, managed_unit_or_404(request.user, unit_id))


def import_unit(request: HttpRequest) -> HttpResponse:
    require_manager(request.user)
    return _send(request, None)


def import_template(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    try:
        kind = Upload.Kind(request.GET.get("kind", Upload.Kind.ROSTER))
    except ValueError:
        raise Http404 from None
    return download(template_book(unit, kind), f"{unit.name} - {kind.label}", "xlsx")


@require_POST
def import_forget(request: HttpRequest, unit_id: int, alias_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    alias = get_object_or_404(aliases_of(unit), pk=alias_id)
    forget_alias(alias)
    messages.success(request, _("The next import will ask about “%s” again.") % alias.text)
    return redirect("import_start", unit.pk)


@require_POST
def import_forget_layout(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    if forget_layout(unit):
        messages.success(request, _("The layout is forgotten. The next roster will be read afresh."))
    return redirect("import_start", unit.pk)


def _send(request: HttpRequest, unit: Unit | None) -> HttpResponse:
    initial = {"kind": request.GET.get("kind", Upload.Kind.ROSTER)}
    form = SendForm(posted(request), request.FILES or None, initial=initial, only_rosters=unit is None)
    if form.is_valid():
        data = form.cleaned_data
        kind = data.get("kind", Upload.Kind.ROSTER)
        upload = keep_upload(require_manager(request.user), unit, kind, data["name"], data["content"])
        route, args = ("import_preview", [unit.pk]) if unit else ("import_unit_preview", [])
        version = request.GET.get("roster")
        return redirect(
            reverse(route, args=[*args, upload.pk], query={"roster": version} if version else None)
        )
    context = {"unit": unit, "form": form, "kinds": Upload.Kind.choices, "aliases": unit and aliases_of(unit)}
    return render(request, "imports/start.html", context)
