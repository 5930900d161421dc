"""The form with which a head nurse approves or declines something, and adds a reply."""

from __future__ import annotations

from django import forms
from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[("approve", "approve"), ("decline", "decline")])
    reply = forms.CharField(max_length=300, required=False)


def posted_decision(request: HttpRequest) -> tuple[bool, str] | None:
    form = DecisionForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("Choose Approve or Decline, with a reply of at most 300 characters."))
        return None
    return form.cleaned_data["decision"] == "approve", form.cleaned_data["reply"]
