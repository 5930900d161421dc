"""Importing a spreadsheet: send it, look at what it would change, and confirm."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import managed_unit_or_404, require_manager
from scheduling.imports.forms.answers import AnswersForm
from scheduling.imports.forms.upload import ReadingForm, SendForm
from scheduling.imports.selectors import aliases_of, template_book, waiting_upload
from scheduling.imports.services.importer import Importer
from scheduling.imports.services.questions import ImportResult, proposed_answers
from scheduling.imports.services.rosters import RosterImporter
from scheduling.imports.services.uploads import (
    forget_alias,
    keep_upload,
    preview_import,
    read_upload,
    run_import,
)
from scheduling.models.imports import Upload
from scheduling.models.units import Unit
from scheduling.sheets.errors import AmbiguityError
from scheduling.units.forms.requests import confirmed_musts
from scheduling.units.forms.units import PlacedUnitForm
from scheduling.units.views.request_reports import joined, report_side_effects
from scheduling.web.downloads import download
from scheduling.web.posts import posted
from solvers.errors import ProblemError

MOST_SHOWN_CELLS = 12_000


def import_start(request: HttpRequest, unit_id: int) -> HttpResponse:
    return _send(request, managed_unit_or_404(request.user, unit_id))


def import_unit(request: HttpRequest) -> HttpResponse:
    require_manager(request.user)
    return _send(request, None)


def import_preview(request: HttpRequest, unit_id: int, upload_id: int) -> HttpResponse:
    return _preview(request, managed_unit_or_404(request.user, unit_id), upload_id)


def import_unit_preview(request: HttpRequest, upload_id: int) -> HttpResponse:
    require_manager(request.user)
    return _preview(request, None, upload_id)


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


def _preview(request: HttpRequest, unit: Unit | None, upload_id: int) -> HttpResponse:
    user = require_manager(request.user)
    back = reverse("import_start", args=[unit.pk]) if unit else reverse("import_unit")
    upload = waiting_upload(user, unit, upload_id)
    if upload is None:
        return render(request, "imports/gone.html", {"unit": unit, "back": back}, status=404)
    reading = ReadingForm(request.GET, upload)
    context: dict[str, Any] = {"unit": unit, "upload": upload, "reading": reading, "back": back}
    try:
        if reading.is_valid():
            importer = read_upload(upload, reading.source, reading.hints())
            context |= _understood(importer, reading)
            if done := _decide(request, upload, importer, user, context):
                return done
    except AmbiguityError as error:
        context["question"] = str(error)
    except ProblemError as error:
        context["fault"] = str(error)
    return render(request, "imports/preview.html", context)


def _understood(importer: Importer, reading: ReadingForm) -> dict[str, Any]:
    if listing := importer.listing:
        reading.offer_columns(listing.page.name, listing.heading_row, listing.columns)
    if not isinstance(importer, RosterImporter):
        return {
            "importer": importer,
            "rows": importer.rows[: MOST_SHOWN_CELLS // 20],
            "count": len(importer.rows),
        }
    found = importer.found
    reading.offer_people(found.left_out)
    rows = importer.shown_rows(MOST_SHOWN_CELLS // found.days)
    return {"importer": importer, "found": found, "rows": rows, "count": len(found.people)}


def _decide(
    request: HttpRequest, upload: Upload, importer: Importer, user: User, context: dict[str, Any]
) -> HttpResponse | None:
    """Imports if the user asked to and every question is answered.

    Otherwise adds the forms and a preview to the page.
    """
    form = context["form"] = AnswersForm(posted(request), importer.questions)
    place = None
    if upload.unit is None:
        place = context["place"] = PlacedUnitForm(posted(request), user=user)
    answers = (
        form.answers() if form.is_valid() else {} if form.is_bound else proposed_answers(importer.questions)
    )
    if len(answers) < len(importer.questions):
        return None
    importer.replace_musts = confirmed_musts(request.POST)
    if "import" not in request.POST or (place and not place.is_valid()):
        context["outcome"] = preview_import(importer, answers, user)
        return None
    where = (place.cleaned_data["hospital"], place.cleaned_data["name"]) if place else None
    unit, outcome = run_import(upload, importer, answers, where)
    _report(request, upload, outcome)
    return redirect(_result_page(unit, outcome))


def _report(request: HttpRequest, upload: Upload, outcome: ImportResult) -> None:
    if outcome.refused:
        done = _("“%s” is imported in part.") if outcome.changes else _("Nothing of “%s” was saved.")
        messages.warning(request, f"{done % upload} {outcome.verdict}".strip())
    elif outcome.changes:
        messages.success(request, f"{_('“%s” is imported.') % upload} {outcome.verdict}".strip())
    else:
        unchanged = _("Nothing changed: the unit had all of it already.")
        messages.success(request, f"{unchanged} {outcome.verdict}".strip())
    report_side_effects(request, outcome.requests)
    if outcome.lapsed:
        messages.info(request, joined(outcome.lapsed))


def _result_page(unit: Unit, outcome: ImportResult) -> str:
    if outcome.roster and outcome.compared:
        return reverse(
            "roster_compare", args=[unit.pk], query={"versions": [outcome.compared.pk, outcome.roster.pk]}
        )
    return outcome.roster.get_absolute_url() if outcome.roster else reverse(outcome.route, args=[unit.pk])
