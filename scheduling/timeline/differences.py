"""What a person's actuals add to, or take from, the totals of their cells. No database is read."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from scheduling.codes.parts import AFTERNOON, MORNING, MORNING_ENDS, is_during
from scheduling.timeline.pieces import BANK, CALL_OUT, OVERTIME, Cell, Piece, Recorded, pieces_of
from scheduling.timeline.totals import Totals

Place = tuple[int, dt.date]  # a unit's id, and the date of a column
Differences = dict[Place, Totals]


def differences(
    staff_id: int,
    cells: Callable[[dt.date], Sequence[Cell]],
    actuals: Mapping[dt.date, Sequence[Recorded]],
    leave_paid: Callable[[dt.date], int],
    *,
    weekends: bool = True,
) -> Differences:
    """By unit and date. Figures may be below 0.

    Args:
        staff_id: The person.
        cells: What each unit's roster holds for them on a date.
        actuals: Those that count, by date. Weekends need those of the week before the days that are wanted.
        leave_paid: The minutes of the leave that their cell holds on a date.
        weekends: Whether to count them.
    """
    found: Differences = defaultdict(Totals)
    for date, records in actuals.items():
        held = cells(date)
        for piece in pieces_of(staff_id, date, held):
            found[piece.unit_id, date].add(piece_totals(piece), -1)
        pieces = pieces_of(staff_id, date, held, records)
        for piece in pieces:
            found[piece.unit_id, date].add(piece_totals(piece))
        _count_leave(found, held, records, pieces, leave_paid)
    if not weekends:
        return dict(found)
    for weekend in {each.weekend for records in actuals.values() for each in records} - {()}:
        for sign, known in ((-1, {}), (1, actuals)):
            days = (pieces_of(staff_id, date, cells(date), known.get(date, ())) for date in weekend)
            if first := next(
                (piece for day in days for piece in day if _makes_a_weekend(piece, cells)), None
            ):
                found[first.unit_id, first.date].weekends += sign
    return dict(found)


def piece_totals(piece: Piece) -> Totals:
    """All that one piece adds, but for weekends."""
    totals, minutes = Totals(), piece.minutes
    if piece.kind == CALL_OUT:
        totals.call_outs, totals.called_out = 1, minutes
    else:
        totals.by_shift[piece.shift.code] = 1
    if not piece.is_work:
        totals.standbys, totals.standby = 1, minutes
        totals.tagged_credit = piece.tagged_minutes
        return totals
    totals.shifts = int(piece.kind != CALL_OUT)
    totals.weekend_shifts = totals.shifts * piece.is_weekend
    totals.worked, totals.clock_change = minutes, piece.clock_change
    totals.other = minutes * (piece.kind == "other")
    totals.night = minutes * piece.shift.night
    totals.weekend, totals.holiday = minutes * piece.is_weekend, minutes * piece.is_holiday
    totals.plain = 0 if piece.shift.night or piece.is_weekend or piece.is_holiday else minutes
    totals.bank = piece.tagged_minutes * (piece.tag == BANK)
    totals.overtime = piece.tagged_minutes * (piece.tag == OVERTIME)
    return totals


def _makes_a_weekend(piece: Piece, cells: Callable[[dt.date], Sequence[Cell]]) -> bool:
    return piece.is_work or any(piece.code in cell.working_standby for cell in cells(piece.date))


def _count_leave(
    found: Differences,
    held: Sequence[Cell],
    records: Sequence[Recorded],
    pieces: Sequence[Piece],
    leave_paid: Callable[[dt.date], int],
) -> None:
    """Adds the hours of going home sick.

    Where the cell has since become a whole day of leave, that is worth the shift that it replaced. So it
    keeps only what the record of that shift does not pay already, and nothing for a late start. So does half
    a day of leave that has since been cut out of the recorded shift.
    """
    in_place = [each for each in records if each.rostered_unit_id]
    date = records[0].date
    on_leave = [cell for cell in held if cell.meaning.kind == "leave" and not cell.is_away]
    halved = [cell for cell in held if any(_is_in_its_leave(each, cell) for each in in_place)]
    if in_place and (cells := on_leave or halved):
        paid = sum(each.minutes - each.tagged_minutes for each in pieces if each.actual in in_place)
        paid += sum(each.leave_minutes + max(0, each.late_minutes) for each in in_place)
        whole = leave_paid(date) if on_leave else sum(each.meaning.minutes for each in in_place)
        found[cells[0].unit_id, date].leave -= max(0, leave_paid(date) - max(0, whole - paid))
    sick = [each for each in records if each.leave]
    whole_day = sum(each.minutes for each in pieces if each.is_work)
    whole_day += sum(each.leave_minutes + each.late_minutes for each in records if each in (*sick, *in_place))
    for each in sick:
        totals = found[each.rostered_unit_id or each.unit_id, date]
        totals.leave += each.leave_minutes
        totals.tagged_credit += each.leave_minutes if each.tag and not each.rostered_unit_id else 0
        if each.leave and not on_leave:
            paid_share = each.leave_minutes / max(whole_day, each.leave_minutes, 1)
            share = paid_share or _unpaid_share(each) / len(sick)
            totals.leave_days.update({each.leave.name: round(max(0, share - 0.5 * bool(halved)), 2)})


def _is_in_its_leave(actual: Recorded, cell: Cell) -> bool:
    """Whether the record's shift reaches into the half day of leave that a cell has beside its work."""
    work, recorded = cell.meaning.shift, actual.meaning.shift
    if not (work and work.clock and recorded and any(part.kind == "leave" for part in cell.meaning.parts)):
        return False
    return is_during(recorded, MORNING if work.clock[0] >= MORNING_ENDS else AFTERNOON)


def _unpaid_share(actual: Recorded) -> float:
    usual = actual.meaning.minutes
    return min(1, max(0, 1 - (actual.paid_minutes + actual.late_minutes) / usual)) if usual else 1
