"""All the forms of a person's day, of which at most one was sent."""

from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils import timezone

from scheduling.attendance.forms.additions import CallOutForm, ExtraForm, ExtraReportForm, NoteForm
from scheduling.attendance.forms.quick import QuickForm, quick_forms
from scheduling.attendance.forms.times import ReportForm
from scheduling.attendance.selectors.day import DayItem, PersonDay, is_open_to_times
from scheduling.models.actuals import Actual
from scheduling.models.units import Unit


class ItemForms(NamedTuple):
    item: DayItem
    is_open: bool  # False while the shift is too far ahead to have times
    quick: list[QuickForm]
    call_out: CallOutForm | None


class SeveralForms:
    """A form is known by the posted `action` and, among several of a kind, by the key in `shift`."""

    def __init__(self, data: QueryDict | None) -> None:
        self.data, self.count = data, 0
        self.sent: forms.Form | None = None

    def _form(self, kind: Any, key: str | None, **options: Any) -> Any:
        data = self.data
        is_sent = data is not None and data.get("action") == kind.action and key in (None, data.get("shift"))
        self.count += 1
        form = kind(data if is_sent else None, auto_id=f"{kind.action}{self.count}_%s", **options)
        if is_sent:
            self.sent = form
        return form


class DayForms(SeveralForms):
    """The head nurse's."""

    def __init__(self, data: QueryDict | None, unit: Unit, day: PersonDay) -> None:
        super().__init__(data)
        self.now = timezone.localtime(timezone=unit.hospital.zone)
        self.items = [self._item_forms(item) for item in day.in_unit(unit.pk)]
        # A standby that has begun comes first, so that a call-out at night needs no scrolling.
        self.items.sort(key=lambda each: not (each.item.is_standby and each.item.has_begun(self.now)))
        self.extra = self._form(ExtraForm, None, unit=unit, staff=day.staff, date=day.date)
        self.note = self._form(NoteForm, None)

    def _item_forms(self, item: DayItem) -> ItemForms:
        if not is_open_to_times(item, self.now):
            return ItemForms(item, False, [], None)
        quick = [self._form(kind, item.key, item=item) for kind in quick_forms(item)]
        has_call_outs = item.is_standby and item.counts
        return ItemForms(
            item, True, quick, self._form(CallOutForm, item.key, item=item) if has_call_outs else None
        )


class ReportForms(SeveralForms):
    """A person's own, for what has begun in the units that take reports."""

    def __init__(self, data: QueryDict | None, units: list[Unit], day: PersonDay) -> None:
        super().__init__(data)
        now = timezone.now()
        self.items = [
            (item, self._form(CallOutForm if item.is_standby else ReportForm, item.key, item=item))
            for unit in units
            for item in day.in_unit(unit.pk)
            if item.kind != Actual.Kind.NOTE and item.has_begun(now)
        ]
        self.extras = [
            self._form(ExtraReportForm, str(unit.pk), unit=unit, staff=day.staff, date=day.date)
            for unit in units
            if not unit.is_bank
        ]
