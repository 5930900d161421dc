"""Importing leave and requests."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from scheduling.models.periods import period_name
from scheduling.models.requests import Request
from scheduling.models.staff import Staff
from scheduling.models.units import Duty, RestKind, Shift, Unit
from scheduling.services.imports.codes import REQUESTED, Cell, Codes
from scheduling.services.imports.importer import Importer
from scheduling.services.imports.names import Names
from scheduling.services.imports.questions import Answers, Outcome
from scheduling.services.requests import record_request, spans
from scheduling.sheets.errors import SheetError
from scheduling.sheets.lists.requests import RequestRow, read_requests
from scheduling.sheets.meanings import day_name
from scheduling.sheets.reading.found import Entry

NOTE_LENGTH = 500
MOST_DAYS = 100_000  # over all rows


class Wish(NamedTuple):
    """A request, less its person and its days."""

    kind: str
    cell: Cell
    must: bool
    note: str = ""

    def as_request(self, first: date, last: date) -> Request:
        parts = {"rest": RestKind, "shift": Shift, "duty": Duty}
        target = {part: self.cell for part, model in parts.items() if isinstance(self.cell, model)}
        return Request(
            first_day=first, last_day=last, kind=self.kind, must=self.must, note=self.note, **target
        )

    def is_held_by(self, request: Request) -> bool:
        """Granted leave also stands in for any wish, which would go round it."""
        if request.kind == Request.Kind.LEAVE and self.kind != Request.Kind.LEAVE:
            return True
        return (request.kind, request.target, request.is_hard) == self[:3]


Wishes = Mapping[tuple[Staff, Wish], set[date]]


class RequestImporter(Importer):
    names: Names
    codes: Codes

    def read(self) -> None:
        self._found = found = read_requests(self.source, self.hints)
        if sum((row.last - row.first).days + 1 for row in found.rows) > MOST_DAYS:
            raise SheetError(
                _("The requests cover more than the limit of %s days. Import them in parts.")
                % f"{MOST_DAYS:,}"
            )
        self.listing = found.listing
        self.notes += found.notes
        self.names = Names(self.unit, found.page, (row.name for row in found.rows), propose_adding=False)
        self.codes = Codes(self.unit, found.page, (row.code for row in found.rows), REQUESTED)
        self.headings = (_("Name"), _("First day"), _("Last day"), _("Request"), _("Must"), _("Note"))
        self.rows = [
            (row.name.text, row.first, row.last, _shown(row), _("must") if row.must else "", row.note)
            for row in found.rows
        ]

    def write(self, unit: Unit, answers: Answers, by: User, outcome: Outcome) -> None:
        wishes: dict[tuple[Staff, Wish], set[date]] = defaultdict(set)
        asked: dict[tuple[Staff, date], list[tuple[Wish, Entry]]] = defaultdict(list)
        for row in self._found.rows:
            if person := self.names.people[row.name.text]:
                wish = self._wish(row)
                for day in (
                    row.first + timedelta(offset) for offset in range((row.last - row.first).days + 1)
                ):
                    if self._is_new(wish, row.code, asked[person, day], day):
                        wishes[person, wish].add(day)
        outcome.changes += record_wishes(wishes, by)
        outcome.route = "request_grid"

    def _wish(self, row: RequestRow) -> Wish:
        cell, note = self.codes.meaning(row.code.text), row.note[:NOTE_LENGTH]
        if isinstance(cell, Duty | Shift):
            return Wish(Request.Kind.AVOID if row.against else Request.Kind.WANT, cell, row.must, note)
        if row.against:
            raise self._found.page.fault(*row.code[1:], _("one can only ask not to work a shift."))
        return (
            Wish(Request.Kind.LEAVE, cell, True, note)
            if cell
            else Wish(Request.Kind.OFF, None, row.must, note)
        )

    def _is_new(self, wish: Wish, entry: Entry, earlier: list[tuple[Wish, Entry]], day: date) -> bool:
        """Refuses two rows that ask for different things on one day."""
        for other, place in earlier:
            if other[:3] == wish[:3]:
                return False
            if not (other.kind == wish.kind == Request.Kind.AVOID and other.cell != wish.cell):
                message = _(
                    "cell %(cell)s asks for something else for the same person on %(day)s. Keep one of them."
                )
                page = self._found.page
                raise page.fault(*entry[1:], message % {"cell": page.address(*place[1:]), "day": day})
        earlier.append((wish, entry))
        return True


def record_wishes(wishes: Wishes, by: User) -> list[str]:
    """Record the days that the unit does not hold yet, and say what was done."""
    days = [day for dates in wishes.values() for day in dates]
    if not days:
        return []
    held: dict[int, list[Request]] = defaultdict(list)
    approved = (
        Request.objects.approved().touching(min(days), max(days)).select_related("rest", "shift", "duty")
    )
    for request in approved.filter(staff__in={person for person, _wish in wishes}):
        held[request.staff_id].append(request)
    changes = []
    for (person, wish), dates in wishes.items():
        known = {
            day
            for request in held[person.pk]
            if wish.is_held_by(request)
            for day in request.days(min(dates), max(dates))
        }
        for first, last in spans(dates - known):
            request = wish.as_request(first, last)
            record_request(request, [person], by)
            when = day_name(first) if first == last else period_name(first, (last - first).days + 1)
            replaced = [
                old for old in held[person.pk] if old.days(first, last) and old.kind != Request.Kind.AVOID
            ]
            instead = " " + _("(in place of: %s)") % replaced[0] if replaced else ""
            changes.append(f"{person}: {request}, {when}{instead}.")
    return changes


def _shown(row: RequestRow) -> str:
    return _("not %s") % row.code.text if row.against else row.code.text
