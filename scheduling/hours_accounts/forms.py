"""The day on which a unit's hours accounts begin, and people's balances on that day."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.web.fields import DayField, PlainDecimalField
from scheduling.web.merging import MergingForm

MOST_HOURS = 9999


class OpeningForm(MergingForm, forms.Form):
    since = DayField(
        label=_("Keep hours accounts from"),
        required=False,
        help_text=_("Usually the first day of a roster. Left empty, the unit keeps none."),
    )

    def __init__(self, *args: Any, unit: Unit, people: Sequence[Staff], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["since"].initial = unit.accounts_from
        self.people = {f"staff-{person.pk}": person for person in people}
        for name, person in self.people.items():
            self.fields[name] = PlainDecimalField(
                label=person.name,
                initial=round(Decimal(person.opening_minutes) / 60, 2) or None,
                required=False,
                min_value=-MOST_HOURS,
                max_value=MOST_HOURS,
                decimal_places=2,
                widget=forms.NumberInput({"placeholder": "0"}),
            )

    def balances(self) -> list[forms.BoundField]:
        return [self[name] for name in self.people]

    def opening_minutes(self) -> dict[Staff, int]:
        """Those that were changed."""
        changed = (name for name in self.changed_data if name in self.people and name in self.data)
        return {self.people[name]: round((self.cleaned_data[name] or 0) * 60) for name in changed}


class PeriodForm(forms.Form):
    period = DayField()
