"""Lists that have no known headings. Their values show what some columns hold, and the rest is asked."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from scheduling.sheets.errors import AmbiguityError
from scheduling.sheets.files.source import Source
from scheduling.sheets.lists.choosing import no_listing
from scheduling.sheets.lists.columns import (
    SAMPLE_ROWS,
    Field,
    headings_of,
    is_figure,
    is_name,
    is_wording,
    values_in,
)
from scheduling.sheets.page import Page
from scheduling.sheets.reading import words
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.tables import Listing, find_listing

TEXT, FIGURE, DATE, EMAIL = "text", "figure", "date", "email"
MOST_FIGURES = 4  # More figures or dates in a row are a grid's days.
MOST_COLUMNS = 20


class UnheadedListError(AmbiguityError):
    """Asks what each column holds.

    Attributes:
        listing: Has the columns that their values settle.
        fitting: For each filled column, the fields that its values fit.
        asks_first_row: Whether the listing's first row may be headings.
    """

    def __init__(self, listing: Listing, fitting: Mapping[int, list[str]], asks_first_row: bool) -> None:
        super().__init__(_("The list has no known headings. Choose the columns."), "columns")
        self.listing, self.fitting, self.asks_first_row = listing, fitting, asks_first_row


def lacks_headings(source: Source, hints: Hints, fields: Mapping[str, Field]) -> bool:
    """Whether the list starts with data, in which a word such as "Nurse" could pass for a heading."""
    pages = source.chosen(hints.sheet)
    if hints.heading_row is not None or len(pages) != 1 or not _starts_with_data(pages[0], hints):
        return False
    listing = find_listing(pages[0], headings_of(fields))
    return not listing or listing.merit < 2


def hints_from_values(
    source: Source, hints: Hints, fields: Mapping[str, Field], needs: str, lone: str = ""
) -> Hints:
    """The hints with the list's columns, where its values leave no doubt. Otherwise it raises a question.

    Args:
        needs: What such a list needs, for the message if the file cannot be one.
        lone: A field that some column must fit. If only one does, it holds that field.
    """
    page, *others = source.chosen(hints.sheet)
    rows, is_answered = _full_rows(page), hints.heading_row is not None and bool(hints.columns)
    if is_answered or others or not rows or page.width > MOST_COLUMNS:
        raise no_listing(needs)
    if any(_figure_count(page.rows[row]) > MOST_FIGURES for row in rows):
        raise no_listing(needs)
    heading_row = _heading_row(page, hints, fields) if hints.heading_row is None else hints.heading_row
    listing = Listing(page, rows[0] - 1 if heading_row is None else heading_row, {})
    values = {column: texts for column in range(page.width) if (texts := values_in(listing, column))}
    fitting = {column: _fitting(fields, texts) for column, texts in values.items()}
    rivals = [column for column in values if lone in fitting[column]]
    if not values or (lone and not rivals):
        raise no_listing(needs)
    evident = {column: _evident(fields, fitting[column], texts, hints) for column, texts in values.items()}
    if len(rivals) == 1:
        evident[rivals[0]] = evident[rivals[0]] or lone
    keys = list(evident.values())
    listing.columns = {key: column for column, key in evident.items() if key and keys.count(key) == 1}
    is_plain = len(listing.columns) == len(values) and not any(listing.headings)
    if heading_row is None or not (is_plain or hints.columns):
        raise UnheadedListError(listing, fitting, heading_row is None)
    free = {key: column for key, column in listing.columns.items() if column not in hints.columns.values()}
    return replace(hints, heading_row=heading_row, columns={**free, **hints.columns})


def _heading_row(page: Page, hints: Hints, fields: Mapping[str, Field]) -> int | None:
    """The row above the data, or None if the first row may be either headings or data."""
    first, *later = _full_rows(page)
    texts = page.rows[first]
    if _starts_with_data(page, hints):
        has_heading = any(field.headings.match(text) for field in fields.values() for text in texts)
        return None if has_heading and not any(map(hints.knows_name, texts)) else first - 1
    return first if later and not any(_are_alike(texts, page.rows[row]) for row in later) else None


def _starts_with_data(page: Page, hints: Hints) -> bool:
    """Whether the first row has a figure, a date, an address or a known name, and the others are like it."""
    first, *later = [page.rows[row] for row in _full_rows(page)] or [[]]
    has_data = any(text and (_kind(text) != TEXT or hints.knows_name(text)) for text in first)
    alike = sum(_are_alike(first, texts) for texts in later)
    return has_data and _figure_count(first) <= MOST_FIGURES and alike >= 0.8 * len(later)


def _full_rows(page: Page) -> list[int]:
    """The first rows that have more than a title has."""
    return [row for row, texts in enumerate(page.rows[:SAMPLE_ROWS]) if sum(map(bool, texts)) > 1]


def _are_alike(one: list[str], other: list[str]) -> bool:
    return all(_kind(a) == _kind(b) for a, b in zip(one, other, strict=False) if a and b)


def _figure_count(texts: list[str]) -> int:
    return sum(_kind(text) in (FIGURE, DATE) for text in texts if text)


def _kind(text: str) -> str:
    if "@" in text:
        return EMAIL
    if not is_wording(text):
        return DATE
    return FIGURE if is_figure(text) else TEXT


def _fitting(fields: Mapping[str, Field], values: list[str]) -> list[str]:
    """The fields that the values fit, those that take any words last."""
    keys = [key for key, field in fields.items() if field.fits_most(values)]
    return sorted(keys, key=lambda key: fields[key].fits is is_wording)


def _evident(fields: Mapping[str, Field], fitting: list[str], values: list[str], hints: Hints) -> str:
    """The field that the values can only be: the unit's names or codes, addresses, or weekdays."""
    if any(_kind(text) in (FIGURE, DATE) for text in values):
        return ""
    if "name" in fields and 2 * sum(map(hints.knows_name, values)) >= len(values):
        return "name"
    if all(hints.knows_code(text) or words.SHIFT_NAME.match(text) for text in values):
        return next((key for key in ("shift", "what") if key in fields), "")
    narrow = [key for key in fitting if fields[key].fits not in (is_wording, is_name)]
    return narrow[0] if len(narrow) == 1 else ""
