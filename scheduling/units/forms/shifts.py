"""Shifts, subunits, duties and kinds of leave, and the patients that each duty sees."""

import datetime as dt
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.models.units import MINUTES_A_DAY, Duty, RestKind, Shift, Subunit, Unit
from scheduling.units.selectors.codes import cell_codes, is_published
from scheduling.web.fields import LineField, PlainDecimalField, limit_choices, refuse_duplicate
from scheduling.web.merging import MergingForm, RowForm
from solvers import limits
from solvers.validation import RESERVED

MOST_PATIENTS = 1_000_000


def _clock_field(label: Any, **options: Any) -> forms.TimeField:
    return forms.TimeField(label=label, widget=forms.TimeInput({"type": "time"}, format="%H:%M"), **options)


class CodedForm(RowForm):
    """The base form of shifts, subunits, duties and kinds of leave. Its instance must already have a unit."""

    class Meta:
        field_classes = {"code": LineField, "name": LineField}
        help_texts = {"code": _("A letter or two fits the grid best.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.unit: Unit = self.instance.unit
        if self.instance.pk and not isinstance(self.instance, Subunit) and is_published(self.instance):
            self.fields["code"].disabled = True
            self.fields["code"].help_text = _("Published rosters use this code, so it stays.")

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if code == self.instance.code:
            return code
        if code.casefold() in RESERVED or code.casefold().split()[0] == "not":
            raise forms.ValidationError(
                _("“%(code)s” has a meaning of its own. Choose another code."), params={"code": code}
            )
        is_cell = isinstance(self.instance, Duty | RestKind)
        for rivals in (
            (self.unit.duties, self.unit.rest_kinds) if is_cell else (self.unit.shifts, self.unit.subunits)
        ):
            own_kind = rivals.model is type(self.instance)
            refuse_duplicate(code, self.instance if own_kind else rivals.model(), rivals.all(), "code")
        return code

    def clean(self) -> dict[str, Any]:
        duties = len(self.cleaned_data.get("worked_in", ())) or 1
        if self.instance.pk is None and len(cell_codes(self.unit)) - len(RESERVED) + duties >= limits.CODES:
            raise forms.ValidationError(
                _("A unit can have at most %(most)d duties and kinds of leave."),
                params={"most": limits.CODES - 1},
            )
        return self.cleaned_data

    def offer_partners(self, partners: Any) -> None:
        """Offers a new shift its subunits, or a new subunit its shifts.

        Later, duties are added one by one.
        """
        limit_choices(
            self, "worked_in", partners.none() if self.instance.pk else partners.all(), or_drop=True
        )
        self.initial["worked_in"] = list(partners.all())


class ShiftForm(CodedForm):
    start = _clock_field(_("Starts"))
    end = _clock_field(_("Ends"), help_text=_("The same time as the start makes 24 hours."))
    next_day = forms.BooleanField(
        label=_("Starts after midnight, on the day after its column"),
        required=False,
        help_text=_("Tick this if Monday's night means 00:00 to 08:00 on Tuesday."),
    )
    worked_in = forms.ModelMultipleChoiceField(
        Subunit.objects.none(), label=_("Worked in"), required=False, widget=forms.CheckboxSelectMultiple
    )
    field_order = ("code", "name", "start", "end", "is_night", "next_day")

    class Meta(CodedForm.Meta):
        model = Shift
        fields = ("code", "name", "start", "is_night")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer_partners(self.unit.subunits)
        if self.instance.pk:
            self.initial.update(end=self.instance.end, next_day=bool(self.instance.day_offset))
            # A shift from a problem file may have a length and no times.
            self.fields["start"].required = self.fields["end"].required = self.instance.start is not None

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        start, end = data.get("start"), data.get("end")
        if start is None and end is None:
            return data
        if start is None or end is None:
            raise forms.ValidationError(_("Give both the start and the end."))
        if {"start", "end"} & set(self.changed_data):
            self.instance.minutes = (_minute(end) - _minute(start)) % MINUTES_A_DAY or MINUTES_A_DAY
        if data["next_day"] and start >= dt.time(12):
            self.add_error("next_day", _("This is only for a shift that starts between 00:00 and noon."))
        self.instance.day_offset = int(data.get("next_day", False))
        return data


def _minute(time: dt.time) -> int:
    return time.hour * 60 + time.minute


class SubunitForm(CodedForm):
    worked_in = forms.ModelMultipleChoiceField(
        Shift.objects.none(),
        label=_("Staffed on"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Each of these shifts gets a duty here."),
    )

    class Meta(CodedForm.Meta):
        model = Subunit
        fields = ("code", "name")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer_partners(self.unit.shifts)


class DutyForm(CodedForm):
    class Meta(CodedForm.Meta):
        model = Duty
        fields = ("code", "name", "shift", "subunit")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit_choices(self, "shift", self.unit.shifts.all())
        limit_choices(self, "subunit", self.unit.subunits.all(), or_drop=True)


class RestKindForm(CodedForm):
    hours = PlainDecimalField(
        label=_("Paid hours a day"),
        min_value=0,
        max_value=24,
        decimal_places=2,
        help_text=_("For a full-timer. They count towards contract hours."),
    )
    field_order = ("code", "name", "hours")

    class Meta(CodedForm.Meta):
        model = RestKind
        fields = ("code", "name", "fixed")
        labels = {"fixed": _("Only where I grant it")}
        help_texts = {
            **CodedForm.Meta.help_texts,
            "fixed": _("Untick for a rest that a run may place itself."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["hours"] = round(Decimal(self.instance.minutes) / 60, 2)

    def clean_hours(self) -> Decimal:
        self.instance.minutes = round(self.cleaned_data["hours"] * 60)
        return self.cleaned_data["hours"]


class PatientCountsForm(MergingForm, forms.Form):
    def __init__(self, *args: Any, unit: Unit, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.duties = list(unit.duties.select_related("shift", "subunit"))
        for duty in self.duties:
            self._add(
                f"weekday-{duty.pk}", duty.patients, _("%(duty)s, patients on a weekday") % {"duty": duty}
            )
            self._add(
                f"weekend-{duty.pk}",
                duty.weekend_patients,
                _("%(duty)s, patients at the weekend") % {"duty": duty},
            )

    def _add(self, name: str, count: float | None, label: str) -> None:
        self.fields[name] = forms.FloatField(
            min_value=0,
            max_value=MOST_PATIENTS,
            required=False,
            initial=None if count is None else f"{count:.12g}",
            widget=forms.NumberInput({"aria-label": label}),
        )

    def rows(self) -> list[tuple[Duty, forms.BoundField, forms.BoundField]]:
        return [(duty, self[f"weekday-{duty.pk}"], self[f"weekend-{duty.pk}"]) for duty in self.duties]

    def has_given_workloads(self) -> bool:
        return any(duty.workload is not None and duty.patients is None for duty in self.duties)

    def counts(self) -> dict[Duty, tuple[float | None, float | None]]:
        data = self.cleaned_data
        return {duty: (data[weekday.name], data[weekend.name]) for duty, weekday, weekend in self.rows()}
