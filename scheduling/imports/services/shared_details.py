"""Finds the staff numbers and email addresses that a staff list would give to two people."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from scheduling.imports.services.names import number_key
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.sheets.lists.staff import StaffRow
from scheduling.sheets.reading.tables import Listing
from scheduling.sheets.text import same, short, some

MOST_NOTES = 40


def shared_details(
    unit: Unit | None, listing: Listing, rows: Sequence[StaffRow], people: Mapping[str, Staff | None]
) -> list[str]:
    """A note on each number or address that is new for its person, and that somebody else would have too.

    `people` are those whom the file's names are known to mean. Other units and their people are not named.
    """
    rows = [row for row in rows if people.get(row.name.text, row)]  # without those who are left out
    hospital = Staff.objects.filter(unit__hospital=unit.hospital_id) if unit else Staff.objects.none()
    wordings = {
        "number": _("%(place)s: %(name)s's staff number, %(value)s, is also that of %(others)s."),
        "email": _("%(place)s: %(name)s's email, %(value)s, is also that of %(others)s."),
    }
    notes = []
    for field, key in (("number", number_key), ("email", same)):
        given = [(row, people.get(row.name.text), getattr(row, field)) for row in rows if getattr(row, field)]
        if not given:
            continue
        listed = {person.pk for _row, person, _value in given if person}
        holders: dict[str, list[str]] = defaultdict(list)
        elsewhere = set()
        for pk, unit_id, name, value in hospital.exclude(**{field: ""}).values_list(
            "pk", "unit", "name", field
        ):
            if unit and unit_id != unit.pk:
                elsewhere.add(key(value))
            elif pk not in listed:
                holders[key(value)].append(name)
        for row, _person, value in given:
            holders[key(value)].append(row.name.text)
        for row, person, value in given:
            if person and key(getattr(person, field)) == key(value):
                continue
            others = [name for name in holders[key(value)][:5] if name != row.name.text]
            others += [_("someone in another unit")] * (key(value) in elsewhere)
            if others:
                place = listing.page.place(row.name.row, listing.columns[field])
                words = {"place": place, "name": row.name.text, "value": short(value, 80)}
                notes.append(wordings[field] % (words | {"others": some(others, 4)}))
    if len(notes) > MOST_NOTES:
        notes[MOST_NOTES:] = [_("And %d more numbers or emails are shared.") % (len(notes) - MOST_NOTES)]
    return notes
