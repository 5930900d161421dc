"""Importing demand."""

from collections import defaultdict

from django.contrib.auth.models import User
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from scheduling.imports.services.codes import DEMANDED, Codes
from scheduling.imports.services.importer import Groups, Importer
from scheduling.imports.services.questions import Answers, ImportQuestion, ImportResult
from scheduling.models.demand import HOLIDAY, DemandSetting
from scheduling.models.units import NAME_LENGTH, Duty, Shift, Unit
from scheduling.sheets.lists.demand import DemandRow, Figures, read_demand
from scheduling.units.selectors.demand import DemandTable, DemandTarget, StaffingLevel, When, demand_table
from scheduling.units.services.demand import set_demand

NEW, AT_LEAST, EXACTLY = "new", "at-least", "exactly"


class DemandImporter(Importer):
    codes: Codes

    def read(self) -> None:
        self._found = found = read_demand(self.source, self.hints)
        self.listing = found.listing
        self.notes += found.notes
        self.codes = Codes(self.unit, found.page, (row.code for row in found.rows), DEMANDED)
        self._new_name = (self.source.name.rpartition(".")[0].strip() or _("Imported"))[:NAME_LENGTH]
        self._setting_question = self._which_setting()
        self._single_question = ImportQuestion(
            "option",
            _("A single number means"),
            [(AT_LEAST, _("At least so many people")), (EXACTLY, _("Exactly so many people"))],
            AT_LEAST,
            name="single",
        )
        has_singles = any(len(row.figures) == 1 for row in found.rows)
        self.options = [self._setting_question, *([self._single_question] if has_singles else [])]
        self.headings = (_("Shift"), _("Group"), _("Day"), _("People, or minimum/ideal/maximum"))
        self.rows = [(row.code.text, row.group, _day(row.when), _figures(row.figures)) for row in found.rows]

    def write(self, unit: Unit, answers: Answers, by: User, outcome: ImportResult) -> None:
        setting = self._setting(unit, answers[self._setting_question.key].choice, outcome)
        single = answers.get(self._single_question.key)
        wanted = self._table(Groups(unit, outcome), exactly=bool(single and single.choice == EXACTLY))
        stored = demand_table(setting)
        for need, levels in wanted.items():
            days: dict[tuple[StaffingLevel | None, StaffingLevel], list[str]] = defaultdict(list)
            for when, level in levels.items():
                if level != (old := stored.get(need, {}).get(when)):
                    days[old, level].append(_day(when))
            outcome.changes += [_change(need, ", ".join(names), *pair) for pair, names in days.items()]
        if outcome.changes:
            set_demand(setting, wanted)
        outcome.route = "demand_list"

    def _which_setting(self) -> ImportQuestion:
        settings = list(self.unit.demand_settings.all()) if self.unit else []
        choices = [(str(setting.pk), setting.name) for setting in settings]
        namesake = next((key for key, name in choices if name.casefold() == self._new_name.casefold()), "")
        if not namesake:
            choices.append((NEW, _("A new setting, “%s”") % self._new_name))
        proposal = namesake or (choices[0][0] if len(settings) <= 1 else "")
        return ImportQuestion(
            "option",
            _("Demand setting"),
            choices,
            proposal,
            _("Its other figures stay as they are."),
            name="setting",
        )

    def _setting(self, unit: Unit, choice: str, outcome: ImportResult) -> DemandSetting:
        if choice != NEW:
            return unit.demand_settings.get(pk=choice)
        outcome.changes.append(_("New demand setting: %s.") % self._new_name)
        return unit.demand_settings.create(name=self._new_name)

    def _table(self, groups: Groups, exactly: bool) -> DemandTable:
        """Builds the demand table.

        A figure for one day wins over one that the same list gives for several.
        """
        table: DemandTable = defaultdict(dict)
        page = self._found.page
        reach: dict[tuple[int, int], int] = defaultdict(int)
        for row in self._found.rows:
            reach[row.cell] += 1
        given: dict[tuple[DemandTarget, When], DemandRow] = {}
        for row in sorted(self._found.rows, key=lambda row: -reach[row.cell]):
            work = self.codes.meaning(row.code.text)
            assert isinstance(work, Duty | Shift)
            need, level = (
                DemandTarget(work, groups.named(row.group) if row.group else None),
                _level(row.figures, exactly),
            )
            if not level.in_order:
                raise page.fault(
                    *row.cell, _("the minimum, the ideal and the maximum must be in that order.")
                )
            earlier = given.get((need, row.when))
            if earlier and reach[earlier.cell] == reach[row.cell] and earlier.figures != row.figures:
                message = _("cell %s gives another figure for the same shift and day.")
                raise page.fault(*row.cell, message % page.address(*earlier.cell))
            given[need, row.when] = row
            table[need][row.when] = level
        return table


def _level(figures: Figures, exactly: bool) -> StaffingLevel:
    return (
        StaffingLevel(figures[0], None, figures[0] if exactly else None)
        if len(figures) == 1
        else StaffingLevel(*figures)
    )


def _day(when: When) -> str:
    if isinstance(when, int):
        return _("holidays") if when == HOLIDAY else str(WEEKDAYS_ABBR[when])
    return str(when)


def _figures(figures: Figures) -> str:
    return "/".join("\N{EN DASH}" if figure is None else str(figure) for figure in figures)


def _change(need: DemandTarget, days: str, old: StaffingLevel | None, new: StaffingLevel) -> str:
    work = f"{need.work} ({need.group})" if need.group else str(need.work)
    found = {"work": work, "days": days, "old": old and _worded(old), "new": _worded(new)}
    return (
        _("%(work)s on %(days)s: %(new)s (was %(old)s).") if old else _("%(work)s on %(days)s: %(new)s.")
    ) % found


def _worded(level: StaffingLevel) -> str:
    if level.minimum is not None and level.minimum == level.maximum:
        return _("exactly %d") % level.minimum
    wordings = (_("at least %d"), _("ideally %d"), _("at most %d"))
    return ", ".join(
        wording % figure for wording, figure in zip(wordings, level, strict=True) if figure is not None
    )
