"""Keeps an uploaded file while it is previewed, and imports all of it or nothing."""

from collections.abc import Callable
from datetime import timedelta
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.imports.services.demand import DemandImporter
from scheduling.imports.services.importer import Importer
from scheduling.imports.services.layouts import keep_layout
from scheduling.imports.services.patients import PatientImporter
from scheduling.imports.services.questions import Answers, ImportResult
from scheduling.imports.services.requests import RequestImporter
from scheduling.imports.services.rosters import RosterImporter
from scheduling.imports.services.scratch import scratch_writes
from scheduling.imports.services.staff import StaffImporter
from scheduling.models.imports import Alias, SheetLayout, Upload
from scheduling.models.units import NAME_LENGTH, Hospital, Unit
from scheduling.sheets.errors import SheetError
from scheduling.sheets.files.source import Source
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.text import tidy
from scheduling.units.services.presets import apply_preset
from scheduling.units.services.units import open_unit
from scheduling.web.locks import lock_unit

IMPORTERS: dict[str, Callable[[Source, Hints, Unit | None], Importer]] = {
    Upload.Kind.ROSTER: RosterImporter,
    Upload.Kind.STAFF: StaffImporter,
    Upload.Kind.REQUESTS: RequestImporter,
    Upload.Kind.DEMAND: DemandImporter,
    Upload.Kind.PATIENTS: PatientImporter,
}
KEPT_FOR = timedelta(days=1)
MOST_WAITING = 5  # for each user


@transaction.atomic
def keep_upload(owner: User, unit: Unit | None, kind: str, name: str, content: bytes) -> Upload:
    Upload.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    older = (
        Upload.objects.filter(owner=owner).order_by("-pk").values_list("pk", flat=True)[MOST_WAITING - 1 :]
    )
    Upload.objects.filter(pk__in=list(older)).delete()
    return Upload.objects.create(
        owner=owner, unit=unit, kind=kind, name=tidy(name)[-NAME_LENGTH:], content=content
    )


def read_upload(upload: Upload, source: Source, hints: Hints) -> Importer:
    return IMPORTERS[upload.kind](source, hints, upload.unit)


def preview_import(importer: Importer, answers: Answers, by: User) -> ImportResult:
    """Returns what importing would do.

    Nothing is kept, and SQLite's one write lock is not taken. The importer cannot be reused.
    """
    with scratch_writes():
        unit = importer.unit or _blank_unit(Hospital(name=uuid4().hex), "-", by)
        return importer.run(unit, answers, by)


def run_import(
    upload: Upload,
    importer: Importer,
    answers: Answers,
    place: tuple[Hospital, str] | None = None,
    layout: SheetLayout | None = None,
) -> tuple[Unit, ImportResult]:
    """Imports the upload, and has the unit remember its `layout`.

    If it has no unit, `place` gives the hospital and name of the unit to create.
    """
    importer.prepare()
    unit, outcome = _store(upload, importer, answers, place, layout)
    return unit, importer.describe(outcome)


@transaction.atomic
def _store(
    upload: Upload,
    importer: Importer,
    answers: Answers,
    place: tuple[Hospital, str] | None,
    layout: SheetLayout | None,
) -> tuple[Unit, ImportResult]:
    if upload.unit_id:
        lock_unit(upload.unit_id)
    if not Upload.objects.filter(pk=upload.pk).delete()[0]:
        raise SheetError(_("This file has been imported already."))
    unit = _blank_unit(*place, upload.owner) if place else upload.unit
    assert unit is not None
    if importer.is_stale():
        raise SheetError(
            _("The unit changed while the file was being read. Check the preview, and import again.")
        )
    if layout:
        keep_layout(unit, layout)
    return unit, importer.store(unit, answers, upload.owner)


def forget_alias(alias: Alias) -> None:
    alias.delete()


def _blank_unit(hospital: Hospital, name: str, by: User) -> Unit:
    unit = open_unit(hospital, name, by)
    apply_preset(unit, "blank")
    unit.demand_settings.all().delete()  # the demand is derived from the roster instead
    return unit
