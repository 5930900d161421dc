"""What is posted with a question, and with taking its answer."""

from django import forms

from scheduling.wishes.services.enquiries import LONGER_SECONDS, USUAL_SECONDS


class QuestionForm(forms.Form):
    wish = forms.CharField(max_length=60, required=False)
    all_days = forms.BooleanField(required=False)
    version = forms.IntegerField(min_value=1, max_value=2**31 - 1, required=False)
    longer = forms.BooleanField(required=False)

    @property
    def seconds(self) -> int:
        return LONGER_SECONDS if self.cleaned_data["longer"] else USUAL_SECONDS


class ReplyForm(forms.Form):
    reply = forms.CharField(max_length=300, required=False)
