"""The forms for what is beside the roster: a call-out, an extra shift and a note."""

import datetime as dt
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.attendance.forms.moments import DAY, refuse
from scheduling.attendance.forms.quick import break_field
from scheduling.attendance.forms.times import SpanForm, note_field, tag_field
from scheduling.attendance.selectors.changes import Fields, usual_break
from scheduling.attendance.selectors.conflicts import after_handover
from scheduling.attendance.selectors.day import DayItem, Span
from scheduling.attendance.selectors.words import span_words
from scheduling.codes.meanings import meanings
from scheduling.models.actuals import NOTE_LENGTH, PayTag
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.rosters.selectors.extra_work import extra_work
from scheduling.timeline.unit_codes import UnitCodes
from scheduling.web.fields import LineField

ARRIVAL = dt.timedelta(hours=2)  # Someone who is called at the end of standby arrives after it.


class CallOutForm(SpanForm):
    action = "call_out"

    def __init__(self, *args: Any, item: DayItem, **kwargs: Any) -> None:
        super().__init__(*args, date=item.date, zone=item.zone, **kwargs)
        self.item, self.unit_id, span = item, item.unit_id, item.span
        self.add_span(None, self.now if span and span[0] <= self.now <= span[1] else None)
        self.fields["note"] = note_field()

    @property
    def asks_days(self) -> bool:
        return self.item.span is None or super().asks_days

    def read(self) -> Fields:
        span = self.item.span
        start = self.moment("start", span or self.whole_day)
        if span and not span[0] <= start <= span[1] + ARRIVAL:
            words = {"time": f"{start:%H:%M}", "times": span_words(span, self.date)}
            refuse(
                "start",
                _("%(time)s is not during the standby, %(times)s. Other work is an extra shift.") % words,
            )
        self.require_begun(start)
        end = self.worked_until(start, None)
        # A call-out during a standby that was claimed is paid as that standby is.
        tag = self.item.row.tag if self.item.row else ""
        return {
            "code": self.item.meaning.code,
            "start": start,
            "end": end,
            "tag": tag,
            "note": self.cleaned_data["note"],
        }


class ExtraForm(SpanForm):
    action = "extra"

    def __init__(self, *args: Any, unit: Unit, staff: Staff, date: dt.date, **kwargs: Any) -> None:
        maker = UnitCodes([unit.pk], date, date)
        super().__init__(*args, date=date, zone=maker.maker(unit.pk, date).zone, **kwargs)
        self.staff, self.unit, self.unit_id = staff, unit, unit.pk
        known = meanings(maker.present(unit.pk).problem) | maker.maker(unit.pk, date).meanings
        self.shifts = {code: each for code, each in known.items() if each.shift and not each.several}
        choices = [("", _("Choose a shift")), *((code, str(each)) for code, each in self.shifts.items())]
        self.fields["code"] = forms.ChoiceField(label=_("Shift"), choices=choices)
        self.fields["tag"] = tag_field(_("Paid as"), PayTag.BANK if staff.unit.is_bank else PayTag.OVERTIME)
        self.add_span(None, None, required=False)
        self.fields["unpaid_minutes"] = break_field(required=False)
        self.fields["note"] = note_field()

    def read(self) -> Fields:
        data = self.cleaned_data
        meaning = self.shifts[data["code"]]
        fields = {name: data[name] for name in ("code", "tag", "note")}
        usual = meaning.span(self.date, self.zone)
        if usual is None and not (data["start"] and data["end"]):
            if data["start"] or data["end"] or data["unpaid_minutes"] is not None:
                refuse("start", _("This shift has no times of its own, so give both the start and the end."))
            return fields
        start, end = self._times(usual, is_standby=meaning.kind == "standby")
        unpaid = data["unpaid_minutes"]
        unpaid = usual_break(meaning.shift, (start, end)) if unpaid is None else unpaid
        return fields | {"start": start, "end": end, "unpaid_minutes": unpaid}

    def broken_without_a_roster(self) -> list[str]:
        """The rules that the shift would break, for someone who has no roster in which that would show."""
        code, tag = self.changes["code"], self.changes["tag"]
        start, end = self.changes.get("start"), self.changes.get("end")
        verdicts = extra_work(self.unit, self.date, code, [self.staff.pk], tag=tag, start=start, end=end)
        return verdicts[self.staff.pk].reasons

    def _times(self, usual: Span | None, is_standby: bool) -> Span:
        """A time that is left empty is the shift's own, less any handover with the person's other work."""
        data, own = self.cleaned_data, usual or self.whole_day
        if not (is_standby or (data["start"] and data["end"])):
            own = after_handover(self.staff, self.date, *own)
        start = own[0]
        if data["start"]:
            noon = self.whole_day[0] + DAY / 2  # No time that is nearest to it is on the day before.
            start = self.moment("start", (max(own[0], noon), max(own[1], noon)))
        if data["end"]:
            return start, self.worked_until(start, usual)
        if own[1] <= start:
            refuse("end", _("Give the end too, since the start is after the shift's own end."))
        return start, own[1]


class ExtraReportForm(ExtraForm):
    def read(self) -> Fields:
        fields = super().read()
        if "start" in fields:
            self.require_begun(fields["start"])
        return fields


class NoteForm(forms.Form):
    action = "note"
    note = LineField(label=gettext_lazy("Note, for head nurses only"), max_length=NOTE_LENGTH)

    @property
    def changes(self) -> Fields:
        return self.cleaned_data
