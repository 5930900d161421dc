"""Each person's pieces of work by date, in every unit: as recorded, or else as rostered."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from scheduling.codes.meanings import Meaning
from scheduling.models.actuals import Actual
from scheduling.models.rosters import RosterRow
from scheduling.models.units import Unit
from scheduling.timeline.actuals import approved_actuals, by_day
from scheduling.timeline.cells import CellMaker
from scheduling.timeline.history import KnownDays
from scheduling.timeline.pieces import Cell, Piece, pieces_of
from scheduling.units.selectors.published import RosterDays, published_rosters, published_rows

Worked = dict[int, dict[dt.date, list[Piece]]]  # by staff id and date


class PublishedCells:
    """Looks up what these rosters hold for a person on a date."""

    def __init__(self, rosters: Iterable[RosterDays], entered: Mapping[int, KnownDays] | None = None) -> None:
        """`entered` are the days before a first roster, which have no hours but can begin a weekend."""
        self.entered = entered or {}
        rosters = list(rosters)
        units = Unit.objects.filter(pk__in={codes.unit_id for codes, _rows in rosters})
        zones = dict(units.values_list("pk", "hospital__timezone"))
        self.rows: dict[int, list[tuple[CellMaker, dict[dt.date, str]]]] = defaultdict(list)
        for codes, rows in rosters:
            maker = CellMaker(codes.unit_id, codes.problem, zones[codes.unit_id], codes.away)
            for staff_id, row in rows.items():
                self.rows[staff_id].append((maker, dict(zip(codes.problem.dates, row, strict=True))))

    def on(self, staff_id: int, date: dt.date) -> list[Cell]:
        cells = [maker.cell(date, row[date]) for maker, row in self.rows.get(staff_id, ()) if date in row]
        if not cells and (known := self.entered.get(staff_id, {}).get(date)) and known.shift:
            return [Cell(known.unit_id, Meaning(known.code, known.code, known.shift))]
        return cells


def worked_days(
    first: dt.date,
    last: dt.date,
    staff_ids: Collection[int] | None = None,
    unit_ids: Collection[int] | None = None,
) -> Worked:
    """The pieces in the columns from `first` to `last`, earliest first. A day without any is left out.

    `unit_ids` chooses the people who are rostered or have an actual in those units. Their pieces in other
    units are given too. Rows that came from a file have no person, and are left out.
    """
    if staff_ids is None:
        staff_ids = people_at_work(first, last, unit_ids)
    actuals = by_day(approved_actuals(first, last, staff_ids))
    cells = PublishedCells(published_rows(staff_ids, first, last))
    found: Worked = {}
    alike: dict[tuple[int, dt.date, str], list[Piece]] = {}  # most people's days are the same few
    for staff_id in staff_ids:
        rows, records, days = cells.rows.get(staff_id, ()), actuals.get(staff_id, {}), {}
        for date in sorted(
            {*records, *(date for _maker, row in rows for date in row if first <= date <= last)}
        ):
            held = [(maker, row[date]) for maker, row in rows if date in row]
            if date in records or len(held) > 1:
                pieces = pieces_of(staff_id, date, cells.on(staff_id, date), records.get(date, ()))
            else:
                ((maker, code),) = held
                if (key := (maker.unit_id, date, code)) not in alike:
                    alike[key] = pieces_of(None, date, [maker.cell(date, code)])
                pieces = [Piece(staff_id, *piece[1:]) for piece in alike[key]]
            if pieces:
                days[date] = pieces
        if days:
            found[staff_id] = days
    return found


def people_at_work(first: dt.date, last: dt.date, unit_ids: Collection[int] | None = None) -> set[int]:
    """The ids of those who have a published row or an approved actual in these units, or in any."""
    rosters, actuals = published_rosters(None, first, last), Actual.objects.approved().between(first, last)
    if unit_ids is not None:
        rosters, actuals = rosters.filter(unit__in=unit_ids), actuals.filter(unit__in=unit_ids)
    rostered = RosterRow.objects.filter(roster__in=rosters).order_by().values_list("staff", flat=True)
    return {pk for pk in rostered.union(actuals.order_by().values_list("staff", flat=True)) if pk}
