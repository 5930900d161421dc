"""One person's day as it is recorded: each shift, call-out and note, with its record if it has one."""

import datetime as dt
import hashlib
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from scheduling.codes.meanings import Meaning
from scheduling.models.actuals import Actual
from scheduling.models.staff import Staff
from scheduling.timeline.actuals import as_recorded
from scheduling.timeline.named_roles import names_a_role
from scheduling.timeline.pieces import Cell, Recorded, parts_of, pieces_of
from scheduling.timeline.worked import PublishedCells
from scheduling.units.selectors.published import published_rows

Span = tuple[dt.datetime, dt.datetime]
Record = tuple[Actual, Recorded]
# What a record says, as against whose it is and who made it.
FACTS = ("start", "end", "unpaid_minutes", "leave_id", "leave_minutes", "tag", "note", "code")
LONGEST_NOTICE = dt.timedelta(days=1)  # Someone may ring the day before to say that they will be late.
REACH = dt.timedelta(days=3)  # Work in columns further apart cannot overlap.


@dataclass(frozen=True)
class DayItem:
    """A rostered shift or standby, or something recorded beside the roster."""

    staff: Staff
    date: dt.date
    unit_id: int  # where it is worked
    kind: str  # of the record that it has, or would get
    meaning: Meaning
    zone: dt.tzinfo | None
    rostered: Meaning | None = None  # the part of the published cell
    row: Actual | None = None
    recorded: Recorded | None = None
    minutes: int = 0  # worked and paid. A handover belongs to the earlier shift.
    tagged_minutes: int = 0

    @property
    def key(self) -> str:
        """Identifies it in a form. That of a rostered shift stays the same once it has a record."""
        if self.row is None or (self.rostered and self.kind == Actual.Kind.ROSTERED):
            return (
                f"shift:{self.row.rostered_code if self.row and self.has_taken_role else self.meaning.code}"
            )
        return f"record:{self.row.pk}"

    @property
    def has_taken_role(self) -> bool:
        return names_a_role(self.recorded)

    @property
    def is_standby(self) -> bool:
        return self.meaning.kind == "standby" and self.kind != Actual.Kind.CALL_OUT

    @property
    def is_shift(self) -> bool:
        return self.meaning.kind != "standby" and self.kind not in (Actual.Kind.CALL_OUT, Actual.Kind.NOTE)

    @property
    def counts(self) -> bool:
        """Whether any of it is worked."""
        return self.recorded is None or (self.recorded.is_worked and not self.recorded.set_aside)

    @property
    def usual(self) -> Span | None:
        """The shift's own times."""
        return self.meaning.span(self.date, self.zone)

    @property
    def span(self) -> Span | None:
        """The times that a change starts from: those recorded, unless the shift was not worked."""
        recorded = self.recorded
        if recorded and recorded.start and recorded.end and recorded.is_worked:
            return recorded.start, recorded.end
        return self.usual

    @property
    def unpaid_minutes(self) -> int:
        if self.recorded and self.recorded.start and self.recorded.is_worked:
            return self.recorded.unpaid_minutes
        return self.meaning.shift.unpaid_minutes if self.meaning.shift else 0

    @property
    def stamp(self) -> str:
        """Changes whenever its record does. Empty where it has none."""
        row = self.row
        return hashlib.sha256(repr(facts_of(row)).encode()).hexdigest()[:12] if row else ""

    def has_begun(self, moment: dt.datetime) -> bool:
        starts = [span[0] for span in (self.span, self.usual) if span]
        return min(starts) <= moment if starts else self.date <= moment.astimezone(self.zone).date()

    def changed(self, **fields: Any) -> Actual:
        """Its record as it would be with these fields. Nothing is saved."""
        if self.row:
            actual = copy(self.row)
        else:
            actual = Actual(
                staff=self.staff, date=self.date, kind=self.kind, unit_id=self.unit_id, code=self.meaning.code
            )
            actual.rostered_unit_id, actual.rostered_code = self.unit_id, self.meaning.code
        for name, value in fields.items():
            setattr(actual, name, value)
        return actual


