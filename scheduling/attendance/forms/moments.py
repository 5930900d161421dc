"""Reads a time of day as a moment. The date is worked out from the shift, unless it is chosen."""

import datetime as dt
from typing import Any, NoReturn

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.attendance.selectors.day import Span
from scheduling.codes.meanings import day_name

DAY = dt.timedelta(days=1)
SECOND_TIME = "+"  # after a date: the second of the two times that a clock shows on the night it goes back
SHORT_WORK = dt.timedelta(hours=8)
# Further back from a very long shift's end, a time is sooner taken as staying on than as leaving early.
LONGEST_EARLY_END = dt.timedelta(hours=14)


class ClockField(forms.TimeField):
    widget = forms.TimeInput({"type": "time"}, "%H:%M")

    def to_python(self, value: Any) -> dt.time | None:
        time = super().to_python("00:00" if value == "24:00" else value)
        return time and time.replace(second=0, microsecond=0)


class MomentsForm(forms.Form):
    """A form about one day's column. Beside each time it has a field named like it, with `_day` added."""

    def __init__(self, *args: Any, date: dt.date, zone: dt.tzinfo | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.date, self.zone = date, zone
        self.days = [date + ahead * DAY for ahead in range(-1, 3)]

    @property
    def now(self) -> dt.datetime:
        return timezone.now().astimezone(self.zone).replace(second=0, microsecond=0)

    @property
    def whole_day(self) -> Span:
        first, last = (dt.datetime.combine(self.date, time, self.zone) for time in (dt.time.min, dt.time.max))
        return first, last

    @property
    def asks_days(self) -> bool:
        """Whether the page must show the choice of days, and not fold it away."""
        chosen = any(self[name].value() for name in self.fields if name.endswith("_day"))
        return chosen or any(name.endswith("_day") for name in self.errors)

    def add_time(
        self, name: str, label: str, day_label: str, initial: dt.datetime | None, **more: Any
    ) -> None:
        self.fields[name] = ClockField(label=label, initial=initial and initial.time(), **more)
        choices = [("", _("As fits the shift"))]
        for day in self.days:
            choices.append((day.isoformat(), day_name(day)))
            if self._clocks_go_back(day):
                later = _("%(day)s, after the clocks went back") % {"day": day_name(day)}
                choices.append((day.isoformat() + SECOND_TIME, later))
        self.fields[f"{name}_day"] = forms.ChoiceField(label=day_label, choices=choices, required=False)

    def moment(self, name: str, near: Span, stored: dt.datetime | None = None) -> dt.datetime:
        """The field's time on the day that is nearest to `near`. Raises ValidationError for that field.

        A time that was left as it is `stored` keeps its day.
        """
        time, chosen = self.cleaned_data[name], self.cleaned_data[f"{name}_day"]
        if stored and stored.time() == time and not chosen:
            return stored
        if chosen:
            day = dt.date.fromisoformat(chosen.removesuffix(SECOND_TIME))
            moment = dt.datetime.combine(day, time, self.zone)
        else:
            days = (near[0].date() + ahead * DAY for ahead in range(-1, 3))
            moments = (dt.datetime.combine(day, time, self.zone) for day in days)
            moment = min(moments, key=lambda each: max(near[0] - each, each - near[1], dt.timedelta()))
        words = {"time": f"{time:%H:%M}", "day": day_name(moment.date())}
        later = moment.replace(fold=1).timestamp() - moment.timestamp()
        if later < 0:
            refuse(name, _("There is no %(time)s on %(day)s, as the clocks go forward then.") % words)
        if later > 0 and not chosen:
            refuse(
                f"{name}_day",
                _("%(time)s comes twice on %(day)s, as the clocks go back. Choose which.") % words,
            )
        return moment.replace(fold=int(later > 0 and chosen.endswith(SECOND_TIME)))

    def end_after(
        self, start: dt.datetime, usual: Span | None, stored: dt.datetime | None = None
    ) -> dt.datetime:
        """The field `end`, for work from `start` that is usually as long as `usual`."""
        latest = max(usual[1], start + (usual[1] - usual[0])) if usual else start + SHORT_WORK
        end = self.moment("end", (max(start, latest - LONGEST_EARLY_END), latest), stored)
        if end.timestamp() < start.timestamp():
            refuse(
                "end_day",
                _("%(end)s is before the start, %(start)s. Correct it, or choose the day on which it ended.")
                % {"end": f"{end:%H:%M}", "start": f"{start:%H:%M}"},
            )
        return end

    def _clocks_go_back(self, day: dt.date) -> bool:
        begins, ends = (dt.datetime.combine(each, dt.time(), self.zone) for each in (day, day + DAY))
        return ends.timestamp() - begins.timestamp() > DAY.total_seconds()


def refuse(field: str, message: str) -> NoReturn:
    raise forms.ValidationError({field: message})
