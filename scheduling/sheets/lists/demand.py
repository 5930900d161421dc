"""Reads demand: a table of shifts by days, or a list with a row for each figure."""

import re
from dataclasses import dataclass, field
from datetime import date

from django.utils.translation import gettext as _

from scheduling.sheets.errors import AmbiguityError
from scheduling.sheets.files.source import Source
from scheduling.sheets.lists.choosing import choose_listing, no_listing, unused_columns
from scheduling.sheets.page import Page
from scheduling.sheets.reading import words
from scheduling.sheets.reading.calendar_words import weekday_meanings, weekday_shifts
from scheduling.sheets.reading.dates import list_dates, readings
from scheduling.sheets.reading.found import CellText, Hints
from scheduling.sheets.reading.tables import MOST_TITLE_ROWS, Listing, read_amount
from scheduling.sheets.reading.words import Words
from scheduling.sheets.text import number, same, short, some

When = int | date  # a weekday from 0 for Monday, 7 for holidays, or one date
Figures = tuple[int | None, ...]  # one number, or the minimum, the ideal and the maximum

FIELDS = {
    "shift": words.SHIFT,
    "day": Words(
        "day,days,weekday,date,when,tag,wochentag,datum,jour,día,fecha,giorno,dzień,день,星期,日期,曜日"
    ),
    "minimum": Words("minimum,min,at least,required,needed,mindestens,mínimo,minimo,最少,最低"),
    "ideal": Words("ideal,optimal,preferred,target,soll,idéal,理想"),
    "maximum": Words("maximum,max,at most,höchstens,máximo,massimo,最多"),
    "people": Words("people,staff,nurses,number,count,demand,anzahl,effectif,liczba,人數,人数"),
    "group": Words("group,skill,of whom,grade,gruppe,groupe,grupo"),
}
SPANS = (
    (words.WORKDAYS, range(5)),
    (words.WEEKEND, range(5, 7)),
    (Words("every day,daily,all,all days,täglich,tous les jours,codziennie,每天,毎日"), range(7)),
    (
        Words(
            "holiday,holidays,public holiday,public holidays,bank holiday,feiertag,férié,festivo,święto,祝日"
        ),
        [7],
    ),
)
LEVELS = ("minimum", "ideal", "maximum")
MOST_PEOPLE = 5_000


@dataclass(frozen=True)
class DemandRow:
    code: CellText
    group: str
    when: When
    figures: Figures
    cell: tuple[int, int]


@dataclass
class FoundDemand:
    page: Page
    rows: list[DemandRow]
    notes: list[str] = field(default_factory=list)
    listing: Listing | None = None


def read_demand(source: Source, hints: Hints) -> FoundDemand:
    listing = choose_listing(source, hints, FIELDS, _is_list)
    if listing:
        return _from_list(listing, hints)
    tables = [
        table
        for page in source.chosen(hints.sheet)
        if (table := _from_table(page, hints) or _from_table(page.transposed(), hints))
    ]
    if len(tables) > 1:
        names = [table.page.name for table in tables]
        raise AmbiguityError(
            _("Several sheets hold such a list: %s. Choose the sheet.") % some(names, 20), "sheet", names
        )
    if not tables:
        raise no_listing(_("shifts along one side and weekdays or dates along the other"))
    return tables[0]


def _is_list(listing: Listing) -> bool:
    return "shift" in listing.columns and bool(listing.columns.keys() & {*LEVELS, "people"})


def _from_list(listing: Listing, hints: Hints) -> FoundDemand:
    page, columns = listing.page, listing.columns
    rows = list(listing.rows())
    cells = [(row, columns["day"]) for row in rows if listing.text(row, "day")]
    days = _days(page, cells, hints)
    found = FoundDemand(page, [], unused_columns(listing), listing)
    for row in rows:
        code = CellText(listing.text(row, "shift"), row, columns["shift"])
        if not code.text:
            raise page.fault(row, code.column, _("this row has no shift. Fill it in, or delete the row."))
        if any(listing.is_given(row, level) for level in LEVELS):
            figures = tuple(
                _count(page, row, columns[n]) if listing.is_given(row, n) else None for n in LEVELS
            )
        elif listing.is_given(row, "people"):
            figures = _figures(page, row, columns["people"])
        else:
            continue
        for when in days.get((row, columns.get("day", -1)), range(7)):
            found.rows.append(DemandRow(code, listing.text(row, "group"), when, figures, (row, code.column)))
    return found


