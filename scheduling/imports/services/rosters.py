"""Importing a roster: as a draft to check and compare, as history, or as the start of a unit."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import groupby
from statistics import mean

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from scheduling.imports.services import implied
from scheduling.imports.services.codes import ROSTER_CELLS, Cell
from scheduling.imports.services.drafts import save_draft
from scheduling.imports.services.exports import Export, find_export, follows, present_version
from scheduling.imports.services.importer import Importer
from scheduling.imports.services.merging import Merge
from scheduling.imports.services.names import Names
from scheduling.imports.services.parts import DayOfParts, RosterCodes, duties_of, part_texts
from scheduling.imports.services.proposals import Proposals
from scheduling.imports.services.questions import Answers, ImportQuestion, ImportResult
from scheduling.imports.services.spells import Rows, Spells
from scheduling.models.periods import following_period
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.rosters.selectors.rosters import names_of, staff_of
from scheduling.sheets.errors import SheetError
from scheduling.sheets.reading.found import CellText, FoundRoster
from scheduling.sheets.reading.legend import Explanation, read_legend
from scheduling.sheets.reading.own_files import stamp_of
from scheduling.sheets.reading.rosters import find_roster
from scheduling.sheets.text import same
from scheduling.units.selectors.codes import tone_of, tones_by_shift
from scheduling.units.selectors.published import problem_of
from solvers.problem import OFF

DRAFT, HISTORY, BOTH = "draft", "history", "both"
LONGEST_USUAL_STRETCH = 5.5  # a code whose stretches are longer on average looks like leave


class RosterImporter(Importer):
    names: Names
    codes: RosterCodes

    def read(self) -> None:
        self.found = found = find_roster(self.source, self.hints)
        self.notes = found.notes
        self.base, export, is_own_export = self._base()
        versions = [roster for roster in (self.base, export and export.roster) if roster]
        staff = {
            name: person
            for roster in versions
            for name, person in zip(names_of(roster), staff_of(roster), strict=True)
            if person
        }
        names = (person.name for person in found.people)
        self.names = Names(self.unit, found.page, names, staff if is_own_export else {}, list(staff.values()))
        # Our export may hold codes that the unit has since changed, and those for days away from it.
        self._frozen_codes = {
            code for roster in versions if is_own_export for code in problem_of(roster).codes
        }
        self._read_codes(on_site=self.base if export else None)
        self._merge = None
        if export and self.base:
            self._merge = Merge(
                export, self.base, self._codes_of(self._spells.rows()), bool(self.names.questions)
            )
            self.notes += self._merge.notes()
        uses = [
            (DRAFT, _("Check it against the rules, as a new draft")),
            (HISTORY, _("Use it as history for the next roster")),
            (BOTH, _("Both: a draft, and history")),
        ]
        self._use = ImportQuestion(
            "option", _("What is it for?"), uses, DRAFT if self.base else BOTH, name="use"
        )
        self._is_blank = bool(self.unit) and not is_own_export and not found.first_uses()
        if self._is_blank:
            self.notes.append(_("No cell of the roster is filled in, so it makes no draft and no history."))
        self.options = [self._use] if self.unit and not self._is_blank else []
        self.options += [*self._spells.questions, *(self._merge.questions if self._merge else ())]

    def is_stale(self) -> bool:
        base = self.base if self._merge else None
        is_edited = base and not Roster.objects.filter(pk=base.pk, revision=base.revision).exists()
        return bool(is_edited) or super().is_stale()

    def write(self, unit: Unit, answers: Answers, by: User, outcome: ImportResult) -> None:
        if self._is_blank:
            return
        if self.unit is None and not self.found.first_uses():
            raise SheetError(
                _(
                    "No cell of the roster is filled in, so it gives a new unit no shifts. "
                    "Send a month that is filled in, or open the unit by hand and import this file into it."
                )
            )
        self.names.refuse_doubles()
        use = answers[self._use.key].choice if self.unit else BOTH
        rows = self._spells.rows(answers)
        worked: dict[Staff, dict[date, Cell | DayOfParts]] = defaultdict(dict)
        for person, day, text in self._cells(rows):
            worked[person][day] = self.codes.day(text)
        codes = self._codes_of(rows, is_settled=True)
        if self._merge:
            for (person, day), code in self._merge.from_site(codes, answers).items():
                worked[person][day], codes[person][day] = self.codes.day(code), code
            for person in list(filter(self._merge.has_left, codes)):
                if set(codes[person].values()) == {OFF}:
                    del codes[person], worked[person]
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
            save_draft(unit, self.found.dates, codes, self.base, self.source.name, by, outcome)

    def shown_rows(self, most: int) -> list[tuple[str, list[tuple[str, str]]]]:
        """The first rows for the preview, with each cell's text and colour. An unknown code has no colour."""
        tones = tones_by_shift(self.unit) if self.unit else {}
        rows = self._spells.rows()
        shown = {
            name: [days[day].text if day in days else "" for day in self.found.dates]
            for name, days in list(rows.items())[:most]
        }
        by_text = {
            text: "" if self.codes.is_open(text) else tone_of(_first_part(self.codes.day(text)), tones)
            for text in set().union(*shown.values())
        }
        return [(name, [(text, by_text[text]) for text in texts]) for name, texts in shown.items()]

    def _read_codes(self, on_site: Roster | None) -> None:
        """Reads the legend, the spells of leave and the codes, with those that a merge may keep."""
        found, typed = self.found, self.found.first_uses()
        legend = read_legend(
            self.source.pages, found, part_texts(typed) | {text.split()[0] for text in typed}
        )
        self._spells = self._find_spells(legend)
        self.notes += self._spells.notes()
        entries: dict[str, CellText] = {}
        for days in self._spells.rows().values():
            for entry in days.values():
                entries.setdefault(entry.text, entry)
        for row in on_site.rows.values_list("codes", flat=True) if on_site else ():
            entries = {code: CellText(code, 0, 0) for code in row} | entries
        self.codes = RosterCodes(
            self.unit,
            found.page,
            entries.values(),
            ROSTER_CELLS,
            legend,
            _long_absences(found),
            self._frozen_codes,
        )

    def _find_spells(self, legend: Mapping[str, Explanation]) -> Spells:
        proposals = Proposals(self.found.page, self.found.first_uses(), legend, ())
        leave: set[str] = set()
        if self.unit:
            kinds = self.unit.rest_kinds.filter(fixed=True).values_list("code", "name")
            aliases = self.unit.aliases.filter(rest__fixed=True).values_list("text", flat=True)
            leave = {*(same(text) for kind in kinds for text in kind), *aliases}

        def is_code(text: str) -> bool:
            return self.hints.knows_code(text) or text in self._frozen_codes

        def is_leave(text: str) -> bool:
            if is_code(text):
                return same(text) in leave
            meaning = proposals.of(text).meaning
            return bool(meaning and meaning.is_leave)

        return Spells(self.found, is_leave, is_code)

    def _base(self) -> tuple[Roster | None, Export | None, bool]:
        """The version to compare this roster with, the export to merge, and whether the file is ours."""
        if self.unit is None:
            return None, None, False
        versions = self.unit.rosters.filter(start=self.found.start, days=self.found.days)
        stamp = stamp_of(self.found.page)
        chosen = versions.filter(pk=self.hints.version).first() if self.hints.version else None
        export = find_export(self.found.page, stamp, versions) if stamp else None
        if export and chosen and not follows(chosen, export.roster, versions):
            note = _(
                "The file is an export of version %(exported)d, and version %(chosen)d was not made from it. "
                "The draft takes every cell from the file."
            )
            self.notes.append(note % {"exported": export.roster.version, "chosen": chosen.version})
            return chosen, None, True
        if export:
            base = present_version(chosen or export.roster, versions)
            if newer := versions.filter(version__gt=base.version).first():
                note = _(
                    "The file's changes go into a copy of version %(base)d, and not of version %(newer)d."
                )
                self.notes.append(note % {"base": base.version, "newer": newer.version})
            return base, export, True
        in_force = versions.filter(state=Roster.State.PUBLISHED).first()
        other = chosen or in_force or versions.exclude(run=None).first() or versions.first()
        if other and stamp is not None:
            note = _(
                "The version that this file was exported from is not here, so changes made on the site since "
                "then cannot be told from yours. The draft takes every cell from the file. Check those that "
                "differ from version %d."
            )
            self.notes.append(note % other.version)
        return other, None, other is not None and stamp is not None

    def _cells(self, rows: Rows) -> Iterator[tuple[Staff, date, str]]:
        for name, days in rows.items():
            if person := self.names.people.get(name):
                for day in self.found.dates:
                    yield person, day, days[day].text if day in days else ""

    def _codes_of(self, rows: Rows, is_settled: bool = False) -> dict[Staff, dict[date, str]]:
        """The file's cells in the roster's codes. Until the answers settle it, an unknown text stays."""
        codes: dict[Staff, dict[date, str]] = defaultdict(dict)
        for person, day, text in self._cells(rows):
            if text in self._frozen_codes or (not is_settled and self.codes.is_open(text)):
                codes[person][day] = text
            else:
                codes[person][day] = cell.code if (cell := self.codes.day(text)) else OFF
        return codes


def _first_part(day: Cell | DayOfParts) -> Cell:
    return next(iter(duties_of(day)), day.leave) if isinstance(day, DayOfParts) else day


def _long_absences(found: FoundRoster) -> set[str]:
    stretches: dict[str, list[int]] = defaultdict(list)
    for _name, *codes in found.rows():
        for code, stretch in groupby(codes, key=same):
            stretches[code].append(len(list(stretch)))
    return {code for code, lengths in stretches.items() if mean(lengths) > LONGEST_USUAL_STRETCH}
