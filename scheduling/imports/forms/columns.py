"""The form that asks what the doubtful columns of a list hold."""

from collections.abc import Mapping

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from scheduling.imports.forms.upload import MOST_OFFERED_COLUMNS, NOT_READ
from scheduling.sheets.lists.columns import UnsureColumnsError, column_letter, values_in
from scheduling.sheets.lists.staff import PERIODS
from scheduling.sheets.text import short


class UnsureColumnsForm(forms.Form):
    """Has nothing preselected. Its answers join the query, which `ReadingForm` reads."""

    def __init__(self, query: QueryDict, error: UnsureColumnsError, labels: Mapping[str, object]) -> None:
        super().__init__(auto_id="unsure_%s")
        self._listing = listing = error.listing
        unanswered = ("", _("Choose…"))
        headed = [n for n, heading in enumerate(listing.headings[:MOST_OFFERED_COLUMNS]) if heading]
        for doubt in error.doubts:
            free = (n for n in headed if n not in doubt.columns and n not in listing.columns.values())
            self.fields[f"column-{doubt.field}"] = forms.ChoiceField(
                label=_("Which column holds “%s”?") % labels[doubt.field],
                help_text=doubt.reason,
                choices=[
                    unanswered,
                    *map(self._choice, doubt.columns),
                    (NOT_READ, _("None of them")),
                    *map(self._choice, free),
                ],
            )
            if doubt.field == "hours" and error.asks_period:
                self.fields["hours_per"] = forms.ChoiceField(
                    label=_("The hours are for"),
                    help_text=_("They are converted to hours a week."),
                    required=False,
                    choices=[unanswered, *((key, period.label) for key, period in PERIODS.items())],
                )
        self.kept = [
            (name, value) for name, values in query.lists() for value in values if name not in self.fields
        ]

    def _choice(self, column: int) -> tuple[int, str]:
        title = f"{column_letter(column)}: {short(self._listing.headings[column])}".rstrip(": ")
        values = values_in(self._listing, column)
        return column, f"{title} ({short(values[0], 16)}{', …' * (len(values) > 1)})" if values else title
