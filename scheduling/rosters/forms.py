"""The forms that the roster pages post."""

import json
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from scheduling.models.rosters import REASON_LENGTH, Roster
from scheduling.models.units import Unit
from scheduling.rosters.selectors.versions import MOST_ALTERNATIVES
from scheduling.rosters.services.editing import Change
from solvers import limits

MOST_CELLS = 100_000
LONGEST_CODE = limits.PARTS * (limits.TEXT + 1)


class CellsField(forms.Field):
    """A JSON list of cells, each a list of the given types."""

    default_error_messages = {
        "invalid": _("Those cells could not be read. Reload the page."),
        "too_many": _("Change at most 100,000 cells at a time."),
    }

    def __init__(self, *shape: type) -> None:
        super().__init__()
        self.shape = shape

    def to_python(self, value: Any) -> list[Any]:
        try:
            cells = json.loads(value or "")
        except (ValueError, RecursionError):
            cells = None
        if not isinstance(cells, list) or not all(map(self._fits, cells)):
            raise ValidationError(self.error_messages["invalid"])
        if len(cells) > MOST_CELLS:
            raise ValidationError(self.error_messages["too_many"])
        return cells

    def _fits(self, cell: object) -> bool:
        return isinstance(cell, list) and tuple(map(type, cell)) == self.shape


class EditForm(forms.Form):
    cells = CellsField(int, int, str, str)

    def clean_cells(self) -> list[Change]:
        changes = [Change(*cell) for cell in self.cleaned_data["cells"]]
        if any(max(len(change.before), len(change.after)) > LONGEST_CODE for change in changes):
            raise ValidationError(_("That text is too long to be a code."))
        return changes


class PinForm(forms.Form):
    cells = CellsField(int, int)
    pinned = forms.BooleanField(required=False)

    def clean_cells(self) -> list[tuple[int, int]]:
        return [(position, day) for position, day in self.cleaned_data["cells"]]


class UndoForm(forms.Form):
    hidden = forms.RegexField(
        r"^[0-9]{1,6}( [0-9]{1,6})*$",
        required=False,
        error_messages={"invalid": CellsField.default_error_messages["invalid"]},
    )

    def clean_hidden(self) -> set[int]:
        return set(map(int, self.cleaned_data["hidden"].split()))


class AllowForm(forms.Form):
    keys = forms.CharField(max_length=10_000)
    reason = forms.CharField(
        max_length=REASON_LENGTH, error_messages={"required": _("Give a reason for breaking a hard rule.")}
    )

    def clean_keys(self) -> set[str]:
        return set(self.cleaned_data["keys"].split())


class AgencyForm(forms.Form):
    key = forms.CharField(max_length=100)
    code = forms.CharField(max_length=1000, strip=False)
    name = forms.CharField(
        max_length=80, error_messages={"required": _("Say who takes the shift, or which agency.")}
    )


class CancelAgencyForm(forms.Form):
    shift_id = forms.IntegerField(min_value=1, max_value=2**62)


class PublishForm(forms.Form):
    stamp = forms.CharField(widget=forms.HiddenInput, max_length=1000)
    reason = forms.CharField(label=_("Note for the record"), max_length=REASON_LENGTH, required=False)

    def __init__(self, *args: Any, breaks_rules: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if breaks_rules:
            self.fields["reason"].label = _("Reason for breaking the hard rules")
            self.fields["reason"].required = True


class CompareForm(forms.Form):
    def __init__(self, *args: Any, unit: Unit, among: QuerySet[Roster] | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.rosters = (unit.rosters if among is None else among).order_by("pk")
        self.fields["versions"] = forms.TypedMultipleChoiceField(
            choices=[(pk, pk) for pk in self.rosters.values_list("pk", flat=True)],
            coerce=int,
            required=False,
            error_messages={"invalid_choice": _("One of those versions no longer exists.")},
        )

    def clean_versions(self) -> list[Roster]:
        chosen = set(self.cleaned_data["versions"])
        if not 2 <= len(chosen) <= MOST_ALTERNATIVES + 1:
            raise ValidationError(_("Tick from two to six versions to compare."))
        versions = list(self.rosters.filter(pk__in=chosen))
        if max(each.start for each in versions) > min(each.end for each in versions):
            raise ValidationError(_("Those rosters have no days in common."))
        return versions