class PersonDay:
    """A person's items on a date and on the days around it, in every unit."""

    def __init__(self, staff: Staff, date: dt.date) -> None:
        self.staff, self.date = staff, date
        self.cells = PublishedCells(published_rows([staff.pk], date - REACH, date + REACH))
        self.records = records_of(staff.actuals.approved().between(date - REACH, date + REACH))
        self.items = self.on(date)

    def on(self, date: dt.date, records: Sequence[Record] | None = None) -> list[DayItem]:
        own = [each for each in (self.records if records is None else records) if each[0].date == date]
        return items_of(self.staff, date, self.cells.on(self.staff.pk, date), own)

    def around(self) -> Iterator[DayItem]:
        """The items of the days before and after."""
        for days in range(-REACH.days, REACH.days + 1):
            if days:
                yield from self.on(self.date + dt.timedelta(days))

    def in_unit(self, unit_id: int) -> list[DayItem]:
        return [item for item in self.items if item.unit_id == unit_id]

    def find(self, unit_id: int, key: str | None) -> DayItem | None:
        return next((item for item in self.in_unit(unit_id) if item.key == key), None)

    def with_record(self, actual: Actual) -> tuple[DayItem, list[DayItem]]:
        """The item that this record would be once saved, and the day's others. It need not be approved."""
        others = [each for each in self.records if each[0].pk not in (actual.pk, actual.corrects_id)]
        recorded = as_recorded([actual])[0]._replace(set_aside="")
        items = self.on(self.date, [*others, (actual, recorded)])
        own = next(item for item in items if item.row is actual)
        return own, [item for item in items if item is not own]

    def corrected_by(self, report: Actual) -> DayItem | None:
        """The item that a person's report is about, or None if it would be a new one."""
        by_record = (item for item in self.items if item.row and item.row.pk == report.corrects_id)
        if found := next(by_record, None):
            return found
        parts = parts_of(self.cells.on(self.staff.pk, self.date), as_recorded([report]))
        part = next((part.meaning for part in parts if part.actual), None)
        return next((item for item in self.items if part and item.rostered == part), None)


def is_open_to_times(item: DayItem, now: dt.datetime) -> bool:
    """Whether the shift is near enough for anything to be known of its times."""
    return item.span[0] <= now + LONGEST_NOTICE if item.span else item.date <= now.date()


def facts_of(actual: Actual) -> dict[str, Any]:
    """What the record says. Times are in UTC, since a local time that comes twice equals no other."""
    values = {name: getattr(actual, name) for name in FACTS}
    return values | {name: values[name] and values[name].astimezone(dt.UTC) for name in ("start", "end")}


def records_of(rows: QuerySet[Actual]) -> list[Record]:
    """Each row of a query, with what it means."""
    actuals: list[Actual] = list(rows.select_related("leave", "unit__hospital", "staff__unit", "decided_by"))
    return list(zip(actuals, as_recorded(actuals), strict=True))


def items_of(staff: Staff, date: dt.date, cells: Sequence[Cell], records: Iterable[Record]) -> list[DayItem]:
    """One day's items, earliest first, and then its notes."""
    records = list(records)
    counting = [recorded for _row, recorded in records if not recorded.set_aside]
    parts = parts_of(cells, counting)
    replaced = {part.actual.id: part.meaning for part in parts if part.actual}
    pieces = pieces_of(staff.pk, date, cells, counting)
    minutes = {piece.actual.id: (piece.minutes, piece.tagged_minutes) for piece in pieces if piece.actual}
    items = [
        DayItem(staff, date, cell.unit_id, Actual.Kind.ROSTERED, part, cell.zone, part, minutes=part.minutes)
        for cell, part, actual in parts
        if actual is None
    ]
    for row, each in records:
        zone = each.start.tzinfo if each.start else row.unit.hospital.zone
        what = (staff, date, each.unit_id, each.kind, each.meaning, zone)
        items.append(DayItem(*what, replaced.get(each.id), row, each, *minutes.get(each.id, (0, 0))))
    return sorted(items, key=_place)


def _place(item: DayItem) -> tuple[bool, float, bool]:
    span = (item.usual if item.rostered else None) or item.span
    return item.kind == Actual.Kind.NOTE, span[0].timestamp() if span else 0, not item.is_standby
