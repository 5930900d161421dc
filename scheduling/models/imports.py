"""Uploaded spreadsheets, and what a unit remembers of their names, codes and layout."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Staff
from scheduling.models.units import NAME_LENGTH, Duty, RestKind, Shift, Unit


class Upload(models.Model):
    """An uploaded file that is kept during its preview. If it has no unit, importing it creates one."""

    class Kind(models.TextChoices):
        ROSTER = "roster", _("A roster")
        STAFF = "staff", _("Staff list")
        REQUESTS = "requests", _("Leave and requests")
        DEMAND = "demand", _("Demand")
        PATIENTS = "patients", _("Patient counts")

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    unit = models.ForeignKey(Unit, models.CASCADE, null=True, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind.choices)
    name = models.CharField(max_length=NAME_LENGTH, blank=True)  # empty for pasted cells
    content = models.BinaryField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name or str(_("Pasted cells"))


class Alias(models.Model):
    """A name or a code as the unit's spreadsheets spell it, and what it stands for.

    A name that points to nobody is left out. A code that points to nothing is a day off.
    """

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="aliases")
    is_name = models.BooleanField()
    text = models.CharField(max_length=NAME_LENGTH)
    staff = models.ForeignKey(Staff, models.CASCADE, null=True, related_name="aliases")
    duty = models.ForeignKey(Duty, models.CASCADE, null=True, related_name="+")
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, related_name="+")
    rest = models.ForeignKey(RestKind, models.CASCADE, null=True, related_name="+")

    class Meta:
        ordering = ("is_name", "text")
        constraints = (models.UniqueConstraint(fields=("unit", "is_name", "text"), name="alias_once"),)

    def __str__(self) -> str:
        return self.text

    @property
    def cell(self) -> Duty | Shift | RestKind | None:
        return self.duty or self.shift or self.rest


class SheetLayout(models.Model):
    """How the unit's last roster was laid out on its sheet. The next import tries it first."""

    unit = models.OneToOneField(Unit, models.CASCADE, related_name="sheet_layout")
    memory = models.JSONField()  # a LayoutMemory
    by_hand = models.BooleanField()  # a user pointed it out or chose it, so it outranks the automatic reading
    saved_on = models.DateField()

    def __str__(self) -> str:
        return str(self.unit)
