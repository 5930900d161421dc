"""The month that an administrator downloads."""

from django import forms

from scheduling.planning.forms.period import PeriodForm


class DownloadMonthForm(forms.Form):
    month = PeriodForm.base_fields["month"]
