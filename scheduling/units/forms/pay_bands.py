"""A pay band's name, days and times."""

import datetime as dt
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from scheduling.models.demand import HOLIDAY
from scheduling.models.hours import PayBand
from scheduling.web.fields import LineField, WeekdaysField, refuse_duplicate, week_from
from scheduling.web.merging import RowForm


def band_days(week_start: int) -> dict[int, Any]:
    """The name of each day on which a band can begin, in the order of the unit's week."""
    return {**{day: WEEKDAYS[day] for day in week_from(week_start)}, HOLIDAY: _("Holidays")}


class PayBandForm(RowForm):
    days = WeekdaysField(label=_("Begins on"), error_messages={"required": _("Tick at least one day.")})

    class Meta:
        model = PayBand
        fields = ("name", "days", "start", "end")
        field_classes = {"name": LineField}
        widgets = {name: forms.TimeInput({"type": "time"}, format="%H:%M") for name in ("start", "end")}
        help_texts = {
            "name": _("It heads the band's column in the payroll."),
            "end": _("An earlier time is on the next day. Midnight until midnight is the whole day."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["days"].choices = list(band_days(self.instance.unit.week_start).items())  # type: ignore[attr-defined]
        if self.instance.pk is None:
            self.initial.update(start=dt.time(), end=dt.time())

    def clean_name(self) -> str:
        return refuse_duplicate(self.cleaned_data["name"], self.instance, self.instance.unit.pay_bands.all())
