"""How many alternatives to look for."""

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.rosters.selectors.versions import MOST_ALTERNATIVES


class AlternativesForm(forms.Form):
    count = forms.IntegerField(label=_("How many"), min_value=1, max_value=MOST_ALTERNATIVES, initial=3)
