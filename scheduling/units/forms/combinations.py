"""Choosing two duties that a run may put on one day."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.models.units import Duty, Unit
from scheduling.web.fields import limit_choices


class DutyField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return obj.full_name


class CombinationForm(forms.Form):
    first = DutyField(Duty.objects.none(), label=_("One part"))
    second = DutyField(Duty.objects.none(), label=_("The other"))

    def __init__(self, *args: Any, unit: Unit, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.fields:
            limit_choices(self, name, unit.duties.select_related("shift", "subunit"))
