"""Choosing the colleague, and the shift in return."""

from __future__ import annotations

import datetime as dt
from typing import Any

from django import forms
from django.utils.translation import gettext as _


class SwapField(forms.CharField):
    """A button's value: a colleague's id and, after a space, the day of their shift in return."""

    def clean(self, value: Any) -> tuple[int, dt.date | None]:
        colleague, _space, day = super().clean(value).partition(" ")
        try:
            return int(colleague), dt.date.fromisoformat(day) if day else None
        except ValueError:
            raise forms.ValidationError(_("Choose from the list.")) from None


class SwapForm(forms.Form):
    choice = SwapField(max_length=40)
