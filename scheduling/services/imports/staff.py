"""Importing a staff list. An empty cell leaves what the unit has, and nobody is ever removed."""

from decimal import Decimal

from django.contrib.auth.models import User
from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from scheduling.models.staff import Staff
from scheduling.models.units import Subunit, Unit
from scheduling.services.imports.importer import Groups, Importer
from scheduling.services.imports.names import Names
from scheduling.services.imports.questions import Answers, Outcome
from scheduling.sheets.lists.choosing import unused_columns
from scheduling.sheets.lists.staff import HOURS_A_WEEK, StaffRow, read_staff
from scheduling.sheets.matching import Matcher
from scheduling.sheets.reading.found import Entry
from scheduling.sheets.reading.tables import Listing
from scheduling.sheets.text import short, some


class StaffImporter(Importer):
    names: Names
    listing: Listing

    def read(self) -> None:
        self.listing, self._people = read_staff(self.source, self.hints)
        self.notes += unused_columns(self.listing)
        numbers = {row.name.text: row.number for row in self._people}
        self.names = Names(self.unit, self.listing.page, (row.name for row in self._people), numbers=numbers)
        self._subunits = Matcher(
            (text, subunit)
            for subunit in (self.unit.subunits.all() if self.unit else ())
            for text in (subunit.code, subunit.name)
        )
        self.headings = (
            _("Name"),
            _("Staff number"),
            _("Email"),
            _("Hours a week"),
            _("Groups"),
            _("May work in"),
            _("First day"),
            _("Last day"),
        )
        self.rows = [self._shown(row) for row in self._people]

    def write(self, unit: Unit, answers: Answers, by: User, outcome: Outcome) -> None:
        self.names.refuse_doubles()
        groups = Groups(unit, outcome)
        rows = [(row, person) for row in self._people if (person := self.names.people[row.name.text])]
        prefetch_related_objects([person for _row, person in rows], "groups", "subunits")
        for row, person in rows:
            changes = self._update_fields(unit, person, row)
            for field, wanted in (
                ("groups", [groups.named(name) for name in row.groups]),
                ("subunits", [self._subunit(entry) for entry in row.subunits]),
            ):
                if wanted and set(wanted) != set(had := getattr(person, field).all()):
                    changes.append(_change(field, ", ".join(map(str, had)), ", ".join(map(str, wanted))))
                    getattr(person, field).set(wanted)
            if changes and person.pk in self.names.staff:
                outcome.changes.append(f"{person}: {'; '.join(changes)}.")
        outcome.route = "staff_list"

    def _update_fields(self, unit: Unit, person: Staff, row: StaffRow) -> list[str]:
        hours = self._hours(row, unit)
        usual = person.contract_hours is None and hours == unit.full_time_hours
        given: dict[str, object] = {
            "number": row.number,
            "email": row.email,
            "contract_hours": None if usual else hours,
        }
        given |= {"joined": row.joined, "left": row.left}
        changed = {
            name: value for name, value in given.items() if value not in (None, "", getattr(person, name))
        }
        changes = [_change(name, getattr(person, name), value) for name, value in changed.items()]
        for name, value in changed.items():
            most = getattr(Staff._meta.get_field(name), "max_length", None)
            if most and len(str(value)) > most:
                message = _("“%(text)s” is longer than %(most)d characters.") % {
                    "text": short(str(value)),
                    "most": most,
                }
                raise self.listing.page.fault(row.name.row, self.listing.columns[name], message)
            setattr(person, name, value)
        if person.joined and person.left and person.left < person.joined:
            message = _("the last day, %(left)s, would be before the first, %(joined)s.")
            raise self.listing.page.fault(
                *row.name[1:], message % {"left": person.left, "joined": person.joined}
            )
        if changed:
            person.save(update_fields=list(changed))
        return changes

    def _hours(self, row: StaffRow, unit: Unit | None) -> Decimal | None:
        hours = row.hours
        if hours is None and row.share is not None and unit:
            hours = min(row.share * float(unit.full_time_hours), HOURS_A_WEEK)
        return None if hours is None else round(Decimal(str(hours)), 2)

    def _subunit(self, entry: Entry) -> Subunit:
        if subunit := self._subunits.find(entry.text):
            return subunit
        message = _("the unit has no subunit “%s”. Add it first, or do not read this column.")
        raise self.listing.page.fault(entry.row, entry.column, message % short(entry.text))

    def _shown(self, row: StaffRow) -> tuple[object, ...]:
        subunits = some([entry.text for entry in row.subunits])
        hours = _plain(self._hours(row, self.unit))
        return row.name.text, row.number, row.email, hours, some(row.groups), subunits, row.joined, row.left


def _change(field: str, before: object, after: object) -> str:
    title = getattr(Staff._meta.get_field(field), "verbose_name", field)
    found = {"field": title, "before": _plain(before), "after": _plain(after)}
    return (
        _("%(field)s from %(before)s to %(after)s") if found["before"] else _("%(field)s %(after)s")
    ) % found


def _plain(value: object) -> str:
    return f"{value.normalize():f}" if isinstance(value, Decimal) else "" if value is None else str(value)
