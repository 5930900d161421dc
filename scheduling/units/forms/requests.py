"""Forms for painting the leave grid, and the grid of the days before a first roster."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.models.requests import Request
from scheduling.models.staff import Staff
from scheduling.models.units import Duty, RestKind, Unit
from scheduling.units.forms.staff import StrengthField
from scheduling.units.selectors.brushes import ERASER, Brush
from scheduling.web.fields import DayField, LineField, limit_choices

LONGEST_REQUEST = 732
HISTORY_DAYS = 14


def confirmed_musts(data: Mapping[str, Any]) -> frozenset[int]:
    """The ids of the "must" requests that the head nurse was shown, and agreed to replace with a wish."""
    return frozenset(map(int, re.findall(r"\b[0-9]{1,18}\b", data.get("replace_musts", ""))))


class StrokeForm(forms.Form):
    """One stroke on a grid: a brush applied to some people over a range of days."""

    staff = forms.ModelMultipleChoiceField(Staff.objects.none())
    brush = forms.ChoiceField(label=_("What"))
    first_day = DayField(label=_("First day"))
    last_day = DayField(label=_("Last day"), required=False, help_text=_("Left empty, one day."))

    def __init__(self, *args: Any, unit: Unit, brushes: list[Brush], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit_choices(self, "staff", unit.staff.select_related("unit"))
        self.brushes = {brush.key: brush for brush in brushes}
        self.fields["brush"].choices = [(brush.key, brush.title) for brush in brushes]  # type: ignore[attr-defined]

    def clean_brush(self) -> Brush:
        return self.brushes[self.cleaned_data["brush"]]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors:
            data["last_day"] = data["last_day"] or data["first_day"]
            days = (data["last_day"] - data["first_day"]).days + 1
            if days < 1:
                self.add_error("last_day", _("The last day cannot be before the first."))
            elif days > LONGEST_REQUEST:
                self.add_error("last_day", _("Enter at most two years at a time."))
        return data

    @property
    def erases(self) -> bool:
        return self.cleaned_data["brush"].key == ERASER

    def stroke(self) -> tuple[list[Staff], dt.date, dt.date]:
        data = self.cleaned_data
        return list(data["staff"]), data["first_day"], data["last_day"]


class RequestStrokeForm(StrokeForm):
    must = StrengthField(label=_("How firm"), initial=False)
    note = LineField(label=_("Note"), max_length=500, required=False)

    def entry(self) -> Request:
        """The unsaved request that the form describes. It has no person yet."""
        data = self.cleaned_data
        brush: Brush = data["brush"]
        entry = Request(
            first_day=data["first_day"], last_day=data["last_day"], kind=brush.kind, note=data["note"]
        )
        entry.must = data["must"] or brush.kind == Request.Kind.LEAVE
        if isinstance(brush.target, RestKind):
            entry.rest = brush.target
        elif isinstance(brush.target, Duty):
            entry.duty = brush.target
        else:
            entry.shift = brush.target
        return entry


class RequestForm(RequestStrokeForm):
    """Enters a request by typed dates, which allows a range that crosses the end of a month."""

    staff = forms.ModelChoiceField(Staff.objects.none(), label=_("Who"), empty_label=_("Choose a person"))  # type: ignore[assignment]
    field_order = ("staff", "brush", "must", "first_day", "last_day", "note")

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if not self.errors and not any(map(data["staff"].employed_on, self.entry().days())):
            message = _("%(name)s is not on the staff on any of these days.")
            self.add_error("first_day", message % {"name": data["staff"].name})
        return data


class HistoryStrokeForm(StrokeForm):
    def __init__(self, *args: Any, start: dt.date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.start = start

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if not self.errors:
            earliest = self.start - dt.timedelta(HISTORY_DAYS)
            if not (earliest <= data["first_day"] and data["last_day"] < self.start):
                raise forms.ValidationError(_("Choose days in the two weeks before the roster starts."))
        return data


class MonthForm(forms.Form):
    month = DayField(input_formats=["%Y-%m"])


class StartForm(forms.Form):
    start = DayField(label=_("The first roster starts on"))
