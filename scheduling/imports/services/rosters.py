"""Importing a roster: as a draft to check and compare, as history, or as the start of a unit."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import groupby
from statistics import mean

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.imports.services import implied
from scheduling.imports.services.codes import ROSTER_CELLS, Cell
from scheduling.imports.services.drafts import save_draft
from scheduling.imports.services.importer import Importer
from scheduling.imports.services.names import Names
from scheduling.imports.services.parts import DayOfParts, RosterCodes, duties_of, part_texts
from scheduling.imports.services.questions import Answers, ImportQuestion, ImportResult
from scheduling.models.periods import following_period
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind, Unit
from scheduling.rosters.selectors.rosters import names_of, staff_of
from scheduling.sheets.errors import SheetError
from scheduling.sheets.reading.found import FoundRoster
from scheduling.sheets.reading.grids import stamp_of
from scheduling.sheets.reading.legend import read_legend
from scheduling.sheets.reading.rosters import find_roster
from scheduling.sheets.text import same
from scheduling.units.selectors.codes import tone_of, tones_by_shift
from scheduling.units.selectors.leave_hours import paid_leave
from scheduling.units.selectors.published import problem_of
from scheduling.units.services.request_book import RequestBook
from scheduling.units.services.request_changes import RequestChanges
from scheduling.units.services.requests import lock_people
from solvers.problem import OFF

DRAFT, HISTORY, BOTH = "draft", "history", "both"
LONGEST_USUAL_STRETCH = 5.5  # a code whose stretches are longer on average looks like leave


class RosterImporter(Importer):
    names: Names
    codes: RosterCodes

    def read(self) -> None:
        self.found = found = find_roster(self.source, self.hints)
        self.notes = found.notes
        self.base, is_own_export = self._base()
        base_staff = dict(zip(names_of(self.base), staff_of(self.base), strict=True)) if self.base else {}
        people = [person for person in base_staff.values() if person]
        certain = {name: person for name, person in base_staff.items() if person and is_own_export}
        self.names = Names(self.unit, found.page, (person.name for person in found.people), certain, people)
        # Our export may hold codes that the unit has since changed, and those for days away from it.
        self._frozen_codes = set(problem_of(self.base).codes) if self.base and is_own_export else set()
        legend = read_legend(self.source.pages, found, part_texts(found.first_uses()))
        entries = found.first_uses().values()
        self.codes = RosterCodes(
            self.unit, found.page, entries, ROSTER_CELLS, legend, _long_absences(found), self._frozen_codes
        )
        uses = [
            (DRAFT, _("Check it against the rules, as a new draft")),
            (HISTORY, _("Use it as history for the next roster")),
            (BOTH, _("Both: a draft, and history")),
        ]
        self._use = ImportQuestion(
            "option", _("What is it for?"), uses, DRAFT if self.base else BOTH, name="use"
        )
        self.options = [self._use] if self.unit else []

    def write(self, unit: Unit, answers: Answers, by: User, outcome: ImportResult) -> None:
        self.names.refuse_doubles()
        use = answers[self._use.key].choice if self.unit else BOTH
        worked: dict[Staff, dict[date, Cell | DayOfParts]] = defaultdict(dict)
        codes: dict[Staff, dict[date, str]] = defaultdict(dict)
        for person, day, text in self._cells():
            cell = worked[person][day] = self.codes.day(text)
            codes[person][day] = text if text in self._frozen_codes else cell.code if cell else OFF
        if not worked or not unit.duties.exists():
            raise SheetError(
                _("That leaves nobody on the roster, or no shift. At least one of each is needed.")
            )
        if self.unit is None:
            unit.default_start, unit.default_days = following_period(self.found.start, self.found.days)
            unit.save()
            outcome.changes.append(implied.add_first_rules(unit))
        if not unit.demand_settings.exists():
            outcome.changes.append(implied.add_implied_demand(unit, worked, self.found.dates))
        if use != DRAFT:
            outcome.changes += implied.store_history(unit, worked, self.found.dates)
        if use != HISTORY:
            outcome.requests = _record_leave(worked, by)
            save_draft(unit, self.found.dates, codes, self.base, self.source.name, by, outcome)

    def shown_rows(self, most: int) -> list[tuple[str, list[tuple[str, str]]]]:
        """The first rows for the preview, with each cell's text and colour. An unknown code has no colour."""
        tones = tones_by_shift(self.unit) if self.unit else {}
        by_text = {
            text: "" if self.codes.is_open(text) else tone_of(_first_part(self.codes.day(text)), tones)
            for text in ("", *self.found.first_uses())
        }
        return [
            (name, [(text, by_text[text]) for text in texts]) for name, *texts in self.found.rows()[:most]
        ]

    def _base(self) -> tuple[Roster | None, bool]:
        """The version to compare this roster with, and whether the file is an export of it."""
        if self.unit is None:
            return None, False
        versions = self.unit.rosters.filter(start=self.found.start, days=self.found.days)
        stamp = stamp_of(self.found.page)
        exported = versions.filter(pk=stamp).first() if stamp else None
        chosen = versions.filter(pk=self.hints.version).first() if self.hints.version else None
        in_force = versions.filter(state=Roster.State.PUBLISHED).first()
        base = chosen or exported or in_force or versions.exclude(run=None).first() or versions.first()
        return base, base is not None and stamp is not None

    def _cells(self) -> Iterator[tuple[Staff, date, str]]:
        for row in self.found.people:
            if person := self.names.people[row.name.text]:
                for day in self.found.dates:
                    yield person, day, row.codes[day].text if day in row.codes else ""


def _first_part(day: Cell | DayOfParts) -> Cell:
    return next(iter(duties_of(day)), day.leave) if isinstance(day, DayOfParts) else day


@transaction.atomic
def _record_leave(worked: implied.Worked, by: User) -> RequestChanges:
    """Records the sheet's leave as approved, since a roster may show leave only where it was granted."""
    dates = [day for days in worked.values() for day in days]
    lock_people(worked)
    booked = paid_leave([person.pk for person in worked], min(dates), max(dates))
    leave: dict[tuple[Staff, RestKind, str], set[date]] = defaultdict(set)
    for person, days in worked.items():
        for day, cell in days.items():
            if isinstance(cell, RestKind) and cell.fixed:
                leave[person, cell, ""].add(day)
            elif isinstance(cell, DayOfParts) and cell.leave:
                # A cell does not always say which half it is, so a booked one stays as it is.
                held = booked[person.pk].get(day)
                half = held.part if held and held.code == cell.leave.code else ""
                leave[person, cell.leave, half or cell.half].add(day)
    book = RequestBook({person for person, _kind, _half in leave}, min(dates), max(dates))
    for (person, kind, half), held_on in leave.items():
        entry = Request(kind=Request.Kind.LEAVE, rest=kind, part=half, must=True)
        entry.first_day, entry.last_day = min(held_on), max(held_on)
        book.add(entry, person, held_on, keep_repeats=True)
    return book.save(by)


def _long_absences(found: FoundRoster) -> set[str]:
    stretches: dict[str, list[int]] = defaultdict(list)
    for _name, *codes in found.rows():
        for code, stretch in groupby(codes, key=same):
            stretches[code].append(len(list(stretch)))
    return {code for code, lengths in stretches.items() if mean(lengths) > LONGEST_USUAL_STRETCH}
