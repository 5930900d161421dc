"""The part of a unit's settings that says who signs off. A head nurse can only switch approval on."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.access import Visitor, is_administrator, possible_viewers
from scheduling.web.fields import limit_choices

SIGN_OFF_FIELDS = ("needs_approval", "approvers", "readers")


def offer_sign_off(form: "forms.ModelForm[Any]", user: Visitor) -> None:
    unit, switch = form.instance, form.fields["needs_approval"]
    if is_administrator(user):
        users = possible_viewers(unit)
        for role in ("approvers", "readers"):
            limit_choices(form, role, users, or_drop=True)
    else:
        del form.fields["approvers"], form.fields["readers"]
        switch.disabled = unit.needs_approval
        switch.help_text = _("Only an administrator can switch this off, or change who approves.")
