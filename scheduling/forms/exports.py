"""The month that an administrator downloads."""

from django import forms

from scheduling.forms.periods import PeriodForm


class MonthForm(forms.Form):
    month = PeriodForm.base_fields["month"]
