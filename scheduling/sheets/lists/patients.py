"""Reads patient counts: a row for each duty, or subunits down the side and shifts across."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from scheduling.sheets.files.source import Source
from scheduling.sheets.lists.choosing import choose_listing, no_listing, unused_columns
from scheduling.sheets.page import Page
from scheduling.sheets.reading import words
from scheduling.sheets.reading.found import CellText, Hints
from scheduling.sheets.reading.tables import MOST_TITLE_ROWS, Listing, read_amount
from scheduling.sheets.reading.words import Words

FIELDS = {
    "shift": words.SHIFT,
    "subunit": Words("subunit,room,station,area,bereich,raum,salle,sala,區域,区域"),
    "weekend": words.WEEKEND,
    "weekday": words.WORKDAYS,
    "patients": Words(
        "patients,patient count,count,census,patienten,pacientes,pazienti,pacjenci,病人,病人數,患者数"
    ),
}
MOST_PATIENTS = 1_000_000


@dataclass(frozen=True)
class CountRow:
    code: CellText
    weekday: float | None
    weekend: float | None = None


@dataclass
class FoundCounts:
    page: Page
    rows: list[CountRow]
    notes: list[str] = field(default_factory=list)
    listing: Listing | None = None


def read_counts(source: Source, hints: Hints) -> FoundCounts:
    if listing := choose_listing(source, hints, FIELDS, _is_list):
        rows = [_row(listing, row) for row in listing.rows()]
        return FoundCounts(listing.page, rows, unused_columns(listing), listing)
    for page in source.chosen(hints.sheet):
        if rows := _from_table(page, hints):
            return FoundCounts(page, rows)
    raise no_listing(_("a column headed Duty and one headed Patients"))


def _is_list(listing: Listing) -> bool:
    given = listing.columns.keys()
    return bool(given & {"shift", "subunit"}) and bool(given & {"weekday", "weekend", "patients"})


def _row(listing: Listing, row: int) -> CountRow:
    page, columns = listing.page, listing.columns
    code = " ".join(filter(None, (listing.text(row, "subunit"), listing.text(row, "shift"))))
    entry = CellText(code, row, columns.get("shift", columns.get("subunit", 0)))
    if not code:
        raise page.fault(row, entry.column, _("this row has no shift. Fill it in, or delete the row."))
    weekday, weekend = (
        read_amount(page, row, columns[part], MOST_PATIENTS) if listing.is_given(row, part) else None
        for part in ("weekday" if "weekday" in columns else "patients", "weekend")
    )
    return CountRow(entry, weekday, weekend)


def _from_table(page: Page, hints: Hints) -> list[CountRow]:
    for heading_row, texts in enumerate(page.rows[:MOST_TITLE_ROWS]):
        shifts = [
            n
            for n, text in enumerate(texts)
            if n and (hints.knows_code(text) or words.SHIFT_NAME.match(text))
        ]
        if len(shifts) > 1:
            labels = {
                row: page.checked_text(row, shifts[0] - 1) for row in range(heading_row + 1, len(page.rows))
            }
            return [
                CountRow(CellText(f"{label} {texts[n]}", row, n), read_amount(page, row, n, MOST_PATIENTS))
                for row, label in labels.items()
                for n in shifts
                if page.cell(row, n) and not words.TOTAL.match(label)
            ]
    return []
