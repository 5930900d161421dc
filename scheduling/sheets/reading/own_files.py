"""Recognises the sheets that Wardrota wrote itself."""

import re

from scheduling.sheets.page import Page
from scheduling.sheets.reading.headers import is_roster_file

STAMP = re.compile(r"Wardrota(?: #(\d{1,15}))?$")


def stamp_of(page: Page) -> int | None:
    """The roster id on a sheet that Wardrota exported, 0 if it has no id, or None for any other sheet."""
    stamps = (STAMP.search(text) for row in page.rows[:6] for text in row[:3])
    return next((int(stamp[1] or 0) for stamp in stamps if stamp), None)


def is_own_file(page: Page) -> bool:
    return is_roster_file(page) or stamp_of(page) is not None
