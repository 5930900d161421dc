"""Setting up a comparison: the problem, the replications, and a list of methods with their settings."""

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.models.comparisons import LABEL_LENGTH
from scheduling.planning.forms.run import RunForm
from scheduling.planning.forms.solver import LARGEST_SEED, setting_field
from solvers.methods import METHODS
from solvers.papers.experiments import LineUpEntry

MOST_METHODS = 10
MOST_REPLICATIONS = 100
LONGEST_TRIAL = 600
COPY_SUFFIX = len(f" ({MOST_METHODS})")
LINE_UP_TITLES = {
    "bat": _("Bats four ways"),
    "pso": _("Swarm four ways"),
    "three-phase": _("Three-phase bats"),
    "ants": _("Ant presets"),
}
USUAL_LINE_UP = tuple(LineUpEntry("", solver) for solver in ("auto", "bat", "pso"))
USUAL_TRIALS = {"replications": "10", "time_limit": "10", "seed": "0"}


class ComparisonForm(RunForm):
    replications = forms.IntegerField(
        label=_("Runs of each method"),
        min_value=1,
        max_value=MOST_REPLICATIONS,
        help_text=_("The papers use 30."),
    )
    time_limit = forms.FloatField(
        label=_("Seconds for each run, at most"), min_value=0.1, max_value=LONGEST_TRIAL
    )
    seed = forms.IntegerField(label=_("First seed"), min_value=0, max_value=LARGEST_SEED)

    @property
    def seeds(self) -> range:
        first = self.cleaned_data["seed"]
        return range(first, first + self.cleaned_data["replications"])


class EntrantForm(forms.Form):
    """One method of the list, with its settings."""

    label = forms.CharField(
        label=_("Name in the results"), max_length=LABEL_LENGTH - COPY_SUFFIX, required=False
    )

    def __init__(self, solver: str, number: int, data: QueryDict | None = None, **options: Any) -> None:
        super().__init__(data, prefix=f"method{number}", **options)
        self.solver, self.number, self.method = solver, number, METHODS[solver]
        self.defaults = {
            setting.name: setting.default for setting in dataclasses.fields(self.method.settings)
        }
        for setting in dataclasses.fields(self.method.settings):
            self.fields[setting.name] = setting_field(setting)

    def entrant(self) -> LineUpEntry:
        changed = {
            name: value
            for name, default in self.defaults.items()
            if (value := self.cleaned_data[name]) not in (None, "", default)
        }
        return LineUpEntry(
            self.cleaned_data["label"] or _describe(self.solver, changed), self.solver, changed
        )


class LineUpForm(forms.Form):
    """The list of methods. Each is posted as `method`, "NUMBER:SOLVER", beside its own fields."""

    new_method = forms.ChoiceField(
        label=_("Another method"),
        choices=[(name, f"{method.title} ({name})") for name, method in METHODS.items()],
        required=False,
    )

    def __init__(self, data: QueryDict | None = None, entrants: Iterable[LineUpEntry] = ()) -> None:
        super().__init__(data)
        self.rows = [
            EntrantForm(solver, number, initial={"label": label, **settings})
            for number, (label, solver, settings) in enumerate(entrants)
        ]
        listed = (value.partition(":") for value in data.getlist("method")[:MOST_METHODS]) if data else ()
        numbers = {str(number): number for number in range(MOST_METHODS)}
        for number, _colon, solver in listed:
            if solver in METHODS and number in numbers:
                self.rows.append(EntrantForm(solver, numbers.pop(number), data))

    @property
    def is_full(self) -> bool:
        return len(self.rows) >= MOST_METHODS

    def edit(self) -> bool:
        """Adds or removes a method, where that is the button that was pressed."""
        if "remove" in self.data:
            self.rows = [row for row in self.rows if str(row.number) != self.data["remove"]]
        elif "add" in self.data and self.data.get("new_method") in METHODS and not self.is_full:
            number = min(set(range(MOST_METHODS)) - {row.number for row in self.rows})
            self.rows.append(EntrantForm(self.data["new_method"], number))
        return "remove" in self.data or "add" in self.data

    def is_valid(self) -> bool:
        return super().is_valid() and bool(self.rows) and all(row.is_valid() for row in self.rows)

    def entrants(self) -> list[LineUpEntry]:
        """The chosen methods, with their names made unique."""
        found: dict[str, LineUpEntry] = {}
        for entrant in (row.entrant() for row in self.rows):
            label, copy = entrant.label, 1
            while label in found:
                copy += 1
                label = f"{entrant.label} ({copy})"
            found[label] = entrant._replace(label=label)
        return list(found.values())


def _describe(solver: str, settings: Mapping[str, Any]) -> str:
    words = {True: gettext("on"), False: gettext("off")}
    parts = [
        f"{name} {words[value] if isinstance(value, bool) else value}" for name, value in settings.items()
    ]
    return ", ".join([solver, *parts])[: LABEL_LENGTH - COPY_SUFFIX]
