"""The forms for sending a draft, and for answering."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.models.rosters import REASON_LENGTH

APPROVE, SEND_BACK = "approve", "send_back"


class SendForm(forms.Form):
    stamp = forms.CharField(widget=forms.HiddenInput, max_length=1000)
    reason = forms.CharField(label=_("Reason for breaking the hard rules"), max_length=REASON_LENGTH)
    note = forms.CharField(label=_("Note for the approver"), max_length=REASON_LENGTH, required=False)

    def __init__(self, *args: Any, breaks_rules: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not breaks_rules:
            del self.fields["reason"]


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(APPROVE, APPROVE), (SEND_BACK, SEND_BACK)])
    reply = forms.CharField(
        label=_("Comment"),
        help_text=_("To send it back, say what should change."),
        max_length=REASON_LENGTH,
        required=False,
        widget=forms.Textarea(attrs={"rows": 2}),
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "decision" not in data:
            self.add_error(None, _("Choose Approve or Send back."))
        elif data["decision"] == SEND_BACK and data.get("reply") == "":
            self.add_error("reply", _("Say why you send it back."))
        return data