def _from_table(page: Page, hints: Hints) -> FoundDemand | None:
    for row, texts in enumerate(page.rows[:MOST_TITLE_ROWS]):
        filled = [column for column, text in enumerate(texts) if text]
        # The first column names the shifts, unless a heading says that another does.
        first = 0 if any(FIELDS["shift"].match(text) for text in texts[1:]) else 1
        headed = [column for column in filled if column >= first and _looks_like_day(texts[column])]
        if len(headed) >= max(2, len(filled) - 3) and (rows := _table_rows(page, row, headed, hints)):
            return FoundDemand(page, rows)
    return None


def _table_rows(page: Page, heading_row: int, headed: list[int], hints: Hints) -> list[DemandRow]:
    body = range(heading_row + 1, len(page.rows))
    texts = [text for row in body for column in headed if (text := page.cell(row, column))]
    labelled = _label_columns(page, heading_row, headed)
    if not labelled or sum(text[0].isdigit() for text in texts) <= len(texts) / 2:
        return []
    groups = [column for column in labelled[1:] if FIELDS["group"].match(page.cell(heading_row, column))]
    days = _days(page, [(heading_row, column) for column in headed], hints)
    rows = []
    for row in body:
        code = CellText(page.checked_text(row, labelled[0]), row, labelled[0])
        given = [column for column in headed if page.shown(row, column).strip("-")]
        if words.TOTAL.match(code.text):
            continue
        if given and not code.text:
            raise page.fault(row, code.column, _("this row has no shift. Fill it in, or delete the row."))
        group = page.checked_text(row, groups[0]) if groups else ""
        rows += [
            DemandRow(code, group, when, _figures(page, row, column), (row, column))
            for column in given
            for when in days[heading_row, column]
        ]
    return rows


def _label_columns(page: Page, heading_row: int, headed: list[int]) -> list[int]:
    """The columns that hold no day. The shifts' column comes first: the one headed so, or the leftmost."""
    body = range(heading_row + 1, len(page.rows))
    headings = page.rows[heading_row]
    others = [
        column
        for column in range(len(headings))
        if column not in headed and any(page.cell(row, column) for row in body)
    ]
    before = [column for column in others if column < headed[0]]
    named = [column for column in others if FIELDS["shift"].match(headings[column])]
    return list(dict.fromkeys([*named[:1], *before, *others])) if named or before else []


def _looks_like_day(text: str) -> bool:
    is_date = any(label.year for label in readings(text).values())
    return is_date or bool(weekday_meanings(text)) or any(known.match(text) for known, _days in SPANS)


def _days(page: Page, cells: list[tuple[int, int]], hints: Hints) -> dict[tuple[int, int], list[When]]:
    """The days that each of these cells names.

    Initials such as "T" are understood if a whole week is in order.
    """
    dated = [cell for cell in cells if any(map(str.isdigit, page.checked_text(*cell)))]
    days: dict[tuple[int, int], list[When]] = {
        c: [day] for c, day in list_dates(page, dated, hints.order).items()
    }
    for cell in cells:
        if span := next((span for known, span in SPANS if known.match(page.shown(*cell))), None):
            days[cell] = list(span)
    named = {cell: weekday_meanings(page.shown(*cell)) for cell in cells if cell not in days}
    firsts = weekday_shifts(enumerate(named.values()))
    languages = [{language for language, _day in meanings} for meanings in named.values()]
    shared = set.intersection(*languages) if languages else set()
    for position, (cell, meanings) in enumerate(named.items()):
        meant = {day for language, day in meanings if language in ({"en"} & shared or shared)}
        if len(firsts) == 1 and len(named) >= 5:
            meant = {(min(firsts) + position) % 7}
        if len(meant) != 1:
            raise _unclear_day(page, next((other for other in named if not named[other]), cell))
        days[cell] = [meant.pop()]
    return days


def _unclear_day(page: Page, cell: tuple[int, int]) -> Exception:
    message = _("“%s” is not one weekday, “weekdays”, “weekend”, “holiday” or a date. Write it out in full.")
    return page.fault(*cell, message % short(page.shown(*cell)))


def _figures(page: Page, row: int, column: int) -> Figures:
    """Reads a demand figure: 3, or 2-4 for a minimum and a maximum, or 2/3/4 with the ideal between them."""
    text = same(page.checked_text(row, column))
    if number(text) is not None:
        return (_count(page, row, column),)
    if match := re.fullmatch(r"(\d{1,3})() ?- ?(\d{1,3})", text) or re.fullmatch(
        r"(\d{0,3})/(\d{0,3})/(\d{0,3})", text
    ):
        return tuple(int(part) if part else None for part in match.groups())
    message = _(
        "“%s” is not a number of people. Write 3, or 2-4, or 2/3/4, in a cell that is formatted as text."
    )
    raise page.fault(row, column, message % short(text))


def _count(page: Page, row: int, column: int) -> int:
    return int(read_amount(page, row, column, MOST_PEOPLE, whole=True))
