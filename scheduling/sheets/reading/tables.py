"""Lists with a heading over each column, wherever they stand on a sheet."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from scheduling.sheets.page import Page
from scheduling.sheets.reading import words
from scheduling.sheets.reading.words import Words
from scheduling.sheets.text import fold, number, same, short

MOST_TITLE_ROWS = 30
LONGEST_HEADING = 60
NAME_FIELDS = {"name": words.NAME, "given": words.GIVEN_NAME, "family": words.FAMILY_NAME}
UNIT = re.compile(r"([(\[]\D*[)\]])?")  # as in a row with "(h)" under "Hours"
NOT_GIVEN = {"", "n a", "na", "none", "null"}


@dataclass
class Listing:
    """A list on a sheet. `columns` gives the column of each field that it has."""

    page: Page
    heading_row: int  # -1 where there is none
    columns: dict[str, int]
    merit: float = 0

    @property
    def headings(self) -> list[str]:
        return [self.page.shown(self.heading_row, column) for column in range(self.page.width)]

    def rows(self) -> Iterator[int]:
        """The rows with data: not gaps, units, repeated headings, merged subheadings or totals."""
        headings = [same(self.page.cell(self.heading_row, column)) for column in self.columns.values()]
        for row in range(self.heading_row + 1, len(self.page.rows)):
            texts = [self.page.cell(row, column) for column in self.columns.values()]
            first = next((column for column, text in enumerate(self.page.rows[row]) if text), None)
            if first is None or not any(texts) or list(map(same, texts)) == headings:
                continue
            if row == self.heading_row + 1 and row and all(map(UNIT.fullmatch, self.page.rows[row])):
                continue
            merge = self.page.merge_at(row, first)
            is_subheading = (
                merge and merge.right - merge.left > 1 and sum(map(bool, self.page.rows[row])) == 1
            )
            if not is_subheading and not words.TOTAL.match(self.page.cell(row, first)):
                yield row

    def text(self, row: int, field: str) -> str:
        return self.page.checked_text(row, self.columns[field]) if field in self.columns else ""

    def is_given(self, row: int, field: str) -> bool:
        return fold(self.text(row, field)) not in NOT_GIVEN

    def name(self, row: int) -> str:
        halves = sorted(
            (field for field in ("given", "family") if field in self.columns), key=self.columns.__getitem__
        )
        fields = ["name"] if "name" in self.columns else halves
        return " ".join(filter(None, (self.text(row, field) for field in fields)))

    def pair_name_columns(self) -> None:
        """Takes "Name" beside "Vorname" as the family name, and "Nombre" beside "Apellidos" as the given."""
        if "name" in self.columns and len(halves := self.columns.keys() & {"given", "family"}) == 1:
            self.columns["given" if "family" in halves else "family"] = self.columns.pop("name")

    @property
    def name_column(self) -> int:
        return self.columns.get(
            "name", min(self.columns.get(half, self.page.width) for half in ("given", "family"))
        )

    @property
    def has_names(self) -> bool:
        return bool(self.columns.keys() & NAME_FIELDS.keys())


def find_listing(page: Page, fields: Mapping[str, Words], heading_row: int | None = None) -> Listing | None:
    """Finds the list whose heading row names the most of `fields`."""
    rows = range(MOST_TITLE_ROWS) if heading_row is None else [heading_row]
    found = (_listing_at(page, row, fields) for row in rows if 0 <= row < len(page.rows))
    best = max(found, key=lambda listing: listing.merit, default=None)
    return best if best and best.columns else None


def read_amount(page: Page, row: int, column: int, most: float, *, whole: bool = False) -> float:
    text = page.checked_text(row, column)
    value = number(text)
    grouped = len(text) > 4 and text[-4] in ".," and text[0] != "0"  # 1,250 is 1.25 in half the world
    if value is None or not math.isfinite(value) or not 0 <= value <= most or (whole and value % 1):
        message = (
            _("“%(text)s” is not a whole number from 0 to %(most)s.")
            if whole
            else _("“%(text)s” is not a number from 0 to %(most)s.")
        )
        raise page.fault(row, column, message % {"text": short(text), "most": f"{most:,}"})
    if grouped and value * 1000 <= most:
        message = _(
            "“%s” can be read with decimals or as thousands. Write it with no separator, or with two "
            "decimals."
        )
        raise page.fault(row, column, message % text)
    return value


def _listing_at(page: Page, row: int, fields: Mapping[str, Words]) -> Listing:
    """Matches a row's headings to fields: exact matches first, then those that contain a field's word."""
    listing = Listing(page, row, {})
    texts = {column: text for column, text in enumerate(page.rows[row]) if 0 < len(text) <= LONGEST_HEADING}
    for merit, fits in ((1.0, Words.match), (0.4, Words.occur_in)):
        for field, vocabulary in sorted(
            fields.items(), key=lambda item: merit < 1 and item[0] in NAME_FIELDS
        ):
            free = (column for column in texts if column not in listing.columns.values())
            column = next((column for column in free if fits(vocabulary, texts[column])), None)
            is_second_name = merit < 1 and field in NAME_FIELDS and listing.has_names
            if column is not None and field not in listing.columns and not is_second_name:
                listing.columns[field] = column
                listing.merit += merit
    listing.pair_name_columns()
    return listing
